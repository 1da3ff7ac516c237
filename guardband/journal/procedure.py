"""What a unit must show: requirements, as the journal stores them."""

from dataclasses import dataclass

from guardband.config.quantity import format_duration
from guardband.errors import Notice, departure
from guardband.journal.identity import digest
from guardband.verdict import Limits


@dataclass(frozen=True, slots=True)
class Requirement:
    """One check at one point. It is known by its key alone; the rest is for people."""

    key: str  # a digest of all that can change its result or its verdict
    title: str
    step: str
    point: str
    unit: str = ""
    limits: Limits | None = None
    judged: bool = True  # False: its limits were forgotten
    early_stop: bool = False  # a point that was stopped early will do

    @property
    def name(self) -> str:
        return f"{self.title} at {self.point}" if self.point else self.title


@dataclass(frozen=True, slots=True)
class Procedure:
    """All that a sequence asks of one model."""

    model: str  # as its data sheet names it
    title: str
    requirements: tuple[Requirement, ...]
    warm_up: float = 0.0
    revision: str = ""
    left_out: tuple[str, ...] = ()  # the steps that `when` does not apply to this model
    outputs_left_out: tuple[str, ...] = ()  # of a model with several: those that nothing checks
    scope: str = ""  # what the sequence says that it covers and leaves out

    @property
    def fingerprint(self) -> str:
        asked = sorted((each.key, each.early_stop) for each in self.requirements)
        return digest([asked, float(self.warm_up)])[:8]

    @property
    def name(self) -> str:
        revision = f", revision {self.revision}" if self.revision else ""
        return f"{self.title}{revision} ({self.fingerprint})"


@dataclass(frozen=True, slots=True)
class InspectionPlan:
    """The procedure that a model in a lot is held to, and how it came to be."""

    procedure: Procedure
    time: float
    run: str = ""  # that set it by being the first; empty if somebody changed it
    by: str = ""
    reason: str = ""


def not_warm(whose: str, asked: float, of_unit: bool) -> Notice:
    """The departure from a warm-up that a data sheet or a plan asks for."""
    return departure(
        "not_warm",
        f"{whose} of {format_duration(asked)} is not known to have passed.",
        "Raise 'warm_up', or say with --warm-since how long the bench has been on.",
        voids_limits=of_unit,
    )
