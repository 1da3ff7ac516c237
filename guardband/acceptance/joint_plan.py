"""The plan of a lot that several benches inspected, each under a plan of its own."""

from collections.abc import Sequence
from dataclasses import replace

from guardband.acceptance.plans import by_model
from guardband.journal.labels import list_text
from guardband.journal.procedure import InspectionPlan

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
    (both,) = by_model(procedures).values()
    both = replace(both, warm_up=max(procedure.warm_up for procedure in procedures), revision="")
    both = next((each for each in procedures if each.fingerprint == both.fingerprint), both)
    reason = (
        f"{_DIFFER}: {list_text([procedure.name for procedure in procedures])}. "
        "A unit must meet them all, until 'guardband plan --use' on each bench makes them agree."
    )
    return [*replaced, *in_force, InspectionPlan(both, in_force[-1].time, reason=reason)]


def disagreement(plans: Sequence[InspectionPlan]) -> str:
    """What must be said beside the outcomes, if the plan in force is a joint one."""
    return plans[-1].reason if plans and not (plans[-1].run or plans[-1].by) else ""
