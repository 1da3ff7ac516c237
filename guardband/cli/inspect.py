from importlib.util import find_spec
from typing import Annotated

import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Out, SequenceName, StationName
from guardband.cli.signatures import with_groups
from guardband.errors import InputError


@with_groups
def command(
    sequence: SequenceName,
    *,
    station: StationName,
    out: Out = RESULTS,
    web: Annotated[
        bool, typer.Option("--web", help="Do it all in a browser, at the address that is printed.")
    ] = False,
    port: Annotated[
        int,
        typer.Option(
            "--port", metavar="PORT", min=0, max=65535, help="For --web; 0 takes a free one."
        ),
    ] = 0,
    particulars: flags.Particulars,
    param: flags.Param = None,
    early_stop: flags.EarlyStop = False,
    warm_since: flags.WarmSince = "",
    allow_overdue: flags.AllowOverdue = False,
    notify: flags.Notify = None,
) -> None:
    """Inspect a delivery unit by unit. It asks for whatever is not given."""
    if port and not web:
        raise InputError("--port is for the browser", "Add --web.")
    if web and not (find_spec("flask") and find_spec("waitress")):
        raise InputError("--web needs the extra 'serve'", "Run: pip install flask waitress")
    from guardband.cli import streams
    from guardband.cli.inspector import TerminalInspector
    from guardband.cli.printing import say
    from guardband.workflow.answers import run_options
    from guardband.workflow.delivery import Delivery
    from guardband.workflow.planning import load_plan, variant

    options = run_options(
        out, **particulars.answers(), since=warm_since, keep_going=True,
        allow_overdue=allow_overdue, notify=tuple(notify or ()),
    )  # fmt: skip
    plan = load_plan(sequence, station, variant=variant(param, early_stop))
    terminal = TerminalInspector()
    if not web:
        raise typer.Exit(Delivery(plan, options, terminal).inspect())

    from guardband.web.inspection.app import serving
    from guardband.web.inspection.desk import Desk

    desk = Desk(plan, terminal)
    delivery = Delivery(plan, options, desk)
    with streams.forgiving(), serving(desk.board, out, port) as address:
        say(address)
        say("Open this address in a browser, and leave this window open. Ctrl-C ends.", stderr=True)
        code = delivery.inspect()
    raise typer.Exit(code)
