"""The trigger system and reading memory of the meters that take samples for each trigger."""

import math
from collections import deque
from typing import ClassVar

from guardband.api.twin import Choice, Integer, MeterTwin, ScpiError, Waiting, command


class Triggered(MeterTwin):
    memory_size: ClassVar[int]
    most_samples: ClassVar[int]
    remaining: float  # readings still to be taken without another trigger

    samples = Integer("SAMPle:COUNt", 1, 1, lambda twin: twin.most_samples)
    triggers = Integer("TRIGger:COUNt", 1, 1, lambda twin: twin.most_samples)
    trigger_source = Choice("TRIGger:SOURce", "IMM", "IMMediate|EXTernal|BUS")

    def begin(self, readings: float) -> None:
        """Start so many readings, one after the other. None at all aborts."""
        raise NotImplementedError

    def next_reading(self) -> float:
        raise NotImplementedError

    def reset(self) -> None:
        super().reset()
        self.memory: deque[float] = deque(maxlen=self.memory_size)
        self.abort()

    def abort(self) -> None:
        self.awaited = 0.0  # triggers
        self.begin(0)

    def preset_triggers(self) -> None:
        """As after CONFigure."""
        self.abort()
        self.memory.clear()
        self.samples, self.triggers, self.trigger_source = 1, 1, "IMM"

    def busy_until(self) -> float | None:
        return self.next_reading() if self.remaining else math.inf if self.awaited else None

    @command("TRIGger:COUNt")
    def _set_triggers(self, count: str) -> None:
        self.set("triggers", "MAX" if count.upper().startswith("INF") else count)

    @command("INITiate[:IMMediate]")
    def initiate(self) -> None:
        self.start()

    def start(self) -> None:
        if self.remaining or self.awaited:
            raise ScpiError(-213)
        self.memory.clear()
        if self.trigger_source == "IMM":
            self.begin(self.samples * self.triggers)
        else:
            self.awaited = self.triggers

    @command("*TRG")
    def _bus_trigger(self) -> None:
        if self.trigger_source != "BUS" or not self.awaited or self.remaining:
            raise ScpiError(-211)
        self.awaited -= 1
        self.begin(self.samples)

    @command("READ?")
    def read(self) -> Waiting[object]:
        if self.trigger_source == "BUS":
            raise ScpiError(-214)
        self.abort()
        self.start()
        return (yield from self.fetch())

    @command("FETCh?")
    def fetch(self) -> Waiting[object]:
        yield from self.finished()
        if not self.memory:
            raise ScpiError(-230)
        return list(self.memory)

    @command("DATA:POINts?")
    def _points(self) -> int:
        return len(self.memory)
