"""The links to a run's instruments: opened when needed, dropped at any fault, and made safe."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from guardband.errors import (
    DriverFailed,
    GuardbandError,
    InstrumentError,
    NoAnswer,
    PowerCycled,
    SettingsLost,
    WrongInstrument,
)
from guardband.instruments.driver_loading import open_driver
from guardband.instruments.link_options import Trace
from guardband.instruments.roles import Driver, Identity
from guardband.instruments.transcript import watched
from guardband.journal.identity import key
from guardband.plugins import describe
from guardband.sequencer.environment import Environment

_SWITCH_OFF_PAUSES = (0.0, 0.0, 1.0, 3.0)


class DriverPool:
    def __init__(self, environment: Environment) -> None:
        self.environment = environment
        self.manual: dict[str, Driver] = {}
        self.identities: dict[str, Identity] = {}  # as first found; no other unit is accepted
        self.serials: dict[str, str] = {n: i.serial for n, i in environment.instruments.items()}
        self.power_cycled: set[str] = set()  # since somebody last emptied this
        self.touched: set[str] = set()  # these are made safe at the end
        self.links = 0  # counts every link opened
        self.trace: Trace | None = None
        self._drivers: dict[str, Driver] = {}
        self._to_restore: dict[str, dict[str, str]] = {}  # outlives a link that breaks
        self._dropped: dict[str, Driver] = {}  # not yet closed: on a dead link that takes seconds

    @property
    def drivers(self) -> Mapping[str, Driver]:
        return self._drivers

    @contextmanager
    def talking(self, name: str) -> Iterator[Any]:
        """The instrument's driver. After any exception its link is out of step, and is dropped."""
        try:
            if name not in self._drivers:
                driver = self._open(name)
                if driver.was_power_cycled():
                    self.power_cycled.add(name)
                self.touched.add(name)
                driver.initialise()
            yield self._drivers[name]
        except BaseException as error:
            self._failed(name, error)
            raise

    def connect(self, name: str) -> None:
        if name not in self._drivers:
            with self.talking(name):
                pass

    def serial(self, name: str) -> str:
        """As the instrument reports it, or else as stated."""
        found = self.identities.get(name)
        return (found.serial if found else "") or self.serials[name]

    def cannot_tell_power_cuts(self, name: str) -> bool:
        instrument = self.environment.instruments[name]
        return "power_on_bit" in instrument.datasheet.lacks and not instrument.manual

    def identify(self, name: str) -> Identity:
        """Open its link and ask who is there, and no more."""
        with self._guarded(name):
            self._open(name)
        return self.identities[name]

    def drop(self, names: Iterable[str]) -> None:
        """Each is closed only when it is opened again, or once the outputs are off."""
        for name in list(names):
            if driver := self._drivers.pop(name, None):
                self._dropped[name] = driver

    def close(self) -> None:
        self.drop(self._drivers)
        for name in list(self._dropped):
            self._close(name)

    def _close(self, name: str) -> None:
        if driver := self._dropped.pop(name, None):
            with suppress(Exception):
                driver.close()

    def make_safe(self) -> dict[str, GuardbandError]:
        """Generators first, and all once before any twice. Returns what could not be confirmed."""
        left = [name for name in self.environment.instruments if name in self.touched]
        instruments = self.environment.instruments
        left.sort(key=lambda name: (not instruments[name].is_generator, name not in self._drivers))
        problems: dict[str, GuardbandError] = {}
        for pause in _SWITCH_OFF_PAUSES:
            if not left:
                break
            self.environment.clock.sleep(pause)
            problems = {}
            for name in left:
                try:
                    with self._guarded(name):
                        (self._drivers.get(name) or self._open(name)).make_safe()
                except GuardbandError as error:
                    problems[name] = error
            left = [name for name in problems if instruments[name].is_generator]
        self.close()
        return problems

    @contextmanager
    def _guarded(self, name: str) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self._failed(name, error)
            raise

    def _failed(self, name: str, error: BaseException) -> None:
        """Raises DriverFailed in place of an error that no driver should let out."""
        self.drop([name])
        if isinstance(error, PowerCycled) or (
            isinstance(error, NoAnswer | SettingsLost) and self.cannot_tell_power_cuts(name)
        ):
            self.power_cycled.add(name)
        if isinstance(error, InstrumentError):
            error.instrument = error.instrument or name
            if name not in error.cause:
                error.cause = f"{name}: {error.cause}"
        if isinstance(error, Exception | SystemExit) and not isinstance(error, GuardbandError):
            driver = self.environment.instruments[name].plugin.name
            cause = f"the driver '{driver}' of {name} failed: {describe(error)}"
            raise DriverFailed(cause) from error

    def _open(self, name: str) -> Driver:
        self._close(name)
        i, environment = self.environment.instruments[name], self.environment
        driver = self._drivers[name] = self.manual.get(name) or open_driver(
            i.plugin, name, i.datasheet, i.setup, environment.resource(name), i.link,
            environment.clock, self.trace, to_restore=self._to_restore.setdefault(name, {}),
        )  # fmt: skip
        if self.trace and not i.manual:
            driver = self._drivers[name] = watched(driver, i, self.trace)
        self.links += 1
        self._confirm(name, driver.identify())
        return driver

    def _confirm(self, name: str, found: Identity) -> None:
        first, stated = self.identities.get(name), self.serials[name]
        if first is not None and _unit(first) != _unit(found):
            raise WrongInstrument(
                f"{name} was {_unit(first)} when the run began, and is now {_unit(found)}",
                "Put the first one back, or start a new run.",
            )
        if stated and found.serial and key(stated) != key(found.serial):
            raise WrongInstrument(
                f"{name} should have the serial number '{stated}', and reports '{found.serial}'",
                "Connect the right unit, or correct the number.",
            )
        self.identities.setdefault(name, found)


def _unit(identity: Identity) -> str:
    parts = (
        identity.maker,
        identity.model,
        identity.serial and f"no. {identity.serial}",
        identity.firmware and f"firmware {identity.firmware}",
        identity.options and f"options {identity.options}",
    )
    return " ".join(part for part in parts if part)
