"""A Prologix GPIB-Ethernet adapter in controller mode, with twins on its bus."""

import math
import re
from collections import deque
from collections.abc import Callable, Mapping

from guardband.simulation.position import Position
from guardband.simulation.session import MOST_INPUT, Session

# A line ends at the first CR or LF that no ESC protects.
_LINE = re.compile(rb"((?:[^\x1b\r\n]|\x1b.)*+)[\r\n]", re.DOTALL)
_ESCAPED = re.compile(rb"\x1b(.)|\+", re.DOTALL)  # a bare + never reaches the instrument
_VERSION = b"Prologix GPIB-ETHERNET Controller version 01.06.06.00"
_SETTINGS = {  # the value at first, and the range
    "addr": (0, range(31)),
    "auto": (0, range(2)),
    "eoi": (1, range(2)),
    "eos": (0, range(4)),
    "eot_char": (0, range(256)),
    "eot_enable": (0, range(2)),
    "mode": (1, range(2)),
    "read_tmo_ms": (500, range(1, 3001)),
    "savecfg": (1, range(2)),
}


class Bus:
    """What outlasts a connection: the adapter's settings and each instrument's buffers."""

    def __init__(self, positions: Mapping[int, Position]) -> None:
        self.settings = {name: first for name, (first, _) in _SETTINGS.items()}
        self.sessions = {address: Session(position) for address, position in positions.items()}

    def work(self) -> None:
        for address, session in self.sessions.items():
            if session.broken:
                self.clear(address)
            else:
                session.work()

    def clear(self, address: int) -> None:
        """Device clear: it empties the buffers and frees a parser that waits."""
        self.sessions[address] = Session(self.sessions[address].position)


class Adapter:
    broken = False
    waiting = True  # any instrument on its bus may be

    def __init__(self, bus: Bus, now: Callable[[], float]) -> None:
        self.output = bytearray()
        self._bus, self._now, self._settings = bus, now, bus.settings
        self._input = b""
        self._lines: deque[bytes] = deque()
        self._reads_until: float | None = None

    def receive(self, data: bytes) -> None:
        self._input += data
        position = 0
        while line := _LINE.match(self._input, position):
            self._lines.extend(filter(None, [line[1]]))
            position = line.end()
        self._input = self._input[position:][:MOST_INPUT]

    def work(self) -> float:
        while True:
            self._bus.work()
            if self._reads_until is not None and (due := self._read(self._reads_until)):
                return due
            if not self._lines:
                return math.inf
            line = self._lines.popleft()
            if line.startswith(b"++"):
                self._command(*line[2:].decode("ascii", "replace").lower().split() or [""])
            else:
                self._write(_ESCAPED.sub(rb"\1", line))

    @property
    def _addressed(self) -> Session | None:
        session = self._bus.sessions.get(self._settings["addr"])
        return None if session is None or session.broken or not self._settings["mode"] else session

    def _write(self, data: bytes) -> None:
        if (session := self._addressed) is not None:
            if session.output:
                session.output.clear()
                session.position.twin.report(-410)
            ended = self._settings["eoi"] or self._settings["eos"] in (0, 2)
            session.receive(data + b"\n" if ended and not data.endswith(b"\n") else data)
        if self._settings["auto"]:
            self._begin_read()

    def _begin_read(self) -> None:
        self._reads_until = self._now() + self._settings["read_tmo_ms"] / 1000

    def _read(self, deadline: float) -> float | None:
        """Pass on what the instrument has to say, or return when to look again."""
        session = self._addressed
        due = math.inf if session is None else session.work()
        if session is not None and session.output:
            self.output += session.output
            self.output += bytes([self._settings["eot_char"]] * self._settings["eot_enable"])
            session.output.clear()
        elif session is not None and not session.waiting:
            session.position.twin.report(-420)
        elif self._now() < deadline:
            return min(due, deadline)
        self._reads_until = None
        return None

    def _command(self, name: str, *values: str) -> None:
        session = self._addressed
        numbers = [int(value) for value in values if value.isdigit() and len(value) < 9]
        if name in _SETTINGS:
            if not values:
                self._say(b"%d" % self._settings[name])
            elif numbers and numbers[0] in _SETTINGS[name][1]:
                self._settings[name] = numbers[0]
        elif name == "read":
            self._begin_read()
        elif name == "ver":
            self._say(_VERSION)
        elif name == "srq":
            self._say(b"%d" % any(_status(each) & 64 for each in self._bus.sessions.values()))
        elif name == "spoll":
            if (session := self._bus.sessions.get(numbers[0]) if numbers else session) is not None:
                self._say(b"%d" % _status(session))
        elif name not in ("clr", "trg", "ifc", "llo", "loc", "rst"):
            self._say(b"Unrecognized command")
        elif session is not None and name == "clr":
            self._bus.clear(self._settings["addr"])
        elif session is not None and name == "trg":
            session.receive(b"*TRG\n")

    def _say(self, text: bytes) -> None:
        self.output += text + b"\r\n"


def _status(session: Session) -> int:
    return session.position.twin.status.byte(message_available=bool(session.output))
