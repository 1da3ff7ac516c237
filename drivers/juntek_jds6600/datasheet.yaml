# Steps and commands follow the maker's communication protocol and two public
# drivers. No data sheet was at hand: the ranges and the accuracy are unconfirmed.
maker: Juntek
model: JDS6600
role: generator
warm_up: 30 min       # unconfirmed
outputs: [1, 2]
lacks: [error_queue, power_on_bit]
link: {serial_port: {baud_rate: 115200}, write_termination: crlf}

settings:
  waveform: {choices: [sine, square, triangle], default: sine}
  frequency:
    unit: Hz
    min: 10 mHz
    max: 15 MHz       # what every model of the series reaches
    step: 10 mHz
    digits: 13
    default: 1 kHz
  amplitude:
    unit: Vpp
    min: 2 mVpp
    max: 20 Vpp
    step: 1 mVpp
    default: 100 mVpp
    ranges: {when: {frequency: {above: 10 MHz}}, max: 10 Vpp}
  offset:
    unit: V
    min: -9.99 V
    max: 9.99 V
    step: 10 mV
    default: 0 V
    ranges:           # it passes through the same attenuator as the wave
      - {when: {amplitude: {max: 2 Vpp}}, min: -2.5 V, max: 2.5 V}
      - {when: {amplitude: {max: 0.2 Vpp}}, min: -0.25 V, max: 0.25 V}

levels_into: high     # half of them arrives at 50 Ω
peak: 10 V

spec:
  frequency: {relative: 20 ppm, unconfirmed: yes}
