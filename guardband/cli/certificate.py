from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Out
from guardband.errors import InputError


def command(
    serial: Annotated[
        str, typer.Argument(metavar="[SERIAL]", help="Without it, every unit of the lot or run.")
    ] = "",
    lot: Annotated[str, typer.Option("--lot", metavar="LOT", help="The unit's lot.")] = "",
    run: Annotated[
        str, typer.Option("--run", metavar="RUN", help="This inspection, whether it counts or not.")
    ] = "",
    out: Out = RESULTS,
) -> None:
    """Write a unit's certificate, from the inspection that counts."""
    from guardband.acceptance.lot import deciding, lot_units
    from guardband.cli.summary import say
    from guardband.journal.journal import Journal
    from guardband.report.certificate import write_certificate
    from guardband.workflow.amendments import inspections

    if not (serial or lot or run):
        raise InputError("say whose certificate you want", "Give a serial number, --lot or --run.")
    with Journal(out) as journal:
        if serial:
            counts = deciding(inspections(journal, serial, lot, run))
            wanted = [(counts.run, counts.instrument)]
        elif run:
            record = journal.run(journal.find(run))
            wanted = [(record.name, name) for name in record.generators if name]
        else:
            wanted = [(u.counts.run, u.counts.instrument) for u in lot_units(journal, lot)]
        if not wanted:
            where = f"run '{run}'" if run else f"the lot '{lot}'"
            raise InputError(f"no unit is on record in {where}", "See 'guardband history'.")
        for name, instrument in wanted:
            say(f"Certificate: {write_certificate(journal, name, instrument)}")
