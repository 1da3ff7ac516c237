"""A run as the live page shows it: how far it is, its latest readings and its verdicts so far."""

import time
from dataclasses import dataclass, replace

from guardband.config.quantity import format_quantity
from guardband.journal.events import OperatorAsked
from guardband.journal.journal import Journal
from guardband.journal.plot import Axis, Plot, Series
from guardband.journal.readings import ReadingRow
from guardband.journal.run import LogEntry, PlannedPoint, Run
from guardband.report import outline, wording
from guardband.report.drawing.plots import from_nominal
from guardband.report.notes import Notes

_READINGS = 300
_MOST_ROWS = 60  # for one generator
_EVENTS = 6


@dataclass(frozen=True)
class Live:
    run: Run
    units: list[outline.Unit]
    tables: list[outline.Unit]  # the same, with only their last rows
    notes: Notes
    rows_left_out: int
    done: int  # points
    share: float | None  # of the time that it is expected to take
    left: float | None  # seconds
    prompt: LogEntry | None  # what the operator is being asked
    events: list[LogEntry]
    reading: str
    reading_place: str
    plot: Plot | None


def look_at(journal: Journal, name: str) -> Live:
    run = journal.run(name, brief=True)
    running = run.status == "running"
    done = tuple(point for point in run.points if point.done)
    # While it runs, what is still to come is no error.
    units = outline.units(replace(run, points=done) if running else run)
    shown = [replace(unit, rows=unit.rows[-_MOST_ROWS:]) for unit in units]
    readings = journal.latest_readings(name, _READINGS)
    point = next((p for p in run.points if readings and p.id == readings[-1].point), None)
    plan = point.plan if point else None
    last_event = run.events[-1] if run.events else None
    last_read = (readings[-1].time or 0.0) if readings else 0.0

    # A simulated run has a clock of its own, which only its records show.
    now = journal.progress(name).last_seen if running and run.header.simulated else time.time()
    end = run.expected_end if running else None
    asking = (
        running and last_event and last_event.tells(OperatorAsked) and last_event.time >= last_read
    )
    return Live(
        run=run,
        units=units,
        tables=shown,
        notes=Notes([row for unit in shown for row in unit.rows]),
        rows_left_out=sum(len(a.rows) - len(b.rows) for a, b in zip(units, shown, strict=True)),
        done=len(done),
        share=None if end is None else min(1.0, (now - run.started) / max(end - run.started, 1.0)),
        left=None if end is None else max(0.0, end - now),
        prompt=last_event if asking else None,
        events=list(reversed(run.events[-_EVENTS:])),
        reading=format_quantity(readings[-1].value, plan.unit, 12) if plan else "",
        reading_place=_place(readings[-1], plan) if plan else "",
        plot=from_nominal(_plot(readings, point.plan), point) if point else None,
    )


def _place(reading: ReadingRow, plan: PlannedPoint) -> str:
    when = "" if reading.time is None else f", at {wording.time_text(reading.time)}"
    return f"{wording.place_text(plan)}, block {reading.block} of {plan.blocks}{when}"


def _plot(readings: list[ReadingRow], plan: PlannedPoint) -> Plot:
    own = [r for r in readings if r.point == readings[-1].point and not r.superseded]
    series = Series("Reading", tuple(r.elapsed or 0.0 for r in own), tuple(r.value for r in own))
    quantity = Axis(wording.quantity_text(plan), plan.unit)
    return Plot("Latest readings", Axis("Time", "s"), quantity, (series,))
