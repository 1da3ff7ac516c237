"""Faults that a station file asks for, and when each begins and ends."""

import math
from typing import Literal

from pydantic import Field

from guardband.config.fields import Seconds, StrictModel

Kind = Literal[
    "timeout", "late_reply", "garbled", "disconnect", "power_cycle", "swapped",
    "no_signal", "reference_lost", "stuck_output", "front_panel",
]  # fmt: skip

OF_REPLIES = ("timeout", "late_reply", "garbled")
_LASTING = ("no_signal", "reference_lost", "stuck_output", "front_panel")


class Fault(StrictModel):
    kind: Kind
    at: Seconds = Field(0.0, description="Counted from the start of the run.")
    duration: Seconds | None = Field(None, alias="for")

    @property
    def once(self) -> bool:
        """Whether it waits for the next reply and spoils just that."""
        return self.kind in OF_REPLIES and not self.duration

    @property
    def end(self) -> float:
        if self.duration is None and self.kind in _LASTING:
            return math.inf
        return self.at + (self.duration or 0.0)


def garble(reply: str) -> str:
    """As after noise on the line: a character in the middle is lost and others take its place."""
    middle = len(reply) // 2
    return f"{reply[:middle]}\x15~{reply[middle + 1 :]}"
