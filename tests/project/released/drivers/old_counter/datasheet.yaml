# Every figure here is a placeholder. Replace it from the maker's data sheet,
# and only then delete its `unconfirmed: yes`: until then, reports say that it is unconfirmed.
maker: Maker
model: "old_counter"    # as the second field of the reply to *IDN?
role: counter
warm_up: 1 h

inputs: [1]
impedance: 1 Mohm

settings:
  gate: {unit: s, min: 10 ms, max: 10 s, step: 1 ms, default: 100 ms}

quantities:
  frequency:
    unit: Hz
    frequency: {min: 10 Hz, max: 100 MHz}
    accuracy:         # without the time base; the first row that holds counts
      - {when: {gate: {min: 1 s}}, relative: 0.01 ppm, unconfirmed: yes}
      - {relative: 1 ppm, unconfirmed: yes}

timebases:            # the first is assumed where a station names none
  standard: {temperature: 2 ppm, per_year: 2 ppm, unconfirmed: yes}

sensitivity: {level: 25 mVrms}    # a smaller signal is refused
damage: {level: 5 Vrms}           # and so is a larger one
