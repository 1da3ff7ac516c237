# Two generators without remote control, which share one input. Use the sequence `manual`.
name: Simulated manual bench
simulation: {seed: 1, speed: max, operator: simulated}    # with `terminal`, you are asked

instruments:
  counter:
    driver: agilent_53131a
    simulate: {offset: 0.05 ppm}
  gen1:
    driver: hung_chang_g305
    serial: SIM-0001
    wired_to: counter.1
  gen2:
    driver: newtronics_200msp
    serial: SIM-0002
    wired_to: counter.1
