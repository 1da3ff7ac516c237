"""What a sequence requires of each generator. A requirement is known by its meaning alone.

Keys are stored: whatever goes into one must be spelt the same in every later release, and a new
part must be left out where it has its default.
"""

from collections.abc import Iterable, Mapping, Sequence

from guardband.instruments.measurement import Measurement, Settings
from guardband.instruments.station import Station
from guardband.journal.identity import digest, key
from guardband.journal.labels import point_text
from guardband.journal.procedure import Procedure, Requirement
from guardband.judging.check import Check
from guardband.plan.point import Point
from guardband.plan.routes import Route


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
    return digest(_plain([unit, sorted(others, key=repr), measurement.quantity, meter, how]))


def _plain(value: object) -> object:
    """1 kHz and 0.001 MHz may differ in the last bit."""
    if isinstance(value, Mapping):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return f"{value + 0.0:.13g}" if isinstance(value, float) else str(value)


def keys_for(method: str, checks: Iterable[Check]) -> tuple[str, ...]:
    return tuple(
        digest([method, check.meaning]) if method and not check.informative else ""
        for check in checks
    )


def procedures(
    points: Iterable[Point], station: Station, title: str, warm_up: float
) -> dict[str, Procedure]:
    """By generator."""
    asked: dict[str, dict[str, Requirement]] = {}
    for point in points:
        if point.route.source:
            own, place = asked.setdefault(point.route.source, {}), point_text(point.record(station))
            for check, known_as in zip(point.checks, point.requirements, strict=True):
                if known_as and known_as not in own:
                    own[known_as] = Requirement(
                        known_as,
                        check.title,
                        point.step,
                        place,
                        check.unit,
                        check.limits,
                        check.judged,
                    )
    return {
        name: Procedure(station.instruments[name].datasheet.model, title, (*own.values(),), warm_up)
        for name, own in asked.items()
    }
