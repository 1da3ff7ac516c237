"""The command line. A command imports what it needs when it runs, so that --help is instant."""

import atexit
import gc
import sys
from importlib import import_module
from itertools import pairwise
from typing import Annotated

import typer

from guardband import __version__
from guardband.cli import screen, streams
from guardband.errors import GuardbandError, InputError

# Each is a module with a function, or a Typer group, called `command`.
_COMMANDS = (
    "demo", "init", "check", "run", "resume", "inspect", "lot", "plan", "decide", "set_aside",
    "correct_serial", "certificate", "report", "history", "serve", "verify", "sync",
    "quality", "evaluate", "budget",
    "simulate", "driver", "schema",
)  # fmt: skip


def _print_version(asked: bool) -> None:
    if asked:
        print(f"guardband {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None: ...


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Inspect signal generators and judge each result with its uncertainty.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_options)
    for name in _COMMANDS:
        command = import_module(f"{__name__}.{name}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name.replace("_", "-"))(screen.with_verbose(command))
    return app


def _refuse_stray_address(words: list[str]) -> None:
    """A usage error would repeat it, password and all."""
    for before, word in pairwise(["", *words]):
        if word.startswith(("postgres://", "postgresql://")) and before not in ("--to", "--db"):
            raise InputError("a database's address stands alone", "Put --to or --db before it.")


def main(args: list[str] | None = None) -> None:
    # Loading numpy and pydantic makes many objects and no garbage.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)  # nor need they be searched for any on the way out
    streams.escape_unprintable()
    try:
        _refuse_stray_address(sys.argv[1:] if args is None else args)
        build_app()(args, prog_name="guardband")
    except GuardbandError as error:
        streams.complain(error)
        sys.exit(error.exit_code)
