# One-year figures. At full scale the DC figures give the test limits of the
# 34401A Service Guide, page 69. The AC figures are unconfirmed.
maker: HP
model: 34401A
role: voltmeter
warm_up: 1 h
ambient: {min: 18 °C, max: 28 °C}
link: {serial_port: {stop_bits: 2}}

impedance: 1 Mohm
settings:
  range: {unit: V, choices: [0.1 V, 1 V, 10 V, 100 V]}
  bandwidth: {unit: Hz, choices: [3 Hz, 20 Hz]}   # the AC filter: slow or medium
  nplc: {unit: none, choices: [10, 100]}          # DC: cycles of the mains in one reading

quantities:
  ac_voltage:
    unit: Vrms
    frequency: {min: 3 Hz, max: 300 kHz}
    default_frequency: {min: 10 Hz, max: 20 kHz}
    accuracy:         # the first row that holds counts
      - {when: {frequency: {max: 5 Hz}}, relative: 1 %, of_range: 0.04 %, unconfirmed: yes}
      - {when: {frequency: {max: 10 Hz}}, relative: 0.35 %, of_range: 0.04 %, unconfirmed: yes}
      - when: {frequency: {max: 20 kHz}, range: 0.1 V}
        relative: 0.06 %
        of_range: 0.04 %
        unconfirmed: yes
      - {when: {frequency: {max: 20 kHz}}, relative: 0.06 %, of_range: 0.03 %, unconfirmed: yes}
      - {when: {frequency: {max: 50 kHz}}, relative: 0.12 %, of_range: 0.05 %, unconfirmed: yes}
      - {when: {frequency: {max: 100 kHz}}, relative: 0.6 %, of_range: 0.08 %, unconfirmed: yes}
      - {when: {frequency: {max: 300 kHz}}, relative: 4 %, of_range: 0.5 %, unconfirmed: yes}
  dc_voltage:
    unit: V
    accuracy:
      - {when: {range: 0.1 V}, relative: 0.005 %, of_range: 0.0035 %}
      - {when: {range: 1 V}, relative: 0.004 %, of_range: 0.0007 %}
      - {when: {range: 10 V}, relative: 0.0035 %, of_range: 0.0005 %}
      - {when: {range: 100 V}, relative: 0.0045 %, of_range: 0.0006 %}

figures:
  dc_impedance: 10 Mohm
  medium_filter_from: 200 Hz    # below that it adds an error of its own
  slow_reading: 7 s
  medium_reading: 1 s
  small_signal:                 # under 5 % of the range; there is no figure under 1 %
    below: 5 %
    least: 1 %
    of_range: 0.13 %
  crest_factor:                 # for waveforms other than a sine, as a share of the reading
    - {up_to: 2, relative: 0.05 %}
    - {up_to: 3, relative: 0.15 %}
    - {up_to: 4, relative: 0.3 %}
    - {up_to: 5, relative: 0.4 %}
  bandwidth: 1 MHz              # the harmonics above it are lost
