"""A position on the bench: the twin that stands there now, and the faults that befall it."""

import hashlib
import math
from collections import deque
from collections.abc import Callable

import numpy as np

from guardband.instruments.datasheet import GeneratorDatasheet
from guardband.instruments.station import Port, StationInstrument
from guardband.plugins import describe
from guardband.simulation.description import Description
from guardband.simulation.faults import OF_REPLIES, Fault
from guardband.simulation.roles import MeterTwin, Wave
from guardband.simulation.truth import GeneratorTruth, Truth
from guardband.simulation.twin import Specimen, Twin


class Position:
    def __init__(
        self,
        instrument: StationInstrument,
        description: Description,
        seed: str,
        cable: Callable[[Port], Wave | None],
    ) -> None:
        self.instrument = instrument
        self.breaks = 0  # how often its connections have been cut
        self._description, self._seed, self._cable = description, seed, cable
        self._active: list[Fault] = []
        self._pending: deque[Fault] = deque()  # each waits for a reply to spoil
        self._events: deque[tuple[float, bool, Fault]] = deque()
        self._kinds: set[str] = set()
        self.twin = self._make(next(iter(description.units.values()), description.truth))

    def start(self, now: float, warm_for: float, run_time: float) -> None:
        """Take up a run that began `run_time` ago, with what lasts of its earlier faults."""
        origin = self.twin.run_began = now - run_time
        self.twin.now, self.twin.on_since = now, now - warm_for
        events = []
        for fault in self._description.faults:
            if fault.end >= run_time:
                events += [(origin + fault.at, False, fault), (origin + fault.end, True, fault)]
            elif fault.kind == "swapped":
                self._swap()
                self.twin.on_since = origin + fault.at
            elif fault.kind == "power_cycle":
                self.twin.on_since = max(self.twin.on_since, origin + fault.end)
        self._events = deque(sorted(events, key=lambda event: event[:2]))

    @property
    def next_event(self) -> float:
        return self._events[0][0] if self._events else math.inf

    @property
    def reachable(self) -> bool:
        return "power_cycle" not in self._kinds and "disconnect" not in self._kinds

    @property
    def deaf(self) -> bool:
        return "timeout" in self._kinds

    def run_until(self, time: float) -> None:
        try:
            self.twin.run_until(time)
        except Exception as error:
            self.twin.now = time
            self.twin.report_mistake(error)

    def apply_events(self, now: float) -> None:
        while self._events and self._events[0][0] <= now:
            _, ends, fault = self._events.popleft()
            if fault.once:
                self._pending.extend([] if ends else [fault])
                continue
            (self._active.remove if ends else self._active.append)(fault)
            self._kinds.clear()
            self._kinds.update(active.kind for active in self._active)
            self.breaks += not ends and fault.kind in ("power_cycle", "disconnect")
            try:
                if fault.kind == "power_cycle":
                    self.twin.power_on()
                if fault.kind == "swapped" and not ends:
                    self._swap()
                self.twin.refresh()
            except Exception as error:
                self.twin.report_mistake(error)

    def reply_fault(self) -> str:
        """The kind of fault that the next reply suffers, if any."""
        if self._pending:
            return self._pending.popleft().kind
        return next((kind for kind in OF_REPLIES if kind in self._kinds), "") if self._kinds else ""

    def put_unit(self, serial: str, warm_for: float = 0.0) -> None:
        unlisted = self._description.truth.model_copy(update={"serial": serial})
        self._replace(self._description.units.get(serial, unlisted))
        self.twin.on_since -= warm_for

    def reseed(self, word: str) -> None:
        seed = self._seed_for(self.twin.truth.serial, word)
        self.twin.random.bit_generator.state = np.random.default_rng(seed).bit_generator.state

    def _seed_for(self, *words: str) -> int:
        text = ascii((self._seed, self.instrument.name, *words))
        return int.from_bytes(hashlib.sha256(text.encode()).digest()[:16])

    def _swap(self) -> None:
        truth = self.twin.truth
        self._replace(truth.model_copy(update={"serial": f"{truth.serial}-B"}))

    def _replace(self, truth: Truth) -> None:
        old, self.twin = self.twin, self._make(truth)
        self.twin.now = self.twin.on_since = old.now
        self.twin.run_began = old.run_began
        self.breaks += 1

    def _make(self, truth: Truth) -> Twin:
        instrument = self.instrument
        seed = self._seed_for(truth.serial)
        sheet, outputs = instrument.datasheet, ["1"]
        if isinstance(sheet, GeneratorDatasheet) and isinstance(truth, GeneratorTruth):
            named = {sheet.outputs[0], *instrument.outputs, *truth.outputs}
            outputs = [output for output in sheet.outputs if output in named]
        try:
            twin = self._description.kind(
                Specimen(truth, instrument.setup, sheet.warm_up, seed, tuple(outputs))
            )
        except Exception as error:
            raise instrument.plugin.broken(f"has a twin that fails: {describe(error)}") from error
        twin.faults = self._kinds
        if isinstance(twin, MeterTwin):
            twin.cable = self._at_input
        return twin

    def _at_input(self, input_: str) -> Wave | None:
        return self._cable(Port(self.instrument.name, input_))
