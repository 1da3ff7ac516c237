"""A simulated 33511B: the one-channel, 20 MHz model of the 33500B series."""

from typing import ClassVar

from guardband.api.twin import Choice, Number, command

from .._twins.generator import FunctionGenerator
from .._twins.panel import InterfaceLock

_TRANSITION = "[SOURce[1]:]FUNCtion:PULSe:TRANsition"
_FASTEST_EDGE = 8.4e-9


class Keysight33500BTwin(FunctionGenerator, InterfaceLock):
    identity = "Agilent Technologies,33511B,{serial},3.05-1.19-2.00-52-00"
    # Its crystal is temperature-compensated.
    typical: ClassVar = {
        "warm_up_drift": 2e-7,
        "white_noise": 3e-10,
        "flicker_noise": 3e-10,
        "edge_time": _FASTEST_EDGE,
    }
    self_test_time = 15.0
    least_amplitude = 0.001
    shortest_pulse = 16e-9
    functions: ClassVar = {
        "SINusoid": (1e-6, 20e6),
        "SQUare": (1e-6, 20e6),
        "TRIangle": (1e-6, 200e3),
        "RAMP": (1e-6, 200e3),
        "PULSe": (1e-6, 20e6),
        "PRBS": (1e-6, 20e6),
        "NOISe": (1e-6, 20e6),
        "ARBitrary": (1e-6, 20e6),
        "DC": (1e-6, 20e6),
    }

    edge = Number(f"{_TRANSITION}:LEADing", 10e-9, _FASTEST_EDGE, 1e-6, "S")
    trailing_edge = Number(f"{_TRANSITION}:TRAiling", 10e-9, _FASTEST_EDGE, 1e-6, "S")
    phase = Number("[SOURce[1]:]PHASe", 0, -360, 360, "DEG")
    output_mode = Choice("OUTPut[1]:MODE", "NORM", "NORMal|GATed")
    reference = Choice("[SOURce:]ROSCillator:SOURce", "INT", "INTernal|EXTernal")
    finds_reference = Choice("[SOURce:]ROSCillator:SOURce:AUTO", "ON", "ON|OFF")

    def least_duty_cycle(self) -> float:
        return max(0.01, 100 * self.shortest_pulse * self.frequency)

    def format(self, value: float) -> str:
        return f"{value:+.15E}"

    @command(f"{_TRANSITION}[:BOTH]")
    def _set_edges(self, time: str) -> None:
        self.set("edge", time)
        self.trailing_edge = self.edge

    @command(f"{_TRANSITION}[:BOTH]?")
    def _edges(self) -> float:
        return self.edge

    @command("[SOURce:]ROSCillator:SOURce:CURRent?")
    def _reference_in_use(self) -> str:
        """It locks by itself, and no other query and no status bit is known to show that."""
        return "EXT" if self.truth.external_reference else "INT"

    @command("*OPT?")
    def _options(self) -> str:
        return '"0"'
