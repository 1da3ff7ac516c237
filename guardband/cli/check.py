import time
from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Json, Out, SequenceName, StationName


def command(
    sequence: SequenceName,
    station: StationName,
    only: flags.Only = None,
    generator: flags.Generators = None,
    param: flags.Param = None,
    early_stop: flags.EarlyStop = False,
    lot: Annotated[
        str, typer.Option("--lot", metavar="LOT", help="Say if a run could accept a unit of it.")
    ] = "",
    temperature: flags.Temperature = "",
    warm_since: flags.WarmSince = "",
    connect: Annotated[
        bool, typer.Option("--connect", help="Also ask each instrument who it is. Sets nothing.")
    ] = False,
    out: Out = RESULTS,
    as_json: Json = False,
) -> None:
    """Check both files and show what a run would do. Only --connect opens an instrument."""
    from guardband.cli.connection_table import contacts_json, print_contacts
    from guardband.cli.plan_listing import items_json, print_items, procedure_lines
    from guardband.cli.printing import explain, print_json, say, warn
    from guardband.config.quantity import format_duration
    from guardband.errors import Notice
    from guardband.instruments.driver_loading import driver_class
    from guardband.instruments.logo import read_logo
    from guardband.journal.events import CannotAccept
    from guardband.plan import preflight
    from guardband.report.wording import count_text
    from guardband.sequencer.schedule import expected_rounds, expected_time, longest_time
    from guardband.workflow.answers import run_options
    from guardband.workflow.connection_check import check_connections
    from guardband.workflow.lot_plans import obstacles_ahead
    from guardband.workflow.planning import load_plan, variant

    plan = load_plan(sequence, station, variant=variant(param, early_stop))
    plan = plan.select(only or (), generator or ())
    read_logo(plan.station)
    for listener in plan.station.plugins.listeners:
        listener.load()
    for instrument in plan.instruments:
        if not instrument.manual:
            driver_class(instrument.plugin, instrument.datasheet)
    now, warm_up = time.time(), plan.warm_up
    rounds = expected_rounds(plan.stages, now + warm_up, now)
    duration = warm_up + longest_time(plan.stages, now + warm_up, now)
    expected = warm_up + expected_time(plan.stages, now + warm_up, now)
    tasks = preflight.operator_tasks(plan)
    warnings = [*preflight.overdue(plan), *preflight.not_checked(plan), *preflight.forecasts(plan)]
    options = run_options(out, lot=lot, celsius=temperature, since=warm_since)
    obstacles = obstacles_ahead(plan, options) if lot else []
    warnings += [Notice(CannotAccept.code, text) for text in obstacles]
    contacts = list(check_connections(plan.station)) if connect else []
    if as_json:
        print_json(
            {
                "format": 1,
                "simulated": plan.station.simulated,
                "duration": duration,
                "expected_duration": expected,
                "warm_up": warm_up,
                "revision": plan.sequence.revision,
                "procedures": {
                    name: {"fingerprint": asked.fingerprint, "left_out": list(asked.left_out)}
                    for name, asked in plan.procedures.items()
                },
                "needs_operator": bool(tasks),
                "can_accept": not obstacles if lot else None,
                "points": items_json(plan, rounds),
                "warnings": [{"code": w.code, "message": w.message} for w in warnings],
                **({"connections": contacts_json(contacts)} if connect else {}),
            }
        )
    else:
        simulated = " (simulated)" if plan.station.simulated else ""
        revision = f", revision {plan.sequence.revision}," if plan.sequence.revision else ""
        say(f"{plan.title}{revision} on {plan.station.name}{simulated}", "bold")
        print_items(plan, rounds)
        for line in procedure_lines(plan):
            explain(line)
        warming = f", {format_duration(warm_up)} of it warm-up" if warm_up else ""
        points = count_text(len(plan.points), "point")
        takes = format_duration(duration)
        if expected < duration:
            takes = f"about {format_duration(expected)} with good units and at most {takes}"
        explain(f"{points}. The run takes {takes}{warming}.")
        when = "" if preflight.tasks_after_opening(plan) else " at the start only,"
        needed = f"An operator is needed{when} to {' and to '.join(tasks)}."
        explain(needed if tasks else "No operator is needed.")
        if lot and not obstacles:
            say(f"It can accept a unit of the lot {lot}.")
    for warning in warnings:
        warn(warning.message)
    if connect and not as_json:
        print_contacts(contacts)
    if any(contact.error for contact in contacts):
        raise typer.Exit(4)
