from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Json, Out


def command(
    name: Annotated[str, typer.Argument(metavar="LOT", help="The lot number.")],
    out: Out = RESULTS,
    as_json: Json = False,
) -> None:
    """Write a lot's report, and list its accepted, rejected and undecided units."""
    from guardband.cli.summary import print_json, print_table, say, say_simulated, warn
    from guardband.journal.journal import Journal
    from guardband.report import wording
    from guardband.report.dossier import Dossiers
    from guardband.report.lot_export import lot_json
    from guardband.workflow.documents import write_lot_report

    with Journal(out) as journal:
        lot = Dossiers(journal).existing_lot(name)
        path = write_lot_report(journal, lot)
        if as_json:
            print_json(lot_json(journal, lot, path))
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
            say(f"{unit.serial}: {why}")
    for inspection in lot.unnamed:
        warn(f"Run {inspection.run} has a unit without a serial number, which is not counted.")
    say(wording.lot_text(lot.name, lot.tally), "bold")
    say(f"Lot report: {path}")
