"""Standard output and error, which may lack a letter, or be closed while a run goes on."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

from guardband.cli import screen

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def escape_unprintable() -> None:
    """A legacy code page has no ± or Ω, which is no reason to fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def complain(error: object) -> None:
    """An instrument's reply in a message must not be able to move the cursor."""
    for line in _CONTROL.sub(" ", str(error)).splitlines():
        with suppress(OSError):
            print(*screen.wrapped(f"error: {line}", True, "  "), sep="\n", file=sys.stderr)


class _Forgiving:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError:
            # Later writes, and Python's own flush at exit, then go nowhere without failing.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
        return len(text)

    def flush(self) -> None:
        """Each write is flushed already."""


@contextmanager
def forgiving() -> Iterator[None]:
    """A closed terminal, a broken pipe or a full log file must not end the night."""
    with (
        redirect_stdout(cast(TextIO, _Forgiving(sys.stdout))),
        redirect_stderr(cast(TextIO, _Forgiving(sys.stderr))),
    ):
        yield
