# Every figure here is a placeholder. Replace it from the maker's data sheet,
# and only then delete its `unconfirmed: yes`: until then, reports say that it is unconfirmed.
maker: Maker
model: "old_generator"    # as the second field of the reply to *IDN?
role: generator
warm_up: 1 h

# `step` and `digits` say how far the instrument may round a value.
settings:
  waveform: {choices: [sine, square], default: sine}
  frequency: {unit: Hz, min: 1 Hz, max: 10 MHz, digits: 10, default: 1 kHz}
  amplitude: {unit: Vpp, min: 10 mVpp, max: 10 Vpp, digits: 4, default: 100 mVpp}
  offset: {unit: V, min: -5 V, max: 5 V, step: 1 mV, default: 0 V}

levels_into: 50 ohm   # the load across which amplitude and offset are as set
peak: 5 V             # offset and half the amplitude together

# What `limits: spec` means.
spec:
  frequency: {period: 1 year, relative: 50 ppm, unconfirmed: yes}
  amplitude:
    when: {waveform: sine, frequency: 1 kHz}
    relative: 2 %
    absolute: 2 mVpp
    unconfirmed: yes
