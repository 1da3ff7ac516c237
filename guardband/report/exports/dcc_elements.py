"""The building blocks of a Digital Calibration Certificate, and quantities in D-SI."""

import re
from xml.etree.ElementTree import Element

from guardband.journal.result import Result

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_UNITS = {
    "1": r"\one", "Hz": r"\hertz", "s": r"\second", "V": r"\volt", "Vpp": r"\volt",
    "Vrms": r"\volt", "A": r"\ampere", "ohm": r"\ohm", "°C": r"\degreecelsius",
    "dB": r"\decibel", "dBm": r"\decibel", "K": r"\kelvin", "m": r"\metre",
}  # fmt: skip
_UNSAID = {"Vpp": "peak to peak", "Vrms": "RMS", "dBm": "against 1 mW"}  # by the D-SI unit

Part = Element | str | None


def element(tag: str, *parts: Part, **attributes: str) -> Element:
    """A part is a child, or the text. None is left out."""
    made = Element(tag if ":" in tag else f"dcc:{tag}", attributes)
    for part in parts:
        if isinstance(part, str):
            made.text = _NOT_XML.sub("\ufffd", part).strip()
        elif part is not None:
            made.append(part)
    return made


def words(tag: str, text: str) -> Element | None:
    return element(tag, element("content", text, lang="en")) if text.strip() else None


def field(tag: str, text: str) -> Element | None:
    """The schema allows no empty one."""
    return element(tag, text) if text.strip() else None


def quantity(
    name: str,
    value: float,
    unit: str,
    *more: Part,
    uncertainty: Element | None = None,
    **attributes: str,
) -> Element:
    """In a unit that D-SI lacks, it is text: a program must not read it as something else."""
    above, _, below = unit.partition("/")
    if above in _UNITS and below in ("", "s", "°C"):
        per = {"": "", "s": r"\second\tothe{-1}", "°C": r"\kelvin\tothe{-1}"}[below]
        symbol = per if per and above == "1" else _UNITS[above] + per
        figure: Part = element(
            "si:real", _number("value", value), element("si:unit", symbol), uncertainty
        )
    else:
        figure = words("noQuantity", f"{value!r} {unit}")
    name += f", {_UNSAID[above]}" if above in _UNSAID else ""
    return element("quantity", words("name", name), figure, *more, **attributes)


def uncertainty_of(result: Result) -> Element | None:
    u, expanded, k = result.standard_uncertainty, result.expanded_uncertainty, result.k
    if u is None:
        return None
    standard = _number("valueStandardMU", u)
    if result.coverage is None or expanded is None or k is None or k < 1:
        stated = element("si:standardMU", standard)  # an expanded one needs its probability
    else:
        coverage = _number("coverageProbability", result.coverage)
        if result.interval is not None:
            ends = map(_number, ("intervalMin", "intervalMax"), result.interval)
            stated = element("si:coverageIntervalMU", standard, *ends, coverage)
        else:
            figures = _number("valueExpandedMU", expanded), _number("coverageFactor", k)
            stated = element("si:expandedMU", *figures, coverage)
    return element("si:measurementUncertaintyUnivariate", stated)


def _number(tag: str, value: float) -> Element:
    return element(f"si:{tag}", repr(float(value)))
