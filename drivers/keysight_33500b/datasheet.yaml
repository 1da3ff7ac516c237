# Load, duty cycle and pulse limits from the 33500 Series Operating and Service Guide.
# The other figures are unconfirmed.
maker: Keysight
model: 33500B
identifies_as: [33509B, 33510B, 33511B, 33512B, 33519B, 33520B, 33521B, 33522B, 33521A, 33522A]
role: generator
warm_up: 1 h
self_test: 15 s
ambient: {min: 18 °C, max: 28 °C}
link: {serial_port: no}
outputs:              # a model that is not listed has only the first
  33510B: [1, 2]
  33512B: [1, 2]
  33520B: [1, 2]
  33522B: [1, 2]
  33522A: [1, 2]

settings:
  waveform: {choices: [sine, square, ramp, triangle, pulse, dc], default: sine}
  frequency:
    unit: Hz
    min: 1 µHz
    max: 20 MHz       # what every model of the series reaches
    step: 1 µHz
    digits: 13
    default: 1 kHz
    only_when: {waveform: [sine, square, ramp, triangle, pulse]}
    ranges: {when: {waveform: [ramp, triangle]}, max: 200 kHz}
  load: {unit: ohm, min: 1 ohm, max: 10 kohm, high: yes, step: 1 ohm, default: 50 ohm}
  amplitude:
    unit: Vpp
    min: 1 mVpp
    max: 10 Vpp
    step: 1 µVpp
    digits: 4
    default: 100 mVpp
    only_when: {waveform: [sine, square, ramp, triangle, pulse]}
  offset: {unit: V, min: -5 V, max: 5 V, step: 1 mV, digits: 4, default: 0 V}
  duty_cycle:
    unit: 1
    min: 0.01 %
    max: 99.99 %
    step: 0.01 %
    default: 50 %
    only_when: {waveform: [square, pulse]}
  pulse_width: {unit: s, min: 16 ns, max: 1e6 s, step: 0.1 ns, only_when: {waveform: pulse}}
  edge_time:
    unit: s
    min: 8.4 ns
    max: 1 µs
    step: 0.1 ns
    digits: 3
    default: 8.4 ns
    only_when: {waveform: pulse}

peak: 5 V
square_edge: 8.4 ns

spec:                 # with the standard time base
  frequency: {period: 1 year, relative: 1 ppm, absolute: 15 pHz, unconfirmed: yes}
  amplitude:
    when: {waveform: sine, frequency: 1 kHz}
    relative: 1 %
    absolute: 1 mVpp
    unconfirmed: yes
  offset:
    - {when: {load: high}, relative: 1 %, of_amplitude: 0.25 %, absolute: 4 mV, unconfirmed: yes}
    - {relative: 1 %, of_amplitude: 0.25 %, absolute: 2 mV, unconfirmed: yes}
  flatness:
    - {when: {waveform: sine, frequency: {max: 100 kHz}}, absolute: 0.1 dB, unconfirmed: yes}
    - {when: {waveform: sine, frequency: {max: 5 MHz}}, absolute: 0.15 dB, unconfirmed: yes}
    - {when: {waveform: sine}, absolute: 0.3 dB, unconfirmed: yes}
  # The maker calls the rest typical, so a unit that misses one may still be within its warranty.
  overshoot: {period: typical, when: {waveform: [square, pulse]}, max: 2 %, unconfirmed: yes}
  linearity: {period: typical, when: {waveform: [ramp, triangle]}, max: 0.05 %, unconfirmed: yes}
  thd:
    period: typical
    when: {waveform: sine, frequency: {max: 20 kHz}}
    max: 0.04 %
    unconfirmed: yes
  harmonics:
    - {period: typical, when: {frequency: {max: 20 kHz}}, max: -70 dBc, unconfirmed: yes}
    - {period: typical, when: {frequency: {max: 100 kHz}}, max: -65 dBc, unconfirmed: yes}
    - {period: typical, when: {frequency: {max: 1 MHz}}, max: -50 dBc, unconfirmed: yes}
    - {period: typical, max: -40 dBc, unconfirmed: yes}
