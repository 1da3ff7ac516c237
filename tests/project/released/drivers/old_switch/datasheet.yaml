# Every figure here is a placeholder. Replace it from the maker's data sheet.
maker: Maker
model: "old_switch"    # as the second field of the reply to *IDN?
role: switch

# A bank joins one of its channels at a time to its common.
banks:
  A: [1, 2, 3, 4]

switching_time: 50 ms
bandwidth: 10 MHz     # a faster signal is refused
peak: 5 V             # and so is a larger one
