import re
from enum import StrEnum
from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Db, Out
from guardband.errors import InputError


class Format(StrEnum):
    HTML = "html"
    PDF = "pdf"
    DCC = "dcc"


def command(
    serial: Annotated[
        str, typer.Argument(metavar="[SERIAL]", help="Without it, every unit of the lot or run.")
    ] = "",
    lot: Annotated[str, typer.Option("--lot", metavar="LOT", help="The unit's lot.")] = "",
    run: Annotated[str, typer.Option("--run", metavar="RUN", help="The unit of this run.")] = "",
    model: flags.Model = "",
    generator: flags.Position = "",
    out: Out = RESULTS,
    form: Annotated[
        Format,
        typer.Option(
            "--format", case_sensitive=False, help="dcc is a Digital Calibration Certificate (XML)."
        ),
    ] = Format.HTML,
    country: Annotated[
        str, typer.Option("--country", metavar="CODE", help="With dcc: the laboratory's, as DE.")
    ] = "",
    db: Db = None,
) -> None:
    """Write a unit's certificate, from all that is on record of it."""
    from guardband.cli.printing import explain, say
    from guardband.report import wording
    from guardband.report.dossier import Dossiers
    from guardband.report.exports import dcc
    from guardband.workflow.documents import write_certificate
    from guardband.workflow.stores import open_records

    if not (serial or lot or run):
        raise InputError("say whose certificate you want", "Give a serial number, --lot or --run.")
    if country and form is not Format.DCC:
        raise InputError("--country is for a DCC", "Add --format dcc.")
    if country and not re.fullmatch("[A-Za-z]{2}", country):
        raise InputError(f"'{country}' is no country code", "Give two letters, such as DE or US.")
    with open_records(out, db, "append", outcomes=True) as journal:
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
            say(f"Certificate: {write_certificate(journal, unit, form.value, country.upper())}")
    for alarm in dict.fromkeys(filter(None, (unit.record.seal.alarm for unit in wanted))):
        explain(f"warning: {alarm}", "yellow", stderr=True)
    lacking = {what: None for unit in wanted for what in dcc.lacking(unit.run.header, country)}
    if form is Format.DCC and lacking:
        missing = wording.list_text([*lacking])
        text = f"A DCC requires these, which are not recorded: {missing}. Its reader may refuse it."
        explain(f"warning: {text}", "yellow", stderr=True)
