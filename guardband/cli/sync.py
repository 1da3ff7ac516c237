from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Out
from guardband.errors import InputError


def command(
    to: Annotated[
        str | None,
        typer.Option("--to", metavar="URL", help="postgresql://...; by default GUARDBAND_DB."),
    ] = None,
    out: Out = RESULTS,
) -> None:
    """Copy what is new in the journal to the central database."""
    from guardband.workflow.stores import VARIABLE, central_url

    if not (url := central_url(to)):
        raise InputError("say where to copy the journal", f"Give --to URL, or set {VARIABLE}.")
    from guardband.central.sync import sync
    from guardband.cli.printing import say
    from guardband.journal.labels import list_text
    from guardband.report.wording import count_text

    copied = [count_text(n, kind.removesuffix("s")) for kind, n in sync(out, url).items()]
    say(f"Copied {list_text(copied)}." if copied else "Nothing is new.")
