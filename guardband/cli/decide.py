from enum import StrEnum
from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Db, Out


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
    db: Db = None,
) -> None:
    """Record a reasoned decision on a unit that the measurements left undecided."""
    from guardband.cli.amended import show_outcome
    from guardband.cli.printing import say
    from guardband.errors import InputError
    from guardband.journal.journal import Journal
    from guardband.report.dossier import Dossiers
    from guardband.workflow.amendments import decide
    from guardband.workflow.answers import codes, text
    from guardband.workflow.documents import write_certificate
    from guardband.workflow.joint_decision import decide_jointly, whole_record
    from guardband.workflow.stores import central_url, open_records

    if more and not waive:
        raise InputError(f"'{more[0]}' is one word too many", "Put a reason in quotes.")
    waived = codes(" ".join([*(waive or ()), *(more or ())]))
    with Journal(out, "append") as journal:
        unit = Dossiers(journal).find(text(serial), text(lot), run, text(model), generator)[-1]
        decision = choice is Choice.ACCEPT, text(by), text(reason), waived
        if not (url := central_url(db)) or not (whole := whole_record(journal, url, unit)):
            decide(journal, unit, *decision)
            show_outcome(journal, unit)
            return
        decide_jointly(journal, whole, unit, *decision)
    with open_records(out, url, catch_up=True) as central:
        whole = Dossiers(central).at(unit.run, unit.instrument)
        say(f"Certificate: {write_certificate(central, whole)}")
    say(f"{whole.serial} is {whole.outcome}, on the evidence of all benches.", "bold")
