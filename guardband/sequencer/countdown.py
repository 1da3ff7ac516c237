"""A run's events and progress, told to the journal, the display and whoever asked for messages."""

from contextlib import suppress
from typing import Literal

from guardband.clock import Clock
from guardband.journal.database import JournalError
from guardband.journal.run import Event
from guardband.journal.writer import RunWriter
from guardband.sequencer.operator import Display
from guardband.workflow.notify import Notifier

_TROUBLE = ("fault", "gave_up", "power_cycled")
_HEARTBEAT = 60.0


class Log:
    def __init__(self, writer: RunWriter, clock: Clock, display: Display, title: str) -> None:
        self.writer = writer
        self.clock = clock
        self.display = display
        self.notifier = Notifier((), print)
        self.point: int | None = None  # the one in hand
        self.left = 0.0  # the measuring that is still to come, in seconds
        self.closing = False  # from here on, a failing journal stops nothing
        self._title = title
        self._expected_end = 0.0

    def info(self, code: str, message: str) -> None:
        self._event("info", code, message)

    def warning(self, code: str, message: str) -> None:
        self._event("warning", code, message)

    def error(self, code: str, message: str) -> None:
        self._event("error", code, message)

    def _event(self, level: Literal["info", "warning", "error"], code: str, message: str) -> None:
        event = Event(self.clock.now(), level, code, message, self.point)
        self.display.event(event)
        if code in _TROUBLE:
            self.notifier.trouble(
                f"{self._title}: in trouble", f"Run {self.writer.name}. {message}"
            )
        with suppress(*([JournalError] if self.closing else [])):
            self.writer.event(event)

    def doing(self, what: str, waiting: float = 0.0) -> None:
        self.display.progress(what, self.clock, self.left + waiting)
        end = self.clock.now() + self.left + waiting
        if abs(end - self._expected_end) > 1:
            self._expected_end = end
            self.writer.expect_end(end)

    def wait(self, what: str, seconds: float, then: float = 0.0) -> None:
        """A long wait, which leaves signs of life: a resumed run needs to know its gap."""
        self.doing(what, seconds + then)
        end = self.clock.monotonic() + seconds
        while (rest := end - self.clock.monotonic()) > _HEARTBEAT:
            self.clock.sleep(_HEARTBEAT)
            self.writer.heartbeat(self.clock.now())
        self.clock.sleep(max(rest, 0.0))
