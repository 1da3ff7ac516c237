name: Simulated bench with a voltmeter
simulation: {seed: 1, speed: max}

instruments:
  counter:
    driver: agilent_53131a
    timebase_error: 0.2 ppm
    simulate: {offset: 0.05 ppm}
  dmm:
    driver: hp_34401a
    simulate: yes
  gen1:
    driver: agilent_33220a
    wired_to: [counter.1, dmm]      # through a T-piece
    simulate: {serial: SIM-0001, offset: -10.3 ppm, amplitude_error: 0.3 %}
