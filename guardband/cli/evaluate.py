"""guardband evaluate: judge readings that were recorded elsewhere."""

from pathlib import Path
from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Json, Out
from guardband.verdict import Verdict


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="Readings, phase, a table of blocks or a trace: text, gzip or xlsx.",
        ),
    ],
    use: Annotated[
        list[str] | None,
        typer.Option("--use", metavar="EVALUATOR", help="Such as frequency_error. May repeat."),
    ] = None,
    pairs: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="A key of the evaluator (nominal, limits), of the meter (counter, scope, gate, "
            "timebase_error) or of the file (data, column, unit, readings). May repeat.",
        ),
    ] = None,
    station: Annotated[
        str | None,
        typer.Option(
            "--station",
            metavar="STATION",
            help="Take the meter's calibration and the plugin folders from this station file.",
        ),
    ] = None,
    out: Out = RESULTS,
    as_json: Json = False,
) -> None:
    """Evaluate recorded readings, and write a report."""
    from guardband.cli.printing import show_run
    from guardband.journal.journal import Journal
    from guardband.workflow.evaluate import evaluate_file

    name = evaluate_file(file, use or [], pairs or [], station, out)
    with Journal(out) as journal:
        verdict = show_run(journal, name, as_json).verdict
    raise typer.Exit(0 if verdict is Verdict.NONE else verdict.exit_code)
