"""A switch's data sheet: its banks, and the signals that it can carry."""

import math

from guardband.config.document import Section
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, suggest
from guardband.instruments.datasheet.base import Datasheet
from guardband.instruments.datasheet.entries import entries, number, rows, text
from guardband.instruments.measurement import Signal
from guardband.instruments.roles import Switch


class SwitchDatasheet(Datasheet):
    """A multiplexer's banks, channels and ratings."""

    keys = (*Datasheet.keys, "banks", "switching_time", "bandwidth", "peak")
    protocol = Switch

    def __init__(self, section: Section) -> None:
        super().__init__(section)
        self.banks: dict[str, tuple[str, ...]] = {}
        self._bank_of: dict[str, str] = {}
        for bank, entry in entries(section.at("banks")).items():
            for row in rows(entry):
                if text(row) in self._bank_of:
                    raise row.error(f"Channel {row.data} is listed twice")
                self._bank_of[text(row)] = bank
            self.banks[bank] = tuple(map(text, rows(entry)))
        if not self._bank_of:
            raise section.error(
                "A switch's data sheet needs 'banks'", "Add, say, 'banks: {A: [1, 2, 3, 4]}'."
            )
        self.switching_time = number(section.at("switching_time"), "s", 0.0)
        self._bandwidth = number(section.at("bandwidth"), "Hz", math.inf)
        self._peak = number(section.at("peak"), "V", math.inf)

    def bank_of(self, channel: str) -> str:
        if channel not in self._bank_of:
            raise InputError(
                f"The {self.model} has no channel '{channel}'", suggest(channel, self._bank_of)
            )
        return self._bank_of[channel]

    def check_signal(self, signal: Signal) -> None:
        """Refuse a signal that the switch would not pass, or that would harm it."""
        if (signal.frequency or 0.0) > self._bandwidth:
            raise InputError(
                f"The {self.model} carries signals up to {format_quantity(self._bandwidth, 'Hz')}",
                "Lower the frequency, or wire the generator straight to the meter.",
            )
        if abs(signal.offset) + (signal.amplitude or 0.0) / 2 > self._peak:
            raise InputError(
                f"More than {format_quantity(self._peak, 'V')} can damage the {self.model}",
                "Lower the amplitude or the offset.",
            )
