from importlib.util import find_spec
from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Db, Out
from guardband.errors import InputError


def command(
    out: Out = RESULTS,
    host: Annotated[
        str, typer.Option("--host", metavar="ADDRESS", help="0.0.0.0 opens it to the network.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option("--port", metavar="PORT", min=0, max=65535, help="0 takes a free one.")
    ] = 8750,
    allow_host: Annotated[
        list[str] | None,
        typer.Option("--allow-host", metavar="NAME", help="A further name of this computer."),
    ] = None,
    db: Db = None,
) -> None:
    """Show the running test, and past runs, lots and reports, in a browser."""
    if not (find_spec("flask") and find_spec("waitress")):
        raise InputError(
            "the live page needs Flask and waitress",
            "Install guardband with its extra 'serve', or run: pip install flask waitress",
        )
    if not host.strip():  # to a socket, that means every address
        raise InputError("--host is empty", "Leave it out to serve this computer alone.")
    from guardband.cli.printing import say
    from guardband.web.hosts import is_loopback
    from guardband.web.serve.server import Server
    from guardband.workflow.stores import central, central_url

    place = str(out)
    if url := central_url(db):
        with central(url, out) as journal:
            place = journal.place
    server = Server(out, host, port, allow_host or (), url)
    if not is_loopback(host):
        say("warning: Whoever can reach this computer can read all results.", "yellow", stderr=True)
    say(f"Showing {place} at {server.url} until Ctrl-C.")
    server.run()
