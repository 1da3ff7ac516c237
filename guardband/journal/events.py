"""All that a run tells its listeners. A code, once stored, stays as it is."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import ClassVar, Literal

from guardband.journal.result import Result
from guardband.verdict import Verdict

Level = Literal["info", "warning", "error"]


@dataclass(frozen=True)
class Event:
    message: str
    _: KW_ONLY
    time: float = 0.0  # seconds since the Unix epoch; set when it is told

    def __str__(self) -> str:
        return self.message


Listener = Callable[[Event], object]


@dataclass(frozen=True)
class Progress(Event):
    """What the run is doing. A listener that is behind hears only the latest."""

    left: float  # seconds that the whole run is expected to go on for
    speed: float  # of the run's clock against real time
    waited: bool = False  # a sign of life in a long wait


@dataclass(frozen=True)
class PointJudged(Event):
    """A point has its results, which are in the journal."""

    generator: str
    results: tuple[Result, ...]


@dataclass(frozen=True)
class Ended(Event):
    """The outputs are dealt with, and the record is closed."""

    run: str
    verdict: Verdict
    report: Path | None


class Logged(Event):
    """An event that the run's log keeps."""

    code: ClassVar[str]
    level: ClassVar[Level]

    def __init_subclass__(cls, code: str, level: Level = "info") -> None:
        cls.code, cls.level = code, level


class Started(Logged, code="started"):
    """The run is on record."""


class Resumed(Logged, code="resumed", level="warning"):
    """An interrupted run goes on."""


class Overdue(Logged, code="overdue", level="warning"):
    """A resumed run goes on although a meter's calibration has run out."""


class MaySleep(Logged, code="awake", level="warning"):
    """The computer cannot be kept awake."""


class CannotAccept(Logged, code="cannot_accept", level="warning"):
    """Whatever this run measures, it will not accept a unit by itself."""


class SameSerial(Logged, code="same_serial", level="warning"):
    """Two units of one model have one serial number."""


class NotChecked(Logged, code="not_checked", level="warning"):
    """An instrument lacks the means for a check that a run usually makes."""


class SignalFound(Logged, code="look"):
    """A quick reading shows that a connection carries a signal."""


class WaitingForStart(Logged, code="waiting"):
    """The run waits for the time that it is to start at."""


class WarmingUp(Logged, code="warm_up"):
    """The run waits for the warm-up."""


class Pausing(Logged, code="pause"):
    """The run waits because a step says so."""


class WarmUpRestated(Logged, code="warm_up", level="warning"):
    """A resumed run counts its warm-up from another time."""


class PowerCut(Logged, code="power_cycled", level="warning"):
    """An instrument has been without power."""


class OperatorAsked(Logged, code="prompt"):
    """The run waits for a person."""


class OperatorActed(Logged, code="operator"):
    """A person has done what was asked."""


class Fault(Logged, code="fault", level="warning"):
    """Something went wrong on the bench, and the run tries again."""


class UnitLapsed(Logged, code="unit_lapsed"):
    """A fault is the unit's own, and not the bench's: it dropped out, or restarted."""


class Superseded(Logged, code="superseded"):
    """An unfinished block no longer counts."""


class Recovered(Logged, code="recovered"):
    """Measuring goes on after a fault."""


class GaveUp(Logged, code="gave_up", level="error"):
    """A point or a generator cannot be measured."""


class Skipped(Logged, code="skipped", level="warning"):
    """`on_fail` or `on_error` leaves points out."""


class Interrupted(Logged, code="interrupted", level="warning"):
    """The run ends before its last point."""


class OutputsOff(Logged, code="outputs_off"):
    """The outputs are off, and were read back."""


class OutputLeftOn(Logged, code="output_on", level="error"):
    """An output could not be switched off."""


class ManualOutput(Logged, code="manual_output", level="warning"):
    """Somebody has to switch an output off by hand."""


class NotReset(Logged, code="not_reset", level="warning"):
    """An instrument could not be put back to rest."""


class MessageFailed(Logged, code="notify", level="warning"):
    """A message cannot be sent."""


class ListenerFailed(Logged, code="listener", level="warning"):
    """A listener has raised an exception, or does not keep up."""


class NotSynced(Logged, code="not_synced", level="warning"):
    """The run could not be copied to the shared database."""


class NoReport(Logged, code="no_report", level="error"):
    """The report could not be written."""
