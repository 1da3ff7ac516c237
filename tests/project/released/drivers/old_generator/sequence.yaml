name: First run with old_generator
warm_up: 1 h

steps:
  - name: Frequency
    sweep:
      generator: all
      frequency: [1 kHz, 1 MHz]
    set: {waveform: sine, amplitude: 1 Vpp}
    settle: 1 s
    measure: {quantity: frequency, gate: 1 s, readings: 10}
    evaluate:
      - {use: frequency_error, limits: spec}
