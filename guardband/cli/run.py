from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Json, Out, SequenceName, StationName


def command(
    sequence: SequenceName,
    station: StationName,
    out: Out = RESULTS,
    as_json: Json = False,
    warm_since: flags.WarmSince = "",
    start_at: Annotated[
        str,
        typer.Option(
            metavar="WHEN",
            show_default=False,
            help="Check the bench now, and start measuring at 22:00, or in 3h.",
        ),
    ] = "",
    unattended: flags.Unattended = False,
    keep_going: flags.KeepGoing = False,
    allow_overdue: flags.AllowOverdue = False,
    notify: flags.Notify = None,
    trace: flags.Trace = False,
    serial: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=NUMBER", help="A unit's serial number, such as gen1=A-0042."),
    ] = None,
    lot: flags.Lot = "",
    supplier: flags.Supplier = "",
    customer: flags.Customer = "",
    operator: flags.Operator = "",
    temperature: flags.Temperature = "",
    humidity: flags.Humidity = "",
) -> None:
    """Run a sequence on a station and write the report."""
    from guardband.cli.running import conduct, plan_on_record, warn_ahead
    from guardband.cli.terminal import Terminal
    from guardband.workflow import answers
    from guardband.workflow.run import Options, Session

    plan = plan_on_record(sequence, station, out)
    options = Options(
        out,
        answers.inspection(lot, supplier, customer, operator, temperature, humidity),
        serials=answers.serials(serial or (), plan),
        warm_since=answers.option("--warm-since", answers.warm_since, warm_since),
        start_at=answers.option("--start-at", answers.start_at, start_at),
        unattended=unattended,
        keep_going=keep_going,
        allow_overdue=allow_overdue,
        notify=tuple(notify or ()),
        trace=trace,
    )
    warn_ahead(plan)
    _, code = conduct(Session(plan, options, Terminal()), as_json)
    raise typer.Exit(code)
