# A thermocouple on a 34901A multiplexer, whose own sensor is the reference junction.
# The figures are the one-year ones for types J, K and T, and are unconfirmed.
maker: Keysight
model: 34970A
identifies_as: [34970A, 34972A]
role: thermometer
warm_up: 1 h

inputs: [             # slot and channel
  101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111, 112, 113, 114, 115, 116, 117, 118, 119, 120,
  201, 202, 203, 204, 205, 206, 207, 208, 209, 210, 211, 212, 213, 214, 215, 216, 217, 218, 219, 220,
  301, 302, 303, 304, 305, 306, 307, 308, 309, 310, 311, 312, 313, 314, 315, 316, 317, 318, 319, 320,
]

quantities:
  temperature:
    unit: °C
    duration: 0.1 s
    accuracy: {absolute: 1 °C, unconfirmed: yes}    # without the thermocouple's own error
