"""A measurement as the readings that evaluators take, of which a trace is one."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from guardband.config.quantity import format_quantity
from guardband.config.units import Unit
from guardband.datafiles.account import Account, lines_text
from guardband.datafiles.meaning.measurement import Measurement
from guardband.datafiles.meaning.size import Size
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.series.blocks import block_numbers, cut_into_blocks, row_numbers
from guardband.datafiles.series.clock import read_clock
from guardband.datafiles.series.duplicates import drop_duplicates
from guardband.datafiles.series.phase import from_intervals, from_stamps
from guardband.datafiles.series.rows import (
    Rows,
    drop_empty,
    find_places,
    follow_counts,
    read_counts,
)
from guardband.datafiles.series.timeline import mark_gaps, put_in_order
from guardband.datafiles.series.trace import to_trace
from guardband.errors import doubt
from guardband.judging.readings import BlockTable, Readings


@dataclass(frozen=True)
class Series:
    readings: Readings
    size: Size
    last_digit: float  # the finest step that the file can show
    last_day: date | None
    gate: float | None = None  # of readings from phase, which follow each other without a pause

    @property
    def quantity(self) -> str:
        """Empty if nothing names it."""
        return self.size.quantity

    @property
    def unit(self) -> str:
        return self.size.unit.name


def arrange(found: Measurement, options: FileOptions, purpose: Purpose, account: Account) -> Series:
    rows = Rows(found.values, found.lines)
    table = found.holds == "readings" and len(found.values) > 1
    if block := found.beside.pop("block", None):
        rows.blocks = block_numbers(block, found.marks, table=table)
    if count := found.beside.pop("count", None):
        rows.counts = read_counts(count, found.marks)
    del block, count
    last_day = _take_times(rows, found, options, purpose, account)
    if found.holds != "trace":
        drop_duplicates(rows, options.duplicates, account)
    if rows.times is not None:
        mark_gaps(rows, account)
    else:
        _take_places(rows, found, options, purpose, account)
    if table:
        rows.blocks = row_numbers(rows.blocks, len(rows))
    missing = drop_empty(rows, account)

    size, digit, gate = found.size, found.last_digit, None
    if found.holds in ("phase", "stamps"):
        if found.holds == "phase":
            gate, hertz = from_intervals(rows, size, options.wrap, purpose, account)
        else:
            gate, hertz = from_stamps(rows, options.wrap, purpose, account)
        origin = "the phase is taken as that of the nominal frequency, or else of the pulses"
        size = Size(float(rows.values[0][0]), "frequency", Unit("Hz"), origin, size.line)
        digit *= hertz
    if found.holds == "trace":
        readings, missing = Readings.of_traces([to_trace(rows, purpose.interval, account)]), 0
    else:
        readings = _table(rows, options, account) if table else _single(rows, options, account)
    readings = replace(readings, warnings=tuple(account.warnings), missing=missing)
    return Series(readings, size, digit, last_day, gate)


def _take_times(
    rows: Rows, found: Measurement, options: FileOptions, purpose: Purpose, account: Account
) -> date | None:
    """Returns the last day, if the file says it."""
    clock = found.clock
    if clock is None:
        return None
    matter = found.holds != "trace" and (purpose.differential or found.holds != "readings")
    times = read_clock(clock, found.marks, options, (purpose.interval or 0.0) if matter else None)
    put_in_order(rows, times, clock.columns, account)
    clock.columns.clear()
    return None if rows.times is None else times.last_day


def _take_places(
    rows: Rows, found: Measurement, options: FileOptions, purpose: Purpose, account: Account
) -> None:
    """For rows without times of their own. The file's head may say how far apart they are."""
    breaks = found.breaks[(found.breaks > rows.lines[0]) & (found.breaks < rows.lines[-1])]
    steps, restarts = follow_counts(rows, account)
    rows.places = find_places(rows.lines, found.vacant, steps, account)
    if (breaks.size or restarts.size) and options.pauses is None and found.holds != "stamps":
        pause = doubt(
            "may_have_paused",
            "The file has no times, and a comment, a header or a break in the rows' numbers may "
            f"mark a pause: {lines_text(np.union1d(breaks, restarts))}.",
            "Take one part with 'skip', or if the rows follow evenly, write --set pauses=none.",
        )
        if found.holds == "readings":
            account.time_doubt = pause
        else:
            account.warnings.append(pause)
    head = found.declared
    overruled = purpose.interval is not None or options.time is not None
    if head and head.interval and len(rows) <= head.rows and not overruled:
        places = np.arange(len(rows)) if rows.places is None else rows.places
        rows.times = np.multiply(places, head.interval, dtype=np.float64)
        rows.times += head.start
        account.say(f"By the file's head, rows are {format_quantity(head.interval, 's')} apart.")


def _table(rows: Rows, options: FileOptions, account: Account) -> Readings:
    assert rows.blocks is not None
    account.say(f"The table has {len(rows):,} blocks.")
    table = BlockTable(rows.blocks.astype(np.int64), *rows.values)
    sizes = np.full(len(rows), options.readings or 0)
    return Readings(np.empty(0), sizes, rows.times, table, positions=rows.places)


def _single(rows: Rows, options: FileOptions, account: Account) -> Readings:
    sizes, how = cut_into_blocks(len(rows), options.readings, rows.blocks, rows.times, rows.gaps)
    account.say(f"There are {len(rows):,} readings. {how}")
    return Readings(rows.values[0], sizes, rows.times, positions=rows.places)
