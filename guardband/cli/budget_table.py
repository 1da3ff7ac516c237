"""One result's budget in the terminal."""

from collections.abc import Iterable

from guardband.cli.printing import print_table, say
from guardband.journal.result import Result
from guardband.report import budget, wording

_COLUMNS = {
    "Source": "source",
    "Type": "type",
    "Distribution": "distribution",
    "Value": "value",
    "u": "standard_uncertainty",
    "Sensitivity": "sensitivity",
    "Contribution": "contribution",
    "dof": "dof",
}


def print_budget(result: Result) -> None:
    say(result.title, "bold")
    say(result.method)
    rows = budget.budget_rows(result)
    print_table(list(_COLUMNS), ([getattr(row, x) for x in _COLUMNS.values()] for row in rows))
    for first, second, r in result.correlations:
        say(f"r({first}, {second}) = {r:.4g}")
    say("")
    _print_facts(
        [
            ("Standard uncertainty", budget.uncertainty_text(result.standard_uncertainty, result)),
            ("Effective degrees of freedom", budget.dof_text(result.dof)),
            ("Coverage factor", budget.coverage_text(result)),
            *budget.result_facts(result),
        ]
    )
    say(f"Result: {wording.value_text(result)}", "bold")
    if result.limits is not None:
        say(f"Verdict: {wording.verdict_text(result)}", "bold")
    if result.monte_carlo is not None:
        say("")
        say("Monte Carlo", "bold")
        _print_facts(budget.monte_carlo_facts(result))
        say(result.monte_carlo.statement)


def _print_facts(facts: Iterable[tuple[str, str]]) -> None:
    for label, text in facts:
        say(f"{label}: {text}")
