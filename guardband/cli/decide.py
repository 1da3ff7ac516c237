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
    lot: flags.Lot = "",
    run: flags.InRun = "",
    out: Out = RESULTS,
) -> None:
    """Record a reasoned decision on a unit that the measurements left undecided."""
    from guardband.cli.amended import rewrite_pages
    from guardband.cli.summary import say
    from guardband.journal.journal import Journal
    from guardband.workflow import amendments
    from guardband.workflow.answers import text

    with Journal(out, "append") as journal:
        units = amendments.inspections(journal, text(serial), text(lot), run)
        unit = amendments.decide(journal, units, choice is Choice.ACCEPT, text(by), text(reason))
        say(f"{unit.serial} is {choice}ed. The measured verdict stays on record.")
        rewrite_pages(journal, unit)
