name: Simulated Keysight bench
simulation: {seed: 1, speed: max}

instruments:
  counter:
    driver: keysight_53230a
    timebase: 010                   # the standard one cannot judge a generator of ±1 ppm
    simulate: {offset: 0.01 ppm}
  gen1:
    driver: keysight_33500b
    wired_to: counter.1
    simulate: {serial: SIM-0001, offset: 0.2 ppm}
