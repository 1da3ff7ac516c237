"""Units that a model file names and that we do not convert, such as nm or r/min."""

from functools import lru_cache

from guardband.config.units import Unit, parse_unit
from guardband.errors import InputError

_SI = ("", "1", "1/s", "Hz", "s", "V", "Vpp", "Vrms", "ohm", "°C")


@lru_cache(maxsize=256)
def _known(text: str) -> Unit | None:
    try:
        unit = parse_unit(text)
    except InputError:
        return None
    return unit if unit.name in (*_SI, text) else None


def is_label(unit: str) -> bool:
    return _known(unit) is None


def unit_or_label(text: str) -> str:
    """With `unit: ppm` nobody could tell whether the numbers are in ppm or only to be shown so."""
    unit = _known(text)
    if unit is None:
        return text.strip()
    if unit.power or unit.factor != 1:
        raise InputError(
            f"A model works in unprefixed units, and '{text}' is not one",
            f"Write 'unit: {unit.name}'. Numbers can still be written in {text}, as in 5 {text}, "
            "and results are shown in a unit that reads well.",
        )
    return unit.name
