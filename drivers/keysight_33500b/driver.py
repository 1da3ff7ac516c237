"""The 33500B series, on pymeasure's class."""

from pymeasure.instruments.agilent import Agilent33500

from guardband.api.driver import FunctionGenerator


class Keysight33500B(Agilent33500):  # type: ignore[misc]
    """pymeasure's limits hold for a 50 Ω load only. The data sheet's follow the load."""

    amplitude_values = (0, 20)
    offset_values = (-10, 10)
    square_dutycycle_values = (0, 100)


class Driver33500B(FunctionGenerator):
    instrument_class = Keysight33500B
