"""The adapter between a driver under check and its link. It can lose commands and forge replies."""

import re
from collections.abc import Callable
from typing import Any

from pymeasure.adapters import Adapter

from guardband.instruments.adapter import Connection

_RECEIPT = re.compile(
    r"\W*(ok|ack|done)\W*", re.IGNORECASE
)  # some instruments answer every command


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
        self.on_serial_port = connection.on_serial_port
        self._queries: set[str] = set()
        self._binary: set[str] = set()  # messages that stand for bytes, as hex digits
        self._receipt = ""  # how this instrument answers a command, if it does
        self._owes_receipt = False

    def is_command(self, message: str) -> bool:
        """Whether it may set something, even on the way to a query.

        Not every instrument marks a query with '?', so one that was answered before is one too,
        unless the answer was only a receipt.
        """
        if "?" not in message:
            return message not in self._queries
        parts = (part.strip() for part in message.split(";"))
        return any(part and "?" not in part and part[0] != "*" for part in parts)

    def write(self, command: str, **_: Any) -> None:
        if self._passes(command):
            self._connection.write(command)

    def repeat(self, message: str) -> None:
        """Send one of `sent` again, as it went the first time."""
        if message in self._binary:
            self.write_bytes(bytes.fromhex(message))
        else:
            self.write(message)

    def read(self, **_: Any) -> str:
        self._check_cut()
        if self._owes_receipt:  # or the time-out would hide that nothing is read back
            self._owes_receipt = False
            self._note("forged", self._receipt)
            return self._receipt
        reply = self._connection.read()
        self._answered(reply)
        if (forged := self.forge(reply)) != reply:
            self.forged += 1
            self._note("forged", forged)
        return forged

    def _write_bytes(self, content: bytes, **_: Any) -> None:
        self._binary.add(content.hex())
        if self._passes(content.hex()):
            self._connection.write_bytes(content)

    def _read_bytes(self, count: int, break_on_termchar: bool = False, **_: Any) -> bytes:
        self._check_cut()
        reply = bytes(self._connection.read_bytes(count, break_on_termchar))
        self._answered(reply.hex())
        return reply

    def _passes(self, message: str) -> bool:
        self._check_cut()
        held = self.withhold(message)
        (self.withheld if held else self.sent).append(message)
        self._owes_receipt = held and bool(self._receipt) and self.is_command(message)
        if held:
            self._note("withheld", message)
        return not held

    def _answered(self, reply: str) -> None:
        self.replies.append(reply)
        if _RECEIPT.fullmatch(reply):
            self._receipt = reply
        else:
            self._queries.update(self.sent[-1:])

    def close(self) -> None:
        self.is_open = False
        self._connection.close()

    def _check_cut(self) -> None:
        if self.is_cut:
            raise Cut
