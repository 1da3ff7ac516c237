"""A run as CSV: its results, or its raw readings. Numbers are unrounded and in SI units."""

import csv
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import TextIO

from guardband.journal.journal import Journal
from guardband.journal.run import Point, Run
from guardband.report.wording import iso_time, point_text
from guardband.trace import QUANTITY as TRACE
from guardband.verdict import Limits

Cell = str | float | bool | None

_PLACE = ("run", "simulated", "step", "generator", "serial", "point", "round")
_RESULT = (
    "evaluator", "title", "verdict", "value", "unit", "expanded_uncertainty", "k",
    "standard_uncertainty", "dof", "interval_low", "interval_high", "limit_min", "limit_max",
    "acceptance_min", "acceptance_max", "probability_of_conformance", "test_uncertainty_ratio",
    "decision_rule", "statement", "reading_count", "started", "lot", "complete", "warnings",
)  # fmt: skip
_LATER = ("upper_bound", "answer")  # last, so that the released columns keep their places
# Where a spreadsheet may start a cell: it splits at ; or a tab, if its region says so.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")


def result_rows(run: Run) -> Iterator[list[Cell]]:
    axes = _axes(run)
    yield [*_PLACE, *_RESULT, *(f"set_{name}" for name in axes), *_LATER]
    for point in run.points:
        for result in point.results:
            decision, limits = result.decision, result.limits or Limits()
            accepted = (decision and decision.acceptance_limits) or Limits()
            yield [
                *_place(run, point),
                result.evaluator,
                result.title,
                result.verdict.value,
                result.value,
                result.unit,
                result.expanded_uncertainty,
                result.k,
                result.standard_uncertainty,
                result.dof,
                *(result.interval or (None, None)),
                limits.min,
                limits.max,
                accepted.min,
                accepted.max,
                result.conformance,
                decision.test_uncertainty_ratio if decision else None,
                decision.rule if decision else None,
                decision.statement if decision else None,
                result.reading_count,
                None if point.started is None else iso_time(point.started),
                run.header.inspection.lot,
                run.complete,
                " ".join(notice.message for notice in result.warnings),
                *map(point.plan.axes.get, axes),
                result.upper_bound,
                answer.text if (answer := point.circumstances.answer) else None,
            ]


def reading_rows(journal: Journal, run: Run) -> Iterator[list[Cell]]:
    """Of a recorded table, its rows. Recorded readings with gaps have their numbers too."""
    axes, readings = _axes(run), journal.all_readings(run.name)
    first = list(islice(readings, 1))
    table = any(reading.minimum is not None for reading in first)
    numbered = any(reading.position is not None for reading in first)
    yield [
        *(*_PLACE, "block", "time", "elapsed", "quantity"),
        *(("min", "mean", "max") if table else ("value",)),
        *("unit", "superseded"),
        *(f"set_{name}" for name in axes),
        *(["n"] * numbered),
    ]
    points = {point.id: (_place(run, point), point.plan) for point in run.points}
    for reading in chain(first, readings):
        if reading.point not in points:  # of a round that a running run has planned since
            continue
        place, plan = points[reading.point]
        yield [
            *place,
            reading.block,
            None if reading.time is None else iso_time(reading.time),
            reading.elapsed,
            f"{TRACE}_peak_to_peak" if plan.quantity == TRACE else plan.quantity,
            *((reading.minimum, reading.value, reading.maximum) if table else (reading.value,)),
            plan.unit,
            reading.superseded,
            *map(plan.axes.get, axes),
            *([] if reading.position is None else [reading.position + 1]),
        ]


def write_csv(file: TextIO, rows: Iterable[list[Cell]], decimal_comma: bool = False) -> None:
    """The file must be UTF-8 and must leave line endings alone."""

    def text(cell: Cell) -> str:
        if isinstance(cell, float):
            return repr(cell).replace(".", ",") if decimal_comma else repr(cell)
        if isinstance(cell, str):
            return _as_text(cell)
        return "" if cell is None else str(cell).lower()

    file.write("\ufeff")  # without it, Excel reads UTF-8 in the local code page
    writer = csv.writer(file, delimiter=";" if decimal_comma else ",")
    writer.writerows(map(text, row) for row in rows)


@lru_cache(maxsize=256)
def _as_text(cell: str) -> str:
    return _FORMULA.sub(r"\1'", cell)


def _axes(run: Run) -> list[str]:
    names = (name for point in run.points for name in point.plan.axes if name != "generator")
    return list(dict.fromkeys(names))


def _place(run: Run, point: Point) -> list[Cell]:
    plan = point.plan
    return [
        run.name,
        run.header.simulated,
        plan.step,
        plan.generator,
        run.serial(plan.generator),
        point_text(plan),
        plan.round or None,
    ]
