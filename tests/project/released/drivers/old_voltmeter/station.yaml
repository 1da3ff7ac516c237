# All are simulated. For a real instrument, put its `resource` in place of `simulate`.
name: Bench with old_voltmeter
plugins: {drivers: ..}    # the folder that holds this driver's folder

instruments:
  voltmeter:
    driver: "old_voltmeter"
    simulate: {offset: 0.02 %}
  gen:
    driver: agilent_33220a
    wired_to: voltmeter.1
    simulate: {serial: SIM-0001, amplitude_error: 0.3 %}
