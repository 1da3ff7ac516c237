"""Limits as people write them: ±20 ppm, ±(1 % + 2 mVpp), ±0.1 dB, {max: ...}, spec 90 days."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from guardband.config.complaints import unknown_key
from guardband.config.dates import parse_duration
from guardband.config.document import Section
from guardband.config.quantity import Quantity, format_quantity, parse_quantity, parse_value
from guardband.config.text import quoted
from guardband.errors import InputError
from guardband.instruments.measurement import Signal
from guardband.judging.labels import is_label
from guardband.verdict import Limits

_PLUS_MINUS = re.compile(r"±|\+\s*/?\s*[-−–]")
_PLUS = re.compile(r"(?<=.)(?<![0-9.][eE])(?<!\^)\+")  # not a sign, nor that of an exponent
_BRACKETED = re.compile(r"[(\[](.*)[)\]]", re.DOTALL)
_OF_NOMINAL = re.compile(r" of (?:the )?(?:setting|nominal|output)$", re.IGNORECASE)
_SPEC = re.compile(r"spec\b[\s,:(]*(.*?)\)?", re.IGNORECASE | re.DOTALL)
_FORMS = "Write spec, a tolerance such as ±20 ppm, or a map with min and/or max."
_VOLTAGES = ("V", "Vpp", "Vrms")
_KNOWN_SHAPES = ("sine", "square", "pulse", "ramp", "triangle")
_MOST_DECIBELS = 300.0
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
    section: Section,
    unit: str,
    reference: Quantity | None = None,
    *,
    direct: bool = False,
    signal: Signal | None = None,
) -> Limits:
    """Limits on a result in this unit. `reference` is the nominal value, if there is one.

    `direct` says that the result is the measured quantity itself, and no error or rate of it.
    The `signal`'s waveform turns Vpp into Vrms, and back.
    """
    with section.blame():
        if is_label(unit):
            return parse_limits(_without_label(section, unit), "", reference, direct=direct)
        terms = _Terms(unit, reference, direct, _rms_per_pp(signal))
        if isinstance(section.data, dict):
            return _bounds(section, terms)
        if not isinstance(section.data, str) or not _PLUS_MINUS.search(section.data):
            raise InputError("These limits do not say which side they bound", _FORMS)
        return _tolerance(section.data, terms)


class _Terms(NamedTuple):
    """Those of the result, into which a limit is converted."""

    unit: str
    reference: Quantity | None
    direct: bool
    rms_per_pp: float | None

    @property
    def relative_to(self) -> Quantity | None:
        """The nominal value, if the result is an error relative to it."""
        return self.reference if self.unit == "1" and not self.direct else None


def _rms_per_pp(signal: Signal | None) -> float | None:
    if signal is None or signal.waveform not in _KNOWN_SHAPES:
        return None
    return _rms_of_shape(signal.waveform, signal.duty_cycle)


@lru_cache(maxsize=256)
def _rms_of_shape(waveform: str, duty_cycle: float) -> float | None:
    return Signal(waveform, amplitude=1.0, duty_cycle=duty_cycle).ac_rms


def _split(text: str) -> tuple[str, list[str]]:
    """The centre, which may be empty, and the terms of a tolerance."""
    centre, *widths = (part.strip() for part in _PLUS_MINUS.split(text))
    bare = (found[1] if (found := _BRACKETED.fullmatch(width)) else width for width in widths)
    return centre, [
        _OF_NOMINAL.sub("", term.strip()) for each in bare for term in _PLUS.split(each)
    ]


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
    elif isinstance(data, str) and _PLUS_MINUS.search(data):
        centre, widths = _split(data)
        data = " ± ".join([plain(centre), *(plain(each, share=bool(centre)) for each in widths)])
    return Section.from_data(data, section.file)


def _bounds(section: Section, terms: _Terms) -> Limits:
    ends = {}
    for key, text in section.data.items():
        with (end := section.at(key)).blame():
            if key not in ("min", "max"):
                raise unknown_key(key, ("min", "max"))
            if not isinstance(text, str):
                raise InputError(f"'{key}' needs one value")
            if not says_none(end):
                ends[key] = _end(text, terms)
    if not ends:
        raise InputError("The limits are empty", f"{_FORMS} For no limits, write limits: none.")
    if len(ends) == 2 and ends["min"] >= ends["max"]:
        low, high = (format_quantity(ends[key], terms.unit) for key in ("min", "max"))
        raise InputError(f"The lower limit, {low}, is not below the upper one, {high}")
    return Limits(ends.get("min"), ends.get("max"), one_sided=len(ends) < len(section.data))


@lru_cache(maxsize=256)  # each point of a sweep asks again
def _end(text: str, terms: _Terms) -> float:
    unit, direct, reference = terms.unit, terms.direct, terms.reference
    written = _written(text, terms, unit)
    if written.unit == "dB" and reference and reference.unit in _VOLTAGES:
        if terms.relative_to:
            return _gain(written.value) - 1
        if direct:
            return _gain(written.value) * reference.value
    if written.unit == unit != "":
        return written.value
    # A duty cycle of 0.49 is natural. An edge of at most 20 is not meant in seconds, nor a
    # current of 300 in amperes.
    if direct and unit in ("s", "A"):
        _refuse_bare(text, unit)
    return parse_value(text, unit, strict=not direct)


@lru_cache(maxsize=256)
def _tolerance(text: str, terms: _Terms) -> Limits:
    centre_text, widths = _split(text)
    if centre_text:
        centre = _end(centre_text, terms)
    elif terms.direct and terms.reference is not None:
        centre = terms.reference.value
    elif terms.direct and terms.unit in ("Hz", "s", "1", "Vrms"):  # these are never about zero
        raise InputError(
            f"There is no nominal value for {text.strip()} to lie about",
            "Put it in front, as in 1 kHz ± 0.01 Hz, or give min and max.",
        )
    else:
        centre = 0.0
    if not all(widths):
        raise InputError(f"A term of {quoted(text)} is missing", "Write it like ±(1 % + 2 mVpp).")
    if any(_written(width, terms, "").value < 0 for width in widths):
        raise InputError("A tolerance must be above zero")
    below, above = map(sum, zip(*(_width(each, centre, terms) for each in widths), strict=True))
    if above <= 0:
        raise InputError("A tolerance must be above zero")
    return Limits(centre - below, centre + above)


def _width(text: str, centre: float, terms: _Terms) -> tuple[float, float]:
    """One term, below and above the centre. They differ for decibels."""
    unit, nominal = terms.unit, terms.relative_to
    written = _written(text, terms, nominal.unit if nominal else unit)
    if written.unit == "dB" and (nominal.unit if nominal else unit) in _VOLTAGES:
        level = 1 + centre if nominal else centre
        if level <= 0:
            raise InputError(f"{quoted(text)} needs a nominal value above zero", "Give volts.")
        return level * (1 - _gain(-written.value)), level * (_gain(written.value) - 1)
    about_nominal = centre != 0 or (terms.direct and terms.reference is not None)
    if written.unit == "1" and unit not in ("1", "dB") and about_nominal:
        width = written.value * abs(centre)
    elif written.unit == "1" != unit and terms.reference and terms.reference.unit == unit:
        width = written.value * abs(terms.reference.value)  # an error, in the setting's unit
    elif nominal and written.unit == nominal.unit != "":
        width = written.value / abs(nominal.value)
    elif written.unit == unit != "":
        width = written.value
    else:
        _refuse_bare(text, unit)
        width = parse_value(text, unit, strict=True)
    return width, width


def _written(text: str, terms: _Terms, unit: str) -> Quantity:
    """As written, or converted if it is the other of Vpp and Vrms than this unit."""
    try:
        found = parse_quantity(text)
    except InputError:
        return Quantity(0.0, "")  # parse_value knows more spellings, and has better advice
    if {found.unit, unit} != {"Vpp", "Vrms"}:
        return found
    if not terms.rms_per_pp:
        raise InputError(
            f"{quoted(text)} cannot be turned into {unit}, as the waveform's rms is not known",
            f"State the limit in {unit}.",
        )
    factor = terms.rms_per_pp if unit == "Vrms" else 1 / terms.rms_per_pp
    return Quantity(found.value * factor, unit)


def _gain(decibels: float) -> float:
    if abs(decibels) > _MOST_DECIBELS:
        raise InputError(f"A limit of {decibels:g} dB is past any voltage", "Check the number.")
    return math.pow(10, decibels / 20)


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
