"""One controller's conversation with one twin: bytes in, messages run in turn, replies out."""

import math
import re
from collections import deque

from guardband.simulation.commands import Waiting
from guardband.simulation.faults import garble
from guardband.simulation.position import Position

MOST_INPUT = 1 << 20  # bytes that may wait to be run
_POLL = re.compile(rb"\s*(\*ESR|\*STB|:?STAT[\w:]*|:?DATA:POIN\w*)\?\s*", re.IGNORECASE)


class Session:
    def __init__(self, position: Position, patience: float = -1.0, bus: str = "") -> None:
        """The same query again within `patience` seconds is a poll, and waits for the twin."""
        self.position = position
        self._patience, self._bus = patience, bus
        self.output = bytearray()
        self._breaks = position.breaks
        self._input = bytearray()
        self._overrun = False
        self._running: Waiting[str | None] | None = None
        self._late: deque[bytes] = deque()
        self._last = (b"", 0.0)  # a message and when it came

    @property
    def broken(self) -> bool:
        return self._breaks != self.position.breaks or not self.position.reachable

    @property
    def waiting(self) -> bool:
        return self._running is not None

    def receive(self, data: bytes) -> None:
        if self._overrun:  # the rest of the message that did not fit
            _, end, data = data.partition(b"\n")
            self._overrun = not end
        self._input += data
        if len(self._input) > MOST_INPUT:
            self._overrun = not self._input.endswith(b"\n")
            self._input.clear()
            self.position.twin.report(-363)

    def work(self) -> float:
        """Run all that can be run now. Returns the time that a waiting command hopes for."""
        while self._running is not None or (self._input and self._begin()):
            assert self._running is not None
            self.position.twin.bus = self._bus
            try:
                return next(self._running)
            except StopIteration as done:
                self._running = None
                if done.value is not None:
                    self._answer(done.value)
            except Exception as error:
                self._running = None
                self.position.twin.report_mistake(error)
        return math.inf

    def _begin(self) -> bool:
        while (end := self._input.find(b"\n")) >= 0:
            message = bytes(self._input[:end])
            del self._input[: end + 1]
            if self.position.deaf:
                continue
            # Only now, so that it is too late however long the controller was ready to wait.
            while self._late:
                self.output += self._late.popleft()
            self._running = self._run(message)
            return True
        return False

    def _run(self, message: bytes) -> Waiting[str | None]:
        twin = self.position.twin
        (last, then), self._last = self._last, (message, twin.now)
        if message == last and twin.now - then <= self._patience and _POLL.fullmatch(message):
            until = twin.busy_until()
            if until is not None and until < math.inf:
                yield from twin.wait(until - twin.now)
        return (yield from twin.execute(message.decode("utf-8", "surrogateescape")))

    def _answer(self, reply: str) -> None:
        fault = self.position.reply_fault()
        data = (garble(reply) if fault == "garbled" else reply).encode("utf-8", "surrogateescape")
        if fault == "late_reply":
            self._late.append(data + b"\n")
        elif fault != "timeout":
            self.output += data + b"\n"
