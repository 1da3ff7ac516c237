"""A lot and its plan as JSON documents. A published key stays for good."""

from pathlib import Path

from guardband.acceptance.standing import Standing
from guardband.journal.codec import damaged
from guardband.journal.journal import Journal
from guardband.journal.procedure import InspectionPlan, Requirement
from guardband.journal.run import UnitSummary
from guardband.report.dossier import Dossier, Lot
from guardband.report.exports.export import (
    FORMAT,
    Json,
    amendment_json,
    limits_json,
    seal_json,
    unit_json,
)
from guardband.report.papers.redaction import Redact, unchanged
from guardband.report.wording import iso_time


def lot_json(journal: Journal, lot: Lot, report: Path, redact: Redact = unchanged) -> Json:
    summaries = {(unit.run, unit.instrument): unit for unit in redact(journal.units(lot=lot.name))}
    if any((i.run, i.instrument) not in summaries for u in lot.units for i in u.record.inspections):
        raise damaged()
    lot = redact(lot)
    return {
        "format": FORMAT,
        "lot": lot.name,
        "simulated": lot.simulated,
        "report": str(report),
        **{str(outcome): count for outcome, count in lot.tally.items()},
        "lot_size": lot.size,
        "not_inspected": lot.not_inspected,
        "complete": lot.complete,
        "summary": lot.summary,
        "received": lot.received or None,
        "condition": lot.condition or None,
        "seal": seal_json(lot.seal),
        "plan": plan_json(lot),
        "units": [_unit(unit, summaries) for unit in lot.units],
        "without_serial": [unit_json(unit) for unit in summaries.values() if not unit.serial],
    }


def plan_json(lot: Lot) -> list[Json]:
    return [plans_json(plans) for plans in lot.plans.values()]


def plans_json(plans: list[InspectionPlan]) -> Json:
    """For one model, the plan in force with those that it replaced."""
    return {
        **_plan(plans[-1]),
        "requirements": [_requirement(each) for each in plans[-1].procedure.requirements],
        "earlier": [_plan(plan) for plan in plans[:-1]],
    }


def _plan(plan: InspectionPlan) -> Json:
    procedure = plan.procedure
    return {
        "model": procedure.model,
        "title": procedure.title,
        "revision": procedure.revision or None,
        "fingerprint": procedure.fingerprint,
        "warm_up": procedure.warm_up,
        "time": iso_time(plan.time),
        "run": plan.run or None,
        "by": plan.by or None,
        "reason": plan.reason or None,
    }


def _unit(unit: Dossier, summaries: dict[tuple[str, str], UnitSummary]) -> Json:
    others = (each for each in reversed(unit.record.inspections) if each is not unit.main)
    return {
        **outcome_json(unit),
        "counts": unit_json(summaries[unit.main.run, unit.main.instrument]),
        "others": [unit_json(summaries[each.run, each.instrument]) for each in others],
    }


def outcome_json(unit: Dossier) -> Json:
    assessment, decision = unit.assessment, unit.assessment.decision
    waived = decision.grounds.waived if decision and decision.grounds else ()
    return {
        "serial": unit.serial,
        "model": unit.model,
        "outcome": unit.outcome,
        "reasons": assessment.reasons,
        "decision": decision and amendment_json(decision),
        "requirements": [_standing(each) for each in assessment.standings],
        "departures": [
            {"code": n.code, "kind": n.kind, "message": n.message, "waived": n.code in waived}
            for n in assessment.notices
        ],
        "change_of_rules": unit.change_of_rules or None,
        "amendments": [amendment_json(amendment) for amendment in unit.amendments],
        "seal": seal_json(unit.record.seal),
    }


def _standing(standing: Standing) -> Json:
    return {
        **_requirement(standing.requirement),
        "in_plan": standing.in_plan,
        "state": standing.state.value,
        "run": standing.rests_on and standing.rests_on.run,
        "against": [evidence.run for evidence in standing.against],
    }


def _requirement(requirement: Requirement) -> Json:
    return {
        "key": requirement.key,
        "step": requirement.step,
        "title": requirement.title,
        "point": requirement.point,
        "unit": requirement.unit,
        "limits": limits_json(requirement.limits),
    }
