"""What can be said of a plan before the night is spent on it."""

from guardband.errors import Notice
from guardband.journal.labels import place_text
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
    """A generator's own calibration does not matter here: it is what is being judged."""
    dues = ((i.name, i.setup.due()) for i in plan.instruments if not i.is_generator)
    return [
        Notice("overdue", f"The calibration of {name} ran out on {due}.")
        for name, due in dues
        if due is not None and due < plan.today
    ]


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
