"""An adapter that answers from a transcript, and objects to whatever is not in it."""

from collections import deque
from typing import Any

from pymeasure.adapters import Adapter

from guardband.clock import SimulatedClock
from guardband.errors import BadReply, NoAnswer
from guardband.instruments.transcript import Event

_SENT = ("write", "write_bytes", "withheld")
_SPARE_POLLS = 3


class Differs(BaseException):
    """Not an Exception, so that no driver swallows it."""

    def __init__(self, event: Event, text: str) -> None:
        super().__init__(f"line {event.line}: {text}")


class Playback(Adapter):  # type: ignore[misc]
    """Plays the traffic of one call at a time. It opens nothing."""

    def __init__(self, clock: SimulatedClock, origin: float, on_serial_port: bool) -> None:
        super().__init__()
        self.on_serial_port = on_serial_port
        self._clock, self._origin = clock, origin
        self._out_of_step = False

    def load(self, traffic: list[Event], end: Event) -> None:
        self._events, self._end = deque(traffic), end
        self._poll: tuple[Event, ...] = ()  # the last query and its reply
        self._spare, self._waited = _SPARE_POLLS, False

    def waits(self) -> None:
        self._waited = True

    def write(self, command: str, **_: Any) -> None:
        # How often a driver polls depends on timing, which a replay cannot repeat exactly.
        polls = self._waited and len(self._poll) == 2
        if polls and not self._is_next(command):
            if command == self._poll[0].text and self._spare:
                self._spare -= 1
                self._events.extendleft(reversed(self._poll))
            while not self._is_next(command) and self._poll_is_next():
                self._take(), self._take()
        if not self._is_next(command):
            raise self._differs(f"sends {command!r}")
        self._poll = (self._take(),)
        # After a query, the failure is left to the read.
        if "?" not in command and self._next_is("timeout"):
            self._fail()

    def read(self, **_: Any) -> str:
        if self._next_is("forged"):  # the receipt for a command that was withheld
            return self._take().text
        reply = self._reply("read")
        if self._next_is("forged"):
            return self._take().text
        if "\ufffd" in reply or not reply.isprintable():
            self._out_of_step = True
            raise BadReply("The reply is garbled")
        return reply

    def _write_bytes(self, content: bytes, **_: Any) -> None:
        if self._next_is("write"):
            raise self._differs(f"sends the bytes {content.hex():.200}")
        self.write(content.hex())

    def _read_bytes(self, count: int, break_on_termchar: bool = False, **_: Any) -> bytes:
        event = self._events[0] if self._events else self._end
        try:
            data = bytes.fromhex(self._reply("read_bytes"))
        except ValueError:
            raise Differs(event, "the transcript's bytes are not hex digits") from None
        if count >= 0 and (len(data) > count or (len(data) < count and not break_on_termchar)):
            raise Differs(event, f"the driver reads {count} bytes where {len(data)} were read")
        return data

    def _reply(self, kind: str) -> str:
        if self._out_of_step:
            raise NoAnswer("The link is out of step")
        if self._next_is("timeout"):
            self._fail()
        if not self._next_is(kind):
            raise self._differs("reads a reply" if kind == "read" else "reads bytes")
        reply = self._take()
        self._poll = (*self._poll[:1], reply)
        return reply.text

    def _next_is(self, kind: str) -> bool:
        return bool(self._events) and self._events[0].kind == kind

    def finish(self) -> None:
        while self._waited and self._poll_is_next():
            self._take(), self._take()
        if self._events:
            raise self._differs("is done")

    def _fail(self) -> None:
        self._out_of_step = True
        raise NoAnswer(self._take().text)

    def _is_next(self, command: str) -> bool:
        return (
            bool(self._events) and self._events[0].kind in _SENT and self._events[0].text == command
        )

    def _poll_is_next(self) -> bool:
        ahead = [self._events[i].text for i in range(min(2, len(self._events)))]
        return len(self._poll) == 2 and ahead == [event.text for event in self._poll]

    def _take(self) -> Event:
        event = self._events.popleft()
        self._clock.jump_to(event.time - self._origin)
        return event

    def _differs(self, doing: str) -> Differs:
        event = self._events[0] if self._events else self._end
        return Differs(event, f"the driver {doing} where the transcript has {shown(event)}")


def shown(event: Event) -> str:
    return f"{event.kind} {event.text!r:.200}"
