"""What IEEE 488.2 and SCPI give every instrument: identity, status bits and the error queue."""

import re
from collections.abc import Callable, Collection

from guardband.errors import BadReply
from guardband.instruments.roles import Identity

# Bits of the standard event register
OPERATION_COMPLETE = 1
USER_REQUEST = 64
POWER_ON = 128

_EVENT_SUMMARY = 32  # of the status byte
_LONGEST_QUEUE = 100
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_ERROR = re.compile(r'([+-]?\d{1,6})\s*,\s*"?(.*?)"?', re.ASCII)


class Status:
    """Asks through `ask`, and raises BadReply for anything that is not an answer."""

    def __init__(self, name: str, ask: Callable[[str], str], lacks: Collection[str] = ()) -> None:
        self._name, self._ask = name, ask
        self.has_queue = "error_queue" not in lacks
        self.has_power_on_bit = "power_on_bit" not in lacks

    def identity(self) -> Identity:
        reply = self.ask_twice("*IDN?")
        fields = reply.split(",")
        if len(fields) < 4:
            raise self.bad_reply("*IDN?", reply)
        serial = ",".join(fields[2:-1]).strip()
        maker, model, firmware = (fields[index].strip() for index in (0, 1, -1))
        return Identity(maker, model, "" if serial == "0" else serial, firmware)

    def ask_twice(self, query: str) -> str:
        """For a reply in which a changed character would not show."""
        first, second = self._ask(query), self._ask(query)
        if first != second:
            raise self.bad_reply(query, f"{first}, then {second}")
        return first

    def events(self) -> int:
        """Reading the register clears it."""
        return self.register("*ESR?", bits=8)

    def power_on_is_flagged(self) -> bool:
        """Seen through the status byte: that clears nothing, so a lost reply loses no news."""
        if not self.has_power_on_bit:
            return False
        return bool(self.register(f"*ESE {POWER_ON};*STB?", bits=8) & _EVENT_SUMMARY)

    def errors(self) -> list[tuple[int, str]]:
        """Empty the error queue."""
        found: list[tuple[int, str]] = []
        while self.has_queue and len(found) < _LONGEST_QUEUE:
            reply = self._ask("SYST:ERR?")
            match = _ERROR.fullmatch(reply)
            if match is None:
                raise self.bad_reply("SYST:ERR?", reply)
            if int(match[1]) == 0:
                break
            found.append((int(match[1]), match[2]))
        return found

    def register(self, query: str, bits: int = 16) -> int:
        reply = self._ask(query)
        value = self.number(query, reply)
        if not (value.is_integer() and 0 <= value < 2**bits):
            raise self.bad_reply(query, reply)
        return int(value)

    def number(self, query: str, reply: str) -> float:
        """Stricter than float(), which takes nan, 1_000 and digits of any script."""
        if not _NUMBER.fullmatch(reply):
            raise self.bad_reply(query, reply)
        return float(reply)

    def bad_reply(self, query: str, reply: object) -> BadReply:
        return BadReply(f"The reply of '{self._name}' to {query} makes no sense: {reply!s:.80}")
