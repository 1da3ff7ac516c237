"""The figures behind one result, as text: its budget, its coverage and its Monte Carlo check."""

import math
from dataclasses import dataclass

from guardband.config.quantity import format_quantity
from guardband.journal.result import BudgetLine, Result
from guardband.report.figures import NO_FIGURE, figures, scale_of, value_scale
from guardband.report.wording import probability_text
from guardband.rounding import round_result


@dataclass(frozen=True, slots=True)
class BudgetRow:
    source: str
    type: str
    distribution: str
    value: str
    standard_uncertainty: str
    sensitivity: str
    contribution: str
    dof: str
    bar: float  # the contribution, in percent of the largest


def budget_rows(result: Result) -> list[BudgetRow]:
    largest = max((line.contribution for line in result.budget), default=0.0)
    return [
        BudgetRow(
            line.source,
            line.type,
            line.distribution.replace("_", "-"),
            _input_value(line, result),
            _three_digits(line.standard_uncertainty, line.unit),
            f"{line.sensitivity + 0.0:.4g}" if result.upper_bound is None else NO_FIGURE,
            uncertainty_text(line.contribution, result),
            dof_text(line.dof),
            round(100 * line.contribution / largest, 1) if largest else 0.0,
        )
        for line in result.budget
    ]


def uncertainty_text(uncertainty: float | None, result: Result) -> str:
    """In one unit for the whole budget, so that its lines compare at a glance.

    An upper bound has none: about a reading that is mostly the meter's, it can be hundreds of dB.
    """
    if uncertainty is None or result.upper_bound is not None:
        return NO_FIGURE
    scale = value_scale(result)
    combined = result.standard_uncertainty or 0.0
    if not 1e-3 <= combined / scale.factor < 1e4:
        scale = scale_of(combined, result.unit, result.limits)
    number, size = uncertainty / scale.factor, combined / scale.factor
    if not 1e-6 <= size < 1e9:
        return scale.label(f"{number:.3g}")
    places = max(0, 2 - math.floor(math.log10(size)))  # three digits of the combined uncertainty
    if 0 < number < 0.5 * 10**-places:
        return scale.label(f"< {10**-places:.{places}f}")
    return scale.label(f"{number:.{places}f}")


def dof_text(dof: float | None) -> str:
    if dof is None:
        return "∞"
    return "> 100,000" if dof > 1e5 else f"{dof:,.0f}" if dof >= 100 else f"{dof:.3g}"


def k_text(result: Result) -> str:
    return "" if result.k is None or result.upper_bound is not None else f"{result.k:.2f}"


def coverage_text(result: Result) -> str:
    if result.k is None:
        return ""
    if result.upper_bound is not None:
        return "not stated for an upper bound"
    how = "as stated" if result.coverage is None else f"for {100 * result.coverage:.4g} % coverage"
    return f"k = {k_text(result)}, {how}"


def result_facts(result: Result) -> list[tuple[str, str]]:
    """Label and text of all that is known of a result beside its value and its budget."""
    shown, decision = figures(result), result.decision
    facts = []
    if result.limits is not None:
        source = f" ({result.limits_source})" if result.limits_source else ""
        facts.append(("Limits", shown.limits + source))
    if decision is not None and result.upper_bound is not None:
        facts.append(("Judged by", "its upper bound, which must be within the limits to pass"))
    elif decision is not None:
        facts.append(("Acceptance limits", shown.acceptance))
        if result.conformance is not None:
            facts.append(("Probability of conformance", probability_text(result.conformance)))
        if (ratio := decision.test_uncertainty_ratio) is not None:
            figure = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
            facts.append(("Test uncertainty ratio", f"{figure}:1"))
    if decision is not None:
        overruled = "" if decision.verdict == result.verdict else "; the warnings overrule it"
        facts.append(("Decision rule", f"{decision.rule}: {decision.statement}{overruled}"))
    if result.reading_count:
        facts.append(("Readings", f"{result.reading_count:,}"))
    return [*facts, *result.details]


def monte_carlo_facts(result: Result) -> list[tuple[str, str]]:
    trial = result.monte_carlo
    if trial is None:
        return []
    scale = value_scale(result)
    u = trial.standard_uncertainty / scale.factor

    def text(*values: float) -> str:
        return scale.label(" to ".join(round_result(v / scale.factor, u)[0] for v in values))

    return [
        ("Trials", f"{trial.trials:,}"),
        ("Mean", text(trial.value)),
        ("Standard uncertainty", uncertainty_text(trial.standard_uncertainty, result)),
        ("Symmetric interval", text(*trial.interval)),
        ("Shortest interval", text(*trial.shortest_interval)),
    ]


def _input_value(line: BudgetLine, result: Result) -> str:
    if line.value is None:
        return NO_FIGURE
    if line.value == 0:
        return "0"
    u = line.standard_uncertainty
    if line.sensitivity and float(f"{line.value:.7g}") != line.value:
        # A lone reading has no last place of its own, so it takes the result's.
        telling = (result.standard_uncertainty or 0.0) / abs(line.sensitivity)
        u = u if u > 1e-6 * telling else telling
    scale = scale_of(max(abs(line.value), u), line.unit)
    if not line.unit and not 1e-4 <= abs(line.value) < 1e12:
        return f"{line.value:.6g}"
    return scale.label(round_result(line.value / scale.factor, u / scale.factor)[0])


def _three_digits(value: float, unit: str) -> str:
    return format_quantity(value, unit, 3) if value else "0"
