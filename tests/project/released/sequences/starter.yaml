# A sequence says what to measure and how to judge it. It runs on any station.
name: My inspection
warm_up: 1 h                        # one wait for the whole bench
decision_rule: guard_band           # pass only if value ± U lies inside the limits
on_fail: continue                   # or stop_generator, or stop_run

steps:
  - name: Frequency
    sweep:                          # every combination is a point
      generator: all                # or a list of names
      frequency: [min, 1 kHz, max]  # min and max: what both generator and counter can do
    set: {waveform: sine, amplitude: 1 Vpp}
    settle: 2 s
    measure:
      quantity: frequency
      gate: 1 s
      readings: 60                  # in each block
      blocks: 10
    evaluate:
      - use: frequency_error
        limits: spec                # from the data sheet; or write ±20 ppm
      - use: short_term_stability
        limits: {max: 1 ppm/s}
