"""Keysight DSOX1102G oscilloscope."""
