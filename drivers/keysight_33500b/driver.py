"""The 33500B series, on pymeasure's class."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

from pymeasure.instruments.agilent.agilent33500 import Agilent33500, Agilent33500Channel

from guardband.api.driver import Control, FunctionGenerator


class Limits:
    """pymeasure's limits hold for a 50 Ω load only. The data sheet's follow the load."""

    amplitude_values = (0, 20)
    offset_values = (-10, 10)
    square_dutycycle_values = (0, 100)


class Output(Limits, Agilent33500Channel):  # type: ignore[misc]
    pass


class Keysight33500B(Limits, Agilent33500):  # type: ignore[misc]
    output_2 = Agilent33500.ChannelCreator(Output, 2)

    @property
    def output_1(self) -> "Keysight33500B":
        """Commands without a number, which the one-channel models take too."""
        return self


def _of_output(control: Control | str) -> Control:
    control = Control(control) if isinstance(control, str) else control
    return replace(control, attribute=f"output_{{output}}.{control.attribute}")


class Driver33500B(FunctionGenerator):
    instrument_class = Keysight33500B
    controls: ClassVar[Mapping[str, Control | str]] = {
        name: _of_output(control) for name, control in FunctionGenerator.controls.items()
    }
    output = _of_output("output")

    def take_over(self) -> None:
        self.lock_interface()
        super().take_over()

    def on_external_reference(self) -> bool:
        """It locks by itself, and ROSC:SOUR? then still says INT."""
        source = self.ask("ROSC:SOUR:CURR?")
        if source not in ("INT", "EXT"):
            raise self.status.bad_reply("ROSC:SOUR:CURR?", source)
        return source == "EXT" or super().on_external_reference()
