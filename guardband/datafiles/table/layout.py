"""Where a file's table begins and what its columns are, found from its first lines."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from guardband.config.text import quoted, visible
from guardband.datafiles.account import Account, lines_text
from guardband.datafiles.options import FileOptions
from guardband.datafiles.table.cells import (
    CHARACTERS,
    Kind,
    Line,
    is_comment,
    is_label,
    kind_of,
    split,
)
from guardband.datafiles.table.declared import Declared
from guardband.datafiles.table.header import commented_header, find_header, lined_up
from guardband.datafiles.table.headings import Heading, read_heading
from guardband.datafiles.table.labview import read_labview_head
from guardband.datafiles.table.scopes import read_scope_head
from guardband.datafiles.table.separator import digit_count, find_separator
from guardband.datafiles.table.start import Row, find_start, values_in
from guardband.datafiles.text.lines import Chunk, decode
from guardband.errors import InputError

MAX_COLUMNS = 1000
HEAD_LINES = 1000  # the table must begin within these
_HEAD_CHARACTERS = 200_000
_PARTED = {
    "none": "Each line holds one value",
    "labels": "Each value follows its label",
    "spaces": "Spaces part the columns",
}


@dataclass(frozen=True)
class Layout:
    separator: str
    first_line: int  # of the data
    names: list[str]  # one for each column, empty ones where there is no header
    sample: list[list[str]]  # the first rows, all of full width
    header: Line | None
    remarks: list[Line]  # all that stands above the data, comments too
    declared: Declared | None = None

    @cached_property
    def headings(self) -> list[Heading]:
        return [read_heading(name) for name in self.names]

    @cached_property
    def kinds(self) -> list[Kind]:
        """The usual one of each column."""
        return [_usual_kind(cells) for cells in zip(*self.sample, strict=True)]

    def label(self, column: int) -> str:
        text = self.headings[column].text
        return f"column {column + 1}" + (f" ({quoted(text)})" if text else "")


def find_layout(
    head: list[Chunk], separator: str | None, options: FileOptions, account: Account
) -> Layout:
    lines = _first_lines(head, options)
    if not lines:
        raise InputError("the file is empty", "Check that the export or the copy was finished.")
    declared = read_labview_head(lines) or read_scope_head(lines)
    if declared:
        layout = _declared_layout(lines, declared)
        account.say(
            f"This is {declared.form}, whose head gives the columns and their units. The data "
            f"begin at line {layout.first_line}."
        )
        return layout
    layout = _found_layout(lines, separator or find_separator(lines), options)
    _tell(layout, account)
    return layout


def _declared_layout(lines: list[Line], declared: Declared) -> Layout:
    names, repeated = declared.names, declared.repeated
    below = [x for x in lines if x[0] > declared.after and not (repeated and repeated.match(x[1]))]
    rows = [
        (line, [cell if name else "" for name, cell in zip(names, cells, strict=False)])
        for line, cells in _rows(below, declared.separator)
    ]
    filled = _filled_columns(rows)
    data = [cells for _, cells in rows if values_in(cells) >= filled]
    remarks = [line for line in lines if line[0] <= declared.after]
    sample = _padded(data, len(names))
    return Layout(declared.separator, rows[0][0], names, sample, None, remarks, declared)


def _found_layout(lines: list[Line], separator: str, options: FileOptions) -> Layout:
    rows = _rows(lines, separator)
    filled = _filled_columns(rows)
    at, names, start = find_header(rows, find_start(rows, filled), max(filled) + 1)
    data = [cells for _, cells in rows[start:] if values_in(cells) >= filled]
    first_line, width = rows[start][0], Counter(map(len, data)).most_common(1)[0][0]
    if at is None:
        at, names = commented_header(lines, first_line, separator, width)
    header = next((line for line in lines if line[0] == at), None)
    if header and separator == "space":
        names = lined_up(names, width, header[0], options)
    if header and names:
        # A header that is too short for its rows is refused with the first of them.
        width = max(len(names), len(split(f"{header[1]}x", separator)) * (separator in CHARACTERS))
        if width <= max(filled) and not any(read_heading(name).known for name in names):
            header, names, width = None, [], max(filled) + 1
    sample = _padded(data, width)
    names = names or ["", *(c.rstrip(":= ") if is_label(c) else "" for c in sample[0][:-1])]
    remarks = [line for line in lines if line[0] < first_line]
    return Layout(separator, first_line, _padded([names], width)[0], sample, header, remarks)


def _padded(rows: list[list[str]], width: int) -> list[list[str]]:
    return [(cells + [""] * width)[:width] for cells in rows]


def _tell(layout: Layout, account: Account) -> None:
    separator, header = layout.separator, layout.header
    account.say(f"{_PARTED.get(separator, f'{separator.title()}s part the columns')}.")
    said = f"The header is line {header[0]}" if header else "There is no header"
    account.say(f"{said}, and the data begin at line {layout.first_line}.")
    above = [line for line in layout.remarks if not header or line < header]
    if title := [line for line in above if not is_comment(line[1], separator)]:
        where, words = lines_text([line for line, _ in title]), quoted(title[0][1].strip())
        account.say(f"Passed over as a title: {where} ({words}).")


def _rows(lines: list[Line], separator: str) -> list[Row]:
    rows = [(n, split(text, separator)) for n, text in lines if not is_comment(text, separator)]
    for line, cells in rows:
        if len(cells) > MAX_COLUMNS:
            raise InputError(
                f"the line is past the limit of {MAX_COLUMNS:,} columns",
                "Put one reading on each line.",
                line=line,
            )
    return [row for row in rows if row[1]]


def _first_lines(head: list[Chunk], options: FileOptions) -> list[Line]:
    lines: list[Line] = []
    room, rows = _HEAD_CHARACTERS, 0
    for chunk in head:
        # A half-written last line is no guide, unless it is all there is.
        if not chunk.ended and sum(not re.search("[a-zA-Z]{4}", t) for _, t in lines[-2:]) == 2:
            break
        for number, data in enumerate(chunk.data.split(b"\n"), chunk.first_line):
            if rows >= HEAD_LINES or (room < 0 and len(lines) > 5):
                return lines
            if data.strip() and not options.skips(number):
                try:
                    lines.append((number, decode(data)))
                except InputError as error:
                    error.line = number
                    raise
                room, rows = room - len(data), rows + (not data.startswith(b"#"))
    return [line for line in lines if visible(line[1]).strip()]


def _filled_columns(rows: list[Row]) -> frozenset[int]:
    """The columns that hold numbers or times in a usual row of the table."""
    weights: Counter[frozenset[int]] = Counter()
    for _, cells in rows:
        if Kind.NUMBER in map(kind_of, cells):
            filled = values_in(cells)
            weights[filled] += sum(digit_count(cells[column]) for column in filled)
    if not weights:
        line, cells = rows[min(1, len(rows) - 1)] if rows else (None, [])
        raise InputError(
            "there are no readings" + (f"; this line has {quoted(' '.join(cells))}" * bool(cells)),
            f"A table of numbers must begin within the first {HEAD_LINES:,} lines.",
            line=line,
        )
    return weights.most_common(1)[0][0]


def _usual_kind(cells: tuple[str, ...]) -> Kind:
    kinds = Counter(kind for kind in map(kind_of, cells) if kind is not Kind.NO_DATA)
    return kinds.most_common(1)[0][0] if kinds else Kind.NO_DATA
