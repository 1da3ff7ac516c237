"""What a run says and asks while pytest holds the terminal."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

import pytest

from guardband.clock import Clock
from guardband.journal import events
from guardband.sequencer.operator import LiveReading, Operator


class TerminalDisplay(Operator):
    def __init__(self, config: pytest.Config) -> None:
        """Made while pytest captures nothing: a listener's thread cannot switch capturing off."""
        self._plugins = config.pluginmanager
        self._terminal = sys.stdout
        with suppress(OSError, ValueError):
            self._terminal = os.fdopen(os.dup(sys.stdout.fileno()), "w", errors="backslashreplace")
            config.add_cleanup(self._terminal.close)

    def __call__(self, event: events.Event) -> None:
        """Waits and trouble are shown at once: an hour of silence looks like a hang."""
        wait = isinstance(event, events.WarmingUp | events.WaitingForStart | events.Pausing)
        if wait or (isinstance(event, events.Logged) and event.level != "info"):
            with suppress(OSError, ValueError):  # the terminal may be gone
                print(f"\n{event.message}", file=self._terminal, flush=True)

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        with self._prompts() as terminal:
            terminal.confirm(request, clock, live)

    def choose(self, question: str, clock: Clock, choices: Sequence[str]) -> str:
        with self._prompts() as terminal:
            return terminal.choose(question, clock, choices)

    def enter(self, request: str, clock: Clock, read: Callable[[str], str]) -> str:
        with self._prompts() as terminal:
            return terminal.enter(request, clock, read)

    @contextmanager
    def _prompts(self) -> Iterator[Operator]:
        from guardband.cli.terminal import Terminal  # those of `guardband run`

        with self._uncaptured():
            yield Terminal()

    @contextmanager
    def _uncaptured(self) -> Iterator[None]:
        capture = self._plugins.get_plugin("capturemanager")
        if capture is None or not capture.is_globally_capturing():
            yield
            return
        capture.suspend_global_capture(in_=True)
        try:
            yield
        finally:
            capture.resume_global_capture()
