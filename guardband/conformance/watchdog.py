"""Calling a driver that may never return."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

from guardband.clock import Clock, SimulatedClock
from guardband.config.quantity import format_duration
from guardband.conformance.outcome import Flaw, Hung
from guardband.conformance.tap import Cut, Tap
from guardband.errors import GuardbandError
from guardband.plugins import describe

_TIMEOUTS = 5  # of the link, that one call may take
_SPARE = 30.0  # seconds on the bench's clock, on top of those and of the reading's own time
_GLANCE = 0.05


class Watchdog(Clock):
    """The driver's clock, and a thread for each call. A call that overstays is cut off."""

    def __init__(self, clock: Clock, tap: Tap, timeout: float) -> None:
        super().__init__()
        self._clock, self._tap, self._timeout = clock, tap, timeout
        self._deadline = math.inf

    def monotonic(self) -> float:
        return self._clock.monotonic()

    def now(self) -> float:
        return self._clock.now()

    def sleep(self, seconds: float) -> None:
        if self._tap.is_cut or self.monotonic() + seconds > self._deadline:
            raise Cut
        self._clock.sleep(seconds)

    def run(self, what: str, call: Callable[[], Any], duration: float = 0.0) -> Any:
        """Returns or raises as the call does, but an error that no driver may raise is a Flaw."""
        self._clock.check_stop()
        links = _TIMEOUTS * self._timeout
        allowed = links + _SPARE + 3 * duration
        self._deadline = self.monotonic() + allowed
        patience = links if isinstance(self._clock, SimulatedClock) else allowed
        future = _started(call)
        try:
            if not self._ends(future, patience):
                raise _hung(what, patience)
        except BaseException:
            self._tap.is_cut = True
            wait([future], self._timeout)  # so that its read ends before the link is closed
            raise
        try:
            return future.result()
        except Cut:
            raise _hung(what, allowed) from None
        except GuardbandError:
            raise
        except (Exception, SystemExit) as error:
            raise Flaw(
                f"{what} crashed with {describe(error)}. Raise an InstrumentError such as "
                "BadReply: a run retries those, and gives up at any other."
            ) from error

    def _ends(self, future: Future[Any], seconds: float) -> bool:
        until = time.monotonic() + seconds
        while wait([future], _GLANCE).not_done:
            self._clock.check_stop()
            if time.monotonic() > until:
                return False
        return True


def _started(call: Callable[[], Any]) -> Future[Any]:
    """In a daemon thread: an executor's would keep the process from ending."""
    future: Future[Any] = Future()

    def work() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=work, name="driver under check", daemon=True).start()
    return future


def _hung(what: str, seconds: float) -> Hung:
    return Hung(
        f"{what} had not returned after {format_duration(seconds)}, and would hang a run. "
        "Give every loop a deadline on context.clock, and raise when it has passed."
    )
