"""Points and their results back out of the journal."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from guardband.errors import Notice
from guardband.journal.codec import decode
from guardband.journal.result import Result
from guardband.journal.run import Applied, Circumstances, PlannedPoint, Point

_Known = dict[str, dict[object, Any]]  # by field: its values so far
_set = object.__setattr__  # only on a record that has just been made: it is frozen to all others
_USUAL = Circumstances()
_NOT_MEASURED = (Notice("not_measured", "This was planned and has not been measured."),)


def has_results(plan: PlannedPoint) -> bool:
    """An instruction or a pause is stored only for `resume`. The events tell of it."""
    return bool(plan.checks or plan.quantity)


def of_run(db: sqlite3.Connection, run: int, brief: bool) -> Iterator[Point]:
    """What many points have in common is held once, so that a long run fits into memory."""
    rows = db.execute(
        "SELECT id, p.data, applied, started, r.data, judged, circumstances FROM points p "
        "LEFT JOIN results r ON point = id WHERE run = ? ORDER BY stage, round, origin, id",
        (run,),
    )
    settings: dict[str | None, Applied] = {None: {}}
    known: _Known = defaultdict(dict)
    for point, data, applied, started, stored, judged, how in rows:
        plan = decode(PlannedPoint, data)
        if not has_results(plan):
            continue
        _share(known, plan, "axes", "units", "checks", "duration", "marks")
        if applied not in settings:
            settings[applied] = decode(Applied, applied)
        results = decode(tuple[Result, ...], stored) if stored else plan.errors(_NOT_MEASURED)
        for result in results:
            if brief:
                _set(result, "budget", ())
                _set(result, "plots", ())
            _share(known, result, "limits", "method", "warnings", "k", "coverage")
            if result.decision is not None:
                _share(known, result.decision, "description")
        circumstances = decode(Circumstances, how) if how else _USUAL
        done = stored is not None
        yield Point(
            point, plan, settings[applied], started, done, results, judged or 0.0, circumstances
        )


def results(db: sqlite3.Connection, point: int) -> tuple[Result, ...]:
    (stored,) = db.execute("SELECT data FROM results WHERE point = ?", (point,)).fetchone()
    return decode(tuple[Result, ...], stored)


def _share(known: _Known, record: object, *fields: str) -> None:
    for name in fields:
        value = getattr(record, name)
        key = repr(value) if isinstance(value, dict) else value
        _set(record, name, known[name].setdefault(key, value))
