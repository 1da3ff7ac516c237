"""What an inspector had best do next about a unit."""

from typing import Literal

from guardband.acceptance.standing import State
from guardband.report.dossier import Dossier

_ELSEWHERE = "failed_elsewhere"


def next_step(
    unit: Dossier, measured_here: set[str], hindered: bool
) -> tuple[str, Literal["inspect", ""]]:
    """Another inspection would measure the requirements of these keys.

    If it is `hindered`, it is known beforehand that it would not accept the unit.
    """
    assessment = unit.assessment
    states = {each.state for each in assessment.open}
    beyond = [s for s in assessment.open if s.requirement.key not in measured_here]
    if assessment.bars:
        return "Until that is put right, it cannot be accepted.", ""
    if State.ERROR in states:
        return (
            "Check the cables and inspect it again, or reject it as faulty.",
            "inspect",
        )
    if any(not each.acceptable for each in beyond):
        return f"This sequence cannot complete it. Inspect it with {unit.record.plan.name}.", ""
    if hindered and assessment.codes:
        otherwise = ", or accept it with a waiver" * assessment.acceptable
        return f"A repeat would end the same. Leave it open until that is put right{otherwise}.", ""
    if states & {State.DOUBT, State.VOID_FAILURE}:
        return "Remove the cause and inspect it again.", "inspect"
    if State.STOPPED_EARLY in states:
        return "Inspect it again without stopping early.", ""
    if not assessment.acceptable:
        return "Inspect it again, to the end.", "inspect"
    if State.CONFLICT in states or _ELSEWHERE in assessment.codes:
        return "Another pass will not undo that. Decide, or have a faulty inspection set aside.", ""
    if assessment.codes:
        return "Put that right and inspect it again, or accept it with a waiver.", ""
    return "A repeat on this bench will hardly settle it. Decide, and say why.", ""


def before_repeat(unit: Dossier) -> str:
    """Of a unit that is accepted or rejected already."""
    if unit.assessment.measured != "rejected":
        return ""
    return (
        "If it passes now, the failure still stands against it. "
        f"If that inspection was faulty, put that on record: guardband set-aside {unit.main.run}"
    )
