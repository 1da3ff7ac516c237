"""One entry of a model file's `inputs`."""

import math
import re
from dataclasses import dataclass, field
from typing import Any, Literal

from guardband.config.document import Section
from guardband.config.fields import Number, StrictModel, Text
from guardband.config.quantity import parse_quantity, parse_value
from guardband.errors import InputError
from guardband.judging.labels import is_label, unit_or_label
from guardband.uncertainty import Input, bounded, certificate, normal, resolution
from guardband.uncertainty.distributions import distribution_name

_SPREADS = ("readings", "u", "U", "half_width")
_LARGEST_K = 20
_OF_VALUE = re.compile(r"(.*?)\s+of\s+(?:the\s+)?value", re.IGNORECASE)
_SIGN = re.compile(r"^(?:±|\+/?-)\s*")


class _Keys(StrictModel):
    value: Text | None = None
    unit: Text = ""
    readings: Any = None
    resolution: Text | None = None
    u: Text | None = None
    U: Text | None = None
    k: Number | None = None
    half_width: Text | None = None
    distribution: Text | None = None
    beta: Number | None = None
    dof: Text | None = None
    type: Literal["A", "B"] | None = None


@dataclass(slots=True)
class StatedInput:
    unit: str
    estimate: Input | float = 0.0  # a float is exact
    readings: list[float] = field(default_factory=list)  # if there are any, they are the estimate
    display: Input | None = None


def read_input(name: str, section: Section) -> StatedInput:
    with section.blame():
        if isinstance(section.data, str):
            found = parse_quantity(section.data)
            return StatedInput(found.unit, found.value)
        if isinstance(section.data, list):
            raise InputError(f"'{name}' is a bare list", f"Write {name}: {{readings: [...]}}.")
        keys = section.parse(_Keys)
        _check_keys(name, keys)
        numbers = _Numbers(section, keys)
        stated = StatedInput(numbers.unit)
        if keys.readings is not None:
            stated.readings = [numbers.read(item) for item in section.at("readings").listed()]
        else:
            stated.estimate = _estimate(name, keys, numbers)
        if keys.resolution is not None and any(getattr(keys, key) for key in _SPREADS):
            step = numbers.spread("resolution", None)
            stated.display = resolution(f"resolution of {name}", step, unit=numbers.unit)
        return stated


def _check_keys(name: str, keys: _Keys) -> None:
    given = {key for key, value in keys if value is not None}
    spreads = [key for key in _SPREADS if key in given]
    if len(spreads) > 1:
        raise InputError(
            f"'{name}' has both '{spreads[0]}' and '{spreads[1]}'",
            "Keep one, and add the other to the model as an input of its own with the value 0.",
        )
    # A slip of case must not halve an uncertainty.
    if "U" in given and "k" not in given:
        raise InputError(
            f"'{name}' has an expanded uncertainty 'U' and no 'k'",
            "Add its coverage factor, or write 'u' for a standard uncertainty.",
        )
    if "k" in given and "U" not in given:
        raise InputError(
            f"'{name}' has a 'k', which goes only with an expanded uncertainty 'U'",
            "Write 'U' if that is meant. A standard uncertainty 'u' takes no k.",
        )
    if not spreads and "resolution" not in given:
        raise InputError(
            f"'{name}' has no uncertainty",
            f"Give readings, u, U and k, or half_width. For an exact number, write '{name}: 1.5'.",
        )
    if "readings" in given and not (keys.readings and isinstance(keys.readings, list)):
        raise InputError(f"'{name}' has no list of readings", "Write readings: [1.45, 1.46].")
    if ("value" in given) == ("readings" in given):
        raise InputError(f"'{name}' needs either a 'value' or 'readings'", "Give one of the two.")
    applies = {
        "u": ("dof", "type", "distribution"),
        "U": ("dof", "type", "distribution"),
        "half_width": ("dof", "distribution", "beta"),
    }.get(spreads[0] if spreads else "", ())
    for key in ("dof", "type", "distribution", "beta"):
        if key in given and key not in applies:
            raise InputError(
                f"'{key}' does not go with '{spreads[0] if spreads else 'resolution'}'",
                "Remove it.",
            )
    if keys.k is not None and not 1 <= keys.k <= _LARGEST_K:
        raise InputError(
            f"The coverage factor of '{name}' is not from 1 to {_LARGEST_K}",
            "It is a factor, such as 2, and no probability.",
        )


class _Numbers:
    """An input's numbers. All are in one unit, so that `value: 5 mV, u: 0.1` is refused."""

    def __init__(self, section: Section, keys: _Keys) -> None:
        self.section = section
        with section.at("unit").blame():
            self.unit = unit_or_label(keys.unit)
        self._label = is_label(self.unit)
        self._needs_unit = False
        first = section.at("readings", 0) if keys.readings else section.at("value")
        if not self._label and isinstance(first.data, str):
            with first.blame():
                written = parse_quantity(first.data).unit
            self.unit, self._needs_unit = self.unit or written, bool(written)

    def read(self, item: Section, text: str | None = None) -> float:
        with item.blame():
            if not isinstance(text := text or item.data, str):
                raise InputError("A number is needed here")
            if self._label:
                text = text.removesuffix(self.unit)
            found = parse_quantity(text)
            if found.unit and (self._label or not self.unit) and found.value != 0:
                raise InputError(
                    f"'{item.data}' is not in the unit of the input's other numbers",
                    "Write them alike. A share of the value is written '0.5 % of value'.",
                )
            if not found.unit and self._needs_unit and found.value != 0:
                raise InputError(
                    f"'{item.data}' needs a unit, as the input's first number has one", "Add it."
                )
            if found.unit and found.value != 0:
                return parse_value(text, self.unit)
            return found.value

    def spread(self, key: str, value: float | None) -> float:
        item = self.section.at(key)
        text = _SIGN.sub("", item.data)
        with item.blame():
            if share := _OF_VALUE.fullmatch(text):
                if not value:
                    raise InputError(f"'{item.data}' needs a value that is not zero")
                return parse_value(share[1], "1", strict=True) * abs(value)
            if not self.unit and value == 0:  # nothing else could be meant by `u: 2 ppm`
                return parse_quantity(text).value
            if self.unit not in ("", "1") and text.endswith(("%", "ppm", "ppb")):
                raise InputError(
                    f"'{text}' is a ratio, and the input is not", f"Write '{text} of value'."
                )
            return self.read(item, text)


def _estimate(name: str, keys: _Keys, numbers: _Numbers) -> Input:
    value, unit = numbers.read(numbers.section.at("value")), numbers.unit
    dof = math.inf
    if keys.dof is not None and keys.dof.lower() not in ("inf", ".inf", "infinite", "∞"):
        dof = parse_value(keys.dof, "")
    shape = keys.distribution and distribution_name(keys.distribution)
    if keys.half_width is not None:
        half_width = numbers.spread("half_width", value)
        shape = shape or "rectangular"
        return bounded(name, value, half_width, shape, beta=keys.beta, dof=dof, unit=unit)
    if keys.U is not None and keys.k is not None:
        found = certificate(name, value, numbers.spread("U", value), keys.k, dof=dof, unit=unit)
    elif keys.u is not None:
        found = normal(name, value, numbers.spread("u", value), dof=dof, unit=unit)
    else:
        return bounded(name, value, numbers.spread("resolution", None) / 2, unit=unit)
    if shape not in (None, "normal"):
        raise InputError(
            f"A {shape} distribution is given by its bounds", "Write 'half_width' in place of u."
        )
    found.type = keys.type or "B"
    return found
