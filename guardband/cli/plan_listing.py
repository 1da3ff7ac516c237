"""What `check` lists: every point and task in the order of the run."""

from collections.abc import Iterator
from typing import Any

from guardband.cli.printing import print_table, say
from guardband.config.quantity import format_duration
from guardband.journal.labels import list_text, point_text
from guardband.plan.plan import Plan
from guardband.plan.stage import Item
from guardband.plan.task import Task
from guardband.report.exports.export import settings_json

_MOST_ROWS = 100


def _listed(plan: Plan, rounds: list[int]) -> list[tuple[Item, int]]:
    pairs = zip(plan.stages, rounds, strict=True)
    every = ((item, count) for stage, count in pairs for item in stage.items)
    return [(item, n) for item, n in every if not (isinstance(item, Task) and item.follows)]


def items_json(plan: Plan, rounds: list[int]) -> list[dict[str, Any]]:
    def entry(item: Item, count: int) -> dict[str, Any]:
        planned, task = item.record(plan.station), item if isinstance(item, Task) else None
        return {
            "step": item.step,
            "kind": task.kind if task else "measure",
            **({"text": task.text} if task else {}),
            "point": {} if task and task.shared else settings_json(item.axes),
            "meter": planned.meter,
            "quantity": planned.quantity,
            "reading_count": planned.readings * planned.blocks,
            "rounds": count,
            "duration": item.duration,
            "expected_duration": item.expected,
            "evaluators": [check.evaluator for check in item.planned],
        }

    return [entry(item, count) for item, count in _listed(plan, rounds)]


def print_items(plan: Plan, rounds: list[int]) -> None:
    def row(item: Item, count: int) -> tuple[str, ...]:
        if isinstance(item, Task):
            who = "all" if item.shared and item.source else item.source
            what = who, item.text, "operator" if item.needs_operator else "", ""
        else:
            told, place = item.conditions, point_text(item.record(plan.station))
            size = f"{'≤' * item.early_stop}{told.blocks} x {told.readings}"
            what = item.source, place, str(item.route.plug), size
        time = format_duration(item.duration) if item.duration else ""
        checks = ", ".join(check.evaluator for check in item.planned)
        return item.step, *what, time, str(count) if count > 1 else "", checks

    listed = _listed(plan, rounds)
    print_table(
        ("Step", "Generator", "Point", "Input", "Readings", "Time", "Rounds", "Checks"),
        (row(*each) for each in listed[:_MOST_ROWS]),
    )
    if len(listed) > _MOST_ROWS:
        say(f"... and {len(listed) - _MOST_ROWS:,} more; --json lists them all.")


def procedure_lines(plan: Plan) -> Iterator[str]:
    if scope := " ".join(plan.sequence.scope.split()):
        yield scope
    for asked in dict.fromkeys(plan.procedures[name] for name in plan.generators):
        left_out = f" Left out for it: {list_text(asked.left_out)}." if asked.left_out else ""
        yield f"The {asked.model}'s requirements: fingerprint {asked.fingerprint}.{left_out}"
