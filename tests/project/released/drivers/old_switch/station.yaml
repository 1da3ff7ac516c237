# All are simulated. For a real instrument, put its `resource` in place of `simulate`.
name: Bench with old_switch
plugins: {drivers: ..}    # the folder that holds this driver's folder

instruments:
  counter:
    driver: agilent_53131a
    simulate: yes
  mux:
    driver: "old_switch"
    wired_to: {A: counter.1}
    simulate: yes
  gen1:
    driver: agilent_33220a
    wired_to: mux.1
    simulate: {serial: SIM-0001, offset: 3 ppm}
  gen2:
    driver: agilent_33220a
    wired_to: mux.2
    simulate: {serial: SIM-0002, offset: -4 ppm}
