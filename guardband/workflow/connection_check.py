"""Who answers at each address of a station. Each is only asked who it is."""

import statistics
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Literal

from guardband.errors import GuardbandError, WrongInstrument
from guardband.instruments import locks
from guardband.instruments.datasheet import GeneratorDatasheet
from guardband.instruments.roles import Identity, no_such_output
from guardband.instruments.station import Station, StationInstrument
from guardband.sequencer.driver_pool import DriverPool
from guardband.sequencer.environment import Environment


@dataclass(frozen=True, slots=True)
class Contact:
    instrument: StationInstrument
    simulated: bool
    identity: Identity | None = None  # only as the instrument itself gave it
    response_time: float | None = None  # in seconds: the median, from a question to its answer
    error: GuardbandError | None = None

    @property
    def state(self) -> Literal["ok", "failed", "unconfirmed", "manual"]:
        if self.error is not None:
            return "failed"
        if self.instrument.manual:
            return "manual"
        return "unconfirmed" if self.identity is None else "ok"


class _Stopwatch:
    """A trace that times each answer, in real time even on a simulated bench."""

    def __init__(self) -> None:
        self.times: list[float] = []
        self._asked = time.perf_counter()

    def __call__(self, instrument: str, event: str, text: str) -> None:
        if event in ("write", "write_bytes"):
            self._asked = time.perf_counter()
        elif event in ("read", "read_bytes"):
            self.times.append(time.perf_counter() - self._asked)


def check_connections(station: Station) -> Iterator[Contact]:
    """Every instrument in turn, whatever became of those before it."""
    environment = Environment(station, list(station.instruments.values()))
    units: dict[tuple[str, str], str] = {}
    with environment.running():
        for name, instrument in station.instruments.items():
            contact = Contact(instrument, name in environment.simulated)
            if not instrument.manual:
                contact = _call(contact, DriverPool(environment))
            if (found := contact.identity) and found.serial:
                first = units.setdefault((found.model, found.serial), name)
                if first != name:
                    contact = replace(contact, error=_one_unit(first, name))
            yield contact


def _call(contact: Contact, pool: DriverPool) -> Contact:
    instrument = contact.instrument
    pool.trace = stopwatch = _Stopwatch()
    try:
        # Opening a link clears the instrument, which would spoil the reading of a run that has it.
        with locks.in_use([instrument], "a connection check"), closing(pool):
            identity = pool.identify(instrument.name)
        if isinstance(sheet := instrument.datasheet, GeneratorDatasheet) and (
            missing := instrument.outputs.keys() - sheet.outputs_of(identity.model)
        ):
            raise no_such_output(instrument.name, identity.model, min(missing))
    except GuardbandError as error:
        return replace(contact, error=error)
    if stopwatch.times:
        contact = replace(contact, response_time=statistics.median(stopwatch.times))
    told = stopwatch.times and "identity" not in instrument.datasheet.lacks
    return replace(contact, identity=identity) if told else contact


def _one_unit(first: str, second: str) -> WrongInstrument:
    return WrongInstrument(
        f"'{first}' and '{second}' answer with the same serial number, so they may be one unit",
        "Check both addresses in the station file.",
    )
