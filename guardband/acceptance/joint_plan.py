"""The plan of a lot that several benches inspected, each under a plan of its own."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from guardband.journal.labels import list_text
from guardband.journal.procedure import InspectionPlan, Requirement

_DIFFER = "The benches held this lot to different plans"


def joined(benches: Sequence[Sequence[InspectionPlan]]) -> list[InspectionPlan]:
    """From each bench's plans for one model, oldest first. The last that it gives is in force."""
    in_force = sorted((plans[-1] for plans in benches), key=lambda plan: plan.time)
    differing = {plan.procedure.fingerprint: plan for plan in reversed(in_force)}
    replaced = sorted((plan for plans in benches for plan in plans[:-1]), key=lambda p: p.time)
    if len(differing) == 1:
        signed = [plan for plan in in_force if plan.by]
        return [*replaced, *(signed or in_force[:1])]
    procedures = [plan.procedure for plan in reversed(differing.values())]
    asked: dict[str, Requirement] = {}
    for each in (each for procedure in procedures for each in procedure.requirements):
        if each.key not in asked or not each.early_stop:
            asked[each.key] = each
    places: dict[object, list[Requirement]] = {}
    for each in asked.values():
        places.setdefault(_place(each), []).append(each)
    own = [{each.key for each in procedure.requirements} for procedure in procedures]
    kept = tuple(
        each
        for each in asked.values()
        if not any(
            _outdoes(other, each) and not any({other.key, each.key} <= keys for keys in own)
            for other in places[_place(each)]
        )
    )
    warm_up = max(procedure.warm_up for procedure in procedures)
    both = replace(procedures[0], requirements=kept, warm_up=warm_up, revision="")
    both = next((each for each in procedures if each.fingerprint == both.fingerprint), both)
    reason = (
        f"{_DIFFER}: {list_text([procedure.name for procedure in procedures])}. "
        "A unit must meet them all, until 'guardband plan --use' on each bench makes them agree."
    )
    return [*replaced, *in_force, InspectionPlan(both, in_force[-1].time, reason=reason)]


def disagreement(plans: Sequence[InspectionPlan]) -> str:
    """What must be said beside the outcomes, if the plan in force is a joint one."""
    return plans[-1].reason if plans and not (plans[-1].run or plans[-1].by) else ""


def _place(requirement: Requirement) -> object:
    return requirement.step, requirement.title, requirement.point, requirement.unit


def _outdoes(strict: Requirement, loose: Requirement) -> bool:
    """The same check at the same point, within narrower limits."""
    if strict.limits is None or loose.limits is None or strict.early_stop > loose.early_stop:
        return False
    (low, high), (lower, higher) = (
        (-inf if limits.min is None else limits.min, inf if limits.max is None else limits.max)
        for limits in (strict.limits, loose.limits)
    )
    return lower <= low and high <= higher and (low, high) != (lower, higher)
