"""Why a bench cannot decide, and what would help."""

from guardband.config.quantity import format_quantity
from guardband.errors import Notice
from guardband.judging.mean import Shown
from guardband.uncertainty import Budget, Input
from guardband.verdict import Decision, Limits, Verdict

_GOOD_RATIO = 4.0  # the customary 4:1


def cannot_decide(budget: Budget, limits: Limits, decision: Decision, unit: str) -> Notice | None:
    """From the budget to expect of a perfect generator."""
    ratio, expanded = decision.test_uncertainty_ratio, format_quantity(budget.expanded, unit, 2)
    if decision.acceptance_limits is None:
        trouble = f"No unit can pass on this bench: U will be about {expanded}{_ratio(decision)}."
    elif ratio is not None and ratio < _GOOD_RATIO:
        trouble = (
            f"This bench can decide only clear cases: U will be about {expanded}"
            f"{_ratio(decision)}, where 4:1 is usual. {_window(decision, unit)}"
        )
    elif budget.value and _is_noise_floor(budget, limits, decision):
        floor = format_quantity(budget.value, unit, 2)
        trouble = (
            "Even a perfect unit may not pass. By its data sheet, the meter's own noise can "
            f"amount to {floor}."
        )
    elif ratio is None and budget.expanded * _GOOD_RATIO > _room(budget, limits):
        trouble = f"U will be about {expanded}, much of the limit. {_window(decision, unit)}"
    else:
        return None
    return Notice("cannot_decide", f"{trouble} {_largest(budget)}".strip())


def undecided(budget: Budget, decision: Decision, unit: str) -> Notice:
    expanded = format_quantity(budget.expanded, unit, 2)
    cause = "is too close to a limit" if decision.acceptance_limits else "cannot pass these limits"
    return Notice(
        "cannot_decide",
        f"The result {cause} for its uncertainty: U is {expanded}{_ratio(decision)}. "
        f"{_largest(budget)}".strip(),
    )


def _is_noise_floor(budget: Budget, limits: Limits, decision: Decision) -> bool:
    from_noise = all(x.type == "A" and not isinstance(x, Shown) for x in _largest_inputs(budget))
    too_high = limits.max is not None and budget.value + budget.expanded > limits.max
    return from_noise and too_high and decision.verdict is not Verdict.PASS


def _room(budget: Budget, limits: Limits) -> float:
    """A one-sided limit has no ratio. Its distance from zero is the nearest thing to one."""
    return abs(limits.max or limits.min or 0.0) or budget.expanded * _GOOD_RATIO


def _ratio(decision: Decision) -> str:
    ratio = decision.test_uncertainty_ratio
    if ratio is None:
        return ""
    figure = f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.1f}" if ratio >= 1 else f"{ratio:.2g}"
    return f", a test uncertainty ratio of {figure}:1"


def _window(decision: Decision, unit: str) -> str:
    window = decision.acceptance_limits or Limits()
    low, high = window.min, window.max
    if low is not None and high is not None:
        return f"A unit passes within ±{format_quantity((high - low) / 2, unit, 2)} of the middle."
    if high is not None:
        return f"A unit passes up to {format_quantity(high, unit, 3)}."
    return f"A unit passes from {format_quantity(low or 0.0, unit, 3)} up."


def _largest_inputs(budget: Budget) -> list[Input]:
    return max(budget.components, key=lambda part: part.u).inputs if budget.components else []


def _largest(budget: Budget) -> str:
    total = sum(part.u**2 for part in budget.components)
    if total == 0:
        return ""
    largest = max(budget.components, key=lambda part: part.u)
    names = " and ".join(f"'{source.source}'" for source in largest.inputs)
    remedies = dict.fromkeys(_sentence(x.remedy) for x in largest.inputs if x.remedy)
    if budget.coverage is not None and budget.dof < 4:
        remedies[f"With so few degrees of freedom k is {budget.k:.1f}: measure more."] = None
    share = f"{100 * largest.u**2 / total:.0f} % of the variance"
    return " ".join([f"The largest contribution is {names}, with {share}.", *remedies])


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].rstrip('.')}."
