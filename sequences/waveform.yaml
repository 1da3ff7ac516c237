# Needs an oscilloscope and a voltmeter, as on the station simulated-scope. The limits that are
# parameters are house limits: an 8-bit oscilloscope cannot confirm a data sheet's tighter ones.
name: Waveform quality
warm_up: 1 h

parameters:
  harmonics: {max: -35 dBc}
  thd: {max: 2 %}
  linearity: {max: 2 %}
  overshoot: {max: 10 %}

steps:
  - name: Purity
    sweep: {generator: all}
    set: {waveform: sine, frequency: 5 MHz, amplitude: 2 Vpp}
    measure: {quantity: trace, readings: 8}
    evaluate:
      - {use: harmonics, limits: $harmonics}
      - {use: thd, limits: $thd}

  - name: Ramp
    sweep: {generator: all}
    set: {waveform: ramp, frequency: 1 kHz, amplitude: 2 Vpp}
    measure: {quantity: trace, readings: 8}
    evaluate:
      - {use: linearity, limits: $linearity}

  - name: Square
    sweep: {generator: all}
    set: {waveform: square, frequency: 100 kHz, amplitude: 2 Vpp}
    measure: {quantity: trace, readings: 8}
    evaluate:
      - {use: overshoot, limits: $overshoot}

  - name: Offset
    sweep: {generator: all, offset: [-2 V, 0 V, 2 V]}
    set: {waveform: dc}
    settle: 1 s
    measure: {quantity: dc_voltage, readings: 5}
    evaluate:
      - {use: offset_error, limits: spec}

  - name: Flatness
    sweep: {generator: all, frequency: [1 kHz, 10 kHz, 50 kHz]}
    set: {waveform: sine, amplitude: 2 Vpp}
    settle: 1 s
    measure: {quantity: ac_voltage, readings: 5}
    evaluate:
      - {use: flatness, reference: 1 kHz, limits: spec}
