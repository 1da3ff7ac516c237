"""What a model's result says beside its budget."""

from collections.abc import Iterable

from guardband.config.quantity import readable_unit
from guardband.errors import Notice
from guardband.rounding import Rule
from guardband.uncertainty import Budget, coverage_factor, readings_needed, round_result
from guardband.uncertainty.coverage import t_cdf
from guardband.uncertainty.expression import Expression

_K_SHORTFALL = 1.1
BENDS = Notice(
    "nonlinear",
    "The model bends noticeably within its inputs' uncertainties, so the first-order budget may "
    "understate the uncertainty. Check it with Monte Carlo.",
)
_LOG = Notice(
    "natural_logarithm",
    "'log' was taken as the natural logarithm, where a spreadsheet takes base 10. Write ln or "
    "log10 to leave no doubt.",
)


def warnings(budget: Budget, expression: Expression, inputs: Iterable[str]) -> list[Notice]:
    found = [_LOG] if "log" in expression.functions else []
    if unused := [f"'{name}'" for name in inputs if name not in expression.names]:
        found.append(Notice("unused_input", f"The model does not use {', '.join(unused)}."))
    if budget.coverage is None and coverage_factor(budget.dof) > 2 * _K_SHORTFALL:
        covered = 2 * t_cdf(budget.k, budget.dof) - 1
        message = (
            f"With {budget.dof:.3g} effective degrees of freedom, the stated k covers only "
            f"{covered * 100:.3g} %. Take more readings, or leave 'k' out."
        )
        found.append(Notice("stated_k", message))
    return found


def details(budget: Budget, unit: str, rounding: Rule | None) -> list[tuple[str, str]]:
    found = []
    if rounding:
        scale, symbol = readable_unit(budget.value or budget.expanded, unit)
        value, expanded = round_result(budget.value / scale, budget.expanded / scale, rounding)
        found.append((f"Rounded by the rule '{rounding}'", f"{value} ± {expanded} {symbol}"))
    scatter = [part for part in budget.components if part.inputs[0].type == "A"]
    if len(scatter) == 1 and budget.dof < 100 and scatter[0].dof < 100:
        rest = sum(part.u**2 for part in budget.components if part is not scatter[0])
        needed = readings_needed(scatter[0].u, rest**0.5)
        if needed > scatter[0].dof + 1:
            found.append(("Readings needed for k = 2", str(needed)))
    return found
