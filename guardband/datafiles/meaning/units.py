"""The numbers' unit, and the quantity that goes with it."""

import re

from guardband.config.quantity import Quantity
from guardband.config.units import Unit, parse_unit
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.table.headings import ANGLES
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.numbers import Numbers
from guardband.errors import InputError

_UNITS = {
    "frequency": "Hz", "period": "s", "rise_time": "s", "fall_time": "s", "duty_cycle": "1",
    "dc_voltage": "V", "ac_voltage": "Vrms", "temperature": "°C", "time_interval": "s",
    "trace": "V",
}  # fmt: skip
# Brackets of another code page show as letters that are not ASCII.
_REMARKED = r"(?i)(?:\bin |\bunits?\W{1,3}|[\[(] ?|/ ?|[^\0-\x7f])(%s)(?![a-z])"
_PREFIXED = {"s": re.compile(_REMARKED % "[muµμnp]s"), "Hz": re.compile(_REMARKED % "[kmg]hz")}


def column_unit(
    layout: Layout, columns: tuple[int, ...], index: int, options: FileOptions, purpose: Purpose
) -> Unit | None:
    """The option's, the column's own, or the one that a table's other columns agree on."""
    if options.unit is not None:
        return options.unit
    others = {layout.headings[c].unit for c in columns} - {""}
    written = layout.headings[index].unit or (others.pop() if len(others) == 1 else "")
    if written.lower() in ANGLES and layout.headings[index].quantity in ("phase", ""):
        if purpose.carrier is None:
            raise InputError(
                f"{layout.label(index)} holds phase as an angle",
                "Give its frequency as 'nominal', or take plain numbers with --set unit=none.",
            )
        return Unit("s", 0, 1 / ANGLES[written.lower()] / purpose.carrier)
    try:
        return parse_unit(written) if written else None
    except InputError as error:
        raise InputError(
            f"in {layout.label(index)}, {error.cause}",
            "Settle it, as in --set unit=MHz, or take plain numbers with --set unit=none.",
            line=layout.header[0] if layout.header else None,
        ) from None


def unit_origin(
    numbers: Numbers, unit: str, layout: Layout, index: int, options: FileOptions
) -> str:
    """In words. "Values in MHz" above bare numbers may or may not be about them, so it asks."""
    written = layout.headings[index].unit
    if numbers.units:
        return f"the cells say {' and '.join(numbers.units[:4])}"
    if options.unit is not None:
        return "the unit is as given" + (f", in place of the header's {written}" if written else "")
    if numbers.unit is not None:
        return f"the header says {written or unit}"
    for line, text in layout.remarks:
        header = layout.header is not None and line == layout.header[0]
        text = layout.headings[index].text if header and unit == "s" else text
        if found := _PREFIXED.get(unit, _PREFIXED["Hz"]).search(text):
            raise InputError(
                f"this line mentions {found[1]}, and the readings state no unit",
                f"Give theirs, as in --set unit={found[1]}.",
                line=line,
            )
    return f"the file states no unit, so {unit or 'none'} is assumed"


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
