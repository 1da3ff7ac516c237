"""The head of a LabVIEW measurement file (.lvm)."""

import re

from guardband.datafiles.table.cells import CHARACTERS, Line
from guardband.datafiles.table.declared import Declared, positive, with_unit

# LabVIEW may repeat a head before each segment of the data.
_HEAD = re.compile(
    r"(?:Channels|Samples|Date|Time|Notes|Test_\w+|UUT_[\w/]+|[XY]_Unit_Label|[XY]_Dimension"
    r"|X\d|Delta_X|X_Value|\*\*\*End_of_Header\*\*\*)(?:[\t,]|$)"
)


def read_labview_head(lines: list[Line]) -> Declared | None:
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
    x = "time [s]" if timed else "X"
    return Declared(
        "a LabVIEW measurement file",
        separator,
        header[0],
        [
            x if name == "X_Value" else with_unit(name.strip(), stated("Y_Unit_Label", column))
            for column, name in enumerate(header[1].split(between))
        ],
        decimal={".": "point", ",": "comma"}.get(stated("Decimal_Separator")),
        interval=positive(stated("Delta_X")) if timed else None,
        rows=positive(stated("Samples")) or 0,  # it says nothing of the time between segments
        repeated=_HEAD,
        trace=False,
    )
