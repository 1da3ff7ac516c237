from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Json, Out


def command(
    name: Annotated[str, typer.Argument(metavar="LOT", help="The lot number.")],
    out: Out = RESULTS,
    as_json: Json = False,
) -> None:
    """Write a lot's report, and list its accepted, rejected and undecided units."""
    from guardband.cli.summary import print_json, print_table, say, say_simulated
    from guardband.journal.journal import Journal
    from guardband.report import wording
    from guardband.report.lot import load_lot, lot_json, write_lot

    with Journal(out) as journal:
        lot = load_lot(journal, name)
        path = write_lot(journal, lot)
    if as_json:
        print_json(lot_json(lot, path))
        return
    if lot.simulated:
        say_simulated()
    print_table(
        ("Serial", "Outcome", "Measured", "Run that counts", "Repeats", "Why"),
        (
            (
                member.unit.serial,
                member.unit.outcome.upper(),
                wording.verdict_word(member.unit.counts.verdict),
                member.run.name,
                str(len(member.unit.earlier) or ""),
                wording.amendment_text(decision)
                if (decision := member.unit.counts.decision)
                else " ".join(member.measured.findings),
            )
            for member in lot.members
        ),
    )
    for unit in lot.unnamed:
        say(f"warning: Run {unit.run} has no serial number and is not counted.", stderr=True)
    say(f"Lot {name}: {', '.join(f'{n} {outcome}' for outcome, n in lot.tally.items())}.", "bold")
    say(f"Lot report: {path}")
