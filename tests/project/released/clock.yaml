warm_up: 1 h
steps:
  - set: {frequency: 32768 Hz}
    measure: {quantity: frequency, gate: 1 s, readings: 10}
    evaluate:
      - {use: time_gained, over: 7 days, limits: ±10 s}
