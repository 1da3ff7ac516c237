from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Db, Json, Out, Since, Until

_LOTS, _MONTHS, _REASONS, _CHECKS = 10, 6, 5, 5


def command(
    supplier: Annotated[str, typer.Option("--supplier", metavar="NAME", help="One supplier.")] = "",
    model: Annotated[str, typer.Option("--model", metavar="MODEL", help="One model.")] = "",
    lot: Annotated[str, typer.Option("--lot", metavar="LOT", help="One lot.")] = "",
    since: Since = None,
    until: Until = None,
    simulated: Annotated[
        bool, typer.Option("--simulated", help="The simulated units, in place of the real ones.")
    ] = False,
    out: Out = RESULTS,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show yields, reasons for rejection and spreads, by supplier, model, lot and month."""
    from guardband.cli.printing import print_json, print_table, say, say_simulated
    from guardband.report.trends import quality_export as text
    from guardband.report.trends.quality import Selection, quality
    from guardband.workflow.stores import open_records

    with open_records(out, db) as journal:
        found = quality(
            journal, Selection(supplier, model, lot, since or "", until or "", simulated)
        )
    if as_json:
        print_json(text.quality_json(found))
        return
    if found.lots[_LOTS:] or found.checks[_CHECKS:] or found.total.months[_MONTHS:]:
        say("These are the latest, and the checks nearest their limits. --json has all.")
    # From the detail to the whole, which then stays on the screen.
    for check in found.checks[:_CHECKS]:
        months = list(check.months.items())[-_MONTHS:] if len(check.months) > 1 else []
        spreads = [*months, ("all", check.spread)]
        say(text.check_text(check), "bold")
        rows = ((month, *text.spread_cells(its, check.spread)) for month, its in spreads)
        print_table(("Month", *text.SPREAD_HEADINGS), rows)
        say("")
    if reasons := found.reasons[:_REASONS]:
        print_table(("Rejected for", "Units"), ((why, f"{n:,}") for why, n in reasons))
        say("")
    tables = {
        "Lot": found.lots[:_LOTS],
        "Month": found.total.months[-_MONTHS:],
        "Model": found.models,
        "Supplier": found.suppliers,
    }
    for heading, yields in tables.items() if found.total.units else ():
        rows = ((each.name or "(none)", *text.yield_cells(each)) for each in yields)
        print_table((heading, *text.YIELD_HEADINGS), rows)
        say("")
    if simulated:
        say_simulated()
    if not found.total.units:
        say(f"No {'simulated' if simulated else 'real'} unit matches.")
    for line in text.remarks(found):
        say(line, "yellow")
    if found.left_out and not simulated:
        say("--simulated shows the simulated ones.")
