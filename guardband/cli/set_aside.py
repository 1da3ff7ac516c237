from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Out, RunName


def command(
    run: RunName,
    by: flags.By,
    reason: flags.Reason,
    serial: Annotated[
        str, typer.Option("--serial", metavar="SERIAL", help="The unit, if the run had several.")
    ] = "",
    model: flags.Model = "",
    generator: flags.Position = "",
    out: Out = RESULTS,
) -> None:
    """Put on record that an inspection was faulty, as with a wrong cable."""
    from guardband.cli.amended import only_one, show_outcome
    from guardband.cli.printing import explain
    from guardband.errors import InputError
    from guardband.journal.journal import Journal
    from guardband.report.dossier import Dossiers
    from guardband.workflow.amendments import set_aside
    from guardband.workflow.answers import text

    with Journal(out, "append") as journal:
        dossiers, name = Dossiers(journal), journal.find(run, measured=True)
        if serial:
            found = dossiers.find(text(serial), "", name, text(model), generator)
        else:
            found = [each for each in dossiers.in_run(name) if generator in ("", each.instrument)]
            if len(found) != 1:
                raise InputError(
                    f"run {name} has {len(found)} such units", "Name one with --serial."
                )
        unit = only_one(found)
        set_aside(journal, unit, text(by), text(reason))
        explain(f"Run {name} now counts for nothing for this unit, and stays in view.")
        show_outcome(journal, unit)
