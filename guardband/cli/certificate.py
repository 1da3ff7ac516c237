from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Out
from guardband.errors import InputError


def command(
    serial: Annotated[
        str, typer.Argument(metavar="[SERIAL]", help="Without it, every unit of the lot or run.")
    ] = "",
    lot: Annotated[str, typer.Option("--lot", metavar="LOT", help="The unit's lot.")] = "",
    run: Annotated[str, typer.Option("--run", metavar="RUN", help="The unit of this run.")] = "",
    model: flags.Model = "",
    generator: flags.Position = "",
    out: Out = RESULTS,
) -> None:
    """Write a unit's certificate, from all that is on record of it."""
    from guardband.cli.summary import say
    from guardband.journal.journal import Journal
    from guardband.report.dossier import Dossiers
    from guardband.workflow.documents import write_certificate

    if not (serial or lot or run):
        raise InputError("say whose certificate you want", "Give a serial number, --lot or --run.")
    with Journal(out, "append") as journal:
        dossiers = Dossiers(journal)
        if serial:
            wanted = [dossiers.of(dossiers.find(serial, lot, run, model, generator)[-1])]
        elif run:
            wanted = list(map(dossiers.of, dossiers.in_run(journal.find(run))))
        else:
            wanted = dossiers.lot(lot).units
        if not wanted:
            where = f"run '{run}'" if run else f"the lot '{lot}'"
            raise InputError(f"no unit is on record in {where}", "See 'guardband history'.")
        for unit in wanted:
            say(f"Certificate: {write_certificate(journal, unit)}")
