from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Out


def command(
    wrong: Annotated[str, typer.Argument(metavar="WRONG", help="The number as it is on record.")],
    right: Annotated[str, typer.Argument(metavar="RIGHT", help="The number on the unit.")],
    by: flags.By,
    reason: flags.Reason = "Mistyped",
    lot: flags.Lot = "",
    run: flags.InRun = "",
    out: Out = RESULTS,
) -> None:
    """Correct a mistyped serial number. The record keeps both."""
    from guardband.cli.amended import rewrite_pages
    from guardband.cli.summary import say
    from guardband.errors import InputError
    from guardband.journal.journal import Journal
    from guardband.workflow import amendments
    from guardband.workflow.answers import text

    with Journal(out, "append") as journal:
        unit, *others = units = amendments.inspections(journal, text(wrong), text(lot), run)
        if others:  # the number may be right in one of them: it may be another unit's
            runs = ", ".join(each.run for each in units)
            raise InputError(f"'{wrong}' stands in several runs: {runs}", "Name one with --run.")
        amendments.correct_serial(journal, unit, text(right), text(by), text(reason))
        say(f"Run {unit.run} now counts for {text(right)}.")
        rewrite_pages(journal, unit)
