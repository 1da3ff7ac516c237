"""What a Monte Carlo simulation adds to an estimate: a statement, a histogram, a safe interval."""

import math
from dataclasses import replace

from guardband.config.quantity import format_quantity
from guardband.errors import Notice
from guardband.journal.plot import Axis, Guide, Plot, Series
from guardband.journal.result import MonteCarloSummary
from guardband.judging.evaluator import Estimate
from guardband.uncertainty import Budget, Simulation


def with_monte_carlo(
    estimate: Estimate, simulation: Simulation, unit: str, *, judged: bool = True
) -> Estimate:
    """Where the linear result does not hold, a verdict has to hold for both intervals."""
    budget, found = estimate.budget, simulation
    linear = (budget.value - budget.expanded, budget.value + budget.expanded)
    both = (min(linear[0], found.interval[0]), max(linear[1], found.interval[1]))
    summary = MonteCarloSummary(
        found.value,
        found.u,
        found.interval,
        found.trials,
        found.agrees,
        found.shortest_interval,
        _statement(budget, found, unit),
    )
    plots = (*estimate.plots, *_histogram(found, linear, unit))
    estimate = replace(estimate, monte_carlo=summary, plots=plots)
    if found.agrees or both == linear or not judged:
        return estimate
    notice = Notice(
        "monte_carlo_interval",
        "Monte Carlo reaches beyond value ± U, so the result is stated and judged with an "
        "interval that holds both.",
    )
    return replace(estimate, interval=both, warnings=(*estimate.warnings, notice))


def _statement(budget: Budget, found: Simulation, unit: str) -> str:
    gap, tolerance = (format_quantity(x, unit, 2) for x in (found.gap, found.tolerance))
    verdict, side = ("holds", "within") if found.agrees else ("does not hold", "beyond")
    sentences = [
        f"The linear result {verdict}: the ends of value ± U lie up to {gap} from those of the "
        f"Monte Carlo interval, {side} the numerical tolerance of {tolerance}."
    ]
    if not found.agrees:
        low, high = (end - budget.value for end in found.interval)
        safe = max(-low, high) <= budget.expanded
        sentences.append(
            "It errs on the safe side, as it contains the Monte Carlo interval."
            if safe
            else "Use the Monte Carlo interval."
        )
        if safe and any(x.type == "B" and math.isfinite(x.dof) for x in budget.sensitivities):
            sentences.append("Only the budget allows for the degrees of freedom of type B inputs.")
    if abs(found.gap - found.tolerance) < 2 * found.end_uncertainty:
        sentences.append("That is a close call for this number of trials.")
    if not found.has_variance:
        sentences.append(
            "With three readings or fewer the simulated value and standard uncertainty do not "
            "settle: only the intervals can be relied on."
        )
    return " ".join(sentences)


def _histogram(found: Simulation, linear: tuple[float, float], unit: str) -> tuple[Plot, ...]:
    centres, shares = found.histogram
    if not centres.size:
        return ()
    guides = [Guide(f"Monte Carlo, {found.coverage * 100:.4g} %", "x", x) for x in found.interval]
    guides += [Guide("Value ± U", "x", end) for end in linear]
    bars = Series("Trials", tuple(centres.tolist()), tuple(shares.tolist()), "bars")
    title = f"Monte Carlo, {found.trials:,} trials"
    return (Plot(title, Axis("Result", unit), Axis("Share of trials", "1"), (bars,), (*guides,)),)
