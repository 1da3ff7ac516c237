"""What a delivery asks of its front end, be that the terminal or the browser."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Protocol

from guardband.errors import Notice
from guardband.plan.plan import Plan
from guardband.report.dossier import Dossier, Lot
from guardband.workflow.run import Options, Session

# What a serial number's prompt takes beside a number.
DONE, SKIP = "done", "-"


class Revise(Exception):
    """The inspector wants to go back to the lot's particulars."""


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    label: str
    read: Callable[[str], Any]  # raises InputError
    hint: str = ""
    required: bool = False
    # Given the answers so far: is it worth a question of its own? A form shows it anyway.
    worth_asking: Callable[[Mapping[str, Any]], bool] = lambda found: True


@dataclass(frozen=True, slots=True)
class Place:
    """A position on the bench that waits for its unit."""

    model: str
    instruction: str
    first: bool  # of the bench's positions
    reads_serial: bool  # so none need be typed
    may_stay_empty: bool
    read: Callable[[str], str]  # a serial number, DONE or SKIP


class Decide(Protocol):
    def __call__(self, accept: bool, by: str, reason: str, waived: Collection[str]) -> None:
        """Put it on record, or raise InputError."""


@dataclass(frozen=True, slots=True)
class Undecided:
    unit: Dossier
    advice: str
    advised: Literal["inspect", ""]  # a decision is never the advised step
    by: str
    decide: Decide


class Inspector(Protocol):
    """Where nobody answers, a method raises NoOperator."""

    def fill_in(self, fields: Sequence[Field]) -> dict[str, Any]:
        """By name, what each `read` makes of its answer."""

    def forewarn(self, forecasts: Sequence[Notice], obstacles: Sequence[str]) -> None:
        """`obstacles` say why no run will accept a unit by itself."""

    def show_lot(self, lot: Lot, options: Options) -> None:
        """As it stands now."""

    def ask_serial(self, place: Place) -> str: ...

    def ask_label(self, position: str, record: Callable[[str], None]) -> None:
        """The serial number of a unit that gave none, until `record` raises no InputError."""

    def ask_repeat(self, unit: Dossier, advice: str) -> bool: ...

    def watch(self, plan: Plan, options: Options, not_before: float) -> Session:
        """Complete this run. KeyboardInterrupt ends the delivery with it."""

    def settle(self, case: Undecided) -> bool:
        """Have it decided or left open; or return True to inspect it again."""

    def show_outcome(self, unit: Dossier, certificate: Path, remark: str) -> None: ...

    def sum_up(self, lot: Lot, report: Path, warning: str) -> None: ...

    def goes_on(self) -> bool:
        """Whether there are more units after all."""
