"""When further readings could no longer change a verdict. docs/early-stop.md gives the reasons."""

import math
from dataclasses import replace

from guardband.uncertainty.budget import Budget, Component, propagate
from guardband.uncertainty.coverage import t_quantile
from guardband.uncertainty.decision import DecisionRule
from guardband.uncertainty.inputs import normal
from guardband.verdict import Limits, Verdict

# One-sided, at each look. Block ranges are skewed, so that later looks pass more than t allows
# for, and there a smaller risk costs little time.
_RISK, _LATE_RISK, _LATE = 5e-4, 1e-4, 5
_COVERAGE_AT_A_STOP = 0.99  # of the type A part: every look is one more chance to miss


def type_b(budget: Budget) -> float:
    """The part of u that more readings would not lower."""
    return math.hypot(*(part.u for part in budget.components if not _is_type_a(part)))


def settled(
    budget: Budget,
    limits: Limits,
    rule: DecisionRule,
    blocks: int,
    heading: tuple[float, float] | None = None,
) -> Verdict | None:
    """The verdict that more blocks would give too, or None if they might give another.

    `heading` is a range that the value may yet drift to.
    """
    if blocks < 2:
        return None
    # Added, and not combined by Welch and Satterthwaite: there a scatter that is small by chance
    # would claim many degrees of freedom.
    widen, risk = max(1.0, rule.multiplier), _RISK if blocks < _LATE else _LATE_RISK
    scatter, meter = widen * _type_a_margin(budget, 1 - risk, blocks), type_b(budget)
    ends = (budget.value - scatter, budget.value + scatter, *(heading or ()))
    low, high, band = min(ends), max(ends), widen * 2 * meter
    floor = -math.inf if limits.min is None else limits.min
    ceiling = math.inf if limits.max is None else limits.max
    if floor <= low - band and high + band <= ceiling:
        return Verdict.PASS
    if high + band < floor or ceiling < low - band:
        return Verdict.FAIL
    return Verdict.INCONCLUSIVE if _undecidable(low, high, meter, limits, rule) else None


def after_a_stop(budget: Budget, blocks: int) -> Budget:
    """With a larger k. A point stops when its scatter looks small, which it may by chance."""
    scatter = _type_a_margin(budget, (1 + _COVERAGE_AT_A_STOP) / 2, blocks)
    expanded = math.hypot(scatter, 2 * type_b(budget))
    return replace(budget, k=expanded / budget.u) if expanded > budget.expanded > 0 else budget


def _is_type_a(part: Component) -> bool:
    return any(source.type == "A" for source in part.inputs)


def _type_a_margin(budget: Budget, probability: float, blocks: int) -> float:
    parts = filter(_is_type_a, budget.components)
    return math.hypot(*(t_quantile(probability, min(p.dof, blocks - 1)) * p.u for p in parts))


def _undecidable(low: float, high: float, meter: float, limits: Limits, rule: DecisionRule) -> bool:
    """Whether every value in this range would be inconclusive, even with no scatter at all."""
    decisions = [rule.decide(propagate(normal("", end, meter)), limits) for end in (low, high)]
    if any(decision.verdict is not Verdict.INCONCLUSIVE for decision in decisions):
        return False
    accepted = decisions[0].acceptance_limits
    return accepted is None or not any(
        end is not None and low <= end <= high for end in (accepted.min, accepted.max)
    )
