"""What a sequence requires of each generator. A requirement is known by its meaning alone.

Keys are stored: whatever goes into one must be spelt the same in every later release, and a new
part must be left out where it has its default.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from guardband.config.sequence import SequenceFile
from guardband.instruments.datasheet import GeneratorDatasheet
from guardband.instruments.measurement import Measurement, Settings
from guardband.instruments.station import Station
from guardband.journal.identity import digest, key
from guardband.journal.labels import point_text
from guardband.journal.procedure import Procedure, Requirement
from guardband.judging.check import Check
from guardband.plan.routes import Route
from guardband.plan.stage import Item
from guardband.plan.task import Task


def method_of(
    station: Station,
    route: Route,
    settings: Mapping[str, Settings],
    measurement: Measurement,
    stated: Mapping[str, Settings],
    how: Sequence[object],
) -> str:
    """Names do not count, nor does the meter: another bench can show the same thing."""
    if route.generator is None:
        return ""
    others = [
        [station.instruments[name].datasheet.role, _plain(held)]
        for name, held in settings.items()
        if name != route.source
    ]
    meter = dict(stated.get(route.meter.name, {}))
    if "gate" in measurement.settings:  # the rest of what a meter chooses only suits the signal
        meter["gate"] = measurement.settings["gate"]
    unit = [key(route.generator.datasheet.model), settings[route.source]]
    if (sheet := route.generator_sheet) and route.output != sheet.outputs[0]:
        unit.append(route.output)
    return digest(_plain([unit, sorted(others, key=repr), measurement.quantity, meter, how]))


def _plain(value: object) -> object:
    """1 kHz and 0.001 MHz may differ in the last bit."""
    if isinstance(value, float):
        return f"{value + 0.0:.13g}"
    if isinstance(value, str | int):
        return str(value)
    if isinstance(value, Mapping):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return str(value)


def keys_for(method: str, checks: Iterable[Check]) -> tuple[str, ...]:
    return tuple(
        digest([method, check.meaning]) if method and not check.informative else ""
        for check in checks
    )


def told_apart(item: Item, seen: Counter[tuple[str, str]]) -> Item:
    """A check that a sequence makes again, as after a soak, is a requirement of its own."""

    def nth(known_as: str) -> str:
        seen[item.source, known_as] += 1
        count = seen[item.source, known_as]
        return digest([known_as, count]) if count > 1 else known_as

    keys = tuple(known_as and nth(known_as) for known_as in item.requirements)
    if keys == item.requirements:
        return item
    if not isinstance(item, Task):
        return replace(item, requirements=keys)
    planned = (replace(c, requirement=k) for c, k in zip(item.planned, keys, strict=True))
    asked = (replace(r, key=k) for r, k in zip(item.asked, filter(None, keys), strict=True))
    return replace(item, planned=tuple(planned), asked=tuple(asked))


def procedures(
    items: Iterable[Item],
    station: Station,
    title: str,
    sequence: SequenceFile,
    left_out: Mapping[str, Sequence[str]],
) -> dict[str, Procedure]:
    """By generator. `left_out` has the steps that do not apply to each."""
    asked: dict[str, list[Requirement]] = {}
    checked: set[tuple[str, str]] = set()
    for item in (item for item in items if item.source):
        own = asked.setdefault(item.source, [])
        for each in _requirements(item, station):
            own.append(each)
            if each.judged and not isinstance(item, Task):
                checked.add((item.source, item.route.output))

    def procedure(name: str) -> Procedure:
        sheet = station.instruments[name].datasheet
        several = sheet.outputs if isinstance(sheet, GeneratorDatasheet) else ()
        return Procedure(
            sheet.model,
            title,
            tuple(asked[name]),
            sequence.warm_up,
            sequence.revision.strip(),
            tuple(dict.fromkeys(left_out.get(name, ()))),
            tuple(output for output in several if several[1:] and (name, output) not in checked),
            " ".join(sequence.scope.split()),
        )

    return {name: procedure(name) for name in asked}


def _requirements(item: Item, station: Station) -> Iterator[Requirement]:
    if isinstance(item, Task):
        yield from item.asked
        return
    place = point_text(item.record(station))
    for c, known_as in zip(item.checks, item.requirements, strict=True):
        if known_as:
            yield Requirement(
                known_as, c.title, item.step, place, c.unit, c.limits, c.judged, item.early_stop
            )
