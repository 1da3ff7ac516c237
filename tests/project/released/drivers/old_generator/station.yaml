# All are simulated. For a real instrument, put its `resource` in place of `simulate`.
name: Bench with old_generator
plugins: {drivers: ..}    # the folder that holds this driver's folder

instruments:
  counter:
    driver: agilent_53131a
    simulate: yes
  gen:
    driver: "old_generator"
    wired_to: counter.1
    simulate: {serial: SIM-0001, offset: 3 ppm}
