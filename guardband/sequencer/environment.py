"""Where a run takes place: on which clock, and with which twins in place of instruments."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from guardband.clock import Clock, SimulatedClock
from guardband.instruments.locks import is_served
from guardband.instruments.station import Station, StationInstrument

if TYPE_CHECKING:
    from guardband.simulation.bench import SimulatedBench


class Environment:
    def __init__(
        self, station: Station, instruments: Sequence[StationInstrument], not_before: float = 0.0
    ) -> None:
        """A simulated night ends in the future; `not_before` lets another run follow it."""
        self.station = station
        self.instruments = {instrument.name: instrument for instrument in instruments}
        own = {i.name for i in instruments if i.simulate is not None}
        served = {i.name for i in instruments if i.address and is_served(i.address)}
        self.simulated = own | served
        self.twins: SimulatedBench | None = None
        self._has_twins = bool(own)
        remote = {i.name for i in instruments if not i.manual}
        # Twins in another process have a clock of their own, whose speed the file must repeat.
        told_speed = "speed" in station.file.simulation.model_fields_set
        self.clock = Clock()
        if remote <= own or (remote <= served and told_speed):
            self.clock = SimulatedClock(station.speed, max(not_before, self.clock.now()))

    @property
    def simulates_operator(self) -> bool:
        return self._has_twins and self.station.file.simulation.operator == "simulated"

    def resource(self, name: str) -> str | None:
        if self.twins is not None and name in self.twins.resources:
            return self.twins.resources[name]
        return self.instruments[name].resource

    @contextmanager
    def running(
        self,
        warm_for: float = 0.0,
        run_time: float = 0.0,
        attempt: int = 0,
        units: Mapping[str, str] | None = None,
    ) -> Iterator[None]:
        """Start the twins. `units` says which of a simulated lot stands at each position."""
        if not self._has_twins:
            yield
            return
        from guardband.simulation.bench import SimulatedBench

        with SimulatedBench(self.station, self.clock, warm_for, run_time, attempt) as self.twins:
            for generator, serial in (units or {}).items():
                self.twins.swap_unit(generator, serial, warm_for)
            yield
