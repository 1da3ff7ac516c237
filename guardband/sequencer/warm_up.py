"""Since when each instrument has been on, and the wait until it is warm."""

from collections.abc import Iterable

from guardband.config.quantity import format_duration
from guardband.errors import Notice
from guardband.sequencer.countdown import Log
from guardband.sequencer.driver_pool import Connections


class WarmUp:
    def __init__(self, duration: float, connections: Connections, log: Log) -> None:
        self._duration = duration
        self._connections = connections
        self._log = log
        self._since: dict[str, float] = {}  # monotonic

    def begin(self, since: float) -> None:
        """The whole bench has been on since this time."""
        clock = self._log.clock
        monotonic = clock.monotonic() - (clock.now() - since)
        self._since = dict.fromkeys(self._connections.site.instruments, monotonic)
        self._connections.power_cycled.clear()
        self._log.writer.warm_since(since)

    def left(self, names: Iterable[str] | None = None) -> float:
        latest = max(self._since[name] for name in names or self._since)
        return max(0.0, latest + self._duration - self._log.clock.monotonic())

    def note_power_cycles(self) -> None:
        """An instrument that answers again after a power cut starts its warm-up now."""
        connections, log = self._connections, self._log
        for name in sorted(connections.power_cycled & connections.drivers.keys()):
            connections.power_cycled.remove(name)
            self._since[name] = log.clock.monotonic()
            log.writer.warm_since(log.clock.now())
            log.warning("power_cycled", f"{name} has been without power, and counts as cold.")

    def wait(self, names: Iterable[str] | None = None) -> None:
        if (left := self.left(names)) > 1e-6:
            self._log.info("warm_up", f"Waiting {format_duration(left)} for the warm-up.")
            self._log.wait("Warming up", left)

    def warnings(self, names: Iterable[str]) -> list[Notice]:
        """For a reading taken now, where the sequence waits less than a data sheet asks."""
        now = self._log.clock.monotonic() + 1e-3
        sheets = {name: self._connections.site.instruments[name].datasheet for name in names}
        cold = [
            f"{format_duration(sheet.warm_up)} for the {sheet.model}"
            for name, sheet in sheets.items()
            if now - self._since[name] < sheet.warm_up
        ]
        if not cold:
            return []
        message = (
            f"The data sheet's warm-up ({', '.join(cold)}) is not known to have passed. "
            "Raise 'warm_up', or say with --warm-since how long the bench has been on."
        )
        return [Notice("not_warm", message)]
