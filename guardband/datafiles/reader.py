"""A recorded file as readings, with an account of how it was read and of what was left out."""

from dataclasses import dataclass, replace
from datetime import date
from itertools import chain, islice
from pathlib import Path

import numpy as np

from guardband.config.quantity import Quantity
from guardband.config.text import quoted
from guardband.config.units import Unit
from guardband.datafiles.meaning.columns import Choice, choose_columns
from guardband.datafiles.meaning.rows import lines_text, select_rows
from guardband.datafiles.meaning.units import (
    check_size,
    column_unit,
    name_quantity,
    refuse_unit_in_remarks,
)
from guardband.datafiles.options import FileOptions
from guardband.datafiles.series.blocks import block_numbers, cut_into_blocks, row_numbers
from guardband.datafiles.series.timeline import Timeline, find_gaps, gap_notice, read_timeline
from guardband.datafiles.table.layout import Layout, find_layout
from guardband.datafiles.table.numbers import Floats, Marks, Numbers, read_numbers
from guardband.datafiles.table.scan import Column, Indexes, Lines, Scanner
from guardband.datafiles.text.lines import Source
from guardband.errors import InputError, Notice
from guardband.journal.run import DataSource
from guardband.judging.readings import BlockTable, Readings

_SEPARATORS = {
    "none": "with one value a line",
    "space": "with spaces between the columns",
    "spaces": "with spaces between the columns",
}


@dataclass(frozen=True)
class Recording:
    readings: Readings
    quantity: str  # empty if nothing names it
    unit: str
    last_digit: float  # the finest step that the file can show
    last_day: date | None
    source: DataSource


def read_recording(path: Path, options: FileOptions, nominal: Quantity | None = None) -> Recording:
    try:
        return _Reader(path, options, nominal).read()
    except InputError as error:
        error.file = error.file or str(path)
        raise


