from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Json, Out, SequenceName, StationName
from guardband.cli.signatures import with_groups


@with_groups
def command(
    sequence: SequenceName,
    *,
    station: StationName,
    out: Out = RESULTS,
    as_json: Json = False,
    only: flags.Only = None,
    generator: flags.Generators = None,
    param: flags.Param = None,
    early_stop: flags.EarlyStop = False,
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
    particulars: flags.Particulars,
) -> None:
    """Run a sequence on a station and write the report."""
    from guardband.cli.printing import warn_briefly
    from guardband.cli.running import run_in_terminal
    from guardband.workflow.answers import run_options, serials
    from guardband.workflow.planning import plan_on_record, variant, warnings_ahead

    plan = plan_on_record(sequence, station, out, variant(param, early_stop))
    plan = plan.select(only or (), generator or ())
    options = run_options(
        out, **particulars.answers(), since=warm_since, start=start_at,
        serials=serials(serial or (), plan), unattended=unattended, keep_going=keep_going,
        allow_overdue=allow_overdue, notify=tuple(notify or ()), trace=trace,
    )  # fmt: skip
    for notice in warnings_ahead(plan):
        warn_briefly(notice.message)
    raise typer.Exit(run_in_terminal(plan, options, as_json).exit_code)
