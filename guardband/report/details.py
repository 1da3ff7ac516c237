"""Which places of a run get their plots and budgets, so that any run makes a small report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from guardband.journal.journal import Journal
from guardband.journal.plot import Plot
from guardband.journal.run import Point
from guardband.report.drawing.plots import place_plots, trend_plot
from guardband.report.outline import Measured, Row, Unit, by_concern, concern
from guardband.verdict import Verdict

_ALL_UP_TO = 120  # rows; a longer run gets its gravest places
_GRAVEST = 12
_ALL_ROUNDS_UP_TO = 30
_DOTS = 30_000  # shared by the plots of a report


@dataclass(frozen=True, slots=True)
class Place:
    id: int
    unit: Unit
    point: Point  # its first round
    rows: list[Row]
    readings: list[Plot]
    dots: int

    def trend(self, row: Row) -> Plot | None:
        return trend_plot(row, self.dots // 2)

    @staticmethod
    def rounds(row: Row) -> Sequence[Measured]:
        """All of a few rounds; of many, the gravest that did not pass."""
        if len(row.rounds) <= _ALL_ROUNDS_UP_TO:
            return row.rounds
        calm = (Verdict.PASS, Verdict.NONE)
        trouble = [pair for pair in row.rounds if pair[0].done and pair[1].verdict not in calm]
        gravest = sorted(trouble, key=concern, reverse=True)[:_GRAVEST]
        return sorted(gravest, key=lambda pair: pair[0].plan.round)


class Details:
    def __init__(self, journal: Journal, units: list[Unit]) -> None:
        self._journal = journal
        self._units = {unit.name: unit for unit in units}
        rows = [row for unit in units for row in unit.rows if _has_details(row)]
        places = {row.place for row in rows}
        self.total = len(places)
        if len(rows) > _ALL_UP_TO:
            places = set(list(dict.fromkeys(row.place for row in by_concern(rows)))[:_GRAVEST])
        self.shown: dict[int, list[Row]] = {}
        for row in rows:
            if row.place in places:
                self.shown.setdefault(row.place, []).append(row)

    def __iter__(self) -> Iterator[Place]:
        """One at a time, so that only one place's readings are in memory."""
        dots = min(1200, _DOTS // max(1, sum(map(len, self.shown.values()))))
        for place, rows in self.shown.items():
            points = {point.id: point for row in rows for point, _ in row.rounds}
            rounds = sorted(points.values(), key=lambda point: point.plan.round)
            readings = place_plots(self._journal, rounds, max(dots, 100))
            unit = self._units[rounds[0].plan.generator]
            yield Place(
                place, unit, rounds[0], [*map(self._in_full, rows)], readings, max(dots, 100)
            )

    def _in_full(self, row: Row) -> Row:
        """With its budget and plots, which a run that was loaded in brief lacks."""
        if not row.point.done:
            return row
        index = [result is row.result for result in row.point.results].index(True)
        return replace(row, result=self._journal.results(row.point.id)[index])


def _has_details(row: Row) -> bool:
    return row.point.done or any(point.started is not None for point, _ in row.rounds)
