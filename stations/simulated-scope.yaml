name: Simulated bench with an oscilloscope
simulation: {seed: 1, speed: max}

instruments:
  scope:
    driver: keysight_dsox1102g
    simulate: yes
  dmm:
    driver: hp_34401a
    simulate: yes
  gen1:
    driver: agilent_33220a
    wired_to: [scope.1, dmm]        # through a T-piece
    simulate:
      serial: SIM-0001
      harmonics: {2: -48 dBc, 3: -52 dBc}
      flatness: {50 kHz: -0.02 dB}
      nonlinearity: 0.05 %
      overshoot: 1.5 %
      offset_error: 1 mV
