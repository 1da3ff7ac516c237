# A rehearsal of what can go wrong. With the sequence `inspection`, the run gets over all of it.
name: Simulated bad night
simulation: {seed: 1, speed: max}

instruments:
  counter:
    driver: agilent_53131a
    reference: external
    timebase_error: 0.01 ppm
    simulate:
      faults:
        - {kind: garbled, at: 62 min}
        - {kind: timeout, at: 65 min}
        - {kind: late_reply, at: 69 min}
        - {kind: disconnect, at: 75 min, for: 20 s}
        - {kind: reference_lost, at: 82 min, for: 30 s}
  gen1:
    driver: agilent_33220a
    wired_to: counter.1
    simulate:
      serial: SIM-0001
      offset: -10.3 ppm
      faults:
        - {kind: no_signal, at: 86 min, for: 30 s}
        - {kind: power_cycle, at: 91 min, for: 10 s}
