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
    is_unit,
    kind_of,
    split,
    to_shape,
)
from guardband.datafiles.table.declared import Declared, find_declared
from guardband.datafiles.table.headings import Heading, read_heading
from guardband.datafiles.table.separator import digit_count, find_separator
from guardband.datafiles.text.lines import Chunk, decode
from guardband.errors import InputError

MAX_COLUMNS = 1000
HEAD_LINES = 1000  # the table must begin within these
_HEAD_CHARACTERS = 200_000
_VALUES = (Kind.NUMBER, Kind.STAMP)
_SETTING = re.compile(r"[^\W\d][\])]? ?[:=] ?[-+]?\d")
_PARTED = {
    "none": "Each line holds one value",
    "labels": "Each value follows its label",
    "spaces": "Spaces part the columns",
}

Row = tuple[int, list[str]]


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
    header, names, start = _find_header(rows, _find_start(rows, filled), max(filled) + 1)
    data = [cells for _, cells in rows[start:] if _values_in(cells) >= filled]
    first_line, width = rows[start][0], Counter(map(len, data)).most_common(1)[0][0]
    if header is None:
        header, names = _commented_header(below, first_line, separator, width)
    if separator == "space" and header is not None:
        names = _lined_up(names, width, header, options)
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


def _find_start(rows: list[Row], filled: frozenset[int]) -> int:
    """The first row of the data. Numbers above it are settings or headings, never readings."""
    full = [i for i, (_, cells) in enumerate(rows) if _values_in(cells) >= filled]
    usual, starts = rows[full[len(full) // 2]][1], Counter(to_shape(rows[i][1][0]) for i in full)
    # Beside a word of its own, a number that stands above the header is a setting too.
    header = next((i for i in range(full[-1]) if _names_columns(rows[i][1])), 0)
    if any(kind_of(rows[i][1][0]) is not Kind.TEXT for i in full if i < header):
        header = 0
    first = next(
        i
        for i in full
        if i == full[-1]
        or starts[to_shape(rows[i][1][0])] > max(1, len(full) / 10)
        or (i >= header and not _is_setting(rows[i][1], usual))
    )
    if _has_number_for_name(rows, first):
        return first + 1
    start = first
    while start and _may_be_data(rows[start - 1][1], rows[first][1], filled):
        if _has_number_for_name(rows, start - 1):
            break
        start -= 1
    # Under the header, a row of dashes stands for "no unit".
    return start + (start > 0 and set(rows[start][1]) <= {"", "-"})


def _names_columns(cells: list[str]) -> bool:
    return len(cells) > 1 and not _values_in(cells) and any(read_heading(c).known for c in cells)


def _states_setting(names: list[str]) -> bool:
    """A line such as "Frequency: 10 MHz" names no column, and gives none a unit."""
    first = next((name for name in names if name != "#"), "")
    stated = bool(_SETTING.search(first)) or (any(map(is_label, names)) and bool(_values_in(names)))
    return stated and not any(read_heading(name).unit for name in names)


def _is_setting(cells: list[str], usual: list[str]) -> bool:
    """Such as "Gate: 1" or "Samples;30", unless the usual row is like that."""
    word = cells[0]
    if kind_of(word) is not Kind.TEXT or to_shape(word) == to_shape(usual[0]):
        return False
    if _SETTING.search(" ".join(cells)) or read_heading(word).role == "other":
        return True
    digits = abs(digit_count("".join(cells[1:])) - digit_count("".join(usual[1:])))
    # In a column of words, only a number of quite another length gives it away.
    unlike = digits > (3 if kind_of(usual[0]) is Kind.TEXT else 1)
    return len(cells) > 1 and unlike and not digit_count(word)


def _has_number_for_name(rows: list[Row], index: int) -> bool:
    """Such as "Time (s),10 MHz" or "time,1,2". Readings have a unit in all rows or in none."""
    cells, *below = (cells for _, cells in rows[index:])
    if not below or len(cells) != len(below[0]) or kind_of(below[0][0]) is Kind.TEXT:
        return False
    bare = len(below) > 1 and not any(row[-1][-1:].isalpha() for row in below)
    nominal = bare and kind_of(cells[-1]) is Kind.NUMBER and cells[-1].lower().endswith("hz")
    if len(cells) == 1 or is_label(cells[0]) or Kind.STAMP in map(kind_of, cells):
        return nominal and len(cells) == 1
    first = read_heading(cells[0])
    return first.name in ("time", "t", "timestamp") or (nominal and first.role in ("time", "index"))


def _may_be_data(cells: list[str], usual: list[str], filled: frozenset[int]) -> bool:
    """A spoilt first row must be refused like any other, and not pass for a title."""
    ragged = len(cells) != len(usual) and kind_of(cells[0]) is Kind.TEXT is not kind_of(usual[0])
    if len(cells) > 1 and (ragged or is_label(cells[0]) or _is_setting(cells, usual)):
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
        if len(cells := rows[index][1]) >= min(width, 2)
        and not _states_setting(cells)
        and (not _values_in(cells) or (index == start - 1 and _has_number_for_name(rows, index)))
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
    if (
        len(names) != width
        or _states_setting(names)
        or not any(read_heading(name).known for name in names)
    ):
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
