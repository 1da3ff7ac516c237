"""A run in the terminal: a progress bar, warnings as they arise, and the operator's prompts."""

import math
import sys
import time
from dataclasses import dataclass

from rich.console import Console, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from guardband.cli import keyboard
from guardband.cli.summary import say
from guardband.clock import Clock
from guardband.config.quantity import format_duration
from guardband.journal.run import Event
from guardband.sequencer.operator import Display, LiveReading

_LINE_INTERVAL = 1.0  # real seconds; without a terminal, progress is a line now and then
_SAID_ELSEWHERE = ("interrupted", "operator", "prompt", "superseded")


@dataclass(frozen=True)
class _Progress:
    doing: str
    clock: Clock
    began: float
    end: float

    def left(self) -> float:
        return max(self.end - self.clock.monotonic(), 0.0)

    def __rich__(self) -> RenderableType:
        left, total = self.left(), max(self.end - self.began, 1e-9)
        row = Table.grid(padding=(0, 1))
        row.add_row(
            ProgressBar(total, total - left, width=24),
            Text(f"{1 - left / total:4.0%}  {format_duration(math.ceil(left))} left", no_wrap=True),
            Text(self.doing, no_wrap=True, overflow="ellipsis"),
        )
        return row


class Terminal(Display):
    def __init__(self) -> None:
        self._console = Console(stderr=True)
        self._has_bar = self._console.is_terminal
        self._now: _Progress | None = None
        self._live: Live | None = None
        self._last_line = -math.inf

    def progress(self, doing: str, clock: Clock, left: float) -> None:
        now = clock.monotonic()
        self._now = _Progress(doing, clock, self._now.began if self._now else now, now + left)
        if self._live is not None:
            self._live.update(self._now)
        elif self._has_bar:
            self._live = Live(
                self._now,
                console=self._console,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start(refresh=True)
        elif time.monotonic() - self._last_line >= _LINE_INTERVAL:
            self._last_line = time.monotonic()
            say(f"{doing} ({format_duration(math.ceil(left))} left)", stderr=True)

    def event(self, event: Event) -> None:
        if event.code in _SAID_ELSEWHERE:
            return
        self._hide_bar()
        label, style = {
            "info": ("", ""),
            "warning": ("warning: ", "yellow"),
            "error": ("error: ", "bold red"),
        }[event.level]
        say(f"{label}{event.message}", style, stderr=True)
        if self._now and self._has_bar:
            self.progress(self._now.doing, self._now.clock, self._now.left())

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        self._hide_bar()
        say(f"\n>> {request}", "bold cyan", stderr=True)
        if keyboard.is_terminal():
            keyboard.forget_typed()
            _show("\a")
            while live is not None:
                _show(f"\r   Reading: {live():<24} Press Enter when it is set. ")
                clock.check_stop()
                if keyboard.typed_within(0.2):
                    break
        elif live is not None:
            _show(f"   Reading: {live()}. Press Enter when it is set. ")
        if live is None:
            _show("   Press Enter when done. ")
        with clock.interruptible():
            keyboard.read_line()
        if self._now:
            self.progress(self._now.doing, clock, self._now.left())

    def close(self) -> None:
        self._hide_bar()
        self._now = None

    def _hide_bar(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None


def _show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
