"""A measurement as the readings that evaluators take, of which a trace is one."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from guardband.config.quantity import format_quantity
from guardband.config.units import Unit
from guardband.datafiles.account import Account
from guardband.datafiles.meaning.columns import Choice
from guardband.datafiles.meaning.measurement import Measurement
from guardband.datafiles.meaning.size import Size
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.series.blocks import block_numbers, cut_into_blocks, row_numbers
from guardband.datafiles.series.phase import from_intervals, from_stamps
from guardband.datafiles.series.rows import Rows, drop_empty, find_places
from guardband.datafiles.series.timeline import read_timeline
from guardband.datafiles.series.trace import to_trace
from guardband.datafiles.table.layout import Layout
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


def arrange(
    found: Measurement,
    layout: Layout,
    choice: Choice,
    options: FileOptions,
    purpose: Purpose,
    account: Account,
) -> Series:
    rows = Rows(found.values, found.lines)
    table = len(choice.values) > 1
    if choice.block is not None:
        rows.blocks = block_numbers(found.columns[choice.block], found.marks, table=table)
    clocks = {c: found.columns.pop(c) for c in choice.time}
    matters = found.holds != "trace" and (purpose.differential or found.holds != "readings")
    step = (purpose.interval or 0.0) if matters else None
    last_day = read_timeline(rows, clocks, layout, found.marks, options, step, account)
    if rows.times is None:
        count = None if choice.count is None else found.columns[choice.count]
        rows.places = find_places(found.lines, found.vacant, count, found.marks, account)
        if purpose.interval is None and options.time is None:
            _declared_times(rows, layout, account)
    found.columns.clear()
    if table:
        rows.blocks = row_numbers(rows.blocks, len(rows))
    missing = drop_empty(rows, account)
    if found.holds == "trace":
        readings = Readings.of_traces([to_trace(rows, purpose.interval, account)])
        readings = replace(readings, warnings=tuple(account.warnings))
        return Series(readings, found.size, found.last_digit, last_day)

    size, digit, gate = found.size, found.last_digit, None
    if found.holds != "readings":
        if found.holds == "phase":
            gate, hertz = from_intervals(rows, size, options.wrap, purpose, account)
        else:
            gate, hertz = from_stamps(rows, options.wrap, purpose, account)
        origin = "the phase is taken as that of the nominal frequency, or else of the pulses"
        size = Size(float(rows.values[0][0]), "frequency", Unit("Hz"), origin, size.line)
        digit *= hertz
    readings = _table(rows, options, account) if table else _single(rows, options, account)
    readings = replace(readings, warnings=tuple(account.warnings), missing=missing)
    return Series(readings, size, digit, last_day, gate)


def _declared_times(rows: Rows, layout: Layout, account: Account) -> None:
    declared = layout.declared
    if declared and declared.interval and len(rows) <= declared.rows:
        places = np.arange(len(rows)) if rows.places is None else rows.places
        rows.times = np.multiply(places, declared.interval, dtype=np.float64)
        rows.times += declared.start
        account.say(
            f"By the file's head, rows are {format_quantity(declared.interval, 's')} apart."
        )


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
