"""A lot's plan for a model, and how a sequence measures up to it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from guardband.acceptance.reasons import reasons
from guardband.acceptance.standing import Standing, State
from guardband.journal.identity import key
from guardband.journal.procedure import Procedure, not_warm


def by_model(procedures: Iterable[Procedure]) -> dict[str, Procedure]:
    """Whatever a sequence asks of one generator, it asks of its model."""
    merged: dict[str, Procedure] = {}
    for procedure in procedures:
        first = merged.setdefault(key(procedure.model), procedure)
        asked = {each.key: each for each in first.requirements}
        for each in procedure.requirements:
            if asked.setdefault(each.key, each).early_stop:
                asked[each.key] = each  # all blocks are the stricter demand
        left_out = tuple(o for o in first.outputs_left_out if o in procedure.outputs_left_out)
        merged[key(procedure.model)] = replace(
            first, requirements=tuple(asked.values()), outputs_left_out=left_out
        )
    return merged


def shortfalls(
    plan: Procedure, procedure: Procedure, selected: Collection[str], warm_for: float
) -> Iterator[str]:
    """Why a run of these requirements of `procedure` will not meet the plan by itself."""
    offered = {each.key: each for each in procedure.requirements if each.key in selected}
    lacking = [
        Standing(asked, State.STOPPED_EARLY if asked.key in offered else State.NOT_MEASURED)
        for asked in plan.requirements
        if asked.key not in offered or offered[asked.key].early_stop > asked.early_stop
    ]
    yield from reasons(lacking)
    if max(warm_for, procedure.warm_up) < plan.warm_up:
        yield not_warm("The plan's warm-up", plan.warm_up, of_unit=False).message
