# A station says which instruments there are and how they are wired.
# As written, all are simulated. For a real one, put its `resource` in place of `simulate`.
name: My bench

# laboratory:                       # for the certificates
#   name: Incoming inspection
#   address: Building 2, room 14
#   logo: logo.png

instruments:
  counter:
    driver: agilent_53131a          # `guardband driver list` shows them all
    simulate: {offset: 0.05 ppm}    # the twin's true error, which the evaluation never sees
    # resource: GPIB0::3::INSTR
    # serial: 3736A00001            # this model does not report its own
    timebase: 010                   # the option fitted: standard, 001, 010 or 012
    # calibrated: 2026-06-01        # without a date, a year of ageing is assumed
    # calibration_interval: 12 months

  gen1:
    driver: agilent_33220a
    wired_to: counter.1             # the counter's input 1
    simulate: {serial: SIM-0001, offset: -4 ppm}
    # resource: GPIB0::10::INSTR
