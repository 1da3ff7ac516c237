# For generators whose maker states no accuracy, such as those that are set by hand.
# All limits are house limits: give those of your order with --param.
name: Inspection to house limits
warm_up: 30 min

parameters:
  accuracy: ±5 %
  stability: {max: 50 ppm/s}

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
        limits: $accuracy
      - use: short_term_stability
        limits: $stability
