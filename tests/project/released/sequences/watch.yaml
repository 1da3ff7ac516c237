# Every generator in turn, again and again until morning. The report plots each one's trend.
name: Night watch
warm_up: 1 h
repeat: {until: "06:30", every: 15 min}

steps:
  - name: Frequency
    sweep: {generator: all}
    set: {waveform: sine, frequency: 1 MHz, amplitude: 1 Vpp}
    settle: 2 s
    measure: {quantity: frequency, gate: 1 s, readings: 10, blocks: 6}
    evaluate:
      - use: frequency_error
        limits: spec
