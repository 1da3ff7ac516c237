# Formulas from the 53200A Series data sheet, pages 16 and 22; inputs from the User's Guide.
maker: Keysight
model: 53230A
role: counter
warm_up: 45 min
ambient: {min: 0 °C, max: 55 °C}
link: {serial_port: no}

inputs: [1, 2]
quantities:
  # `min` is 30 Hz, as on the 53131A, so that a sequence has the same points on both.
  frequency:
    unit: Hz
    frequency: {min: 1 mHz, max: 350 MHz}
    default_frequency: {min: 30 Hz}
  period:
    unit: s
    frequency: {min: 1 mHz, max: 350 MHz}
    default_frequency: {min: 30 Hz}

settings:
  gate: {unit: s, min: 1 µs, max: 1000 s, step: 1 µs, default: 0.1 s}
  impedance: {unit: ohm, choices: [50 ohm, 1 Mohm]}
  coupling: {choices: [ac, dc]}
  attenuation: {unit: none, choices: [1, 10]}     # the 5 V and the 50 V range
  filter: {flag: yes}
  level:
    unit: V
    min: -51.25 V
    max: 51.25 V
    step: 25 mV       # 2.5 mV on the 5 V range
    ranges: {when: {attenuation: 1}, min: -5.125 V, max: 5.125 V}

front_end: {ac_from: 10 Hz, ac_from_terminated: 10 Hz, filter: 100 kHz, peak: 5 V}
sensitivity:          # unconfirmed: 20 mV peak, and 40 mV above 100 MHz
  - {level: 14.2 mVrms}
  - {when: {frequency: {above: 100 MHz}}, level: 28.3 mVrms}
damage:               # unconfirmed. Into 1 MΩ it falls from 350 V at 5 kHz to 10 V peak at 100 kHz.
  - {level: 175 Vrms}
  - {when: {frequency: {above: 5 kHz}}, level: 7 Vrms}
  - {when: {impedance: 50 ohm}, level: 5 Vrms}

timebases:            # temperature: 0 to 55 °C
  standard:
    temperature: 1 ppm
    per_month: 0.2 ppm
    per_year: 1 ppm
    adjustment: 0.5 ppm
    unconfirmed: yes
  010:
    temperature: 5 ppb
    per_day: 0.3 ppb
    per_month: 10 ppb
    per_year: 50 ppb
    adjustment: 50 ppb
    reported_as: 010
    unconfirmed: yes

figures:              # in reciprocal mode
  input_noise: 500 µV
  single_shot: 20 ps
  systematic: 100 ps
