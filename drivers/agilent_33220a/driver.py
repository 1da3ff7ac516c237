"""The 33220A, on pymeasure's class."""

from pymeasure.instruments import Instrument

from guardband.api.driver import FunctionGenerator

from .._pymeasure import pymeasure_class

_Agilent33220A = pymeasure_class("agilent", "agilent33220A", "Agilent33220A")


class Agilent33220A(_Agilent33220A):  # type: ignore[misc, valid-type]
    """Adds the load, and sends times in full: pymeasure's %f makes 0 of 20 ns."""

    output_load = Instrument.control(
        "OUTP:LOAD?", "OUTP:LOAD %s", "Control the load that levels refer to, in ohms or 'INF'."
    )
    pulse_width = Instrument.control(
        "FUNC:PULS:WIDT?", "FUNC:PULS:WIDT %.12g", "Control the pulse width in seconds."
    )
    pulse_period = Instrument.control(
        "PULS:PER?", "PULS:PER %.12g", "Control the pulse period in seconds."
    )


class Driver33220A(FunctionGenerator):
    instrument_class = Agilent33220A
