"""A run, as the journal stores it. Times are seconds since the Unix epoch, UTC."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from guardband.errors import Notice
from guardband.journal.events import Level, Logged
from guardband.journal.procedure import Procedure
from guardband.journal.result import Result
from guardband.verdict import Verdict, worst

Value = float | str | bool
Applied = dict[str, dict[str, Value]]  # settings as read back, by instrument

Status = Literal["running", "finished", "stopped", "interrupted", "not_started", "died"]
"""stopped: by on_fail or on_error. died: its process is gone and left no word."""


@dataclass(frozen=True, slots=True)
class Laboratory:
    name: str = ""
    address: str = ""
    logo: str = ""  # a data: URI, so that the journal alone can make a certificate
    country: str = ""  # ISO 3166-1, as DE


@dataclass(frozen=True, slots=True)
class Inspection:
    """Who inspected what for whom."""

    lot: str = ""
    supplier: str = ""
    customer: str = ""
    operator: str = ""
    temperature: float | None = None  # °C
    humidity: float | None = None  # 0 to 1
    lot_size: int | None = None  # how many units were delivered
    received: str = ""  # the day of the delivery, as 2026-03-14
    condition: str = ""  # in which it arrived


@dataclass(frozen=True, slots=True)
class DataSource:
    """The file that recorded data came from."""

    name: str
    sha256: str
    how_read: tuple[str, ...]  # encoding, columns, unit, blocks: one sentence each


@dataclass(frozen=True, slots=True)
class Header:
    """What is known when a run starts."""

    kind: Literal["run", "evaluate", "budget"]
    title: str
    version: str
    station: str = ""
    simulated: bool = False
    laboratory: Laboratory = Laboratory()
    inspection: Inspection = Inspection()
    sequence_file: str = ""  # a key of `files`
    station_file: str = ""
    files: dict[str, str] = field(default_factory=dict)  # the exact text of each file, by path
    source: DataSource | None = None
    warnings: tuple[Notice, ...] = ()  # about the run as a whole
    options: dict[str, str] = field(default_factory=dict)  # what a resumed run must repeat
    # By generator: all that the sequence asks of it, even if only a part was selected.
    procedures: dict[str, Procedure] = field(default_factory=dict)
    parameters: dict[str, str] = field(default_factory=dict)  # those given in place of defaults


@dataclass(frozen=True, slots=True)
class InstrumentRecord:
    name: str
    role: str
    driver: str
    maker: str
    model: str
    serial: str = ""  # as first recorded; Run.serial gives it as corrected
    firmware: str = ""
    options: str = ""
    resource: str = ""
    simulated: bool = False
    manual: bool = False
    traceability: tuple[tuple[str, str], ...] = ()  # label, text: calibration, time base
    identified: bool = True  # False: it never answered, and all this is from the files
    serial_read: bool = False  # from the instrument itself, and not typed
    outputs: tuple[str, ...] = ()  # those that a generator of the identified model has


@dataclass(frozen=True, slots=True)
class PlannedCheck:
    evaluator: str
    title: str
    unit: str
    requirement: str = ""  # its key; empty for a check that is for information


@dataclass(frozen=True, slots=True)
class PlannedPoint:
    step: str
    generator: str  # the instrument under test; empty for recorded data
    axes: dict[str, Value]  # the sweep's values, the generator among them
    units: dict[str, str]  # of the numbers in `axes` and of the applied settings, by setting
    checks: tuple[PlannedCheck, ...]
    quantity: str = ""
    unit: str = ""  # of the readings
    meter: str = ""
    readings: int = 0  # per block
    blocks: int = 0
    duration: float = 0.0
    round: int = 0  # counts from 1 where the point is repeated, else 0
    origin: int = 0  # its place in the plan, which all its rounds share
    marks: dict[str, Value] = field(default_factory=dict)  # set, and not alike in all steps

    def errors(self, why: tuple[Notice, ...]) -> tuple[Result, ...]:
        """Its results if it cannot be measured."""
        checks = self.checks or (PlannedCheck("", "Readings", self.unit),)
        return tuple(
            Result(check.evaluator, check.title, Verdict.ERROR, check.unit, warnings=why)
            for check in checks
        )


@dataclass(frozen=True, slots=True)
class Answer:
    """To a question, or a typed reading."""

    request: str
    text: str
    by: str
    time: float


@dataclass(frozen=True, slots=True)
class Circumstances:
    """How a point came by its results."""

    counts: tuple[int, ...] = ()  # of each check's results; empty if there is one for each
    on_for: float | None = None  # seconds that the generator had been on for
    blocks: int = 0  # that were taken, if it was stopped early
    stopped: str = ""  # why
    notices: tuple[Notice, ...] = ()  # doubts and departures that results of format 1 lack
    answer: Answer | None = None


@dataclass(frozen=True, slots=True)
class Point:
    id: int
    plan: PlannedPoint
    applied: Applied
    started: float | None
    done: bool  # if not, `results` has a "not_measured" error for each check
    results: tuple[Result, ...]
    judged: float = 0.0  # later evidence has a higher one
    circumstances: Circumstances = Circumstances()

    def by_check(self) -> Iterator[tuple[PlannedCheck, tuple[Result, ...]]]:
        start, checks = 0, self.plan.checks
        for check, count in zip(
            checks, self.circumstances.counts or [1] * len(checks), strict=True
        ):
            yield check, self.results[start : start + count]
            start += count


@dataclass(frozen=True, slots=True)
class LogEntry:
    time: float
    level: Level
    code: str
    message: str
    point: int | None = None

    def tells(self, *kinds: type[Logged]) -> bool:
        return any(self.code == kind.code for kind in kinds)


@dataclass(frozen=True, slots=True)
class Grounds:
    """What a decision answers."""

    evidence: str  # a digest of all that stood when it was made
    requirements: tuple[str, ...] = ()  # the keys of those that it accepts
    waived: tuple[str, ...] = ()  # codes


@dataclass(frozen=True, slots=True)
class Amendment:
    """Added to a finished record under a person's name. It overwrites nothing."""

    time: float
    instrument: str
    kind: Literal["decision", "serial", "set_aside"]
    value: str  # "accept" or "reject", or the right serial number
    by: str
    reason: str
    grounds: Grounds | None = None  # of a decision, unless it is from format 1


