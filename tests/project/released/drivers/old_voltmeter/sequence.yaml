name: First run with old_voltmeter
warm_up: 1 h

steps:
  - name: Amplitude
    sweep:
      generator: all
      amplitude: [200 mVpp, 2 Vpp]
    set: {waveform: sine, frequency: 1 kHz}
    settle: 1 s
    measure: {quantity: ac_voltage, readings: 10}
    evaluate:
      - {use: amplitude_error, limits: spec}
