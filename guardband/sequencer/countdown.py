"""The time that a run has left, told whenever it turns to something new."""

from collections.abc import Callable
from dataclasses import dataclass

from guardband.clock import Clock
from guardband.journal.events import Listener, Progress
from guardband.judging import head_start

_HEARTBEAT = 60.0


@dataclass
class Countdown:
    clock: Clock
    tell: Listener
    left: float = 0.0  # the measuring that is still to come, in seconds
    meanwhile: Callable[[], None] = lambda: None  # now and then in a long wait

    def doing(self, what: str, waiting: float = 0.0, waited: bool = False) -> None:
        self.tell(Progress(what, self.left + waiting, self.clock.speed or 0.0, waited))

    def wait(self, what: str, seconds: float, then: float = 0.0) -> None:
        """A long wait, which leaves signs of life."""
        self.doing(what, seconds + then)
        end = self.clock.monotonic() + seconds
        while (rest := end - self.clock.monotonic()) > _HEARTBEAT:
            self.sleep(_HEARTBEAT)
            self.doing(what, rest - _HEARTBEAT + then, waited=True)
            self.meanwhile()
        self.sleep(max(rest, 0.0))

    def sleep(self, seconds: float) -> None:
        """A wait in which the bench needs nothing from the computer."""
        if self.clock.speed == 1:
            head_start.use_wait(seconds)
        self.clock.sleep(seconds)
