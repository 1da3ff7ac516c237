"""The 33500B series, on pymeasure's class."""

from guardband.api.driver import FunctionGenerator

from .._pymeasure import pymeasure_class

_Agilent33500 = pymeasure_class("agilent", "agilent33500", "Agilent33500")


class Keysight33500B(_Agilent33500):  # type: ignore[misc, valid-type]
    """pymeasure's limits hold for a 50 Ω load only. The data sheet's follow the load."""

    amplitude_values = (0, 20)
    offset_values = (-10, 10)
    square_dutycycle_values = (0, 100)


class Driver33500B(FunctionGenerator):
    instrument_class = Keysight33500B
