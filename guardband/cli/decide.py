from enum import StrEnum
from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Out


class Choice(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"


def command(
    serial: Annotated[str, typer.Argument(metavar="SERIAL", help="The unit's serial number.")],
    choice: Annotated[Choice, typer.Argument(metavar="accept|reject", case_sensitive=False)],
    by: flags.By,
    reason: flags.Reason,
    more: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")] = None,
    waive: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE...", help="Accept it in spite of these departures."),
    ] = None,
    model: flags.Model = "",
    generator: flags.Position = "",
    lot: flags.Lot = "",
    run: flags.InRun = "",
    out: Out = RESULTS,
) -> None:
    """Record a reasoned decision on a unit that the measurements left undecided."""
    from guardband.cli.amended import show_outcome
    from guardband.errors import InputError
    from guardband.journal.journal import Journal
    from guardband.report.dossier import Dossiers
    from guardband.workflow.amendments import decide
    from guardband.workflow.answers import codes, text

    if more and not waive:
        raise InputError(f"'{more[0]}' is one word too many", "Put a reason in quotes.")
    waived = codes(" ".join([*(waive or ()), *(more or ())]))
    with Journal(out, "append") as journal:
        unit = Dossiers(journal).find(text(serial), text(lot), run, text(model), generator)[-1]
        decide(journal, unit, choice is Choice.ACCEPT, text(by), text(reason), waived)
        show_outcome(journal, unit)
