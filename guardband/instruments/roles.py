"""What the sequencer asks of a driver. A role is a handful of verbs.

Every method returns in bounded time or raises an InstrumentError. A driver may also have
`notices()`, which no role demands: see `notices_of`.
"""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from guardband.errors import Notice, WrongInstrument
from guardband.instruments.measurement import Measurement, Settings
from guardband.trace import Trace


@dataclass(frozen=True, slots=True)
class Identity:
    """Who answered."""

    maker: str
    model: str
    serial: str = ""  # empty where the instrument does not report one
    firmware: str = ""
    options: str = ""


@runtime_checkable
class Driver(Protocol):
    """The verbs that every role has."""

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
    """The role of a source under test."""

    def switch_output(self, on: bool) -> None:
        """Switch the output and confirm it by reading back."""


@runtime_checkable
class SeveralOutputs(Generator, Protocol):
    """For a data sheet with `outputs`. `initialise` and `make_safe` switch them all off."""

    def select_output(self, output: str) -> None:
        """Have `apply` and `switch_output` mean this output. The one before goes off."""


@dataclass(frozen=True, slots=True)
class SelfTest:
    """What an instrument's own test found."""

    passed: bool
    errors: tuple[str, ...] = ()  # in the instrument's words
    facts: tuple[tuple[str, str], ...] = ()  # label and text, such as its calibration count


@runtime_checkable
class SelfTesting(Driver, Protocol):
    """For a data sheet with `self_test`."""

    def self_test(self) -> SelfTest:
        """Run it with all outputs off, and end as `initialise` does. Change no calibration."""


@runtime_checkable
class Meter(Driver, Protocol):
    """The role of anything that takes readings."""

    def configure(self, measurement: Measurement) -> Settings:
        """Get ready for this measurement, and return the settings really applied."""

    def take_reading(self) -> float | Trace:
        """One new, finite reading in the measurement's unit. Raise NoSignal if there is none."""


Counter = Meter
"""The role of a counter: a `Meter`."""
Voltmeter = Meter
"""The role of a voltmeter: a `Meter`."""
Oscilloscope = Meter
"""The role of an oscilloscope: a `Meter` whose readings are traces."""


@runtime_checkable
class Switch(Driver, Protocol):
    """The role of a multiplexer."""

    def route(self, channel: str) -> None:
        """Connect this channel, alone, to its bank's common, and confirm it by reading back."""


ROLES: dict[str, type] = {
    "generator": Generator,
    "counter": Counter,
    "voltmeter": Voltmeter,
    "oscilloscope": Oscilloscope,
    "switch": Switch,
}


def select_output(driver: object, output: str) -> None:
    """A generator with one output need not know the verb."""
    if method := getattr(driver, "select_output", None):
        method(output)


def no_such_output(name: str, model: str, output: str) -> WrongInstrument:
    return WrongInstrument(
        f"'{name}' is a {model}, which has no output {output}",
        "Correct 'wired_to' in the station file.",
    )


def notices_of(driver: object) -> tuple[Notice, ...]:
    """The warnings, doubts and departures that a driver has for the block just verified."""
    method = getattr(driver, "notices", None)
    found = tuple(method()) if callable(method) else ()
    for notice in found:
        if not isinstance(notice, Notice):
            raise TypeError(f"notices() gives {notice!r:.40}, which is no Notice")
    return found
