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

    def take_over(self) -> None:
        self.lock_interface()
        super().take_over()

    def on_external_reference(self) -> bool:
        """It locks by itself, and ROSC:SOUR? then still says INT."""
        source = self.ask("ROSC:SOUR:CURR?")
        if source not in ("INT", "EXT"):
            raise self.status.bad_reply("ROSC:SOUR:CURR?", source)
        return source == "EXT" or super().on_external_reference()
