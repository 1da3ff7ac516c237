"""A run's results in the order and grouping that pages show them in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from guardband.journal.result import Result
from guardband.journal.run import Amendment, InstrumentRecord, Point, Run
from guardband.report import wording
from guardband.verdict import Verdict, worst

_GRAVITY = {verdict: rank for rank, verdict in enumerate(Verdict)}

Measured = tuple[Point, Result]


@dataclass(slots=True)
class Row:
    """One check at one place in the plan. The gravest round stands for a repeated one."""

    point: Point
    result: Result
    verdict: Verdict  # of all its rounds
    all_rounds: Sequence[Measured]  # empty where the check is not repeated
    place: int  # the id of the place's first point
    nth: int  # among the place's checks of this title
    run: str = ""  # said where a table has rows from several

    @property
    def rounds(self) -> Sequence[Measured]:
        return self.all_rounds or ((self.point, self.result),)

    @property
    def repeated(self) -> bool:
        return len(self.all_rounds) > 1

    @property
    def key(self) -> tuple[object, ...]:
        """The same for the same check on another unit, or on another day."""
        plan = self.point.plan
        axes = tuple(item for item in (plan.axes | plan.marks).items() if item[0] != "generator")
        return plan.step, self.result.evaluator, self.result.title, self.nth, axes

    @property
    def tally(self) -> str:
        return wording.tally_text(self.rounds)


@dataclass(slots=True)
class Unit:
    """An instrument under test. Recorded data and a model make one without a name."""

    name: str
    verdict: Verdict
    serial: str
    instrument: InstrumentRecord | None
    amendments: list[Amendment]
    rows: list[Row] = field(default_factory=list)

    @property
    def tally(self) -> str:
        return wording.tally_text(pair for row in self.rows for pair in row.rounds)

    @property
    def departures(self) -> list[str]:
        """Their codes."""
        results = (result for row in self.rows for _, result in row.rounds)
        return sorted({n.code for each in results for n in each.warnings if n.kind == "departure"})

    @property
    def findings(self) -> list[str]:
        """What stands in the way of a pass, such as "Frequency error fails at 1 kHz"."""
        places: dict[tuple[Verdict, str], dict[str, None]] = {}
        cause = ""
        for row in self.rows:
            for point, result in row.rounds:
                if point.done and result.verdict in _FINDINGS:
                    where = places.setdefault((result.verdict, result.title), {})
                    where[wording.point_text(point.plan)] = None
                elif point.done and result.verdict is Verdict.ERROR and result.warnings:
                    cause = cause or result.warnings[0].message
        lines = [
            f"{title} {words}{_at([place for place in where if place])}."
            for verdict, words in _FINDINGS.items()
            for (found, title), where in places.items()
            if found is verdict
        ]
        if len(lines) > 4:
            lines[3:] = ["More are in the table of results."]
        return [*lines, cause] if cause else lines


_FINDINGS = {Verdict.FAIL: "fails", Verdict.INCONCLUSIVE: "is inconclusive"}


def _at(places: list[str]) -> str:
    if len(places) > 3:
        return f" at {len(places):,} points"
    return f" at {wording.list_text(places)}" if places else ""


def units(run: Run) -> list[Unit]:
    instruments = {instrument.name: instrument for instrument in run.instruments}
    found = {
        name: Unit(
            name,
            verdict,
            run.serial(name),
            instruments.get(name),
            [amendment for amendment in run.amendments if amendment.instrument == name],
        )
        for name, verdict in run.generators.items()
    }
    for row in _rows(run.points):
        found[row.point.plan.generator].rows.append(row)
    for unit in found.values():
        _gather_checks(unit.rows)
    return list(found.values())


def gravest(units: list[Unit], most: int) -> list[Unit]:
    """The same units with no more than `most` rows between them, in their order."""
    rows = [row for unit in units for row in unit.rows]
    if len(rows) <= most:
        return units
    kept = {id(row) for row in by_concern(rows)[:most]}
    return [replace(unit, rows=[row for row in unit.rows if id(row) in kept]) for unit in units]


def by_concern(rows: Iterable[Row]) -> list[Row]:
    """Failures first, so that a flood of errors cannot push them off a page."""

    def rank(row: Row) -> tuple[object, ...]:
        failed = row.result.verdict is Verdict.FAIL
        return row.point.done, failed, _GRAVITY[row.verdict], concern((row.point, row.result))

    return sorted(rows, key=rank, reverse=True)


def _gather_checks(rows: list[Row]) -> None:
    """Each check of a step with all its points, so that the eye can run down a sweep."""
    order: dict[tuple[str, str, int], int] = {}
    rows.sort(
        key=lambda row: order.setdefault(
            (row.point.plan.step, row.result.title, row.nth), len(order)
        )
    )


def _rows(points: Iterable[Point]) -> list[Row]:
    rows: list[Row] = []
    first: dict[int, int] = {}
    repeated: dict[tuple[int, str, int], tuple[Row, list[Measured]]] = {}
    for point in points:
        place = first.setdefault(point.plan.origin, point.id) if point.plan.round else point.id
        seen: dict[str, int] = {}
        for result in point.results:
            nth = seen[result.title] = seen.get(result.title, -1) + 1
            key = place, result.title, nth
            if key in repeated:
                repeated[key][1].append((point, result))
                continue
            rows.append(Row(point, result, result.verdict, (), place, nth))
            if point.plan.round:
                repeated[key] = rows[-1], [(point, result)]
    for row, rounds in repeated.values():
        row.point, row.result = max(reversed(rounds), key=concern)
        row.verdict, row.all_rounds = worst(result.verdict for _, result in rounds), rounds
    return rows


def concern(measured: Measured) -> tuple[bool, bool, int, float]:
    """Highest for the figure that a reader most needs to see."""
    point, result = measured
    limits, value = result.limits, result.value
    beyond = 0.0
    if limits is not None and value is not None:
        ends = ((limits.min, 1), (limits.max, -1))
        beyond = max((sign * (end - value) for end, sign in ends if end is not None), default=0.0)
        beyond /= max(abs(limits.min or 0.0), abs(limits.max or 0.0)) or 1.0
    return point.done, value is not None, _GRAVITY[result.verdict], beyond
