"""The first page of a lot report. However large the lot, it stays one page: the rest follows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from guardband.acceptance.joint_plan import disagreement
from guardband.acceptance.outcome import Outcome
from guardband.journal.identity import key
from guardband.journal.run import Laboratory
from guardband.report import wording
from guardband.report.dossier import Dossier, Lot
from guardband.report.papers import method
from guardband.report.papers.remedies import finding

_MOST_FINDINGS = 7  # of up to four lines each
_MOST_CAVEATS = 4
LONGEST_FACT = 90  # characters
_LONGEST_TEXT = 190


@dataclass(frozen=True, slots=True)
class Group:
    """Units with one outcome for one reason."""

    outcome: Outcome
    serials: str
    why: str
    decision: str


def cut(text: str, longest: int = _LONGEST_TEXT) -> str:
    text = " ".join(text.split())
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def serials(units: Sequence[Dossier], longest: int = 110, marked: bool = True) -> str:
    names: list[str] = []
    for unit in units:
        name = cut(unit.serial, 30) + " (by decision)" * (marked and bool(unit.assessment.decision))
        if names and len(", ".join([*names, name])) > longest:
            return f"{', '.join(names)} and {len(units) - len(names):,} more"
        names.append(name)
    return ", ".join(names)


def room(lot: Lot, facts: Sequence[tuple[str, str]], laboratory: Laboratory) -> int:
    """How many findings fit beside all else that the page must hold."""
    letterhead = laboratory.address.count("\n") + 3 * bool(laboratory.logo)
    long_facts = sum(len(text) > 30 for _, text in facts)
    lines = 2.5 * len(caveats(lot)) + 5 * bool(lot.seal.alarm) + 1.5 * long_facts + letterhead
    return max(1, _MOST_FINDINGS - round(lines / 4))


def findings(lot: Lot, most: int) -> tuple[list[Group], int]:
    """Of each unit that was not simply accepted, and how many units find no room.

    Acceptances by decision come first: they are what the one who signs answers for.
    """
    groups: dict[tuple[Outcome, str, str], list[Dossier]] = {}
    for outcome in ("accepted", "undecided", "rejected"):
        for unit in lot.units:
            if unit.outcome == outcome and (unit.assessment.decision or outcome != "accepted"):
                why = " ".join(map(finding, unit.assessment.reasons))
                groups.setdefault((unit.outcome, why, _decision(unit)), []).append(unit)
    listed = [
        Group(outcome, serials(units, 45, marked=False), cut(why, 130 if by else 190), cut(by, 130))
        for (outcome, why, by), units in list(groups.items())[:most]
    ]
    return listed, sum(map(len, list(groups.values())[most:]))


def extents(lot: Lot) -> dict[str, list[str]]:
    """By the model's key: what its plan leaves out, for any of its units."""
    found: dict[str, dict[str, None]] = {}
    for unit in lot.units:
        found.setdefault(key(unit.model), {}).update(dict.fromkeys(method.extent(unit)))
    return {model: list(lines) for model, lines in found.items()}


def caveats(lot: Lot) -> list[str]:
    found = [cut(each) for each in _caveats(lot) if each]
    if len(found) > _MOST_CAVEATS:
        found[_MOST_CAVEATS - 1 :] = ["More remarks are on the following pages."]
    return found


def _decision(unit: Dossier) -> str:
    decision = unit.assessment.decision
    if decision is None:
        return ""
    waived = decision.grounds.waived if decision.grounds else ()
    waiving = f", waiving {wording.list_text(waived)}" if waived else ""
    return f"Decided by {decision.by}{waiving}: {decision.reason}"


def _caveats(lot: Lot) -> Iterator[str]:
    if left_on := sum(bool(wording.outputs_left_on(run)) for run in lot.runs.values()):
        yield f"An output may still be on after {wording.count_text(left_on, 'run')}."
    for plans in lot.plans.values():
        yield disagreement(plans)
        if plans[1:] and (plan := plans[-1]).by:
            yield f"The plan for the {plan.procedure.model} was changed by {plan.by}: {plan.reason}"
    if aside := [u for u in lot.units if len(u.record.counted) < len(u.record.inspections)]:
        yield f"Inspections were set aside for {serials(aside, marked=False)}."
    if changed := [unit for unit in lot.units if unit.change_of_rules]:
        yield f"An earlier guardband gave another outcome for {serials(changed, marked=False)}."
    if lot.unnamed:
        yield f"Not counted: {wording.count_text(len(lot.unnamed), 'inspection')} without a serial."
    if lot.sizes[1:]:
        yield f"The lot's size was recorded as {', then '.join(map(str, lot.sizes))}."
    models = {key(unit.model): unit.model for unit in lot.units}
    for model, lines in extents(lot).items():
        if lines:
            yield f"{models[model]}: {' '.join(reversed(lines))}"
