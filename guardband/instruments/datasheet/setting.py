"""A setting of an instrument: its unit or choices, and its range given the other settings."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from guardband.config.document import Section
from guardband.config.fields import parse_flag
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, suggest
from guardband.instruments.datasheet.entries import (
    entries,
    flag,
    number,
    rows,
    text,
    unit_of,
    value_in,
)
from guardband.instruments.measurement import Settings, Value

_KEYS = (
    *("unit", "choices", "flag", "min", "max", "high", "default"),
    *("step", "digits", "only_when", "ranges"),
)
_HIGH = {"high", "highz", "hiz", "inf", "infinite", "infinity", "open"}
_SLACK = 1e-13  # a range end may have come through a rounded product


@dataclass(frozen=True, slots=True)
class Span:
    """A closed interval."""

    min: float = -math.inf
    max: float = math.inf

    @classmethod
    def read(cls, section: Section, unit: str) -> "Span":
        span = cls(
            number(section.at("min"), unit, -math.inf), number(section.at("max"), unit, math.inf)
        )
        if span.min > span.max:
            raise section.at("min").error("'min' is above 'max'", "Swap them.")
        return span

    def __contains__(self, value: object) -> bool:
        return (
            isinstance(value, int | float)
            and self.min - abs(self.min) * _SLACK <= value <= self.max + abs(self.max) * _SLACK
        )

    def describe(self, unit: str) -> str:
        if math.isinf(self.min):
            return f"up to {format_quantity(self.max, unit)}"
        if math.isinf(self.max):
            return f"from {format_quantity(self.min, unit)}"
        return f"{format_quantity(self.min, unit)} to {format_quantity(self.max, unit)}"


@dataclass(frozen=True, slots=True)
class Condition:
    """Holds when each named setting has one of the listed values, or lies in the span."""

    tests: tuple[tuple[str, Span | tuple[Value, ...]], ...] = ()
    wording: str = ""

    @classmethod
    def read(cls, section: Section, settings: "Mapping[str, Setting]") -> "Condition":
        tests: list[tuple[str, Span | tuple[Value, ...]]] = []
        words = []
        for name, entry in entries(section, settings).items():
            setting = settings[name]
            if isinstance(entry.data, dict):
                span = Span.read(entry, setting.unit)
                if "above" in entries(entry, ("min", "above", "max")):
                    edge = number(entry.at("above"), setting.unit, 0.0)
                    span = replace(span, min=edge + abs(edge) * 4 * _SLACK)
                tests.append((name, span))
                words.append(f"{name} {span.describe(setting.unit)}")
            else:
                values = tuple(setting.read(row) for row in rows(entry))
                tests.append((name, values))
                words.append(f"{name} {' or '.join(map(setting.show, values))}")
        return cls(tuple(tests), " and ".join(words))

    def holds(self, settings: Settings) -> bool:
        for name, test in self.tests:
            if name not in settings or settings[name] not in test:
                return False
        return True


@dataclass(frozen=True, slots=True)
class Setting:
    name: str
    unit: str = ""
    choices: tuple[Value, ...] = ()
    is_flag: bool = False
    span: Span = Span()
    high: bool = False  # an impedance that may also be infinite
    default: Value | None = None
    # How far the instrument may round: to a step, or to so many significant digits.
    step: float = 0.0
    digits: float = 6
    only_when: Condition = Condition()
    ranges: tuple[tuple[Condition, Span], ...] = ()  # each narrows the span where it holds

    @property
    def is_number(self) -> bool:
        return not self.is_flag and str not in map(type, self.choices)

    def parse(self, written: str) -> Value:
        word = written.strip().lower()
        if self.is_flag:
            return parse_flag(written)
        if not self.is_number:
            names = {str(choice).lower(): choice for choice in self.choices}
            if word not in names:
                raise InputError(f"There is no {self.name} '{written}'", suggest(word, names))
            return names[word]
        if self.high and word.replace(" ", "").replace("-", "") in _HIGH:
            return math.inf
        return value_in(written, self.unit)

    def read(self, section: Section) -> Value:
        with section.blame():
            return self.parse(text(section))

    def show(self, value: Value) -> str:
        if isinstance(value, bool):
            return "on" if value else "off"
        if isinstance(value, str):
            return value
        if not math.isfinite(value):
            return "high" if self.high and value > 0 else str(value)
        return format_quantity(value, self.unit)

    def span_given(self, settings: Settings) -> Span:
        if not self.ranges:
            return self.span
        spans = [self.span, *(span for when, span in self.ranges if when.holds(settings))]
        return Span(max(span.min for span in spans), min(span.max for span in spans))

    def allows(self, value: Value, span: Span) -> bool:
        if self.is_flag:
            return isinstance(value, bool)
        if self.choices:
            return value in self.choices
        if isinstance(value, bool | str):
            return False
        return value in span if math.isfinite(value) else self.high and value > 0

    def describe(self, span: Span) -> str:
        """What is allowed, in words."""
        if self.is_flag:
            return "on or off"
        if self.choices:
            return " or ".join(map(self.show, self.choices))
        numbers = "a number" if span == Span() else span.describe(self.unit)
        return f"{numbers}, or 'high'" if self.high else numbers

    def agrees(self, asked: Value, applied: Value) -> bool:
        """Whether a value read back is the one asked for, but for the instrument's rounding."""
        if isinstance(asked, bool | str) or isinstance(applied, bool | str):
            return asked == applied
        return math.isclose(asked, applied, rel_tol=10 ** (1 - self.digits), abs_tol=self.step)


def read_settings(section: Section) -> dict[str, Setting]:
    # Two passes, because a range may depend on a setting further down.
    plain = {name: _read_setting(name, entry) for name, entry in entries(section).items()}
    return {name: _with_conditions(each, section.at(name), plain) for name, each in plain.items()}


def _read_setting(name: str, section: Section) -> Setting:
    keys = entries(section, _KEYS)
    if not keys.keys() & {"unit", "choices", "flag"}:
        raise section.error(f"The setting '{name}' needs a 'unit', 'choices' or 'flag: yes'")
    unit = unit_of(keys["unit"]) if "unit" in keys else ""
    choices = rows(section.at("choices"))
    setting = Setting(
        name,
        unit,
        choices=tuple(number(row, unit, 0.0) if "unit" in keys else text(row) for row in choices),
        is_flag=flag(section.at("flag")),
        span=Span.read(section, unit),
        high=flag(section.at("high")),
        step=number(section.at("step"), unit, 0.0),
        digits=number(section.at("digits"), "", 6),
    )
    if "default" not in keys:
        return setting
    default = setting.read(keys["default"])
    if not setting.allows(default, setting.span):
        raise keys["default"].error(
            f"The default {name} is not one that the setting allows",
            f"Use {setting.describe(setting.span)}.",
        )
    return replace(setting, default=default)


def _with_conditions(setting: Setting, section: Section, others: Mapping[str, Setting]) -> Setting:
    ranges = []
    for row in rows(section.at("ranges")):
        entries(row, ("when", "min", "max"))
        ranges.append((Condition.read(row.at("when"), others), Span.read(row, setting.unit)))
    only_when = Condition.read(section.at("only_when"), others)
    return replace(setting, only_when=only_when, ranges=tuple(ranges))
