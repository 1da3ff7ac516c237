# One place on the bench and a delivery of twelve, to rehearse `guardband inspect`.
name: Simulated receiving bench
laboratory: {name: Incoming inspection}
simulation: {seed: 1, speed: max}

instruments:
  counter:
    driver: agilent_53131a
    timebase_error: 0.2 ppm
    simulate: {offset: 0.05 ppm}
  unit:
    driver: agilent_33220a
    wired_to: counter.1
    simulate:
      units:
        - {serial: SIM-01, offset: -10.3 ppm}
        - {serial: SIM-02, offset: 4.1 ppm}
        - {serial: SIM-03, offset: 35 ppm}        # too fast
        - {serial: SIM-04, offset: -2.6 ppm}
        - {serial: SIM-05, offset: 12.8 ppm}
        - {serial: SIM-06, offset: 20.05 ppm}     # on its limit
        - {serial: SIM-07, offset: 0.7 ppm}
        - {serial: SIM-08, dead: yes}             # no output
        - {serial: SIM-09, offset: -27 ppm}       # too slow
        - {serial: SIM-10, offset: 7.7 ppm}
        - {serial: SIM-11, offset: -19.95 ppm}    # on its limit
        - {serial: SIM-12, offset: -15.2 ppm}
