"""A simulated 34970A with a 34901A in each slot, and a thermocouple in the room on each channel."""

import math
from typing import Annotated

from guardband.api.datasheet import in_unit
from guardband.api.twin import (
    MeterTruth,
    MeterTwin,
    ScpiError,
    Waiting,
    command,
    parse_channels,
    parse_keyword,
    parse_number,
)

from .._twins.panel import Panel

_CHANNELS = {slot + number for slot in (100, 200, 300) for number in range(1, 21)}
_READING_TIME = 0.06
_NOISE = 0.02  # °C rms


class Room(MeterTruth):
    temperature: Annotated[float, in_unit("°C")] = 23.0  # when the run begins
    warming_per_hour: Annotated[float, in_unit("°C")] = 0.0


class Thermometer34970ATwin(MeterTwin, Panel):
    identity = "HEWLETT-PACKARD,34970A,0,13-2-2"
    error_queue_depth = 10
    truth_model = Room
    truth: Room

    def reset(self) -> None:
        super().reset()
        self._scan: list[int] = []
        self._types: dict[int, str] = {}
        self._units: dict[int, str] = {}
        self._checked: dict[int, bool] = {}
        self._readings: list[float] = []

    def format(self, value: float) -> str:
        return f"{value:+.8E}"

    @command("CONFigure:TEMPerature")
    def _configure(self, probe: str, kind: str, channels: str) -> None:
        parse_keyword(probe, ["TCouple"])
        kind, self._scan = parse_keyword(kind, list("BEJKNRST")), _listed(channels)
        for channel in self._scan:
            self._types[channel], self._units[channel], self._checked[channel] = kind, "C", False

    @command("UNIT:TEMPerature")
    def _set_unit(self, unit: str, channels: str) -> None:
        self._units |= dict.fromkeys(self._set_up(channels), parse_keyword(unit, list("CFK")))

    @command("UNIT:TEMPerature?")
    def _unit(self, channels: str) -> list[str]:
        return [self._units[channel] for channel in self._set_up(channels)]

    @command("[SENSe:]TEMPerature:TRANsducer:TCouple:TYPE?")
    def _type(self, channels: str) -> list[str]:
        return [self._types[channel] for channel in self._set_up(channels)]

    @command("[SENSe:]TEMPerature:TRANsducer:TCouple:CHECk")
    def _set_check(self, state: str, channels: str) -> None:
        on = bool(parse_number(state, ON=1, OFF=0))
        self._checked |= dict.fromkeys(self._set_up(channels), on)

    @command("[SENSe:]TEMPerature:TRANsducer:TCouple:CHECk?")
    def _check(self, channels: str) -> list[bool]:
        return [self._checked[channel] for channel in self._set_up(channels)]

    @command("ROUTe:SCAN?")
    def _scan_list(self) -> str:
        listed = f"(@{','.join(map(str, self._scan))})"
        return f"#{len(str(len(listed)))}{len(listed)}{listed}"

    @command("INITiate")
    def _initiate(self) -> Waiting[None]:
        if not self._scan:
            raise ScpiError(113, "Channel list: empty scan list")
        yield from self.wait(_READING_TIME * len(self._scan))
        self._readings = list(map(self._reading, self._scan))

    @command("ABORt")
    def _abort(self) -> None:
        """A scan is over before the next command is read."""

    @command("FETCh?")
    def _fetch(self) -> list[float]:
        if not self._readings:
            raise ScpiError(-230)
        return self._readings

    def _reading(self, channel: int) -> float:
        truth = self.truth
        if (truth.dead or "no_signal" in self.faults) and self._checked[channel]:
            return math.inf
        room = truth.temperature + truth.warming_per_hour * (self.now - self.run_began) / 3600
        celsius = round(room * (1 + truth.offset) + self.random.normal(0, _NOISE), 3)
        return {"C": celsius, "F": 1.8 * celsius + 32, "K": celsius + 273.15}[self._units[channel]]

    def _set_up(self, channels: str) -> list[int]:
        if not set(listed := _listed(channels)) <= self._types.keys():
            raise ScpiError(308, "Channel not able to perform requested operation")
        return listed


def _listed(text: str) -> list[int]:
    if not set(channels := parse_channels(text)) <= _CHANNELS:
        raise ScpiError(112, "Channel list: channel number out of range")
    return channels
