"""What the sequencer asks of a driver. A role is a handful of verbs.

Every method returns in bounded time or raises an InstrumentError. A driver may also have
`notices()`, which no role demands: see `notices_of`.
"""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from guardband.errors import Notice
from guardband.instruments.measurement import Measurement, Settings


@dataclass(frozen=True, slots=True)
class Identity:
    maker: str
    model: str
    serial: str = ""  # empty where the instrument does not report one
    firmware: str = ""
    options: str = ""


@runtime_checkable
class Driver(Protocol):
    def identify(self) -> Identity:
        """Ask who is there, changing nothing. Raise WrongInstrument for another model."""

    def was_power_cycled(self) -> bool:
        """Whether the power has been off since the last `initialise`."""

    def initialise(self) -> None:
        """Go to a known, safe state."""

    def apply(self, settings: Settings) -> Settings:
        """Set these, read them back, and return what the instrument really applied."""

    def verify(self) -> None:
        """Raise unless the instrument has held its settings and has no error to report."""

    def make_safe(self) -> None:
        """Switch off whatever could do harm and confirm it by reading back. Never waits."""

    def close(self) -> None:
        """Drop the link. Never raises."""


@runtime_checkable
class Generator(Driver, Protocol):
    def switch_output(self, on: bool) -> None:
        """Switch the output and confirm it by reading back."""


@runtime_checkable
class Meter(Driver, Protocol):
    def configure(self, measurement: Measurement) -> Settings:
        """Get ready for this measurement, and return the settings really applied."""

    def take_reading(self) -> float:
        """One new, finite reading in the measurement's unit. Raise NoSignal if there is none."""


Counter = Meter
Voltmeter = Meter


@runtime_checkable
class Switch(Driver, Protocol):
    def route(self, channel: str) -> None:
        """Connect this channel, alone, to its bank's common, and confirm it by reading back."""


ROLES: dict[str, type] = {
    "generator": Generator,
    "counter": Counter,
    "voltmeter": Voltmeter,
    "switch": Switch,
}


def notices_of(driver: object) -> tuple[Notice, ...]:
    """The warnings, doubts and departures that a driver has for the block just verified."""
    method = getattr(driver, "notices", None)
    found = tuple(method()) if callable(method) else ()
    for notice in found:
        if not isinstance(notice, Notice):
            raise TypeError(f"notices() gives {notice!r:.40}, which is no Notice")
    return found
