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
    model: flags.Model = "",
    generator: flags.Position = "",
    out: Out = RESULTS,
) -> None:
    """Correct a mistyped serial number. The record keeps both."""
    from guardband.cli.amended import only_one, show_outcome
    from guardband.cli.printing import say
    from guardband.journal.journal import Journal
    from guardband.report.dossier import Dossiers
    from guardband.workflow.amendments import correct_serial
    from guardband.workflow.answers import text

    with Journal(out, "append") as journal:
        unit = only_one(Dossiers(journal).find(text(wrong), text(lot), run, text(model), generator))
        correct_serial(journal, unit, text(right), text(by), text(reason))
        say(f"Run {unit.run} now counts for {text(right)}.")
        show_outcome(journal, unit)
