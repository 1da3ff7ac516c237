"""The conditions that data sheets state, and the departures where the bench does not meet them."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date

from guardband.errors import Notice, departure
from guardband.instruments.station import StationInstrument
from guardband.journal.procedure import not_warm
from guardband.plan.point import Point


def departures(
    point: Point, today: date, temperature: float | None, on_for: Callable[[str], float]
) -> Iterator[Notice]:
    """`on_for` gives the seconds that an instrument is known to have been on for."""
    route = point.route
    for instrument in route.instruments:
        sheet, is_unit = instrument.datasheet, instrument is route.generator
        if on_for(instrument.name) + 1e-3 < sheet.warm_up:
            yield not_warm(f"The {sheet.model}'s warm-up", sheet.warm_up, is_unit)
    yield from ambient(point, temperature)
    yield from overdue(route.instruments, today)
    if route.generator is not None:
        yield from route.generator.setup.departures(point.measurement.quantity)


def ambient(point: Point, temperature: float | None) -> Iterator[Notice]:
    if temperature is None:
        return
    for instrument in point.route.instruments:
        sheet = instrument.datasheet
        if sheet.ambient:
            low, high = sheet.ambient
            if not low <= temperature <= high:
                yield departure(
                    "ambient",
                    f"The room was at {temperature:g} °C, and the {sheet.model}'s figures hold "
                    f"from {low:g} to {high:g} °C.",
                    "Measure within that range.",
                    voids_limits=instrument is point.route.generator,
                )


def overdue(instruments: Iterable[StationInstrument], today: date) -> list[Notice]:
    """A generator's own calibration does not matter here: it is what is being judged."""
    dues = ((i.name, i.setup.due()) for i in instruments if not i.is_generator)
    return [
        departure("overdue", f"The calibration of {name} ran out on {due}.", "Have it calibrated.")
        for name, due in dues
        if due is not None and due < today
    ]
