"""Results, points and runs in words, the same in the terminal, in pages and in pytest."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from itertools import starmap

from guardband.acceptance.evidence import UnitInspection
from guardband.acceptance.outcome import Outcome
from guardband.config.quantity import format_duration
from guardband.journal.labels import list_text as list_text
from guardband.journal.labels import notice_text as notice_text
from guardband.journal.labels import outputs_left_on as outputs_left_on
from guardband.journal.labels import place_text as place_text
from guardband.journal.labels import point_text as point_text
from guardband.journal.labels import setting_text
from guardband.journal.labels import time_text as time_text
from guardband.journal.procedure import InspectionPlan, Requirement
from guardband.journal.result import Result
from guardband.journal.run import (
    Amendment,
    Applied,
    PlannedPoint,
    Point,
    Run,
    Status,
    UnitSummary,
    Value,
)
from guardband.verdict import Verdict

STATUS: dict[Status, str] = {
    "running": "still running",
    "finished": "finished",
    "stopped": "stopped by its sequence",
    "interrupted": "interrupted",
    "not_started": "not started",
    "died": "died",
}

_INCOMPLETE: dict[Status, str] = {
    "running": "the run is still going",
    "stopped": "the run was stopped by its sequence",
    "interrupted": "the run was interrupted",
    "not_started": "the run could not start",
    "died": "the run died",
}

_COUNTED = {
    Verdict.ERROR: "in error",
    Verdict.FAIL: "failed",
    Verdict.INCONCLUSIVE: "inconclusive",
    Verdict.PASS: "passed",
    Verdict.NONE: "not judged",
    None: "not measured",
}


def value_text(result: Result) -> str:
    """Such as "-10.35 ± 0.23 ppm"."""
    from guardband.report.figures import figures  # loads numpy, which `history` does without

    return _of_question(result, "Answer") or figures(result).value


def limits_text(result: Result) -> str:
    from guardband.report.figures import figures

    return _of_question(result, "Expected") or figures(result).limits


def _of_question(result: Result, detail: str) -> str:
    return dict(result.details).get(detail, "") if result.evaluator == "question" else ""


def verdict_word(verdict: Verdict) -> str:
    return "NOT JUDGED" if verdict is Verdict.NONE else verdict.upper()


def rule_statement(result: Result) -> str:
    """The rule's own wording, where it says more than the verdict and was not overruled."""
    decision = result.decision
    if decision is None or decision.verdict != result.verdict:
        return ""
    return "" if decision.statement == result.verdict else decision.statement


def verdict_text(result: Result) -> str:
    statement = rule_statement(result)
    return verdict_word(result.verdict) + (f" ({statement})" if statement else "")


def settings_text(applied: Applied, units: Mapping[str, str]) -> list[tuple[str, str]]:
    """For each instrument, such as "waveform sine, amplitude 1 Vpp"."""

    def text(name: str, value: Value) -> str:
        unbroken = setting_text(name, value, units).replace(" ", "\N{NO-BREAK SPACE}")
        return f"{name.replace('_', ' ')} {unbroken}"

    return [
        (name, ", ".join(starmap(text, held.items()))) for name, held in applied.items() if held
    ]


def quantity_text(plan: PlannedPoint) -> str:
    """Such as "Duty cycle" or "AC voltage"."""
    words = [word.upper() if word in ("ac", "dc") else word for word in plan.quantity.split("_")]
    text = " ".join(words) or "Reading"
    return text[0].upper() + text[1:]


def incomplete_text(run: Run) -> str:
    """Empty for a complete run."""
    if run.complete:
        return ""
    text = f"Incomplete: {_INCOMPLETE[run.status]}. {run.reason}".strip()
    if run.status == "died" and run.header.kind == "run":
        return f"{text} It may have left outputs on."
    return text


def resume_command(run: Run) -> str:
    """Empty unless it can go on."""
    resumable = run.header.kind == "run" and run.status in ("died", "interrupted")
    return f"guardband resume {run.name}" if resumable else ""


def tally_text(results: Iterable[tuple[Point, Result]]) -> str:
    """Such as "3 failed, 9 passed"."""
    counts = Counter(result.verdict if point.done else None for point, result in results)
    return ", ".join(f"{counts[v]:,} {word}" for v, word in _COUNTED.items() if counts[v])


def amendment_text(amendment: Amendment) -> str:
    """Such as "Accepted by QA inspector on 2026-03-02 09:14:00 UTC: within our needs"."""
    if amendment.kind == "serial":
        what = f"Serial number corrected to {amendment.value}"
    elif amendment.kind == "set_aside":
        what = "Inspection set aside"
    else:
        what = "Accepted" if amendment.value == "accept" else "Rejected"
        if amendment.grounds and amendment.grounds.waived:
            what += f", waiving {list_text(amendment.grounds.waived)},"
    reason = f": {amendment.reason}" if amendment.reason else ""
    return f"{what} by {amendment.by} on {time_text(amendment.time)}{reason}"


def remarks_text(unit: UnitSummary) -> str:
    """What a verdict in the history must not be read without."""
    remarks = ["SIMULATED"] if unit.simulated else []
    if unit.status != "finished":
        remarks.append(STATUS[unit.status])
    if unit.failed and unit.verdict is not Verdict.FAIL:
        remarks.append("has a failed result")
    if unit.decision is not None:
        remarks.append(f"{unit.decision.value}ed by {unit.decision.by} at the time")
    if unit.set_aside:
        remarks.append("set aside")
    return ", ".join(remarks)


def probability_text(probability: float) -> str:
    """Never 0 % or 100 %: the tails of a distribution are not known that well."""
    if probability > 0.9999:
        return "> 99.99 %"
    return "< 0.01 %" if probability < 0.0001 else f"{100 * probability:.2f} %"


def count_text(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def iso_time(seconds: float) -> str:
    moment = datetime.fromtimestamp(seconds, UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def plan_text(plan: InspectionPlan) -> str:
    procedure = plan.procedure
    asked = count_text(len(procedure.requirements), "requirement")
    warm = f", after a warm-up of {format_duration(procedure.warm_up)}" if procedure.warm_up else ""
    how = f"Set by run {plan.run}." if plan.run else plan.reason
    if plan.by:
        how = f"Set by {plan.by} on {time_text(plan.time)}: {plan.reason.rstrip('.')}."
    return f"{procedure.name}, for the {procedure.model}: {asked}{warm}. {how}"


def requirement_limits(requirement: Requirement) -> str:
    if requirement.limits is None:
        return "in the check" if requirement.judged else "none"
    return limits_text(Result("", "", Verdict.NONE, requirement.unit, limits=requirement.limits))


def inspection_text(inspection: UnitInspection) -> str:
    """What sets it apart from a whole one that counts."""
    remarks = [STATUS[inspection.status]] if inspection.status != "finished" else []
    if inspection.partial:
        selected, whole = len(inspection.evidence), len(inspection.procedure.requirements)
        remarks.append(f"partial: {selected:,} of {count_text(whole, 'requirement')} selected")
    return ", ".join(remarks + ["set aside"] * bool(inspection.set_aside))


def lot_text(name: str, tally: Mapping[Outcome, int]) -> str:
    return f"Lot {name}: {', '.join(f'{count} {outcome}' for outcome, count in tally.items())}."
