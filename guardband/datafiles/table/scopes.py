"""The heads of the CSV files that oscilloscopes save."""

import re
from dataclasses import replace
from itertools import zip_longest

from guardband.datafiles.table.cells import CHARACTERS, Kind, Line, is_unit, kind_of, split
from guardband.datafiles.table.declared import Declared, number, positive, with_unit
from guardband.datafiles.table.start import Row

_LONGEST_HEAD = 60
_TELLING = re.compile(r'(?i)^"?(?:x-axis|record length)\b|\bstart\W+increment\b|\btinc ?=')
_BESIDE = 3  # columns that a head takes where it stands beside the samples


def read_scope_head(lines: list[Line]) -> Declared | None:
    head = lines[:_LONGEST_HEAD]
    first = next((n for n, (_, text) in enumerate(head) if _TELLING.search(text)), None)
    if first is None:
        return None
    # A spreadsheet may have saved it again.
    separator = next((name for name, c in CHARACTERS.items() if c in head[first][1]), "comma")
    rows = [(line, split(text, separator) or [""]) for line, text in head]
    top = rows[first:]
    if len(top) < 2:
        return None
    found = _keysight(top) or _rigol(top) or _rigol_memory(top) or _with_settings(rows, first)
    if found and separator != "comma":
        return replace(found, separator=separator, decimal=None)
    return found


def _keysight(rows: list[Row]) -> Declared | None:
    """x-axis,1,2 above second,Volt,Volt."""
    (_, names), (line, units) = rows[:2]
    if names[0].lower() != "x-axis" or len(units) != len(names) or not is_unit(units[0]):
        return None
    names = ["time", *(f"CH{name}" if name.isdigit() else name for name in names[1:])]
    columns = list(map(with_unit, names, units))
    return Declared("a Keysight oscilloscope's file", "comma", line, columns)


def _rigol(rows: list[Row]) -> Declared | None:
    """X,CH1,Start,Increment above Sequence,Volt,-1.2e-04,2e-07."""
    (_, names), (line, units) = rows[:2]
    if names[-1].lower() != "increment" or len(units) != len(names):
        return None
    columns = ["sample", *map(with_unit, names[1:-2], units[1:-2])]
    return _counted(line, columns, *units[-2:])


def _rigol_memory(rows: list[Row]) -> Declared | None:
    """CH1V,t0 = -5e-03, tInc = 4e-06."""
    line, cells = rows[0]
    times = re.fullmatch(r"(?i)t0 ?= ?(\S+?)s?,tInc ?= ?(\S+?)s?", ",".join(cells[-2:]))
    if times is None or len(cells) < 3:
        return None
    columns = [re.sub(r"^(CH\d)(\w+)$", r"\1 [\2]", name) for name in cells[:-2]]
    return _counted(line, columns, times[1], times[2])


def _counted(line: int, columns: list[str], start: str, interval: str) -> Declared:
    form = "a Rigol oscilloscope's file"
    return Declared(form, "comma", line, columns, interval=positive(interval), start=number(start))


def _with_settings(rows: list[Row], top: int) -> Declared | None:
    """Tektronix and Siglent list their settings above the samples, or beside the first ones."""
    heads = [c for c, cell in enumerate(rows[top][1]) if cell.lower() == "record length"]
    for left in (0, _BESIDE) if heads else ():
        for first, (line, cells) in enumerate(rows[top:], top):
            if list(map(kind_of, cells[left : left + 2])) == [Kind.NUMBER] * 2:
                names = _names(rows, first, heads if left else [])
                return Declared("an oscilloscope's file", "comma", line - 1, names)
    return None


def _names(rows: list[Row], first: int, heads: list[int]) -> list[str]:
    """Each channel may have its own times, and its own head, which begins in one of `heads`."""
    cells = rows[first][1]
    skipped = {c + each for c in heads for each in range(_BESIDE)}
    used = [c for c, cell in enumerate(cells) if cell and c not in skipped]
    times = [c for c in used if c - 1 not in used]
    channels = [c for c in used if c not in times]
    header = dict(enumerate(rows[first - 1][1] if first else []))
    sources, units = _setting(rows, "Source"), _setting(rows, "Vertical Unit")
    names = dict.fromkeys(times, with_unit("time", [*_setting(rows, "Horizontal Unit"), "s"][0]))
    units *= len(channels) if len(units) == 1 else 1
    for column, source, unit in zip_longest(channels, sources, units, fillvalue=""):
        if isinstance(column, int):
            said = header.get(column, "")
            name = source or said or f"channel {channels.index(column) + 1}"
            names[column] = with_unit(name, said if is_unit(said) else unit)
    return [names.get(column, "") for column in range(len(cells))]


def _setting(rows: list[Row], key: str) -> list[str]:
    """Its value for each channel, wherever it stands. Siglent writes CH1:V."""
    for _, cells in rows:
        starts = [c for c, cell in enumerate(cells) if cell.startswith(key)]
        if len(starts) > 1:
            return [(*cells, "")[c + 1].rpartition(":")[2] for c in starts]
        if starts:
            values = (*cells[starts[0] + 1 :], "")
            return [value.rpartition(":")[2] for value in values[: values.index("")]]
    return []
