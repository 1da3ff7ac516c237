from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Db, Json, Out
from guardband.errors import InputError


class Format(StrEnum):
    HTML = "html"
    PDF = "pdf"


def command(
    name: Annotated[str, typer.Argument(metavar="LOT", help="The lot number.")],
    out: Out = RESULTS,
    as_json: Json = False,
    form: Annotated[
        Format, typer.Option("--format", case_sensitive=False, help="Of the report.")
    ] = Format.HTML,
    bundle: Annotated[
        Path | None,
        typer.Option("--bundle", metavar="FILE.zip", help="Also pack all that a supplier needs."),
    ] = None,
    db: Db = None,
) -> None:
    """Write a lot's report, and list its accepted, rejected and undecided units."""
    from guardband.acceptance.joint_plan import disagreement
    from guardband.cli.printing import explain, print_json, print_table, say, say_simulated, warn
    from guardband.report import wording
    from guardband.report.dossier import Dossiers
    from guardband.report.exports.lot_export import lot_json
    from guardband.report.files import require_place
    from guardband.workflow.documents import write_bundle, write_lot_report
    from guardband.workflow.stores import open_records

    if bundle and bundle.suffix.lower() != ".zip":
        raise InputError(f"a bundle is a zip file, and '{bundle}' is not", "End its name in .zip.")
    require_place(bundle)
    with open_records(out, db, "append" if bundle else "read", outcomes=True) as journal:
        lot = Dossiers(journal).existing_lot(name)
        path = write_lot_report(journal, lot, form.value)
        packed = bundle and write_bundle(journal, lot, bundle)
        for text in filter(None, (lot.seal.alarm, *map(disagreement, lot.plans.values()))):
            explain(f"warning: {text}", "yellow", stderr=True)
        if as_json:
            print_json(lot_json(journal, lot, path) | ({"bundle": str(packed)} if packed else {}))
            return
    if lot.simulated:
        say_simulated()
    print_table(
        ("Serial", "Model", "Outcome", "Run", "Repeats"),
        (
            (
                u.serial,
                u.model,
                u.outcome.upper(),
                u.main.run,
                str(len(u.record.inspections) - 1 or ""),
            )
            for u in lot.units
        ),
    )
    for unit in lot.units:
        decision = unit.assessment.decision
        why = wording.amendment_text(decision) if decision else " ".join(unit.assessment.reasons)
        if why := unit.change_of_rules or why:
            explain(f"{unit.serial}: {why}")
    for inspection in lot.unnamed:
        warn(f"Run {inspection.run} has a unit without a serial number, which is not counted.")
    say(f"Lot report: {path}")
    if packed:
        say(f"Bundle: {packed}")
    if lot.size is None:
        explain(wording.lot_text(lot.name, lot.tally), "bold")
    else:
        explain(lot.completeness)
        explain(f"Lot {lot.name}: {lot.summary}.", "bold")
