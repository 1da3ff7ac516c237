"""From an estimate to the result that the journal keeps."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from guardband.errors import InputError, Notice, doubt
from guardband.journal.result import BudgetLine, Result
from guardband.judging.advice import undecided
from guardband.judging.evaluator import Estimate
from guardband.judging.floor import floor_notices, out_of_reach, upper_bound
from guardband.uncertainty import Budget
from guardband.uncertainty.decision import DecisionRule
from guardband.verdict import Limits, Verdict

_ZERO = doubt(
    "zero_uncertainty",
    "The uncertainty comes out as zero, which no measurement has, so the result cannot be judged.",
    "Name the meter, or state its resolution and its error.",
)
_UNLIMITED = Limits()
_KINDS = ("doubt", "departure", "warning")


def as_doubt(notice: Notice) -> Notice:
    """A plain notice is a doubt if it is handed over as one."""
    return replace(notice, kind="doubt") if notice.kind == "warning" else notice


def judge(
    estimate: Estimate,
    *,
    evaluator: str,
    title: str,
    unit: str,
    rule: DecisionRule,
    limits: Limits | None = None,
    limits_source: str = "",
    reading_count: int = 0,
    notices: Sequence[Notice] = (),
    details: Sequence[tuple[str, str]] = (),
    scrutiny: Callable[[Limits, Verdict], Iterable[Notice]] | None = None,
) -> Result:
    """`scrutiny` is told the rule's verdict, and gives the doubts that undermine it."""
    budget, interval = estimate.budget, estimate.interval
    if not all(map(math.isfinite, (budget.value, budget.expanded, *(interval or ())))):
        raise InputError("The result is not a finite number")
    if estimate.limits is not None:
        limits, limits_source = None if estimate.limits == _UNLIMITED else estimate.limits, ""
    notices = [*map(as_doubt, estimate.doubts), *estimate.warnings, *notices]
    if (budget.u == 0) if interval is None else (interval[0] >= interval[1]):
        notices.append(_ZERO)
    notices += _upper_bound(estimate, limits, rule) + floor_notices(estimate, limits, unit)
    decision, verdict = None, Verdict.NONE
    if limits is not None:
        decision = rule.decide(budget, limits, interval)
        if out_of_reach(estimate.floor, limits, unit):
            decision = replace(decision, acceptance_limits=None)
        if scrutiny is not None:
            notices += scrutiny(limits, decision.verdict)
        doubted = any(notice.kind == "doubt" for notice in notices)
        verdict = Verdict.INCONCLUSIVE if doubted else decision.verdict
        # A binary rule calls it a fail, but the cause is the same: the bench cannot tell.
        unproven = decision.verdict is Verdict.FAIL and _inside(budget.value, limits)
        explained = estimate.floor and doubted  # with better advice than a budget gives
        if (decision.verdict is Verdict.INCONCLUSIVE or unproven) and not explained:
            notices.append(undecided(budget, decision, unit))
    return Result(
        evaluator=evaluator,
        title=estimate.title or title,
        verdict=verdict,
        unit=unit,
        reading_count=reading_count,
        value=float(budget.value),
        standard_uncertainty=budget.u,
        dof=_finite(budget.dof),
        k=float(budget.k),
        coverage=budget.coverage,
        expanded_uncertainty=budget.expanded,
        interval=None if interval is None else (float(interval[0]), float(interval[1])),
        limits=limits,
        limits_source=limits_source,
        decision=decision,
        warnings=tuple(sorted(dict.fromkeys(notices), key=lambda n: _KINDS.index(n.kind))),
        budget=_lines(budget, unit),
        correlations=tuple((a.source, b.source, r) for a, b, r in budget.correlations),
        method=estimate.method,
        details=(*estimate.details, *details),
        plots=tuple(estimate.plots),
        monte_carlo=estimate.monte_carlo,
        upper_bound=upper_bound(estimate),
    )


def _upper_bound(estimate: Estimate, limits: Limits | None, rule: DecisionRule) -> list[Notice]:
    bound, value = estimate.upper_bound, estimate.budget.value
    if bound is None:
        return []
    excess = value - bound.at_least
    mostly = excess > abs(value) / 2
    only, why = "The result is only an upper bound for the unit", bound.cause

    def fails_above(end: float) -> bool:
        decision = rule.decide(estimate.budget, Limits(max=end), estimate.interval)
        return decision.verdict is Verdict.FAIL

    if limits is not None:
        high, low = limits.max, limits.min
        if high is not None and fails_above(high) and (mostly or not fails_above(high + excess)):
            return [doubt("upper_bound", f"{only}, and cannot fail it. {why}", bound.remedy)]
        if low is not None and bound.at_least < low <= value:
            cause = f"{only}, and cannot meet a lower limit. {why}"
            return [doubt("upper_bound", cause, bound.remedy)]
    return [Notice("upper_bound", f"{only}. {why} {bound.remedy}".strip())] if mostly else []


def _inside(value: float, limits: Limits) -> bool:
    return (limits.min is None or value >= limits.min) and (
        limits.max is None or value <= limits.max
    )


def _finite(dof: float) -> float | None:
    return float(dof) if math.isfinite(dof) else None


def _lines(budget: Budget, unit: str) -> tuple[BudgetLine, ...]:
    lines = [
        BudgetLine(
            x.source, x.type, x.u, c, abs(c) * x.u, _finite(x.dof), x.distribution, x.unit, x.value
        )
        for x, c in budget.sensitivities.items()
    ]
    if budget.second_order > 0:
        u = math.sqrt(budget.second_order)
        lines.append(BudgetLine("second-order terms", "B", u, 1.0, u, None, unit=unit))
    return tuple(lines)
