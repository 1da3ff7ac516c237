"""How much room the terminal has, and text made to fit it. A file or a pipe gets everything."""

import functools
import inspect
import os
import re
import sys
import textwrap
import threading
from collections.abc import Callable
from typing import Annotated, Any

import typer

from guardband.cli.signatures import declare, parameters

_verbose = threading.Event()  # a run's listener prints from a thread of its own
_Verbose = Annotated[bool, typer.Option("--verbose", help="Leave nothing out to fit the terminal.")]
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z])")


def with_verbose(command: Callable[..., None]) -> Callable[..., None]:
    """The same command with the option --verbose."""

    @functools.wraps(command)
    def call(*, verbose: bool, **arguments: Any) -> None:
        if verbose:
            _verbose.set()
        try:
            command(**arguments)
        finally:
            _verbose.clear()

    option = inspect.Parameter(
        "verbose", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=_Verbose
    )
    return declare(call, [*parameters(command), option])


def is_verbose() -> bool:
    return _verbose.is_set()


def size(stderr: bool = False) -> os.terminal_size | None:
    """None unless it is a terminal. Not by COLUMNS and LINES: readline exports them unasked."""
    stream = sys.stderr if stderr else sys.stdout
    try:
        columns, lines = os.get_terminal_size(stream.fileno())
    except (AttributeError, OSError, ValueError):
        return None
    return os.terminal_size((columns or 80, lines or 24))


def wrapped(text: str, stderr: bool = False, indent: str = "") -> list[str]:
    if (room := size(stderr)) is None:
        return [text]
    return textwrap.wrap(
        text, room.columns, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    ) or [""]


def one_line(text: str, width: int) -> str:
    """As many whole sentences as fit; of a long first one, its beginning."""
    if len(text) <= width:
        return text
    text = re.sub(r" \([^()]*\)(?=:)", "", text, count=1)  # the cause matters more than the place
    ends = [found.start() for found in _SENTENCE_END.finditer(text)] + [len(text)]
    if (end := max((each for each in ends if each <= width), default=0)) > width // 2:
        return text[:end]
    start = textwrap.shorten(text, max(width, 8), placeholder=" ...", break_on_hyphens=False)
    clause = max(start.rfind(": "), start.rfind(", "))
    return f"{start[:clause]} ..." if clause > width * 2 // 3 else start
