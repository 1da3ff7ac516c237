"""A simulated 20 MHz model of the 33500B series: the 33511B, or with two outputs the 33512B."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from guardband.api.twin import Choice, Number, Part, Signal, command

from .._twins.generator import FunctionGenerator
from .._twins.panel import InterfaceLock

_TRANSITION = "[SOURce[1]:]FUNCtion:PULSe:TRANsition"
_FASTEST_EDGE = 8.4e-9


class SecondChannel(Part):
    """A whole generator, which answers to those commands that take a channel's number."""

    def __init__(self, twin: FunctionGenerator) -> None:
        self.twin = twin

    def reset(self) -> None:
        self.twin.reset()

    def more_commands(self) -> dict[str, Callable[..., object]]:
        numbered = [(h, call) for h, call in self.twin.all_commands() if "[1]" in h]
        return {
            header.replace("[SOURce[1]:]", "SOURce#:").replace("[1]", "#"): call
            for header, call in reversed(numbered)  # of two with one header, the first counts
        }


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

    def build(self) -> None:
        self._second: SecondChannel | None = None
        if "2" in self.specimen.outputs:
            self._second = SecondChannel(type(self)(replace(self.specimen, outputs=("1",))))

    def parts(self) -> dict[str, Part]:
        return {"2": self._second} if self._second else {}

    def refresh(self) -> None:
        if self._second:
            twin = self._second.twin
            twin.status, twin.faults = self.status, self.faults
            twin.refresh()
        super().refresh()

    def signal_at(self, output: str) -> Signal | None:
        return self._second.twin.signal() if self._second and output == "2" else self.signal()

    @command("*IDN?")
    def _identify(self) -> str:
        reply = super()._identify()
        return reply.replace("33511B", "33512B", 1) if self._second else reply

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
