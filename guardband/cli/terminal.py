"""A run in the terminal: a progress bar, warnings as they arise, and the operator's prompts."""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from rich.console import Console, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from guardband.cli import keyboard
from guardband.cli.printing import explain, printable, say, warn, warn_briefly
from guardband.cli.questions import ask, one_of
from guardband.cli.streams import complain
from guardband.clock import Clock
from guardband.config.quantity import format_duration
from guardband.errors import InputError
from guardband.journal import events
from guardband.sequencer.operator import LiveReading, Operator

_LINE_INTERVAL = 1.0  # real seconds; without a terminal, progress is a line now and then
_SAID_ELSEWHERE = (
    events.Interrupted | events.OperatorActed | events.OperatorAsked | events.Superseded
)


@dataclass(frozen=True)
class _Bar:
    event: events.Progress
    began: float  # on the run's clock
    heard: float = field(default_factory=time.monotonic)

    def __rich__(self) -> RenderableType:
        event = self.event
        left = max(event.left - (time.monotonic() - self.heard) * event.speed, 0.0)
        total = max(event.time + event.left - self.began, 1e-9)
        row = Table.grid(padding=(0, 1))
        row.add_row(
            ProgressBar(total, total - left, width=24),
            Text(f"{1 - left / total:4.0%}  {format_duration(math.ceil(left))} left", no_wrap=True),
            Text(event.message, no_wrap=True, overflow="ellipsis"),
        )
        return row


class Terminal(Operator):
    """It hears events in a thread of its own, so a paused terminal holds up only a prompt."""

    def __init__(self) -> None:
        self._console = Console(stderr=True)
        self._screen = threading.Lock()
        self._bar: _Bar | None = None
        self._live: Live | None = None
        self._last_line = -math.inf
        self._closed = False

    def __call__(self, event: events.Event) -> None:
        with self._screen:
            if isinstance(event, events.Progress) and not self._closed:
                self._bar = _Bar(event, self._bar.began if self._bar else event.time)
                self._show_progress()
            elif isinstance(event, events.Logged) and not isinstance(event, _SAID_ELSEWHERE):
                shown = self._live is not None
                self._hide_bar()
                _tell(event)
                if shown:
                    self._show_progress()

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        with self._prompt(request, clock):
            if live is None:
                _show("   Press Enter when done. ")
            elif keyboard.is_terminal():
                while True:
                    _show(f"\r   Reading: {live():<24} Press Enter when it is set. ")
                    if keyboard.typed_within(0.2):
                        break
            else:
                _show(f"   Reading: {live()}. Press Enter when it is set. ")
            keyboard.read_line()

    def choose(self, question: str, clock: Clock, choices: Sequence[str]) -> str:
        with self._prompt(question, clock):
            return ask(f"   Type {' or '.join(choices)}", lambda typed: one_of(choices, typed))

    def enter(self, request: str, clock: Clock, read: Callable[[str], str]) -> str:
        with self._prompt(request, clock):
            understood = ask("   Reading", read)
            while True:
                _show(f"   Read as {printable(understood)}. Enter if right, or type it again: ")
                typed = keyboard.read_line()
                if typed.lower() in ("", "y", "yes"):
                    return understood
                try:
                    understood = read(typed)
                except InputError as error:
                    if typed.lower() not in ("n", "no"):
                        complain(error)
                    understood = ask("   Reading", read)

    @contextmanager
    def _prompt(self, request: str, clock: Clock) -> Iterator[None]:
        with clock.interruptible(), self._screen:
            self._hide_bar()
            say("", stderr=True)
            explain(f">> {request}", "bold cyan", stderr=True)
            if keyboard.is_terminal():
                keyboard.forget_typed()
                _show("\a")
            yield
            if self._bar:
                self._bar = replace(self._bar, heard=time.monotonic())
                self._show_progress()

    def close(self) -> None:
        with self._screen:
            self._closed = True
            self._hide_bar()

    def _show_progress(self) -> None:
        assert self._bar is not None
        event = self._bar.event
        if self._live is not None:
            self._live.update(self._bar)
        elif self._console.is_terminal:
            self._live = Live(
                self._bar,
                console=self._console,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start(refresh=True)
        elif not event.waited and time.monotonic() - self._last_line >= _LINE_INTERVAL:
            self._last_line = time.monotonic()
            say(f"{event.message} ({format_duration(math.ceil(event.left))} left)", stderr=True)

    def _hide_bar(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None


def _tell(event: events.Logged) -> None:
    if event.level == "error":
        explain(f"error: {event.message}", "bold red", stderr=True)
    elif isinstance(event, events.CannotAccept):  # its remedy saves the whole run
        warn(event.message)
    elif event.level == "warning":
        warn_briefly(event.message)
    else:
        explain(event.message, stderr=True)


def _show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
