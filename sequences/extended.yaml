# Needs a voltmeter beside the counter, as on the station simulated-extended.
name: Extended inspection
warm_up: 1 h

steps:
  - include: inspection

  - name: Amplitude
    sweep:
      generator: all
      amplitude: [200 mVpp, 2 Vpp, 10 Vpp]
    set: {waveform: sine, frequency: 1 kHz}
    settle: 2 s
    measure: {quantity: ac_voltage, readings: 10}
    evaluate:
      - {use: amplitude_error, limits: spec}

  - name: Duty cycle
    sweep:
      generator: all
      frequency: [1 kHz, 100 kHz]
    set: {waveform: square, amplitude: 2 Vpp, duty_cycle: 50 %}
    settle: 1 s
    measure: {quantity: duty_cycle, readings: 20}
    evaluate:
      - {use: limit, limits: spec}

  - name: Rising edge
    sweep: {generator: all}
    set: {waveform: square, frequency: 1 MHz, amplitude: 2 Vpp}
    settle: 1 s
    measure: {quantity: rise_time, readings: 20}
    evaluate:
      - {use: limit, limits: spec}

  - name: Falling edge
    sweep: {generator: all}
    set: {waveform: square, frequency: 1 MHz, amplitude: 2 Vpp}
    settle: 1 s
    measure: {quantity: fall_time, readings: 20}
    evaluate:
      - {use: limit, limits: spec}
