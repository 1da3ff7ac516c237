"""guardband budget: the uncertainty budget of any model."""

from pathlib import Path
from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Json, Out


def command(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")],
    monte_carlo: Annotated[
        bool, typer.Option("--monte-carlo", help="Check the budget by Monte Carlo (JCGM 101).")
    ] = False,
    trials: Annotated[
        int | None, typer.Option(min=1, help="Monte Carlo trials. Default: until it is stable.")
    ] = None,
    seed: Annotated[int | None, typer.Option(min=0, help="Monte Carlo's random seed.")] = None,
    out: Out = RESULTS,
    as_json: Json = False,
) -> None:
    """Work out the uncertainty budget of a model file."""
    import time

    from guardband import __version__
    from guardband.cli.budget_table import print_budget
    from guardband.cli.printing import print_json, say
    from guardband.config.document import Sources
    from guardband.journal.journal import Journal
    from guardband.journal.run import Header, PlannedCheck, PlannedPoint
    from guardband.judging.budgets import model_result
    from guardband.report.exports.export import result_json
    from guardband.report.html import write_report

    sources = Sources()
    asked = {key: n for key, n in (("trials", trials), ("seed", seed)) if n is not None}
    result = model_result(sources.load(model), asked if monte_carlo or asked else None)

    check = PlannedCheck(result.evaluator, result.title, result.unit)
    header = Header("budget", result.title, __version__, files=sources.texts)
    with Journal(out, "create") as journal:
        writer = journal.begin(header, time.time())
        (point,) = writer.plan([PlannedPoint(result.title, "", {}, {}, (check,))])
        writer.results(point, [result])
        writer.end("finished", time.time())
        report = write_report(journal, writer.name)

    if as_json:
        print_json(result_json(result))
    else:
        print_budget(result)
    for notice in result.warnings:
        say(f"warning: {notice.message}", "yellow", stderr=True)
    say(f"Report: {report}", stderr=as_json)
    raise typer.Exit(0 if result.limits is None else result.verdict.exit_code)
