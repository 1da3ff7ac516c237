# For the sequence verify-33220a: a counter with the oven time base, and a voltmeter.
name: Simulated verification bench
simulation: {seed: 1, speed: max}

instruments:
  counter: {driver: agilent_53131a, timebase: "010", simulate: yes}
  dmm: {driver: hp_34401a, simulate: yes}
  gen1:
    driver: agilent_33220a
    wired_to: [counter.1, dmm]
    simulate: {serial: SIM-0001, offset: -10.3 ppm, amplitude_error: 0.2 %}
