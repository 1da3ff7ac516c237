from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Db, Json, Out


def command(
    name: Annotated[str, typer.Argument(metavar="LOT", help="The lot number.")],
    use: Annotated[
        str, typer.Option("--use", metavar="SEQUENCE", help="Hold the lot to this sequence.")
    ] = "",
    station: Annotated[
        str, typer.Option("--station", metavar="STATION", help="With --use: it names the models.")
    ] = "",
    param: flags.Param = None,
    early_stop: flags.EarlyStop = False,
    by: flags.By = "",
    reason: flags.Reason = "",
    out: Out = RESULTS,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show what each model in a lot must meet, or change that on record."""
    from guardband.cli.printing import explain, print_json, print_table, warn
    from guardband.errors import InputError
    from guardband.journal.journal import Journal
    from guardband.report import wording
    from guardband.report.dossier import Dossiers
    from guardband.report.exports.export import FORMAT
    from guardband.report.exports.lot_export import plan_json
    from guardband.workflow.stores import follow, open_records

    if any((use, station, param, early_stop, by, reason)):
        from guardband.workflow.answers import text
        from guardband.workflow.lot_plans import change
        from guardband.workflow.planning import load_plan, variant

        if not (use and station):
            raise InputError("a plan is changed with --use and --station", "Give both.")
        plan = load_plan(use, station, variant=variant(param, early_stop))
        with Journal(out, "create") as journal:
            change(journal, text(name), plan, text(by), text(reason))
        if problem := follow(out):
            warn(problem)
    with Journal(out) if use else open_records(out, db) as journal:
        lot = Dossiers(journal).existing_lot(name)
    if as_json:
        print_json({"format": FORMAT, "lot": lot.name, "plan": plan_json(lot)})
        return
    for *earlier, plan_in_force in lot.plans.values():
        for replaced in earlier:
            explain(f"Replaced: {wording.plan_text(replaced)}", "dim")
        explain(wording.plan_text(plan_in_force), "bold")
        asked = plan_in_force.procedure.requirements
        rows = ((r.step, r.title, r.point, wording.requirement_limits(r)) for r in asked)
        print_table(("Step", "Check", "Point", "Limits"), rows)
    if not lot.plans:
        explain("The lot has no plan yet. The first run that starts measuring sets it.")
    elif use:
        explain(wording.lot_text(lot.name, lot.tally), "bold")
