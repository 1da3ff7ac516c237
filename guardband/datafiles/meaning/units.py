"""What the numbers are: their unit and their quantity, and whether their size is credible."""

import math
import re

import numpy as np

from guardband.config.quantity import Quantity, format_quantity
from guardband.config.units import Unit, parse_unit
from guardband.datafiles.options import FileOptions
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.numbers import Floats
from guardband.errors import InputError

_UNITS = {
    "frequency": "Hz", "period": "s", "rise_time": "s", "fall_time": "s", "duty_cycle": "1",
    "dc_voltage": "V", "ac_voltage": "Vrms", "temperature": "°C",
}  # fmt: skip
_REMARKED = re.compile(r"(?i)(?:\bin |\bunits?\W{1,3}|[\[(] ?|/ ?)([kmg]hz)\b")
_PREFIXES = {-12: "p", -9: "n", -6: "u", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}


def column_unit(
    layout: Layout, columns: tuple[int, ...], index: int, options: FileOptions
) -> Unit | None:
    """The option's, the column's own, or the one that a table's other columns agree on."""
    if options.unit is not None:
        return options.unit
    others = {layout.headings[c].unit for c in columns} - {""}
    written = layout.headings[index].unit or (others.pop() if len(others) == 1 else "")
    try:
        return parse_unit(written) if written else None
    except InputError as error:
        raise InputError(
            f"in {layout.label(index)}, {error.cause}",
            "Settle it, as in --set unit=MHz, or take plain numbers with --set unit=none.",
            line=layout.header[0] if layout.header else None,
        ) from None


def refuse_unit_in_remarks(layout: Layout) -> None:
    """For numbers without a unit. "Values in MHz" above them may or may not be about them."""
    for line, text in layout.remarks:
        if found := _REMARKED.search(text):
            raise InputError(
                f"this line mentions {found[1]}, and the readings state no unit",
                f"Give theirs, as in --set unit={found[1]}.",
                line=line,
            )


def name_quantity(unit: Unit | None, named: str, nominal: Quantity | None) -> tuple[str, str]:
    """The quantity and its SI unit. Numbers that say nothing of themselves are hertz."""
    written = unit.name if unit else "V"
    if nominal and nominal.unit in ("Vpp", "Vrms") and written == "V" and named in ("", "voltage"):
        named = "ac_voltage"
    elif named == "voltage":
        named = "" if unit else "dc_voltage"
    if unit is None and named:
        return named, _UNITS.get(named, "")
    name = unit.name if unit else (nominal.unit if nominal else "") or "Hz"
    if _UNITS.get(named, name) == name and named:
        return named, name
    if (named, name) == ("ac_voltage", "V"):
        return named, "Vrms"
    return next((q for q, each in _UNITS.items() if each == name != "1"), ""), name


def check_size(values: Floats, unit: Unit, nominal: Quantity, origin: str, line: int) -> None:
    """A factor of a thousand is a mistaken unit, never a generator's error."""
    typical = float(np.median(values))
    if nominal.unit not in ("", unit.name) or not nominal.value or typical / nominal.value <= 0:
        return
    decades = math.log10(typical / nominal.value)
    power = 3 * round(decades / 3) if math.isfinite(decades) else 0
    if power and abs(decades - power) < 0.3:
        ratio = f"{10 ** abs(power):,} times" if power > 0 else f"1/{10 ** abs(power):,} of"
        meant = _PREFIXES.get(unit.power - power, "") + unit.name
        raise InputError(
            f"{origin}, which makes the readings about {format_quantity(typical, unit.name, 4)}: "
            f"{ratio} the nominal {format_quantity(nominal.value, unit.name)}",
            f"Check 'nominal', or state the numbers' true unit, as in --set unit={meant}.",
            line=line,
        )
