"""A simulated 60 MHz JDS6600, after its communication protocol and public notes on its registers.

What it does at power-on and with a value out of range is unconfirmed.
"""

import re
from typing import ClassVar

from guardband.api.twin import GeneratorTwin, Signal, Waiting

_MESSAGE = re.compile(r":([rw])(\d\d)=(\d{1,12}(?:,\d{1,12})*)?\.?", re.ASCII)
_MODEL, _SERIAL, _OUTPUTS, _ACTION, _MENU = 0, 1, 20, 32, 33
_SHAPE, _FREQUENCY, _AMPLITUDE, _OFFSET, _DUTY_CYCLE = 21, 23, 25, 27, 29  # channel 2's follow each
_SWEEP_START, _SWEEP_END = 40, 41
_SHAPES = {0: "sine", 1: "square", 2: "pulse", 3: "triangle"}
_MENUS = {0: 0, 1: 16, 2: 32, 4: 64, 5: 72, 6: 80, 7: 88, 8: 96, 9: 104}  # as written: as read
_UNITS = {3: 1e-3, 4: 1e-6}


class JDS6600Twin(GeneratorTwin):
    """It answers ':ok' to any write, and nothing to what it cannot parse."""

    typical: ClassVar = {"edge_time": 25e-9, "voltage_noise": 1e-3}

    def reset(self) -> None:
        super().reset()
        channel = {_SHAPE: [0], _FREQUENCY: [1_000_000, 0], _AMPLITUDE: [5000], _OFFSET: [1000]}
        channel[_DUTY_CYCLE] = [500]
        self.held = {number + n: list(data) for number, data in channel.items() for n in (0, 1)}
        self.held |= {_OUTPUTS: [1, 1], _ACTION: [0, 0, 0, 0], _MENU: [0]}
        self.held |= {_SWEEP_START: [100_000], _SWEEP_END: [1_000_000]}

    def execute(self, message: str) -> Waiting[str | None]:
        yield from ()
        match = _MESSAGE.fullmatch(message.strip())
        if match is None:
            return None
        number = int(match[2])
        if match[1] == "r":
            return f":r{number:02}={self._read(number)}."
        data = [int(each) for each in match[3].split(",")] if match[3] else []
        if number in self.held and len(data) == len(self.held[number]):
            self.held[number] = [_MENUS.get(data[0], 0)] if number == _MENU else data
            self._fit_levels(0)
            self._fit_levels(1)
            self.refresh()
        return ":ok"

    def _read(self, number: int) -> str:
        fixed = {_MODEL: "60", _SERIAL: self.truth.serial or "0"}
        return fixed.get(number) or ",".join(map(str, self.held.get(number, [0])))

    def _hertz(self, channel: int) -> float:
        count, unit = self.held[_FREQUENCY + channel]
        return min(count / 100 * _UNITS.get(unit, 1), 60e6)

    def _fit_levels(self, channel: int) -> None:
        hertz, amplitude, offset = self._hertz(channel), _AMPLITUDE + channel, _OFFSET + channel
        most = 20_000 if hertz <= 10e6 else 10_000 if hertz <= 30e6 else 5000
        millivolts = min(self.held[amplitude][0], most)
        reach = 999 if millivolts > 2000 else 250 if millivolts > 200 else 25
        self.held[amplitude] = [millivolts]
        self.held[offset] = [min(max(self.held[offset][0], 1000 - reach), 1000 + reach)]

    def signal_at(self, output: str) -> Signal | None:
        held, channel = {number: data[0] for number, data in self.held.items()}, int(output) - 1
        if not self.held[_OUTPUTS][channel]:
            return None
        waveform = _SHAPES.get(held[_SHAPE + channel], "arbitrary")
        sweeps = held[_MENU] == _MENUS[6 + channel] and self.held[_ACTION][1]
        swept = (held[_SWEEP_START] + held[_SWEEP_END]) / 200
        return Signal(
            waveform=waveform,
            frequency=swept if sweeps else self._hertz(channel),
            amplitude=held[_AMPLITUDE + channel] / 1000,
            offset=(held[_OFFSET + channel] - 1000) / 100,
            duty_cycle=held[_DUTY_CYCLE + channel] / 1000 if waveform == "pulse" else 0.5,
            load=float("inf"),
        )
