"""Settings as a file gives them, typed and checked by the data sheets."""

import math
from collections.abc import Mapping
from contextlib import suppress

from guardband.config.document import Section
from guardband.config.quantity import parse_quantity
from guardband.errors import InputError, suggest
from guardband.instruments.datasheet import Datasheet
from guardband.instruments.measurement import Value
from guardband.instruments.station import Station, StationInstrument
from guardband.plan.sweep import Between, Entry

Range = tuple[float, float]


def place(entry: Entry) -> Section:
    return entry.span if isinstance(entry, Between) else entry


def addressee(
    key: str, entry: Entry, station: Station, generator: StationInstrument | None
) -> tuple[str, str]:
    """The instrument and the setting that a key of `set` or `sweep` means."""
    name, dot, setting = key.rpartition(".")
    if dot and name not in station.instruments:
        raise place(entry).error(
            f"the station has no instrument '{name}'", suggest(name, station.instruments)
        )
    if dot:
        return name, setting
    if generator is None:
        raise place(entry).error(f"there is no generator to set '{key}' on", f"Write NAME.{key}.")
    return generator.name, setting


def resolve(
    sheet: Datasheet, entries: Mapping[str, Entry], measurable: Mapping[str, Range]
) -> dict[str, Value]:
    """`min` and `max` come last, as a range can depend on the other settings. So can a level."""
    settings: dict[str, Value] = {}

    def read(name: str, text: str) -> Value:
        found = sheet.read_setting(name, text, settings)
        settings.update(found)
        return found[name]

    def value(name: str, section: Section) -> Value:
        if not isinstance(section.data, str):
            raise section.error(f"'{name}' takes one value", "For several, put it under 'sweep'.")
        with section.blame():
            if name not in late or not _is_end(section):
                return read(name, section.data)
            low, high = _overlap(sheet.setting_range(name, settings), measurable.get(name))
            end = low if section.data.lower() == "min" else high
            if not math.isfinite(end):
                raise InputError(f"the {sheet.model} has no such end for '{name}'", "Give a value.")
            return end

    def between(name: str, entry: Between) -> Value:
        ends = entry.span.at("from"), entry.span.at("to")
        start, end = (value(name, each) for each in ends)
        if isinstance(start, str | bool) or isinstance(end, str | bool):
            raise entry.span.error(f"'{name}' is not a number", "List its values in [ ].")
        if name == sheet.level and not any(map(_is_end, ends)):
            first, last = (parse_quantity(each.data) for each in ends)
            if first.unit == last.unit:  # even steps in dBm are not even in volts
                return read(name, f"{entry.value(first.value, last.value):.11e} {first.unit}")
            if "dBm" in (first.unit, last.unit):
                raise entry.span.error("only one end of this span is in dBm", "Give both alike.")
        return entry.value(start, end)

    late = [name for name, entry in entries.items() if _is_end(entry)]
    plain = [name for name in entries if name not in late]
    order = [*sorted(plain, key=sheet.level.__eq__), *late]
    if sheet.level in order[:-1]:
        order.append(sheet.level)  # a pulse's rms value depends on a frequency that may be `max`
    for name in order:
        entry = entries[name]
        settings[name] = between(name, entry) if isinstance(entry, Between) else value(name, entry)
    return {name: settings[name] for name in (*plain, *late, *settings)}  # a driver's order


def _is_end(entry: Entry) -> bool:
    return isinstance(entry, Between) or str(entry.data).lower() in ("min", "max")


def _overlap(own: Range, measurable: Range | None) -> Range:
    low, high = own
    if measurable is not None:
        low, high = max(low, measurable[0]), min(high, measurable[1])
    if low > high:
        raise InputError("the generator's and the meter's ranges have nothing in common")
    return low, high


def culprit(
    sheet: Datasheet, settings: Mapping[str, Value], entries: Mapping[str, Entry]
) -> Section | None:
    """Where in the file the first setting stands that is outside its range."""
    for name, entry in entries.items():
        value = settings[name]
        if isinstance(value, float) and math.isfinite(value):
            with suppress(InputError):  # it has no range
                low, high = sheet.setting_range(name, settings)
                if not low <= value <= high:
                    return place(entry)
    return None
