"""All waiting goes through a clock, so that a night's run can be rehearsed in seconds."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SLICE = 0.05  # real seconds between two looks at the stop request
_STUCK = 3.0  # after this long, a repeated request breaks into a driver that does not return


class Stopped(BaseException):
    """The run was asked to stop. Not an Exception, so that no plugin swallows it."""


class Clock:
    """Real time. Durations are monotonic; `now` is for time stamps only."""

    speed: float | None = 1.0

    def __init__(self) -> None:
        self.stop_reason: str | None = None
        self._interruptible = False
        self._winding_down = False
        self._ignored_since: float | None = None  # a stop request that nobody has seen yet

    def monotonic(self) -> float:
        return time.monotonic()

    def now(self) -> float:
        """Seconds since the Unix epoch, UTC."""
        return time.time()

    def sleep(self, seconds: float) -> None:
        """Wait, and raise Stopped as soon as a stop is requested."""
        self.check_stop()
        self._wait(self.monotonic() + seconds, speed=1.0)

    def _wait(self, until: float, speed: float) -> None:
        while (left := (until - self.monotonic()) / speed) > 0:
            time.sleep(min(left, _SLICE))
            self.check_stop()

    def note_stop(self, reason: str) -> None:
        """From any thread. The run stops at its next look, and nothing is raised here."""
        if self.stop_reason is None:
            self.stop_reason, self._ignored_since = reason, time.monotonic()

    def request_stop(self, reason: str) -> None:
        """For a signal handler: it takes no lock, and breaks into what is interruptible."""
        self.note_stop(reason)
        stuck = self._ignored_since is not None and time.monotonic() - self._ignored_since > _STUCK
        if (self._interruptible or stuck) and threading.current_thread() is threading.main_thread():
            self.check_stop()

    def check_stop(self) -> None:
        if self.stop_reason is not None and not self._winding_down:
            self._interruptible, self._ignored_since = False, None
            raise Stopped(self.stop_reason)

    def wind_down(self) -> None:
        """From here on the outputs are being switched off, and nothing may cut that short."""
        self._winding_down = True

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Let a signal break into code that does not wait on this clock, such as a prompt."""
        self._interruptible = True
        try:
            self.check_stop()
            yield
        finally:
            self._interruptible = False


class SimulatedClock(Clock):
    """Time that runs `speed` times as fast or, with None, only when somebody waits."""

    def __init__(self, speed: float | None = None, start: float | None = None) -> None:
        super().__init__()
        self.speed = speed
        # Lets the twins take in what was sent to them before time passes.
        self.before_jump: Callable[[], None] = lambda: None
        self.drives_twins = False  # before_jump runs every twin, in the caller's thread
        self._start = time.time() if start is None else start
        self._origin = time.monotonic()
        self._skipped = 0.0
        self._lock = threading.Lock()

    def monotonic(self) -> float:
        if self.speed is None:
            return self._skipped
        return self._skipped + (time.monotonic() - self._origin) * self.speed

    def now(self) -> float:
        return self._start + self.monotonic()

    def sleep(self, seconds: float) -> None:
        self.check_stop()
        self.before_jump()  # also in running time: a twin that hears late would seem to be slow
        if self.speed is None:
            self.jump_to(self.monotonic() + seconds)
        else:
            self._wait(self.monotonic() + seconds, self.speed)

    def jump_to(self, monotonic: float) -> None:
        """Skip ahead, never back."""
        with self._lock:
            self._skipped += max(0.0, monotonic - self.monotonic())
