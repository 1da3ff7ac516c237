"""The 33220A, on pymeasure's class."""

from pymeasure.instruments import Instrument, agilent

from guardband.api.driver import FunctionGenerator


class Agilent33220A(agilent.Agilent33220A):  # type: ignore[misc]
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

    def take_over(self) -> None:
        self.on_close("SYST:COMM:RLST LOC")
        self.write("SYST:COMM:RLST RWL")
        super().take_over()
