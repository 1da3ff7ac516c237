"""A station's twins, served on loopback, and the things that an operator does to them."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Self

from guardband.clock import Clock, SimulatedClock
from guardband.instruments.datasheet import GeneratorDatasheet
from guardband.instruments.measurement import Settings
from guardband.instruments.station import Port, Station
from guardband.simulation.description import describe_twin
from guardband.simulation.manual import ManualTwin
from guardband.simulation.prologix import Adapter, Bus
from guardband.simulation.roles import GeneratorTwin
from guardband.simulation.server import HOST, Server
from guardband.simulation.session import Session
from guardband.simulation.status import POWER_ON
from guardband.simulation.twin import Twin
from guardband.simulation.world import World


def check_simulation(station: Station) -> None:
    """Check every `simulate:` section and load every twin. Nothing is started."""
    World(station)


def unit_serials(station: Station, generator: str) -> list[str]:
    """The lot that waits for this generator's place."""
    instrument = station.instruments[generator]
    if instrument.simulate is None:
        return []
    return list(describe_twin(instrument, instrument.simulate).units)


class SimulatedBench:
    """The twins have been on for `warm_for`, and the run has been going for `run_time`.

    With `skip_waits`, a simulated clock that runs by itself also jumps whenever a client waits
    for a twin. One that does not run by itself always does.
    """

    def __init__(
        self,
        station: Station,
        clock: Clock,
        warm_for: float = 0.0,
        run_time: float = 0.0,
        attempt: int = 0,
        *,
        skip_waits: bool = False,
    ) -> None:
        self.resources: dict[str, str] = {}
        self._clock = clock
        self._world = World(station, attempt)
        self._start = partial(self._world.start, warm_for=warm_for, run_time=run_time)
        self._resumed = attempt > 0
        stands_still = isinstance(clock, SimulatedClock) and clock.speed is None
        remote = [i for i in station.instruments.values() if not i.manual]
        self._drives = stands_still and all(i.simulate is not None for i in remote)
        self._skips = skip_waits or stands_still
        self._patience = 0.0 if stands_still else math.inf if skip_waits else -1.0

    def __enter__(self) -> Self:
        self._start(self._clock.monotonic())
        self._server = Server(self._world, self._clock, self._skips)
        try:
            for name, position in self._world.positions.items():
                if self._resumed:
                    position.twin.status.events &= ~POWER_ON
                if not position.instrument.manual:
                    self.resources[name] = self.serve(name)
        except BaseException:
            self._server.close()
            raise
        if isinstance(self._clock, SimulatedClock):
            self._clock.before_jump = self._server.catch_up
            self._clock.drives_twins = self._drives
        return self

    def __exit__(self, *_: object) -> None:
        self._server.close()
        if isinstance(self._clock, SimulatedClock):
            self._clock.drives_twins = False

    @contextmanager
    def twin(self, name: str) -> Iterator[Twin]:
        """The twin itself, to look into or to tamper with. No command runs meanwhile."""
        with self._server.paused():
            twin = self._world.positions[name].twin
            yield twin
            twin.refresh()

    def serve(self, name: str, bus: str = "") -> str:
        """Open a socket to this twin, which takes it for that bus. Returns its resource."""
        port = self._server.listen(
            partial(Session, self._world.positions[name], self._patience, bus)
        )
        return f"TCPIP::{HOST}::{port}::SOCKET"

    def serve_prologix(self, addresses: Mapping[int, str]) -> str:
        """Put these instruments behind an adapter too, by GPIB address. Returns its resource."""
        bus = Bus({address: self._world.positions[name] for address, name in addresses.items()})
        port = self._server.listen(partial(Adapter, bus, lambda: self._world.now))
        return f"PRLGX-TCPIP0::{HOST}::{port}::INTFC"

    def plug(self, generator: str, port: Port, output: str = "") -> None:
        """Move the cable at a shared input to this generator's output, by default its first."""
        with self._server.paused():
            self._world.plug(port, generator, output)

    def set_by_hand(self, generator: str, settings: Settings | None) -> None:
        """Turn a manual generator's knobs, or with None switch its output off."""
        with self._server.paused():
            position = self._world.positions[generator]
            sheet = position.instrument.datasheet
            if not (
                isinstance(position.twin, ManualTwin) and isinstance(sheet, GeneratorDatasheet)
            ):
                raise TypeError(f"'{generator}' is not set by hand")
            position.twin.turn_knobs(None if settings is None else sheet.signal(settings))

    def swap_unit(self, generator: str, serial: str, warm_for: float = 0.0) -> None:
        """Put another unit in this place. One that `units` does not list has the place's values."""
        with self._server.paused():
            self._world.positions[generator].put_unit(serial, warm_for)
            # Each unit is inspected on a bench of its own, which must not repeat the meters' noise.
            for position in self._world.positions.values():
                position.reseed(serial)

    def output_is_on(self, generator: str) -> bool:
        """Whether any is, whatever the instrument says. It can be asked after the end too."""
        with self.twin(generator) as twin:
            return isinstance(twin, GeneratorTwin) and bool(twin.live_outputs())
