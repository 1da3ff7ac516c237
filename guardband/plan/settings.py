"""Settings as a file gives them, typed and checked by the data sheets."""

import math
from collections.abc import Mapping
from contextlib import suppress

from guardband.config.document import Section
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
    """`min` and `max` come last, as a range can depend on the other settings."""
    settings: dict[str, Value] = {}

    def value(name: str, section: Section) -> Value:
        if not isinstance(section.data, str):
            raise section.error(f"'{name}' takes one value", "For several, put it under 'sweep'.")
        with section.blame():
            if not _is_end(section):
                return sheet.parse_setting(name, section.data)
            low, high = _overlap(sheet.setting_range(name, settings), measurable.get(name))
            end = low if section.data.lower() == "min" else high
            if not math.isfinite(end):
                raise InputError(f"the {sheet.model} has no such end for '{name}'", "Give a value.")
            return end

    for name, entry in sorted(entries.items(), key=lambda item: _is_end(item[1])):
        if isinstance(entry, Between):
            start, end = value(name, entry.span.at("from")), value(name, entry.span.at("to"))
            if isinstance(start, str | bool) or isinstance(end, str | bool):
                raise entry.span.error(f"'{name}' is not a number", "List its values in [ ].")
            settings[name] = entry.value(start, end)
        else:
            settings[name] = value(name, entry)
    return settings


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
