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
    from guardband.cli.running import conduct
    from guardband.cli.terminal import Terminal
    from guardband.workflow import answers
    from guardband.workflow.resumption import load_resumption
    from guardband.workflow.run import Options, Session

    options = Options(
        out,
        warm_since=answers.option("--warm-since", answers.warm_since, warm_since),
        unattended=unattended,
        keep_going=keep_going,
        allow_overdue=allow_overdue,
        notify=tuple(notify or ()),
        trace=trace,
    )
    resumed = load_resumption(out, run)
    _, code = conduct(Session(resumed.plan, options, Terminal(), resumed), as_json)
    raise typer.Exit(code)
