"""The names of the columns: in a row above the data, in two with their units, or in a comment."""

from guardband.datafiles.options import FileOptions
from guardband.datafiles.table.cells import (
    Line,
    is_comment,
    is_label,
    is_unit,
    split,
)
from guardband.datafiles.table.headings import read_heading
from guardband.datafiles.table.start import SETTING, Row, has_number_for_name, values_in
from guardband.errors import InputError


def find_header(rows: list[Row], start: int, width: int) -> tuple[int | None, list[str], int]:
    """The header's line and its names, and the row at which the data begin."""
    above = [
        index
        for index in range(start - 1, max(start - 4, -1), -1)
        if len(cells := rows[index][1]) >= min(width, 2)
        and not _states_setting(cells)
        and (not values_in(cells) or has_number_for_name(rows, index))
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


def commented_header(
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


def lined_up(names: list[str], width: int, line: int, options: FileOptions) -> list[str]:
    """Names that cannot be matched with the columns are dropped, but a unit must not be."""
    matched = _word_by_word(names, width)
    if not matched and options.unit is None and any(is_unit(read_heading(n).unit) for n in names):
        raise InputError(
            f"the header has {len(names)} names, and the rows have {width} cells",
            "Part the columns with tabs or semicolons, or state the unit, as in --set unit=Hz.",
            line=line,
        )
    return matched


def _states_setting(names: list[str]) -> bool:
    """A line such as "Frequency: 10 MHz" names no column, and gives none a unit."""
    first = next((name for name in names if name != "#"), "")
    stated = bool(SETTING.search(first)) or (any(map(is_label, names)) and bool(values_in(names)))
    return stated and not any(read_heading(name).unit for name in names)
