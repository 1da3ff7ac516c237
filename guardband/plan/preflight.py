"""What can be said of a plan before the night is spent on it."""

import math

from guardband.errors import Notice
from guardband.journal.labels import place_text
from guardband.plan import conditions
from guardband.plan.plan import Plan


def operator_tasks(plan: Plan) -> list[str]:
    routes = dict.fromkeys(point.route for point in plan.points)
    by_hand = (r.source for r in routes if r.generator and r.generator.manual)
    shared = (route.plug for route in routes if plan.station.shares(route.plug))
    return [
        *(f"set {name} by hand" for name in dict.fromkeys(by_hand)),
        *(f"move the cable at {port}" for port in dict.fromkeys(shared)),
    ]


def overdue(plan: Plan) -> list[Notice]:
    return conditions.overdue(plan.instruments, plan.today)


def not_checked(plan: Plan) -> list[Notice]:
    """What its instruments give a run no means to make sure of."""
    return list(dict.fromkeys(n for i in plan.instruments for n in i.datasheet.not_checked()))


def foreseen(plan: Plan, temperature: float | None, warm_for: float) -> list[Notice]:
    """The doubts and departures that results will have, whatever is measured."""
    found: dict[Notice, None] = {}
    on_for = max(warm_for, plan.sequence.warm_up)
    for point in plan.points:
        if any(point.requirements):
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
            if notice := check.forecast(point.conditions):
                first, count = places.get(notice) or (
                    f"{check.title} ({place_text(point.record(plan.station))}",
                    0,
                )
                places[notice] = first, count + 1
    notices = [
        Notice(n.code, f"{first}{f' and {count - 1} more' if count > 1 else ''}): {n.message}")
        for n, (first, count) in places.items()
    ]
    if not any(check.judged for point in plan.points for check in point.checks):
        notices.append(Notice("nothing_judged", "No check has limits, so nothing can pass."))
    unused = [g.name for g in plan.station.generators if g.name not in plan.generators]
    if unused and plan.whole:
        notices.append(Notice("not_inspected", f"No step measures {', '.join(unused)}."))
    return notices
