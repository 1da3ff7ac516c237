from __future__ import annotations

import time
from typing import TYPE_CHECKING, Annotated, Any

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Json, Out, SequenceName, StationName

if TYPE_CHECKING:
    from guardband.plan.plan import Plan

_MOST_ROWS = 100


def command(
    sequence: SequenceName,
    station: StationName,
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
    from guardband.cli.summary import print_json, say, warn
    from guardband.config.quantity import format_duration
    from guardband.errors import Notice
    from guardband.instruments.driver_loading import driver_class
    from guardband.instruments.logo import read_logo
    from guardband.journal.events import CannotAccept
    from guardband.plan import preflight
    from guardband.report.wording import count_text
    from guardband.sequencer.schedule import expected_rounds, expected_time
    from guardband.workflow.answers import run_options
    from guardband.workflow.connection_check import check_connections
    from guardband.workflow.lot_plans import obstacles_ahead
    from guardband.workflow.planning import load_plan

    plan = load_plan(sequence, station)
    read_logo(plan.station)
    for listener in plan.station.plugins.listeners:
        listener.load()
    for instrument in plan.instruments:
        if not instrument.manual:
            driver_class(instrument.plugin, instrument.datasheet)
    now, warm_up = time.time(), plan.sequence.warm_up
    rounds = expected_rounds(plan.stages, now + warm_up, now)
    duration = warm_up + expected_time(plan.stages, now + warm_up, now)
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
                "warm_up": warm_up,
                "needs_operator": bool(tasks),
                "can_accept": not obstacles if lot else None,
                "points": _points_json(plan, rounds),
                "warnings": [{"code": w.code, "message": w.message} for w in warnings],
                **({"connections": contacts_json(contacts)} if connect else {}),
            }
        )
    else:
        simulated = " (simulated)" if plan.station.simulated else ""
        say(f"{plan.title} on {plan.station.name}{simulated}", "bold")
        _print_points(plan, rounds)
        warming = f", {format_duration(warm_up)} of it warm-up" if warm_up else ""
        points = count_text(len(plan.points), "point")
        say(f"{points}. The run takes {format_duration(duration)}{warming}.")
        needed = f"An operator is needed to {' and to '.join(tasks)}."
        say(needed if tasks else "No operator is needed.")
        if lot and not obstacles:
            say(f"It can accept a unit of the lot {lot}.")
    for warning in warnings:
        warn(warning.message)
    if connect and not as_json:
        print_contacts(contacts)
    if any(contact.error for contact in contacts):
        raise typer.Exit(4)


def _points_json(plan: Plan, rounds: list[int]) -> list[dict[str, Any]]:
    from guardband.report.export import settings_json

    return [
        {
            "step": point.step,
            "point": settings_json(point.axes),
            "meter": point.route.meter.name,
            "quantity": point.measurement.quantity,
            "reading_count": point.conditions.readings * point.conditions.blocks,
            "rounds": count,
            "duration": point.duration,
            "evaluators": [check.name for check in point.checks],
        }
        for stage, count in zip(plan.stages, rounds, strict=True)
        for point in stage.points
    ]


def _print_points(plan: Plan, rounds: list[int]) -> None:
    from guardband.cli.summary import print_table, say
    from guardband.config.quantity import format_duration
    from guardband.report.wording import point_text

    listed = [(p, n) for stage, n in zip(plan.stages, rounds, strict=True) for p in stage.points]
    print_table(
        ("Step", "Generator", "Point", "Input", "Readings", "Time", "Rounds", "Checks"),
        (
            (
                point.step,
                point.route.source,
                point_text(point.record(plan.station)),
                str(point.route.plug),
                f"{point.conditions.blocks} x {point.conditions.readings}",
                format_duration(point.duration),
                str(count) if count > 1 else "",
                ", ".join(check.name for check in point.checks),
            )
            for point, count in listed[:_MOST_ROWS]
        ),
    )
    if len(listed) > _MOST_ROWS:
        say(f"... and {len(listed) - _MOST_ROWS:,} more; --json lists them all.")
