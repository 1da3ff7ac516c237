import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Json, Out, RunName


def command(
    run: RunName = "latest",
    out: Out = RESULTS,
    as_json: Json = False,
    warm_since: flags.WarmSince = "",
    unattended: flags.Unattended = False,
    keep_going: flags.KeepGoing = False,
    allow_overdue: flags.AllowOverdue = False,
    notify: flags.Notify = None,
    trace: flags.Trace = False,
) -> None:
    """Continue an interrupted run, by default the latest."""
    from guardband.cli.running import run_in_terminal
    from guardband.workflow.answers import run_options
    from guardband.workflow.resumption import load_resumption

    options = run_options(
        out, since=warm_since, unattended=unattended, keep_going=keep_going,
        allow_overdue=allow_overdue, notify=tuple(notify or ()), trace=trace,
    )  # fmt: skip
    resumed = load_resumption(out, run)
    raise typer.Exit(run_in_terminal(resumed.plan, options, as_json, resumed).exit_code)
