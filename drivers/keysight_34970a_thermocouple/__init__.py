"""Keysight 34970A as a thermometer, with thermocouples."""
