"""Formats whose heads declare their table, so that nothing has to be found out."""

import math
import re
from dataclasses import dataclass

from guardband.datafiles.table.cells import CHARACTERS, Line

_END = "***End_of_Header***"
# LabVIEW may repeat a head before each segment of the data.
_LVM_HEAD = re.compile(
    r"(?:Channels|Samples|Date|Time|Notes|Test_\w+|UUT_[\w/]+|[XY]_Unit_Label|[XY]_Dimension"
    rf"|X\d|Delta_X|X_Value|{re.escape(_END)})(?:[\t,]|$)"
)


@dataclass(frozen=True)
class Declared:
    form: str
    separator: str
    header: Line  # with the names and units that the head gives
    decimal: str | None = None
    interval: float | None = None  # from one row to the next,
    rows: float = math.inf  # if there are no more rows than this
    repeated: re.Pattern[str] | None = None  # lines of the head that may stand among the data


def find_declared(lines: list[Line]) -> Declared | None:
    return _labview(lines) or _rigol(lines)


def _labview(lines: list[Line]) -> Declared | None:
    header = next((line for line in lines if line[1].startswith("X_Value")), None)
    if not lines[0][1].startswith("LabVIEW Measurement") or header is None:
        return None
    separator = "tab" if "\t" in header[1] else "comma"
    between = CHARACTERS[separator]
    rows = (text.split(between) for line, text in lines if line < header[0])
    head = {cells[0]: [cell.strip() for cell in cells] for cells in rows}

    def stated(key: str, column: int = 1) -> str:
        return next(iter(head.get(key, [])[column:]), "")

    timed = stated("X_Dimension") in ("Time", "")
    names = []
    for column, name in enumerate(header[1].split(between)):
        unit = stated("Y_Unit_Label", column) if column else ""
        if name == "X_Value":
            name, unit = "time" if timed else "X", ""
        names.append(f"{name} [{unit}]" if unit else name)
    return Declared(
        "LabVIEW measurement file",
        separator,
        (header[0], between.join(names)),
        {".": "point", ",": "comma"}.get(stated("Decimal_Separator")),
        _positive(stated("Delta_X")) if timed else None,
        _positive(stated("Samples")) or 0,  # it says nothing of the time between segments
        _LVM_HEAD,
    )


def _rigol(lines: list[Line]) -> Declared | None:
    """X,CH1,Start,Increment above Sequence,Volt,-1.2e-04,2e-07."""
    if len(lines) < 2:
        return None
    names, units = (text.strip(" ,").split(",") for _, text in lines[:2])
    if names[-2:] != ["Start", "Increment"] or len(units) != len(names):
        return None
    channels = (f"{name} [{unit}]" for name, unit in zip(names[1:-2], units[1:-2], strict=True))
    header = (lines[1][0], ",".join(["sample", *channels]))
    return Declared("Rigol oscilloscope's file", "comma", header, "point", _positive(units[-1]))


def _positive(text: str) -> float | None:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return None
    return value if 0 < value < math.inf else None
