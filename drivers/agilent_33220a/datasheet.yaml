# Figures from the 33220A data sheet 5988-8544EN and User's Guide 33220-90002.
maker: Agilent
model: 33220A
role: generator
warm_up: 1 h
self_test: 15 s
ambient: {min: 18 °C, max: 28 °C}
link: {serial_port: no}

settings:
  waveform: {choices: [sine, square, ramp, pulse, dc], default: sine}
  frequency:
    unit: Hz
    min: 1 µHz
    max: 20 MHz
    step: 1 µHz
    digits: 13
    default: 1 kHz
    only_when: {waveform: [sine, square, ramp, pulse]}
    ranges:
      - {when: {waveform: ramp}, max: 200 kHz}
      - {when: {waveform: pulse}, min: 500 µHz, max: 5 MHz}
  load: {unit: ohm, min: 1 ohm, max: 10 kohm, high: yes, step: 1 ohm, default: 50 ohm}
  amplitude:
    unit: Vpp
    min: 10 mVpp
    max: 10 Vpp
    step: 1 µVpp
    digits: 4
    default: 100 mVpp
    only_when: {waveform: [sine, square, ramp, pulse]}
  offset: {unit: V, min: -5 V, max: 5 V, step: 1 mV, digits: 4, default: 0 V}
  duty_cycle:
    unit: 1
    min: 0 %
    max: 100 %
    step: 0.1 %
    default: 50 %
    only_when: {waveform: [square, pulse]}
    ranges:
      - {when: {waveform: square}, min: 20 %, max: 80 %}
      - {when: {waveform: square, frequency: {above: 10 MHz}}, min: 40 %, max: 60 %}
  pulse_width:
    unit: s
    min: 20 ns
    max: 2000 s
    step: 10 ns
    digits: 5
    only_when: {waveform: pulse}
    ranges:
      - {when: {frequency: {max: 99.99 mHz}}, min: 200 ns}
      - {when: {frequency: {max: 9.999 mHz}}, min: 2 µs}
      - {when: {frequency: {max: 999.9 µHz}}, min: 20 µs}
  edge_time: {unit: s, min: 5 ns, max: 100 ns, step: 0.1 ns, default: 5 ns, only_when: {waveform: pulse}}

peak: 5 V             # offset and half the amplitude together
square_edge: 13 ns

spec:
  frequency:
    - {period: 1 year, relative: 20 ppm, absolute: 3 pHz}
    - {period: 90 days, relative: 10 ppm, absolute: 3 pHz}
  amplitude:          # the 1 mVpp doubles without the load, as in the Service Guide's test limits
    - {when: {waveform: sine, frequency: 1 kHz, load: high}, relative: 1 %, absolute: 2 mVpp}
    - {when: {waveform: sine, frequency: 1 kHz}, relative: 1 %, absolute: 1 mVpp}
  duty_cycle: {when: {waveform: square, duty_cycle: 50 %}, absolute: 1 %, time: 5 ns}
  rise_time: {when: {waveform: square}, max: 13 ns}
  fall_time: {when: {waveform: square}, max: 13 ns}
  overshoot: {when: {waveform: [square, pulse]}, max: 2 %}
  linearity: {when: {waveform: ramp}, max: 0.1 %}
  offset:             # that the 2 mV doubles likewise is our inference
    - {when: {load: high}, relative: 2 %, of_amplitude: 0.5 %, absolute: 4 mV, unconfirmed: yes}
    - {relative: 2 %, of_amplitude: 0.5 %, absolute: 2 mV}
  flatness:           # against 1 kHz. A boundary takes the tighter figure, as in the Service Guide
    - {when: {waveform: sine, frequency: {max: 100 kHz}}, absolute: 0.1 dB}
    - {when: {waveform: sine, frequency: {max: 5 MHz}}, absolute: 0.15 dB}
    - {when: {waveform: sine}, absolute: 0.3 dB}
  thd: {when: {waveform: sine, offset: 0 V, frequency: {max: 20 kHz}}, max: 0.04 %}
  harmonics:          # the step at 1 Vpp is taken to be into 50 Ω
    - {when: {waveform: sine, offset: 0 V, frequency: {max: 20 kHz}}, max: -70 dBc}
    - when: {waveform: sine, offset: 0 V, frequency: {max: 100 kHz}, into_50_ohm: {min: 1 Vpp}}
      max: -60 dBc
    - {when: {waveform: sine, offset: 0 V, frequency: {max: 100 kHz}}, max: -65 dBc}
    - when: {waveform: sine, offset: 0 V, frequency: {max: 1 MHz}, into_50_ohm: {min: 1 Vpp}}
      max: -45 dBc
    - {when: {waveform: sine, offset: 0 V, frequency: {max: 1 MHz}}, max: -50 dBc}
    - {when: {waveform: sine, offset: 0 V, into_50_ohm: {min: 1 Vpp}}, max: -35 dBc}
    - {when: {waveform: sine, offset: 0 V}, max: -40 dBc}
