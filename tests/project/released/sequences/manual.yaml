# For generators whose maker states no accuracy, such as those that are set by hand.
# All limits are house limits: put in those of your order.
name: Inspection to house limits
warm_up: 30 min

steps:
  - name: Frequency
    sweep:
      generator: all
      frequency: [min, 1 kHz, max]
    set: {waveform: sine, amplitude: 1 Vpp}
    settle: 10 s
    measure: {quantity: frequency, gate: 1 s, readings: 60, blocks: 10}
    evaluate:
      - use: frequency_error
        limits: ±5 %
      - use: short_term_stability
        limits: {max: 50 ppm/s}