@dataclass(frozen=True, slots=True)
class Run:
    name: str
    header: Header
    status: Status
    reason: str  # why it is not finished
    started: float
    ended: float | None
    expected_end: float | None
    instruments: tuple[InstrumentRecord, ...]
    points: tuple[Point, ...]
    events: tuple[LogEntry, ...]
    amendments: tuple[Amendment, ...]

    @property
    def complete(self) -> bool:
        return self.status == "finished"

    @property
    def verdict(self) -> Verdict:
        if self.status not in ("finished", "stopped"):
            return Verdict.ERROR
        return worst(result.verdict for point in self.points for result in point.results)

    @property
    def generators(self) -> dict[str, Verdict]:
        """The verdict of each instrument under test."""
        verdicts: dict[str, Verdict] = {}
        for point in self.points:
            so_far = verdicts.get(point.plan.generator, Verdict.NONE)
            verdicts[point.plan.generator] = worst([so_far, *(r.verdict for r in point.results)])
        return verdicts

    def serial(self, instrument: str) -> str:
        """The serial number after any correction."""
        for amendment in reversed(self.amendments):
            if amendment.kind == "serial" and amendment.instrument == instrument:
                return amendment.value
        return next((i.serial for i in self.instruments if i.name == instrument), "")


@dataclass(frozen=True, slots=True)
class UnitSummary:
    """One generator in one run: a row of the history."""

    run: str
    title: str
    started: float
    status: Status
    simulated: bool
    lot: str
    instrument: str  # empty for recorded data and for a run that planned nothing
    model: str
    serial: str  # after any correction
    verdict: Verdict
    decision: Amendment | None  # the inspector's latest
    failed: bool = False  # it has a failed result, which a verdict of error would hide
    set_aside: bool = False


@dataclass(frozen=True, slots=True)
class CertificateIssue:
    number: str
    issue: int
    time: float
    content: str  # a digest of what it says
    procedure: str  # the fingerprint of its plan
    run: str  # with `instrument`, the inspection in whose folder it lies
    instrument: str
    file: str
