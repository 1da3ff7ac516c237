"""A step's `sweep`, expanded: every combination of its axes, outermost first."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from guardband.config.document import Section
from guardband.config.expansion import too_many
from guardband.config.sequence import MAX_POINTS, Span
from guardband.errors import suggest
from guardband.instruments.station import Station

OUTPUT = "output"


@dataclass(frozen=True, slots=True)
class Between:
    """A place on a span. Its ends may be `min` and `max`, which differ between generators."""

    span: Section
    index: int
    points: int
    log: bool

    def value(self, start: float, end: float) -> float:
        if self.log and min(start, end) <= 0:
            raise self.span.error("a log sweep needs ends above zero", "Use spacing: linear.")
        if self.index in (0, self.points - 1):
            return end if self.index else start
        share = self.index / (self.points - 1)
        exact = start * (end / start) ** share if self.log else start + (end - start) * share
        return float(f"{exact:.12g}")  # 1000, not 999.9999999999998


Entry = Section | Between
"""A value as the file gives it, not yet typed: that takes a data sheet."""


def combinations(
    sweep: Section, station: Station, room: int, outputs: bool = False
) -> Iterator[dict[str, Entry]]:
    """`room` is how many more points the sequence may have.

    With `outputs`, a sweep that names none takes each generator's in turn.
    """
    axes = {name: _axis(name, sweep.at(name), station) for name in sweep.data or ()}
    several = outputs and any(generator.names_outputs for generator in station.generators)
    if several and not picks_output(OUTPUT, station):
        raise sweep.error("a driver's setting 'output' hides the axis of that name", "Rename it.")
    if several and OUTPUT not in axes:
        listed = list(axes.items())
        place = list(axes).index("generator") + 1 if "generator" in axes else 0
        listed.insert(place, (OUTPUT, _outputs(sweep.at(OUTPUT), station)))
        axes = dict(listed)
    if math.prod(map(len, axes.values())) > room:
        raise too_many(sweep)
    for values in itertools.product(*axes.values()):
        yield dict(zip(axes, values, strict=True))


def picks_output(name: str, station: Station) -> bool:
    """A driver's own setting of that name comes first."""
    return name == OUTPUT and not any(OUTPUT in g.datasheet.settings for g in station.generators)


def names_all(section: Section) -> bool:
    return section.data is None or [str(e.data).lower() for e in section.listed()] == ["all"]


def _axis(name: str, section: Section, station: Station) -> list[Entry]:
    if section.data in (None, []):
        raise section.error(f"the axis '{name}' has no values", "List them in [ ].")
    if picks_output(name, station):
        return _outputs(section, station)
    if name in station.roles:
        return list(_instruments(name, section, station))
    if not isinstance(section.data, dict):
        return list(section.listed())
    span = section.parse(Span)
    if span.points > MAX_POINTS:
        raise too_many(section)
    return [Between(section, i, span.points, span.spacing == "log") for i in range(span.points)]


def _instruments(role: str, section: Section, station: Station) -> list[Section]:
    names = [name for name, i in station.instruments.items() if i.datasheet.role == role]
    if not names:
        raise section.error(f"the station '{station.name}' has no {role}")
    return _picked(role, names, section)


def _outputs(section: Section, station: Station) -> list[Entry]:
    wired = sorted({output for generator in station.generators for output in generator.outputs})
    return list(_picked("wired output", wired, section))


def _picked(role: str, names: list[str], section: Section) -> list[Section]:
    entries = section.listed()
    if names_all(section):
        return [Section.from_data(name, section.file) for name in names]
    for index, entry in enumerate(entries):
        if entry.data not in names:
            raise entry.error(
                f"the station has no {role} '{entry.data}'",
                suggest(str(entry.data), [*names, "all"]),
            )
        if entry.data in (earlier.data for earlier in entries[:index]):
            raise entry.error(f"'{entry.data}' is listed twice", "To repeat, use 'repeat'.")
    return entries
