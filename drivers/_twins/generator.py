"""The commands that Agilent's and Keysight's function generators share: shape and frequency."""

import math
from collections.abc import Callable
from functools import partial
from typing import ClassVar

from guardband.api.twin import (
    Boolean,
    Choice,
    Number,
    Signal,
    command,
    parse_keyword,
    parse_number,
    within,
)

from .levels import SOURCE, Levels
from .modes import Modes
from .panel import Panel

_NAMES = {"SIN": "sine", "SQU": "square", "RAMP": "ramp", "TRI": "triangle", "PULS": "pulse"}
_WHOLE_EDGE = 1.6  # edge times


class FunctionGenerator(Levels, Modes, Panel):
    clips = True
    functions: ClassVar[dict[str, tuple[float, float]]]  # each keyword, with its frequencies
    shortest_pulse: ClassVar[float]

    function = Choice(f"{SOURCE}FUNCtion[:SHAPe]", "SIN", lambda t: list(t.functions))
    frequency = Number(
        f"{SOURCE}FREQuency[:CW]", 1e3, lambda t: t.span[0], lambda t: t.span[1], "HZ", step=1e-6
    )
    duty_cycle = Number(
        f"{SOURCE}FUNCtion:SQUare:DCYCle",
        50,
        lambda t: t.least_duty_cycle(),
        lambda t: 100 - t.least_duty_cycle(),
        "PCT",
    )
    symmetry = Number(f"{SOURCE}FUNCtion:RAMP:SYMMetry", 100, 0, 100, "PCT")
    width = Number(
        f"{SOURCE}[FUNCtion:]PULSe:WIDTh",
        1e-4,
        lambda t: t.shortest_pulse,
        lambda t: 1 / t.frequency - t.shortest_pulse if t.function == "PULS" else 2000,
        "S",
    )
    hold = Choice(f"{SOURCE}FUNCtion:PULSe:HOLD", "WIDT", "WIDTh|DCYCle")
    edge: Number
    output_on = Boolean("OUTPut[1][:STATe]", False)
    polarity = Choice("OUTPut[1]:POLarity", "NORM", "NORMal|INVerted")
    sync = Boolean("OUTPut:SYNC[:STATe]", True)

    def least_duty_cycle(self) -> float:
        """Of a square wave at the present frequency, in per cent."""
        raise NotImplementedError

    @property
    def span(self) -> tuple[float, float]:
        return next(span for name, span in self.functions.items() if name.startswith(self.function))

    def reset(self) -> None:
        super().reset()
        self._pulse_share = self.width * self.frequency

    def refresh(self) -> None:
        if "stuck_output" in self.faults and self.output is not None:
            self.output_on = True
        super().refresh()

    def signal(self) -> Signal | None:
        if not self.output_on:
            return None
        waveform = _NAMES.get(self.function, self.function.lower())
        if waveform == "ramp" and 25 <= self.symmetry <= 75:
            waveform = "triangle"
        high = {"square": self.duty_cycle / 100, "pulse": self.width * self.frequency}
        duty_cycle = high.get(waveform, 0.5)
        frequency = None if waveform in ("dc", "nois") else self.mean_frequency(self.frequency)
        return Signal(
            waveform=waveform,
            frequency=frequency,
            amplitude=self.amplitude if frequency or waveform == "nois" else 0.0,
            offset=self.offset,
            duty_cycle=duty_cycle if self.polarity == "NORM" else 1 - duty_cycle,
            edge_time=self.edge if waveform == "pulse" else None,
            load=self.load,
        )

    def changed(self, name: str) -> None:
        super().changed(name)
        if name == "frequency" and self.hold == "DCYC":
            self.width = self._pulse_share / self.frequency
        if name in ("function", "frequency", "width", "edge"):
            self._fit_shape()

    def _fit_shape(self) -> None:
        """Pull in whatever the present function and frequency do not allow."""
        self._fit("frequency", *self.span)
        if self.function == "SQU":
            self._fit("duty_cycle", self.least_duty_cycle(), 100 - self.least_duty_cycle())
        if self.function == "PULS":
            period = 1 / self.frequency
            self._fit("width", self.shortest_pulse, period - self.shortest_pulse)
            self._fit("edge", 0.0, min(self.width, period - self.width) / _WHOLE_EDGE)
        self._pulse_share = self.width * self.frequency

    def _fit(self, name: str, low: float, high: float) -> None:
        value = getattr(self, name)
        fitted = min(max(value, low), high)
        if not math.isclose(value, fitted, rel_tol=1e-9):
            setattr(self, name, fitted)
            self.report(-221, f"{name.replace('_', ' ')} changed for this function")

    @command(f"{SOURCE}[FUNCtion:]PULSe:PERiod", f"{SOURCE}FUNCtion:SQUare:PERiod")
    def _set_period(self, period: str) -> None:
        shortest, longest = 1 / self.span[1], 1 / self.span[0]
        value = parse_number(period, "S", MINimum=shortest, MAXimum=longest)
        self.frequency = 1 / within(self, value, shortest, longest)
        self.changed("frequency")

    @command(f"{SOURCE}[FUNCtion:]PULSe:PERiod?", f"{SOURCE}FUNCtion:SQUare:PERiod?")
    def _period(self, limit: str = "") -> float:
        ends = {"MIN": self.span[1], "MAX": self.span[0]}
        return 1 / (ends[parse_keyword(limit, ("MINimum", "MAXimum"))] if limit else self.frequency)

    @command(f"{SOURCE}FUNCtion:PULSe:DCYCle")
    def _set_pulse_share(self, percent: str) -> None:
        least = min(50, 100 * self.shortest_pulse * self.frequency)
        value = parse_number(percent, "PCT", MINimum=least, MAXimum=100 - least)
        self.width = within(self, value, least, 100 - least) / 100 / self.frequency
        self.changed("width")

    @command(f"{SOURCE}FUNCtion:PULSe:DCYCle?")
    def _pulse_percent(self) -> float:
        return 100 * self.width * self.frequency

    def apply(
        self, function: str, frequency: str = "", amplitude: str = "", offset: str = ""
    ) -> None:
        """APPLy. It leaves the load alone and switches the output on."""
        self.function = parse_keyword(function, [function])
        self.cancel_modes()
        self.autorange = True
        self.duty_cycle = 50 if self.function == "SQU" else self.duty_cycle
        self.symmetry = 100 if self.function == "RAMP" else self.symmetry
        if frequency:
            self.set("frequency", frequency)
        self._fit_shape()
        self.apply_levels(amplitude, offset)
        self.output_on = True

    @command(f"{SOURCE}APPLy?")
    def _applied(self) -> str:
        numbers = map(self.format, (self.frequency, self.in_unit(self.amplitude), self.offset))
        return f'"{self.function} {",".join(numbers)}"'

    def more_commands(self) -> dict[str, Callable[..., object]]:
        return {f"{SOURCE}APPLy:{name}": partial(self.apply, name) for name in self.functions}
