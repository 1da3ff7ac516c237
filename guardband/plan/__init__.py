"""A sequence and a station in, points out. Pure: no file, clock, instrument or terminal."""
