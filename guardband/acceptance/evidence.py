"""What one run shows of one unit, requirement by requirement."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from guardband.errors import NoSignal, Notice, departure
from guardband.journal.identity import digest, key
from guardband.journal.labels import outputs_left_on, point_text
from guardband.journal.procedure import Procedure, Requirement
from guardband.journal.result import Result
from guardband.journal.run import Amendment, PlannedCheck, Point, Run, Status
from guardband.verdict import Verdict

_STUCK_ON = departure(
    "output_on", "Its output could not be switched off at the end.", "Inspect it again."
)


class Finding(IntEnum):
    """Of several rounds or results, the highest stands for all."""

    UNJUDGED = 0
    PASSED = 1
    TOO_CLOSE = 2
    UNMEASURED = 3
    ERROR = 4
    DOUBTED = 5
    VOID_FAILURE = 6  # a fail under conditions for which the limits do not hold
    FAILED = 7


@dataclass(frozen=True, slots=True)
class Evidence:
    requirement: Requirement  # as this run asked it
    run: str
    instrument: str
    finding: Finding
    order: float  # later evidence has a higher one
    usable: bool = True  # all of it was measured, and none of it lies outside its limits
    notices: tuple[Notice, ...] = ()  # its doubts and departures
    on_for: float = 0.0  # the least time that the unit had been on for
    stopped_early: bool = False
    cause: str = ""  # of an error
    output: str | None = None  # None unless a meter was connected; empty for the only one
    silent: bool = False  # no signal came


@dataclass(frozen=True, slots=True)
class UnitInspection:
    """One unit in one run."""

    run: str
    instrument: str
    lot: str
    serial: str  # after any correction
    procedure: Procedure
    status: Status
    simulated: bool = False
    evidence: tuple[Evidence, ...] = ()
    amendments: tuple[Amendment, ...] = ()
    departures: tuple[Notice, ...] = ()  # of the inspection as a whole
    former_serials: tuple[str, ...] = ()
    shares_serial: bool = False  # with another unit in its run

    @property
    def unit(self) -> tuple[str, str, bool]:
        """Equal for inspections of one unit. A rehearsal is never of a real one."""
        named = self.serial and not self.shares_serial
        number = key(self.serial) if named else f"{self.run} {self.instrument}"
        return key(self.procedure.model), number, self.simulated

    @property
    def set_aside(self) -> Amendment | None:
        return next((a for a in self.amendments if a.kind == "set_aside"), None)

    @property
    def partial(self) -> bool:
        """Only some of its sequence was selected."""
        return len(self.evidence) < len(self.procedure.requirements)

    @property
    def failed(self) -> bool:
        return any(each.finding is Finding.FAILED for each in self.evidence)


def inspections(run: Run) -> list[UnitInspection]:
    points: dict[str, list[Point]] = {}
    for point in run.points:
        if point.plan.generator:
            points.setdefault(point.plan.generator, []).append(point)
    found = [_inspection(run, name, own) for name, own in points.items()]
    bearers = Counter(each.unit for each in found if not each.set_aside)
    return [replace(each, shares_serial=bearers[each.unit] > 1) for each in found]


def _inspection(run: Run, name: str, points: list[Point]) -> UnitInspection:
    found: dict[str, list[tuple[Point, Sequence[Result]]]] = {}
    as_recorded: dict[str, Requirement] = {}
    procedure = run.header.procedures.get(name)
    for point in points:
        for known_as, check, results in checks_of(run, point):
            if known_as:
                found.setdefault(known_as, []).append((point, results))
            if procedure is None:
                as_recorded.setdefault(known_as, _as_recorded(known_as, point, check, results[0]))
    record = next((i for i in run.instruments if i.name == name), None)
    if procedure is None:
        model = record.model if record else ""
        procedure = Procedure(model, run.header.title, tuple(as_recorded.values()))
    amendments = tuple(a for a in run.amendments if a.instrument == name)
    serials = [
        record.serial if record else "",
        *(a.value for a in amendments if a.kind == "serial"),
    ]
    stuck = any(f"output of {name} by hand" in entry.message for entry in outputs_left_on(run))
    return UnitInspection(
        run.name,
        name,
        run.header.inspection.lot,
        serials[-1],
        procedure,
        run.status,
        run.header.simulated,
        tuple(
            _evidence(asked, run.name, name, found[asked.key], procedure.warm_up)
            for asked in procedure.requirements
            if asked.key in found
        ),
        amendments,
        (_STUCK_ON,) * stuck,
        tuple(filter(None, serials[:-1])),
    )


def checks_of(run: Run, point: Point) -> Iterator[tuple[str, PlannedCheck, Sequence[Result]]]:
    """Each with its requirement's key.

    A run of format 1 whose files can no longer be planned has none. Its requirements are then
    known by the very text of its sequence, which errs on the side of asking again.
    """
    header, plan = run.header, point.plan
    for nth, (check, results) in enumerate(point.by_check()):
        if plan.generator in header.procedures:
            yield check.requirement, check, results
        else:
            axes = {name: value for name, value in plan.axes.items() if name != "generator"}
            text = header.files.get(header.sequence_file)
            yield digest([text, plan.step, axes, nth, check.evaluator]), check, results


def _as_recorded(known_as: str, point: Point, check: PlannedCheck, result: Result) -> Requirement:
    place, judged = point_text(point.plan), result.verdict is not Verdict.NONE
    return Requirement(
        known_as, check.title, point.plan.step, place, check.unit, result.limits, judged
    )


def _evidence(
    requirement: Requirement,
    run: str,
    instrument: str,
    rounds: Sequence[tuple[Point, Sequence[Result]]],
    warm_up: float,
) -> Evidence:
    findings, usable, cause = [], True, ""
    notices: dict[Notice, None] = {}
    for point, results in rounds:
        for result in results:
            grave = [
                notice
                for notice in (*result.warnings, *point.circumstances.notices)
                if notice.kind == "departure" or (notice.kind == "doubt" and result.decision)
            ]
            findings.append(finding := _finding(point, result, grave))
            outside = result.decision is not None and result.decision.verdict is Verdict.FAIL
            usable &= not outside and result.verdict is not Verdict.ERROR
            notices |= dict.fromkeys(grave)
            if finding is Finding.ERROR and result.warnings:
                cause = cause or result.warnings[0].message
    place = rounds[0][0].plan
    how = [point.circumstances for point, _ in rounds]
    return Evidence(
        requirement,
        run,
        instrument,
        max(findings),
        max(point.judged for point, _ in rounds),
        usable,
        tuple(notices),
        min(warm_up if each.on_for is None else each.on_for for each in how),
        any(each.stopped for each in how),
        cause,
        str(place.axes.get("output", "")) if place.meter else None,
        any(n.code == NoSignal.code for _, found in rounds for r in found for n in r.warnings),
    )


def _finding(point: Point, result: Result, notices: Sequence[Notice]) -> Finding:
    if result.verdict is Verdict.FAIL:
        return Finding.VOID_FAILURE if any(n.voids_limits for n in notices) else Finding.FAILED
    if result.verdict is Verdict.ERROR:
        left_out = not point.done or any(n.code == "skipped" for n in result.warnings)
        return Finding.UNMEASURED if left_out else Finding.ERROR
    if any(notice.kind == "doubt" for notice in notices):
        return Finding.DOUBTED
    if result.verdict is Verdict.INCONCLUSIVE:
        return Finding.TOO_CLOSE
    return Finding.PASSED if result.verdict is Verdict.PASS else Finding.UNJUDGED
