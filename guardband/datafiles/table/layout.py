"""Where a file's table begins and what its columns are, found from its first lines."""

import re
from collections import Counter
from dataclasses import dataclass

from guardband.config.text import quoted, visible
from guardband.datafiles.options import FileOptions
from guardband.datafiles.table.cells import CHARACTERS, Kind, is_comment, is_unit, kind_of, split
from guardband.datafiles.table.headings import Heading, read_heading
from guardband.datafiles.table.separator import Line, digit_count, find_separator
from guardband.datafiles.text.lines import Chunk, decode
from guardband.errors import InputError

MAX_COLUMNS = 1000
HEAD_LINES = 1000  # the table must begin within these
_HEAD_CHARACTERS = 200_000
_VALUES = (Kind.NUMBER, Kind.STAMP)

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Layout:
    separator: str
    first_line: int  # of the data
    headings: list[Heading]  # one for each column, empty ones where there is no header
    kinds: list[Kind]  # the usual one of each column
    sample: list[list[str]]  # the first rows, all of full width
    header: Line | None
    title: list[Line]  # what stands above the header
    remarks: list[Line]  # all that stands above the data, comments too

    def label(self, column: int) -> str:
        text = self.headings[column].text
        return f"column {column + 1}" + (f" ({quoted(text)})" if text else "")


def find_layout(head: list[Chunk], options: FileOptions, separator: str | None) -> Layout:
    lines = _first_lines(head, options)
    if not lines:
        raise InputError("the file is empty", "Check that the export or the copy was finished.")
    separator = separator or find_separator(lines)
    rows = [(n, split(text, separator)) for n, text in lines if not is_comment(text, separator)]
    rows = [row for row in rows if row[1]]
    for line, cells in rows:
        if len(cells) > MAX_COLUMNS:
            raise InputError(
                f"the line is past the limit of {MAX_COLUMNS:,} columns",
                "Put one reading on each line.",
                line=line,
            )
    filled = _filled_columns(rows)
    first = next(i for i, (_, cells) in enumerate(rows) if _values_in(cells) >= filled)
    start = first
    while start and _may_be_data(rows[start - 1][1], rows[first][1], filled):
        start -= 1
    # Under the header, a row of dashes stands for "no unit".
    start += start > 0 and set(rows[start][1]) <= {"", "-"}
    header, names, start = _find_header(rows, start, max(filled) + 1)
    data = [cells for _, cells in rows[start:] if _values_in(cells) >= filled]
    width = Counter(map(len, data)).most_common(1)[0][0]
    if header is None:
        header, names = _commented_header(lines, rows[start][0], separator, width)
    if separator == "space" and header is not None:
        names = _lined_up(names, width, header, options)
    if names and header is not None:
        # A header that is too short for its rows is refused with the first of them.
        text = next(text for line, text in lines if line == header)
        width = max(len(names), len(split(f"{text}x", separator)) * (separator in CHARACTERS))
        if width <= max(filled) and not any(read_heading(name).known for name in names):
            header, names, width = None, [], max(filled) + 1
    sample = [(cells + [""] * width)[:width] for cells in data]
    return Layout(
        separator,
        first_line=rows[start][0],
        headings=[read_heading(name) for name in (names + [""] * width)[:width]],
        kinds=[_usual_kind([cells[column] for cells in sample]) for column in range(width)],
        sample=sample,
        header=next((line for line in lines if line[0] == header), None),
        title=[
            line
            for line in lines
            if line[0] < (header or rows[start][0]) and not is_comment(line[1], separator)
        ],
        remarks=[line for line in lines if line[0] < rows[start][0]],
    )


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


def _values_in(cells: list[str]) -> frozenset[int]:
    return frozenset(i for i, cell in enumerate(cells) if kind_of(cell) in _VALUES)


def _filled_columns(rows: list[Row]) -> frozenset[int]:
    """The columns that hold numbers or times in a usual row of the table."""
    weights: Counter[frozenset[int]] = Counter()
    for _, cells in rows:
        if Kind.NUMBER in map(kind_of, cells):
            filled = _values_in(cells)
            weights[filled] += sum(digit_count(cells[column]) for column in filled)
    if not weights:
        line, cells = rows[min(1, len(rows) - 1)] if rows else (None, [])
        raise InputError(
            "there are no readings" + (f"; this line has {quoted(' '.join(cells))}" * bool(cells)),
            f"A table of numbers must begin within the first {HEAD_LINES:,} lines.",
            line=line,
        )
    return weights.most_common(1)[0][0]


