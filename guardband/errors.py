"""What can go wrong, in words a user can act on."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal


@dataclass(frozen=True, slots=True)
class Notice:
    """A code for programs and plain sentences for people. See `doubt` and `departure`."""

    code: str
    message: str  # the cause, then the remedy
    kind: Literal["warning", "doubt", "departure"] = "warning"
    voids_limits: bool = False


def doubt(code: str, cause: str, remedy: str) -> Notice:
    """Something in the readings that undermines a result, which is then inconclusive."""
    return Notice(code, f"{cause} {remedy}", "doubt")


def departure(code: str, cause: str, remedy: str, *, voids_limits: bool = False) -> Notice:
    """A condition that was not met. The verdict stays, but accepts no unit until this is waived.

    With `voids_limits`, the limits hold only under that condition, so a fail rejects no unit.
    """
    return Notice(code, f"{cause} {remedy}", "departure", voids_limits)


class GuardbandError(Exception):
    """An expected failure. It is shown as one message, never as a traceback."""

    exit_code = 4

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause.rstrip('.')}. {self.remedy}" if self.remedy else self.cause


class InputError(GuardbandError, ValueError):
    """Bad usage or a bad file. Raised without a place, it gets one from the caller that knows."""

    exit_code = 2

    def __init__(
        self, cause: str, remedy: str = "", *, file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, remedy)
        self.file = file
        self.line = line

    def __str__(self) -> str:
        if self.file is None:
            return super().__str__()
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {super().__str__()}"


class InstrumentError(GuardbandError):
    """A fault on the bench. The sequencer reconnects, restores the settings and tries again."""

    code = "instrument"
    instrument = ""  # its name in the station, once that is known
    passing = True  # False where trying again cannot help


class NoAnswer(InstrumentError):
    """A time-out or a lost connection. The link is out of step and must be reopened."""

    code = "no_answer"


class BadReply(InstrumentError):
    """A reply that cannot be the answer to the question."""

    code = "bad_reply"


class NoSignal(InstrumentError):
    """A meter has nothing to measure."""

    code = "no_signal"


class ReferenceLost(InstrumentError):
    """A meter has lost its external reference."""

    code = "reference_lost"


class SettingsLost(InstrumentError):
    """The instrument no longer holds what it was set to."""

    code = "settings_lost"


class PowerCycled(SettingsLost):
    """The instrument was off for a while, so it has to warm up again."""

    code = "power_cycled"


class WrongInstrument(InstrumentError):
    """Another model or another unit answers at this address."""

    code = "wrong_instrument"
    passing = False


class DriverFailed(InstrumentError):
    """A driver raised something that no driver should."""

    code = "driver_failed"
    passing = False


def suggest(word: str, valid: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest valid one, or else all of them."""
    names = sorted(valid)
    near = get_close_matches(word.lower(), names, n=1)
    if near:
        return f"Did you mean '{near[0]}'?"
    return f"Use one of: {', '.join(names)}." if names else "There are none to choose from."
