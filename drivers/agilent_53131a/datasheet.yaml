# Figures from the 53131A/132A Operating Guide, chapter 3, and Service Guide, chapter 7.
maker: Agilent
model: 53131A
role: counter
warm_up: 30 min       # unconfirmed
ambient: {min: 0 °C, max: 50 °C}
link: {serial_port: no}   # its RS-232 port only prints

inputs: [1, 2]
quantities:
  frequency:
    unit: Hz
    frequency: {min: 0.1 Hz, max: 225 MHz}
    default_frequency: {min: 30 Hz}
  period:
    unit: s
    frequency: {min: 0.1 Hz, max: 225 MHz}
    default_frequency: {min: 30 Hz}
  duty_cycle:
    unit: 1
    inputs: [1]
    frequency: {min: 0.1 Hz, max: 125 MHz}
    default_frequency: {min: 30 Hz}
    duration: 10 ms   # an estimate, for planning
  # Edges are timed between levels found by the peak measurement, and so within its range.
  rise_time: {unit: s, inputs: [1], frequency: {min: 100 Hz, max: 30 MHz}, duration: 100 ms}
  fall_time: {unit: s, inputs: [1], frequency: {min: 100 Hz, max: 30 MHz}, duration: 100 ms}

settings:
  gate:
    unit: s
    min: 1 ms
    max: 1000 s
    step: 10 µs
    digits: 3
    default: 0.1 s
  impedance: {unit: ohm, choices: [50 ohm, 1 Mohm]}
  coupling: {choices: [ac, dc]}
  attenuation: {unit: none, choices: [1, 10]}
  filter: {flag: yes}
  level:
    unit: V
    min: -51.25 V
    max: 51.25 V
    step: 50 mV       # 5 mV without the attenuator
    ranges: {when: {attenuation: 1}, min: -5.125 V, max: 5.125 V}

front_end: {ac_from: 30 Hz, ac_from_terminated: 1 MHz, filter: 100 kHz, peak: 5 V}
sensitivity:
  - {level: 20 mVrms}
  - {when: {frequency: {above: 100 MHz}}, level: 30 mVrms}
  - {when: {frequency: {above: 200 MHz}}, level: 40 mVrms}
  - {when: {quantity: [rise_time, fall_time]}, level: 35.4 mVrms}   # 100 mVpp
damage:               # unconfirmed. Into 1 MΩ it falls from 350 V at 3.5 kHz to 5 Vrms at 100 kHz.
  - {level: 175 Vrms}
  - {when: {frequency: {above: 3.5 kHz}}, level: 16 Vrms}
  - {when: {frequency: {above: 30 kHz}}, level: 5 Vrms}
  - {when: {impedance: 50 ohm}, level: 5 Vrms}

timebases:            # temperature: 0 to 50 °C. For a year, Keysight's note on the 53131A's accuracy
                      # gives the same totals for the standard time base and option 010.
  standard: {temperature: 5e-6, per_month: 3e-7}
  # That note has 3.6 ppm for a year, more than a rate of 2e-7 a month gives, so that is left out.
  001: {temperature: 2e-7, per_day: 4e-8, per_year: 3.4e-6, reported_as: 001, unconfirmed: yes}
  010: {temperature: 2.5e-9, per_day: 5e-10, per_month: 1.5e-8, reported_as: 010}
  012:
    temperature: 2.5e-9
    per_day: 1e-10
    per_month: 3e-9
    per_year: 2e-8
    reported_as: 010
    unconfirmed: yes

figures:
  input_noise: 1 mV   # rms; 350 µV is typical
  timed:              # frequency and period, from 100 Hz
    from_frequency: 100 Hz
    sample_rate: 200 kHz
    resolution: 500 ps
    jitter: 50 ps
    systematic: 300 ps          # the worst case
  reciprocal: {resolution: 650 ps, systematic: 1.25 ns}
  interval:           # duty cycle and edges
    resolution: 750 ps
    least_digit: 500 ps
    differential: 1.5 ns
    shortest_edge: 5 ns
    shortest_pulse: 4 ns
    level: {absolute: 15 mV, relative: 1 %}     # unconfirmed
    hysteresis: 30 mV                           # unconfirmed
    peaks: {absolute: 25 mV, relative: 10 %}
    unconfirmed: yes
