"""What a run says and asks while pytest holds the terminal."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import pytest

from guardband.clock import Clock
from guardband.journal.run import Event
from guardband.sequencer.operator import Display, LiveReading


class TerminalDisplay(Display):
    def __init__(self, config: pytest.Config) -> None:
        self._plugins = config.pluginmanager
        self.alarms: list[str] = []

    def event(self, event: Event) -> None:
        """Waits and trouble are shown at once: an hour of silence looks like a hang."""
        if event.code == "output_on":
            self.alarms.append(f"OUTPUT MAY STILL BE ON. {event.message}")
        if event.level != "info" or event.code in ("warm_up", "waiting"):
            with suppress(OSError, ValueError), self._uncaptured():  # the terminal may be gone
                if reporter := self._plugins.get_plugin("terminalreporter"):
                    reporter.write_line(event.message)
                    reporter.flush()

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