class _Reader:
    def __init__(self, path: Path, options: FileOptions, nominal: Quantity | None) -> None:
        self._path, self._options, self._nominal = path, options, nominal
        self._source = Source(path, options.sheet)
        self._said: list[str] = []
        self._warnings: list[Notice] = []

    def read(self) -> Recording:
        options = self._options
        layout, choice, columns = self._scan()
        numeric = [*choice.values, *choice.time[:1]]
        nominal = self._nominal.value if self._nominal else None
        marks = Marks([columns[c] for c in numeric], layout.separator, options.decimal, nominal)
        numbers = [
            read_numbers(columns[c], marks, column_unit(layout, choice.values, c, options))
            for c in choice.values
        ]
        quantity, unit = self._meaning(layout, choice, columns, numbers)
        timed = {c: columns[c] for c in choice.time}
        timeline = read_timeline(timed, layout, marks, options) if timed else None
        block = None
        if choice.block is not None:
            block = block_numbers(columns[choice.block], marks, table=len(numbers) > 1)
        lines = columns[choice.values[0]].lines
        del columns, timed, marks  # their digits take more memory than all that follows
        readings = self._readings([each.values for each in numbers], block, timeline, lines)
        return Recording(
            replace(readings, warnings=tuple(self._warnings)),
            quantity,
            unit,
            max(each.last_digit for each in numbers),
            timeline.last_day if timeline else None,
            DataSource(self._path.name, self._source.sha256, tuple(self._said)),
        )

    def _scan(self) -> tuple[Layout, Choice, dict[int, Column]]:
        source, options = self._source, self._options
        chunks = source.chunks()
        head = list(islice(chunks, 2))
        layout = find_layout(head, options, "tab" if source.is_workbook else options.separator)
        choice = choose_columns(layout, options)
        scan = Scanner(layout, choice, options).scan(chain(head, chunks))
        columns, self._warnings, about_rows = select_rows(scan, layout, choice)

        parted = _SEPARATORS.get(layout.separator, f"with {layout.separator}s between the columns")
        self._said.append(f"Read as {source.form}{'' if source.is_workbook else f', {parted}'}.")
        header = f"The header is line {layout.header[0]}" if layout.header else "There is no header"
        self._said.append(f"{header}, and the data begin at line {layout.first_line}.")
        if layout.title:
            lines, first = [line for line, _ in layout.title], quoted(layout.title[0][1].strip())
            self._said.append(f"Passed over as a title: {lines_text(lines)} ({first}).")
        if options.skip:
            spans = ", ".join(str(a) if a == b else f"{a} to {b}" for a, b in options.skip)
            self._warnings.append(Notice("skipped_lines", f"Lines left out on request: {spans}."))
        self._said += about_rows
        return layout, choice, columns

    def _meaning(
        self, layout: Layout, choice: Choice, columns: dict[int, Column], numbers: list[Numbers]
    ) -> tuple[str, str]:
        options, middle = self._options, len(numbers) // 2
        index, main = choice.values[middle], numbers[middle]
        heading, first = layout.headings[index], int(columns[index].lines[0])
        for other, found in zip(choice.values, numbers, strict=True):
            if (found.unit and found.unit.name) != (main.unit and main.unit.name):
                raise InputError(
                    f"{layout.label(other)} and {layout.label(index)} differ in their units",
                    "Give the unit of cells that have none, as in --set unit=Hz.",
                    line=first,
                )
        named = columns[choice.quantity].text(0) if choice.quantity is not None else ""
        named = options.quantity or named.lower() or heading.quantity
        quantity, unit = name_quantity(main.unit, named, self._nominal)
        if options.quantity not in (None, quantity):
            raise InputError(
                f"readings in {unit or 'no unit'} cannot be of {options.quantity}",
                "Check 'quantity' and 'unit'.",
                line=first,
            )
        if main.units:
            origin = f"the cells say {' and '.join(main.units[:4])}"
        elif options.unit is not None:
            instead = f", in place of the header's {heading.unit}" if heading.unit else ""
            origin = f"the unit is as given{instead}"
        elif main.unit is not None:
            origin = f"the header says {heading.unit or unit}"
        else:
            refuse_unit_in_remarks(layout)
            origin = f"the file states no unit, so {unit or 'none'} is assumed"
        present = main.values[~np.isnan(main.values)]
        if self._nominal and options.unit is None and present.size:
            check_size(present, main.unit or Unit(unit), self._nominal, origin, first)
        labels = ", ".join(layout.label(column) for column in choice.values)
        what = "The readings are" if len(numbers) == 1 else "Min, mean and max of each block are"
        self._said.append(f"{what} in {labels}; {origin}.")
        if marks := sorted(set().union(*(each.marks for each in numbers))):
            words = " and ".join("a point" if mark == "." else "a comma" for mark in marks)
            self._said.append(f"The decimal mark is {words}.")
        return quantity, unit

    def _readings(
        self,
        values: list[Floats],
        block: Floats | None,
        timeline: Timeline | None,
        lines: Lines,
    ) -> Readings:
        order = slice(None, None, -1 if timeline and timeline.newest_first else 1)
        values, lines = [each[order] for each in values], lines[order]
        block = None if block is None else block[order]
        times = timeline.seconds[order] if timeline else None
        gaps = np.empty(0, np.intp) if times is None else find_gaps(times)
        if timeline and times is not None:
            self._said.append(timeline.sentence)
            if gaps.size:
                self._warnings.append(gap_notice(times, gaps, lines))
        keep = ~np.logical_or.reduce([np.isnan(each) for each in values])
        count = int(np.count_nonzero(keep))
        if not count:
            raise InputError("no row holds data", "Was there a signal?", line=int(lines.min()))
        kept: Indexes | slice = slice(None)
        if count < len(keep):
            self._warnings.append(_no_data(len(keep), np.sort(lines[~keep]), len(values) > 1))
            kept = np.flatnonzero(keep)
            gaps = np.unique(np.searchsorted(kept, gaps))
            gaps = gaps[(gaps > 0) & (gaps < count)]
        times = None if times is None else times[kept]
        if len(values) > 1:
            numbers = row_numbers(block, len(keep))[kept]
            self._said.append(f"The table has {count:,} blocks.")
            table = BlockTable(numbers, *(each[kept] for each in values))
            return Readings(np.empty(0), np.full(count, self._options.readings or 0), times, table)
        block = None if block is None else block[kept]
        sizes, sentence = cut_into_blocks(count, self._options.readings, block, times, gaps)
        self._said.append(f"There are {count:,} readings. {sentence}")
        positions = None if isinstance(kept, slice) else kept
        return Readings(values[0][kept], sizes, times, positions=positions)


def _no_data(total: int, lines: Lines, table: bool) -> Notice:
    verb = "holds" if len(lines) == 1 else "hold"
    return Notice(
        "no_data",
        f"{len(lines):,} of {total:,} {'rows' if table else 'readings'} {verb} no data (9.91E37, "
        f"NaN or an empty cell) and {'was' if len(lines) == 1 else 'were'} left out: "
        f"{lines_text(lines)}.",
    )
