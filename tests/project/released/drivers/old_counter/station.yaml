# All are simulated. For a real instrument, put its `resource` in place of `simulate`.
name: Bench with old_counter
plugins: {drivers: ..}    # the folder that holds this driver's folder

instruments:
  counter:
    driver: "old_counter"
    simulate: {offset: 0.5 ppm}
  gen:
    driver: agilent_33220a
    wired_to: counter.1
    simulate: {serial: SIM-0001, offset: 3 ppm}
