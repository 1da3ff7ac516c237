from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Db, Json, Out, Since, Until
from guardband.verdict import Verdict

_USUAL_ROWS = 50


def command(
    serial: Annotated[
        str | None,
        typer.Option("--serial", metavar="SERIAL", help="One unit, and how its results moved."),
    ] = None,
    lot: Annotated[str | None, typer.Option("--lot", metavar="LOT", help="One lot.")] = None,
    since: Since = None,
    until: Until = None,
    verdict: Annotated[
        Verdict | None, typer.Option("--verdict", case_sensitive=False, help="The unit's verdict.")
    ] = None,
    limit: Annotated[
        int | None,
        typer.Option(
            "--limit",
            metavar="N",
            min=1,
            max=10**9,
            help=f"The newest N. By default {_USUAL_ROWS} in a table, and all with --json.",
        ),
    ] = None,
    out: Out = RESULTS,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Find past runs by serial number, lot, date and verdict."""
    from guardband.cli.history_table import print_movements, print_units
    from guardband.cli.printing import print_json, say, warn
    from guardband.report.exports.export import FORMAT, Json, unit_json
    from guardband.report.trends.search import day_range
    from guardband.workflow.stores import open_records

    start, end = day_range(since, until)
    limit = limit or (None if as_json else _USUAL_ROWS)
    with open_records(out, db) as journal:
        found = journal.units(serial, lot, start, end, verdict, limit and limit + 1)
        units, more = found[:limit], len(found) > (limit or len(found))
        document: Json = {"format": FORMAT, "more": more}
        moved = []
        if (serial or lot or limit) and (alarm := journal.seal({unit.run for unit in units}).alarm):
            warn(alarm)
        if serial:
            from guardband.report.trends.movement import movement_json, movements

            moved = movements(journal, units)
            document["movements"] = [movement_json(movement) for movement in moved]
    if as_json:
        print_json({**document, "inspections": [unit_json(unit) for unit in units]})
        return
    print_units(units)
    if more:
        say(f"These are the newest {limit}. --limit shows more.")
    print_movements(moved)
