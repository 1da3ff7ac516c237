"""Setting and changing a lot's plan, and saying beforehand that a run will not meet it."""

import time
from collections.abc import Iterator

from guardband.acceptance.plans import by_model, shortfalls
from guardband.errors import InputError
from guardband.journal.database import FILE_NAME
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.labels import notice_text
from guardband.journal.procedure import InspectionPlan, Procedure
from guardband.plan import preflight
from guardband.plan.plan import Plan
from guardband.report.dossier import Dossiers
from guardband.workflow.amendments import require_signed
from guardband.workflow.documents import refresh
from guardband.workflow.options import Options


def set_by_first_run(journal: Journal, lot: str, plan: Plan, run: str) -> None:
    """For each model that the lot has no plan for. A selection sets it in full."""
    measured = {key(plan.procedures[name].model) for name in plan.generators}
    if not measured <= journal.plans(lot).keys():
        with journal.adding():
            stored, implied = journal.plans(lot), Dossiers(journal).lot(lot).plans
            for model, asked in by_model(plan.procedures.values()).items():
                if model in measured and model not in stored:
                    first = implied.get(model, [InspectionPlan(asked, time.time(), run)])[0]
                    journal.add_plan(lot, first)


def change(journal: Journal, lot: str, plan: Plan, by: str, reason: str) -> None:
    require_signed(by, reason)
    asked = by_model(plan.procedures.values())
    if not key(lot):
        raise InputError("the lot's number is empty")
    for procedure in asked.values():
        if not any(requirement.judged for requirement in procedure.requirements):
            raise InputError(f"this sequence has no check with limits for the {procedure.model}")
    if not asked:
        raise InputError("this sequence measures no generator")
    with journal.adding():
        stored, before = journal.plans(lot), Dossiers(journal).lot(lot)
        for model, procedure in asked.items():
            for implied in before.plans.get(model, []) if model not in stored else ():
                journal.add_plan(lot, implied)
            journal.add_plan(lot, InspectionPlan(procedure, time.time(), "", by, reason))
    refresh(journal, [unit.main for unit in before.units])


def cannot_accept(
    journal: Journal | None, plan: Plan, options: Options, now: float
) -> Iterator[str]:
    """Why this run will not accept a unit by itself, whatever it measures."""
    lot, temperature = options.inspection.lot, options.inspection.temperature
    warm_for = (options.start_at or now) - (options.warm_since or now)
    stored = journal.plans(lot) if journal else {}
    asked = by_model(plan.procedures.values()) | {m: p[-1].procedure for m, p in stored.items()}
    concerned: dict[str, list[str]] = {}
    for name in plan.generators:
        own = plan.procedures[name]
        required = asked[key(own.model)]
        selected = {k for item in plan.items if item.source == name for k in item.requirements}
        if lacking := " ".join(shortfalls(required, own, selected, warm_for)):
            why = f"it falls short of the lot's plan, {required.name}. {lacking}"
            if required.fingerprint != own.fingerprint and key(own.model) in stored:
                otherwise = f"change the plan: guardband plan {lot} --use ..."
                why += f" {_as_planned(plan, required)}, or {otherwise}"
            concerned.setdefault(why, []).append(name)
        elif not any(requirement.judged for requirement in required.requirements):
            concerned.setdefault("no check has limits.", []).append(name)
    for why, names in concerned.items():
        yield f"This run alone cannot accept {', '.join(names)}: {why}"
    if alarm := journal and journal.seal(plan_of=lot).alarm:
        yield f"This run cannot accept a unit. {alarm}"
    for notice in preflight.foreseen(plan, temperature, warm_for):
        yield f"This run cannot accept a unit. {notice_text(notice)}"


def _as_planned(plan: Plan, required: Procedure) -> str:
    if plan.variant.early_stop and not all(each.early_stop for each in required.requirements):
        return "Use that sequence without --early-stop"
    same_file = plan.sequence.parameters and plan.title == required.title
    return "Use that sequence with the same --param values" if same_file else "Use that sequence"


def obstacles_ahead(plan: Plan, options: Options) -> list[str]:
    """The same before any run, when there may be no journal yet."""
    if not (options.out / FILE_NAME).is_file():
        return list(cannot_accept(None, plan, options, time.time()))
    with Journal(options.out) as journal:
        return list(cannot_accept(journal, plan, options, time.time()))
