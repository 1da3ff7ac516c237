"""What can be said of a plan before the night is spent on it."""

import math
from collections.abc import Collection, Iterable

from guardband.config.quantity import format_duration
from guardband.errors import Notice
from guardband.journal.labels import list_text, place_text
from guardband.judging.check import NO_LIMITS
from guardband.plan import conditions
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.plan.stage import Item
from guardband.plan.task import Task

_FAR_LONGER = 10  # times a sensor's interval
_ROOM_HOLDS = 300.0  # seconds in which a room changes little


def operator_tasks(plan: Plan, items: Iterable[Item] | None = None) -> list[str]:
    """What these items, by default all, need a person for."""
    items = list(plan.items if items is None else items)
    routes = dict.fromkeys(item.route for item in items if isinstance(item, Point))
    by_hand = (r.source for r in routes if r.generator and r.generator.manual)
    shared = (route.plug for route in routes if plan.station.shares(route.plug))
    asking = [*dict.fromkeys(i.step for i in items if isinstance(i, Task) and i.needs_operator)]
    named = list_text([*(f"'{step}'" for step in asking[:5]), *["others"] * bool(asking[5:])])
    return [
        *([f"carry out {named}"] if asking else []),
        *(f"set {name} by hand" for name in dict.fromkeys(by_hand)),
        *(f"move the cable at {port}" for port in dict.fromkeys(shared)),
    ]


def tasks_after_opening(plan: Plan, done: Collection[int] = ()) -> list[str]:
    """Those that keep the operator from going home. `done` has the indexes of finished items."""
    left = (i for s in plan.stages for i in s.items if s.repeat or i.index not in done)
    return operator_tasks(plan, (item for item in left if not item.opens))


def overdue(plan: Plan) -> list[Notice]:
    return conditions.overdue(plan.instruments, plan.today)


def not_checked(plan: Plan) -> list[Notice]:
    """What its instruments give a run no means to make sure of."""
    return list(dict.fromkeys(n for i in plan.instruments for n in i.datasheet.not_checked()))


def foreseen(plan: Plan, temperature: float | None, warm_for: float) -> list[Notice]:
    """The doubts and departures that results will have, whatever is measured."""
    found: dict[Notice, None] = {}
    on_for = max(warm_for, plan.sequence.warm_up)
    if any(sensor.is_temperature for sensor in plan.station.ambient):
        temperature = None  # the sensor's word counts
    for point in plan.items:
        if isinstance(point, Task):
            found |= dict.fromkeys(NO_LIMITS for each in point.asked if not each.judged)
        elif any(point.requirements):
            since = dict.fromkeys(point.instruments, on_for)
            if all(check.evaluator.needs_cold_start() for check in point.checks):
                since = dict.fromkeys(since, math.inf)
            met = conditions.departures(point, plan.today, temperature, since.__getitem__)
            found |= dict.fromkeys(met)
            found |= dict.fromkeys(n for c in point.checks for n in c.foreseen(point.conditions))
        on_for += point.duration
    return list(found)


def forecasts(plan: Plan) -> list[Notice]:
    """Each different warning once, with the first place that it concerns."""
    places: dict[Notice, tuple[str, int]] = {}
    for point in plan.points:
        for check in point.checks:
            found = check.forecast(point.conditions), *check.shortfalls(point.conditions)
            for notice in filter(None, found):
                first, count = places.get(notice) or (
                    f"{check.title} ({place_text(point.record(plan.station))}",
                    0,
                )
                places[notice] = first, count + 1
    notices = [
        Notice(n.code, f"{first}{f' and {count - 1} more' if count > 1 else ''}): {n.message}")
        for n, (first, count) in places.items()
    ]
    if not any(any(item.judged) for item in plan.items):
        notices.append(Notice("nothing_judged", "No check has limits, so nothing can pass."))
    if plan.sequence.early_stop and not any(point.early_stop for point in plan.points):
        why = "that takes three blocks or more, and checks that need only their mean"
        notices.append(Notice("no_early_stop", f"No point can stop early: {why}."))
    unused = [g.name for g in plan.station.generators if g.name not in plan.generators]
    if unused and plan.whole:
        notices.append(Notice("not_inspected", f"No step measures {', '.join(unused)}."))
    return notices + _room_unwatched(plan)


def _room_unwatched(plan: Plan) -> list[Notice]:
    """A sensor is not read within a block, as that would put dead time between its readings."""
    if not (plan.station.ambient and plan.points):
        return []
    every = min(sensor.every for sensor in plan.station.ambient)
    block, step = max((p.conditions.readings * p.measurement.duration, p.step) for p in plan.points)
    if block <= max(_FAR_LONGER * every, _ROOM_HOLDS):
        return []
    return [
        Notice(
            "room_unwatched",
            f"The room is read only between blocks, and a block of '{step}' takes "
            f"{format_duration(block)}, where the station asks for a reading every "
            f"{format_duration(every)}. Take more blocks of fewer readings to watch it closer.",
        )
    ]
