"""Since when each instrument has been on, and the wait until it is warm."""

from collections.abc import Iterable

from guardband.config.quantity import format_duration
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.writer import RunWriter
from guardband.sequencer.countdown import Countdown
from guardband.sequencer.driver_pool import DriverPool


class WarmUp:
    def __init__(
        self,
        duration: float,
        pool: DriverPool,
        countdown: Countdown,
        writer: RunWriter,
        tell: Listener,
    ) -> None:
        self._duration = duration
        self._pool = pool
        self._countdown, self._clock = countdown, countdown.clock
        self._writer = writer
        self._tell = tell
        self._since: dict[str, float] = {}  # monotonic

    def begin(self, since: float) -> None:
        """The whole bench has been on since this time."""
        clock = self._clock
        monotonic = clock.monotonic() - (clock.now() - since)
        self._since = dict.fromkeys(self._pool.environment.instruments, monotonic)
        self._pool.power_cycled.clear()
        self._writer.warm_since(since)

    def left(self, names: Iterable[str] | None = None) -> float:
        latest = max(self._since[name] for name in names or self._since)
        return max(0.0, latest + self._duration - self._clock.monotonic())

    def note_power_cycles(self) -> list[str]:
        """An instrument that answers again after a power cut starts its warm-up now."""
        pool = self._pool
        cycled = sorted(pool.power_cycled & pool.drivers.keys())
        for name in cycled:
            pool.power_cycled.remove(name)
            self._since[name] = self._clock.monotonic()
            self._writer.warm_since(self._clock.now())
            self._tell(events.PowerCut(f"{name} has been without power, and counts as cold."))
        return cycled

    def wait(self, names: Iterable[str] | None = None) -> None:
        if (left := self.left(names)) > 1e-6:
            self._tell(events.WarmingUp(f"Waiting {format_duration(left)} for the warm-up."))
            self._countdown.wait("Warming up", left)

    def on_for(self, name: str) -> float:
        return self._clock.monotonic() - self._since[name]
