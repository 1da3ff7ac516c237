# The size of a code and the noise come from real captures. The other figures are those quoted
# for the 1000 X-Series, and are unconfirmed for this model.
maker: Keysight
model: DSOX1102G
identifies_as: [DSO-X 1102G, DSOX1102G, DSO-X 1102A, DSOX1102A]
role: oscilloscope
warm_up: 30 min
link: {serial_port: no}

inputs: [1, 2]
impedance: 1 Mohm     # it has no 50 Ω setting
damage: {level: 150 Vrms}

settings:             # how it rounds them is not known. A trace comes with its true scales
  volts_per_division: {unit: V, min: 1 mV, max: 10 V, digits: 2}
  centre:
    unit: V
    min: -100 V
    max: 100 V
    step: 20 mV
    digits: 2
    ranges: {when: {volts_per_division: {max: 200 mV}}, min: -2 V, max: 2 V}
  time_per_division: {unit: s, min: 5 ns, max: 50 s, digits: 3}
  trigger: {choices: [edge, none]}
  trigger_level: {unit: V, min: -100 V, max: 100 V, step: 50 mV, digits: 2}
  samples: {unit: none, min: 100, max: 1000000, step: 1}

quantities:
  trace:
    unit: V
    frequency: {max: 70 MHz}
    default_frequency: {min: 10 Hz, max: 20 MHz}

digitiser:
  bandwidth: 70 MHz
  bandwidth_margin: 60 %      # a licence makes it 100 MHz
  shortest_interval: 0.5 ns
  codes: 199                  # over the screen's 8 divisions
  nonlinearity: 0.5           # codes. An assumption, which sets the floor of harmonics and ramps
  noise: 0.7                  # codes rms
  gain: 3 %
  sensitive: {below: 10 mV, gain: 4 %}
  offset: {divisions: 0.1, absolute: 2 mV, of_centre: 1 %}
  timebase: 50 ppm
  ageing_per_year: 5 ppm
  overshoot: 2.1 %            # what its own response adds to a step's, or takes from it
  unconfirmed: yes
