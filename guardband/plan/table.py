"""A step's `points`: a table whose rows have settings, and may have limits of their own."""

from typing import NamedTuple

from guardband.config.complaints import unknown_key
from guardband.config.document import Section
from guardband.errors import suggest
from guardband.instruments.station import Station
from guardband.plan.sweep import OUTPUT, Entry, picks_output

_LIMITS = "limits"


class Row(NamedTuple):
    section: Section
    settings: dict[str, Entry]
    checks: list[Section]


def read_checks(step: Section) -> list[Section]:
    evaluate = step.at("evaluate")
    return [] if evaluate.data is None else evaluate.listed()


def read_rows(step: Section, station: Station) -> list[Row]:
    """A step without a table has one empty row."""
    checks = read_checks(step)
    if step.at("points").data is None:
        return [Row(step, {}, checks)]
    valid = {
        _LIMITS,
        *(name for i in station.instruments.values() for name in i.datasheet.settings),
    }
    picking = station.roles | ({OUTPUT} if picks_output(OUTPUT, station) else set())
    swept, rows = step.at("sweep").data or (), []
    for row in step.at("points").listed():
        settings: dict[str, Entry] = {}
        for key in row.data:
            entry = row.at(key)
            if key in picking:
                raise entry.error(f"a row cannot pick the {key}", "Put it under 'sweep'.")
            if key in swept:
                raise entry.error(f"'{key}' is both swept and in the table", "Keep one.")
            if key not in valid and "." not in key:
                with entry.blame():
                    raise unknown_key(key, valid)
            if key != _LIMITS:
                settings[key] = entry
        own = _with_limits(checks, row.at(_LIMITS)) if _LIMITS in row.data else checks
        rows.append(Row(row, settings, own))
    return rows


def _with_limits(checks: list[Section], limits: Section) -> list[Section]:
    """They are for the only check, or the only one without limits; or they name evaluators."""
    names = [check.at("use").data for check in checks]
    if not all(isinstance(name, str) for name in names):
        return checks  # to be refused as they are
    if not checks:
        raise limits.error("these limits have no check", "Add 'evaluate' to the step.")
    if isinstance(limits.data, dict) and any(name in limits.data for name in names):
        for name in limits.data:
            if names.count(name) != 1:
                raise limits.at(name).error(
                    f"'{name}' is not the name of one check of this step", suggest(name, names)
                )
        given = {name: limits.at(name) for name in limits.data}
        pairs = zip(names, checks, strict=True)
        return [check.put(_LIMITS, given[n]) if n in given else check for n, check in pairs]
    lacking = [check for check in checks if _LIMITS not in check.data] or checks
    if len(lacking) > 1:
        raise limits.error(
            "these limits could be for more than one check",
            f"Name it: limits: {{{names[0]}: ...}}.",
        )
    return [check.put(_LIMITS, limits) if check is lacking[0] else check for check in checks]
