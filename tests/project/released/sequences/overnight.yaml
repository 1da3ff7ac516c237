# Twelve hours of one-second readings for each generator. The limits are house limits.
name: Overnight stability
warm_up: 1 h
retries: 15                         # rides out a fault of about twelve minutes

steps:
  - name: Night
    sweep: {generator: all}
    set: {waveform: sine, frequency: 1 MHz, amplitude: 1 Vpp}
    settle: 10 s
    measure: {quantity: frequency, gate: 1 s, readings: 600, blocks: 72}
    evaluate:
      - use: frequency_error
        limits: spec
      - use: drift
        limits: ±0.1 ppm/h
      - use: allan_deviation
        mask: {1 s: 10 ppb, 10 s: 10 ppb, 100 s: 10 ppb, 1000 s: 20 ppb}
