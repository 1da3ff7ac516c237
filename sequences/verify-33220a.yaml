# Points and limits from chapter 4 of the 33220A Service Guide. Needs a counter with an oven time
# base and a voltmeter, as on the station simulated-verification.
name: 33220A partial verification
revision: A
scope: >
  This is a part of the maker's verification, and not the whole. It covers the self-test, the time
  base and the AC amplitude. It leaves out the 42 points of range flatness, which need a power
  meter, and judges no low-frequency flatness, for which a 6.5-digit voltmeter is too coarse. The
  guard band is the expanded uncertainty, in place of the maker's 20 % of the limit. The maker asks
  for a room at 21 to 25 °C, with under 80 % humidity, which the run does not enforce.
warm_up: 1 h

parameters:
  time_base: ±200 Hz                # ±100 Hz within 90 days of an adjustment

steps:
  - name: Self-test
    when: &only {model: agilent_33220a}
    self_test: yes

  - name: Time base
    when: *only
    sweep: {generator: all}
    set: {waveform: sine, frequency: 10 MHz, amplitude: 1 Vpp, load: 50 ohm}
    settle: 2 s
    measure: {quantity: frequency, impedance: 50 ohm, gate: 1 s, readings: 5, blocks: 4}
    evaluate:
      - {use: frequency_error, limits: $time_base}

  - name: AC amplitude
    when: *only
    sweep: {generator: all}
    set: {waveform: sine, frequency: 1 kHz, load: high}
    points:
      - {amplitude: 20 mVrms, limits: ±0.91 mVrms}
      - {amplitude: 67 mVrms, limits: ±1.38 mVrms}
      - {amplitude: 200 mVrms, limits: ±2.71 mVrms}
      - {amplitude: 670 mVrms, limits: ±7.41 mVrms}
      - {amplitude: 2 Vrms, limits: ±20.7 mVrms}
      - {amplitude: 7 Vrms, limits: ±70.7 mVrms}
      - {amplitude: 900 mVrms, waveform: square, limits: ±10.0 mVrms}
    settle: 2 s
    measure: {quantity: ac_voltage, readings: 5}
    evaluate:
      - {use: limit}

  # For information. The maker's limit is ±1 %; its third point, 7 Vrms, could damage the counter.
  - name: Level at 100 kHz
    when: *only
    sweep: {generator: all, amplitude: [670 mVrms, 2 Vrms]}
    set: {waveform: sine, frequency: 100 kHz, load: high}
    settle: 2 s
    measure: {quantity: ac_voltage, readings: 5}
    evaluate:
      - {use: limit, limits: none}
