"""A station's instruments outside any run, held so that the outputs end up off."""

from collections.abc import Iterator
from contextlib import contextmanager

from guardband.errors import GuardbandError
from guardband.instruments import locks
from guardband.instruments.station import Station
from guardband.sequencer.driver_pool import DriverPool
from guardband.sequencer.environment import Environment


@contextmanager
def open_bench(station: Station) -> Iterator[DriverPool]:
    """All remote instruments of a station, for code that talks to the drivers itself."""
    remote = [instrument for instrument in station.instruments.values() if not instrument.manual]
    environment = Environment(
        station, sorted(remote, key=lambda instrument: not instrument.is_generator)
    )
    pool = DriverPool(environment)
    with locks.in_use(remote, "a hand-written test"), environment.running():
        try:
            for name in environment.instruments:
                pool.connect(name)
            yield pool
        finally:
            environment.clock.wind_down()
            for name, problem in pool.make_safe().items():
                if environment.instruments[name].is_generator:
                    raise GuardbandError(f"THE OUTPUT OF {name} MAY STILL BE ON. {problem}")
