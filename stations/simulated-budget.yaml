name: Simulated budget generator
simulation: {seed: 1, speed: max}

instruments:
  counter:
    driver: agilent_53131a
    timebase_error: 0.2 ppm
    simulate: yes
  gen1:
    driver: juntek_jds6600          # a real one has an address like ASRL/dev/ttyUSB0::INSTR
    wired_to: counter.1
    simulate: {serial: 1700000001, offset: 8 ppm}
