"""What a run says and asks while pytest holds the terminal."""

import os
import sys
from collections.abc import Iterator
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
        wait = isinstance(event, events.WarmingUp | events.WaitingForStart)
        if wait or (isinstance(event, events.Logged) and event.level != "info"):
            with suppress(OSError, ValueError):  # the terminal may be gone
                print(f"\n{event.message}", file=self._terminal, flush=True)

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        from guardband.cli.terminal import Terminal  # the prompts of `guardband run`

        with self._uncaptured():
            Terminal().confirm(request, clock, live)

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
