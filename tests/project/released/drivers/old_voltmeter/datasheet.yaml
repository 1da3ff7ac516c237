# Every figure here is a placeholder. Replace it from the maker's data sheet,
# and only then delete its `unconfirmed: yes`: until then, reports say that it is unconfirmed.
maker: Maker
model: "old_voltmeter"    # as the second field of the reply to *IDN?
role: voltmeter
warm_up: 1 h

impedance: 1 Mohm

settings:
  range: {unit: V, choices: [0.1 V, 1 V, 10 V]}   # chosen to suit the signal

quantities:
  ac_voltage:
    unit: Vrms
    frequency: {min: 20 Hz, max: 100 kHz}
    duration: 0.5 s   # of one reading
    accuracy:         # the first row that holds counts
      - {when: {frequency: {max: 20 kHz}}, relative: 0.1 %, of_range: 0.05 %, unconfirmed: yes}
      - {relative: 1 %, of_range: 0.1 %, unconfirmed: yes}

damage: {level: 10 Vrms}          # a larger signal is refused