def _may_be_data(cells: list[str], usual: list[str], filled: frozenset[int]) -> bool:
    """A spoilt first row must be refused like any other, and not pass for a title."""
    if kind_of(cells[0]) is Kind.TEXT and len(cells) > 1:
        labelled = cells[0].endswith(":") or len(cells) != len(usual)
        if labelled and kind_of(usual[0]) is not Kind.TEXT:
            return False
    if all(kind_of(cell) is not Kind.TEXT for cell in cells):
        return True
    if any(kind_of(cells[i]) is kind_of(usual[i]) for i in filled if i < len(cells)):
        return True
    for cell, model in ((cells[i], usual[i]) for i in filled if i < len(cells)):
        alike = digit_count(model) > 3 and abs(digit_count(cell) - digit_count(model)) < 2
        figures = re.sub(r"\D", "", model)[:2]
        if alike and re.sub(r"\D", "", cell).startswith(figures) and len(cell) < len(model) + 9:
            return True
        if re.fullmatch(r"[-+.,]?[\d.,' ]*\d[\d.,' ]*(?:[eE][-+]?\d*)? *(?:[a-zA-Z]?Hz)?", cell):
            return True
    return False


def _find_header(rows: list[Row], start: int, width: int) -> tuple[int | None, list[str], int]:
    """The header's line and its names, and the row at which the data begin."""
    above = [
        index
        for index in range(start - 1, max(start - 4, -1), -1)
        if not _values_in(rows[index][1]) and len(rows[index][1]) >= min(width, 2)
    ]
    named = [i for i in above if not _are_units(rows[i][1])]
    known = [i for i in named if any(read_heading(cell).known for cell in rows[i][1])]
    choices = known or [i for i in named if i >= start - 2] or above
    if not choices or start - 1 not in above:
        return None, [], start
    index = choices[0]
    line, names = rows[index]
    if index + 1 < start and _are_units(units := rows[index + 1][1]):
        units = [unit.strip("[]()-") for unit in units] + [""] * len(names)
        names = [f"{n} [{u}]" if u else n for n, u in zip(names, units, strict=False)]
        index += 1
    return line, names, index + 1


def _are_units(cells: list[str]) -> bool:
    words = [cell.strip("[]()-") for cell in cells]
    if {"min", "max"} <= {word.lower() for word in words}:
        return False
    plain = any(is_unit(word) and (len(word) > 1 or word in "sV") for word in words)
    return not any(words) or (plain and 2 * sum(map(is_unit, words)) >= sum(map(bool, words)))


def _commented_header(
    lines: list[Line], first_line: int, separator: str, width: int
) -> tuple[int | None, list[str]]:
    """numpy and gnuplot put the header into a comment, and some tables call a column '#'."""
    above = [line for line in lines if line[0] < first_line]
    if not above or not is_comment(above[-1][1], separator):
        return None, []
    line, text = above[-1]
    bare = text.lstrip().lstrip("#%/!;")
    names = split(bare.lstrip(" ") if separator != "tab" else bare, separator)
    if separator == "space":
        names = _word_by_word(names, width)
    if separator == "tab" and len(names) == width + 1 and not names[0]:
        names = names[1:]
    if len(names) == width - 1 and separator in ("space", "spaces"):
        names = ["#", *names]
    if len(names) != width or not any(read_heading(name).known for name in names):
        return None, []
    return line, [name or "#" for name in names[:1]] + names[1:]


def _word_by_word(names: list[str], width: int) -> list[str]:
    """Between single spaces, a name of two words cannot be told from two names."""
    joined: list[str] = []
    for number, name in enumerate(names):
        spare = len(joined) + len(names) - number > width
        pair = bool(joined) and read_heading(joined[-1]).role == "time" == read_heading(name).role
        if joined and spare and (pair or (is_unit(name) and name.lower() != "min")):
            joined[-1] += f" {name}"
        else:
            joined.append(name)
    return joined if len(joined) == width else []


def _lined_up(names: list[str], width: int, line: int, options: FileOptions) -> list[str]:
    """Names that cannot be matched with the columns are dropped, but a unit must not be."""
    lined_up = _word_by_word(names, width)
    if not lined_up and options.unit is None and any(is_unit(read_heading(n).unit) for n in names):
        raise InputError(
            f"the header has {len(names)} names, and the rows have {width} cells",
            "Part the columns with tabs or semicolons, or state the unit, as in --set unit=Hz.",
            line=line,
        )
    return lined_up


def _usual_kind(cells: list[str]) -> Kind:
    kinds = Counter(kind for kind in map(kind_of, cells) if kind is not Kind.NO_DATA)
    return kinds.most_common(1)[0][0] if kinds else Kind.NO_DATA
