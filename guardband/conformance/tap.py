"""The adapter between a driver under check and its link. It can lose commands and forge replies."""

from collections.abc import Callable
from typing import Any

from pymeasure.adapters import Adapter

from guardband.instruments.adapter import Connection


class Cut(BaseException):
    """Ends a call that the check has given up on. Not an Exception, so no driver swallows it."""


class Tap(Adapter):  # type: ignore[misc]
    """What it does is noted, so that a transcript never passes it off as the instrument's doing."""

    def __init__(self, connection: Connection, note: Callable[[str, str], None]) -> None:
        super().__init__()
        self._connection, self._note = connection, note
        self.sent: list[str] = []
        self.replies: list[str] = []
        self.withheld: list[str] = []
        self.forged = 0
        self.withhold: Callable[[str], bool] = lambda message: False
        self.forge: Callable[[str], str] = lambda reply: reply
        self.is_cut = False
        self.is_open = True
        self._queries: set[str] = set()

    def is_command(self, message: str) -> bool:
        """Whether it may set something, even on the way to a query.

        Not every instrument marks a query with '?', so one that was answered before is one too.
        """
        if "?" not in message:
            return message not in self._queries
        parts = (part.strip() for part in message.split(";"))
        return any(part and "?" not in part and part[0] != "*" for part in parts)

    def write(self, command: str, **_: Any) -> None:
        self._check_cut()
        if self.withhold(command):
            self.withheld.append(command)
            self._note("withheld", command)
        else:
            self.sent.append(command)
            self._connection.write(command)

    def read(self, **_: Any) -> str:
        self._check_cut()
        reply = self._connection.read()
        self._queries.update(self.sent[-1:])
        self.replies.append(reply)
        if (forged := self.forge(reply)) != reply:
            self.forged += 1
            self._note("forged", forged)
        return forged

    def _write_bytes(self, content: bytes, **_: Any) -> None:
        self._check_cut()
        self._connection.write_bytes(content)

    def _read_bytes(self, count: int, break_on_termchar: bool = False, **_: Any) -> bytes:
        self._check_cut()
        return bytes(self._connection.read_bytes(count, break_on_termchar))

    def close(self) -> None:
        self.is_open = False
        self._connection.close()

    def _check_cut(self) -> None:
        if self.is_cut:
            raise Cut
