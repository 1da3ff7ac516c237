"""Where a file's table begins and what its columns are, found from its first lines."""

import re
from collections import Counter
from dataclasses import dataclass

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
from guardband.datafiles.table.declared import Declared, find_declared
from guardband.datafiles.table.header import commented_header, find_header, lined_up
from guardband.datafiles.table.headings import Heading, read_heading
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
    headings: list[Heading]  # one for each column, empty ones where there is no header
    kinds: list[Kind]  # the usual one of each column
    sample: list[list[str]]  # the first rows, all of full width
    header: Line | None
    remarks: list[Line]  # all that stands above the data, comments too
    declared: Declared | None

    def label(self, column: int) -> str:
        text = self.headings[column].text
        return f"column {column + 1}" + (f" ({quoted(text)})" if text else "")


def find_layout(
    head: list[Chunk], separator: str | None, options: FileOptions, account: Account
) -> Layout:
    lines = _first_lines(head, options)
    if not lines:
        raise InputError("the file is empty", "Check that the export or the copy was finished.")
    below = lines
    if declared := find_declared(lines):
        account.say(f"This is a {declared.form}, whose head gives the columns and their units.")
        separator, repeated = declared.separator, declared.repeated
        below = [line for line in lines if line[0] > declared.header[0]]
        below = [declared.header, *(x for x in below if not (repeated and repeated.match(x[1])))]
    separator = separator or find_separator(below)
    rows = _rows(below, separator)
    filled = _filled_columns(rows)
    header, names, start = find_header(rows, find_start(rows, filled), max(filled) + 1)
    data = [cells for _, cells in rows[start:] if values_in(cells) >= filled]
    first_line, width = rows[start][0], Counter(map(len, data)).most_common(1)[0][0]
    if header is None:
        header, names = commented_header(below, first_line, separator, width)
    if separator == "space" and header is not None:
        names = lined_up(names, width, header, options)
    if names and header is not None:
        # A header that is too short for its rows is refused with the first of them.
        text = next(text for line, text in below if line == header)
        width = max(len(names), len(split(f"{text}x", separator)) * (separator in CHARACTERS))
        if width <= max(filled) and not any(read_heading(name).known for name in names):
            header, names, width = None, [], max(filled) + 1
    sample = [(cells + [""] * width)[:width] for cells in data]
    names = names or ["", *(c.rstrip(":= ") if is_label(c) else "" for c in sample[0][:-1])]

    account.say(f"{_PARTED.get(separator, f'{separator.title()}s part the columns')}.")
    said = f"The header is line {header}" if header else "There is no header"
    account.say(f"{said}, and the data begin at line {first_line}.")
    if title := [
        x for x in below if x[0] < (header or first_line) and not is_comment(x[1], separator)
    ]:
        where, words = lines_text([line for line, _ in title]), quoted(title[0][1].strip())
        account.say(f"Passed over as a title: {where} ({words}).")
    return Layout(
        separator,
        first_line,
        headings=[read_heading(name) for name in (names + [""] * width)[:width]],
        kinds=[_usual_kind([cells[column] for cells in sample]) for column in range(width)],
        sample=sample,
        header=next((line for line in below if line[0] == header), None),
        remarks=[line for line in lines if line[0] < first_line],
        declared=declared,
    )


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


def _usual_kind(cells: list[str]) -> Kind:
    kinds = Counter(kind for kind in map(kind_of, cells) if kind is not Kind.NO_DATA)
    return kinds.most_common(1)[0][0] if kinds else Kind.NO_DATA
