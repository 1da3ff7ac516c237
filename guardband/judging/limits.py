"""Limits as people write them: ±20 ppm, 1 kHz ± 0.01 Hz, {min: ..., max: ...}, spec 90 days."""

import re
from functools import lru_cache

from guardband.config.complaints import unknown_key
from guardband.config.dates import parse_duration
from guardband.config.document import Section
from guardband.config.quantity import Quantity, format_quantity, parse_quantity, parse_value
from guardband.config.text import quoted
from guardband.errors import InputError
from guardband.judging.labels import is_label
from guardband.verdict import Limits

_PLUS_MINUS = re.compile(r"±|\+\s*/?\s*[-−–]")
_SPEC = re.compile(r"spec\b[\s,:(]*(.*?)\)?", re.IGNORECASE | re.DOTALL)
_FORMS = "Write spec, a tolerance such as ±20 ppm, or a map with min and/or max."
_DAY = 86400.0


def says_none(section: Section) -> bool:
    return isinstance(section.data, str) and section.data.strip().lower() == "none"


def spec_period(section: Section) -> str | None:
    """For `spec`, its period as data sheets name it, or "" for the default. Else None."""
    found = _SPEC.fullmatch(section.data.strip()) if isinstance(section.data, str) else None
    if found is None:
        return None
    try:
        days = parse_duration(found[1].replace("-", " ")) / _DAY
    except InputError:
        return found[1]  # the data sheet's error names the periods that it has
    return "90 days" if 90 <= days <= 92 else "1 year" if 360 <= days <= 366 else found[1]


def parse_limits(
    section: Section, unit: str, reference: Quantity | None = None, *, direct: bool = False
) -> Limits:
    """Limits on a result in this unit. `reference` is the nominal value, if there is one.

    `direct` says that the result is the measured quantity itself, and no error or rate of it.
    """
    with section.blame():
        if is_label(unit):
            return parse_limits(_without_label(section, unit), "", reference, direct=direct)
        if isinstance(section.data, dict):
            return _bounds(section, unit, direct)
        parts = _PLUS_MINUS.split(section.data) if isinstance(section.data, str) else []
        if len(parts) != 2:
            raise InputError("These limits do not say which side they bound", _FORMS)
        return _tolerance(parts[0].strip(), parts[1].strip(), unit, reference, direct)


def _without_label(section: Section, label: str) -> Section:
    """Limits in a unit that we do not convert, such as nm, as plain numbers."""

    def plain(text: str, share: bool = False) -> str:
        text = text.strip().removesuffix(label)
        written = parse_quantity(text).unit if text.lower() not in ("", "none") else ""
        if written and not (share and written == "1"):
            raise InputError(f"The limit {quoted(text)} is not in {label}, as the result is")
        return text

    data = section.data
    if isinstance(data, dict):
        data = {key: plain(end) if isinstance(end, str) else end for key, end in data.items()}
    elif isinstance(data, str) and len(parts := _PLUS_MINUS.split(data)) == 2:
        centre = plain(parts[0])
        data = f"{centre} ± {plain(parts[1], share=bool(centre))}"
    return Section.from_data(data, section.file)


def _bounds(section: Section, unit: str, direct: bool) -> Limits:
    ends = {}
    for key, text in section.data.items():
        with section.at(key).blame():
            if key not in ("min", "max"):
                raise unknown_key(key, ("min", "max"))
            if not isinstance(text, str):
                raise InputError(f"'{key}' needs one value")
            if not says_none(section.at(key)):
                ends[key] = _end(text, unit, direct)
    if not ends:
        raise InputError("The limits are empty", f"{_FORMS} For no limits, write limits: none.")
    if len(ends) == 2 and ends["min"] >= ends["max"]:
        low, high = (format_quantity(ends[key], unit) for key in ("min", "max"))
        raise InputError(f"The lower limit, {low}, is not below the upper one, {high}")
    return Limits(ends.get("min"), ends.get("max"), one_sided=len(ends) < len(section.data))


@lru_cache(maxsize=256)  # each point of a sweep asks again
def _end(text: str, unit: str, direct: bool) -> float:
    # A duty cycle of 0.49 is natural. An edge of at most 20 is not meant in seconds.
    if direct and unit == "s":
        _refuse_bare(text, unit)
    return parse_value(text, unit, strict=not direct)


@lru_cache(maxsize=256)
def _tolerance(
    centre_text: str, width_text: str, unit: str, reference: Quantity | None, direct: bool
) -> Limits:
    if centre_text:
        centre = _end(centre_text, unit, direct)
    elif direct and reference is not None:
        centre = reference.value
    elif direct and unit in ("Hz", "s", "1", "Vrms"):  # these are never about zero
        raise InputError(
            f"There is no nominal value for ±{width_text} to lie about",
            "Put it in front, as in 1 kHz ± 0.01 Hz, or give min and max.",
        )
    else:
        centre = 0.0
    written = parse_quantity(width_text)
    if written.unit == "1" and unit != "1" and centre != 0:
        width = written.value * abs(centre)
    elif unit == "1" and not direct and reference and written.unit == reference.unit != "":
        width = written.value / abs(reference.value)
    else:
        _refuse_bare(width_text, unit)
        width = parse_value(width_text, unit, strict=True)
    if width <= 0:
        raise InputError("A tolerance must be above zero")
    return Limits(centre - width, centre + width)


def _refuse_bare(text: str, unit: str) -> None:
    """With an exponent it is plainly SI. parse_value has its own rule for ratios."""
    if not unit or unit.partition("/")[0] == "1" or "e" in text.lower():
        return
    found = parse_quantity(text)
    if not found.unit and found.value != 0:
        raise InputError(
            f"The limit {quoted(text)} needs a unit",
            f"Write {text} {unit}, or with the prefix that you mean.",
        )
