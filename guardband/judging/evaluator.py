"""What an evaluator is, and what it returns."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Self

from guardband.config.document import Section
from guardband.config.fields import StrictModel
from guardband.config.quantity import Quantity
from guardband.errors import InputError, Notice
from guardband.journal.plot import Plot
from guardband.journal.result import MonteCarloSummary
from guardband.judging.readings import Conditions, Readings
from guardband.uncertainty import Budget
from guardband.verdict import Limits


@dataclass(frozen=True, slots=True)
class UpperBound:
    """The meter's own noise or distortion adds to the value, so the unit's may be lower."""

    at_least: float  # what is left for the unit if the meter is as bad as it may be
    cause: str
    remedy: str = ""


@dataclass(frozen=True, slots=True)
class Floor:
    """What the meter can show of a perfect unit. No limit below it can be passed."""

    level: float  # in the result's unit
    cause: str  # such as "The scope's own distortion"
    remedy: str = ""


@dataclass(frozen=True, slots=True)
class Estimate:
    """A result before it is judged."""

    budget: Budget
    _: KW_ONLY
    method: str = ""  # how the value and its uncertainty were found
    warnings: Sequence[Notice] = ()
    doubts: Sequence[Notice] = ()  # they make a judged result inconclusive
    details: Sequence[tuple[str, str]] = ()  # further facts for the report: label, text
    plots: Sequence[Plot] = ()
    interval: tuple[float, float] | None = None  # shown and judged in place of value ± U
    title: str = ""  # in place of the evaluator's
    limits: Limits | None = None  # in place of the check's; Limits() leaves it unjudged
    monte_carlo: MonteCarloSummary | None = None
    upper_bound: UpperBound | None = None  # it can pass a unit, but not fail one
    floor: Floor | None = None  # at or below it, only the interval's upper end says anything


class Evaluator(StrictModel):
    """Turns readings into a result. Its fields are its options; only `evaluate` is required."""

    title: ClassVar[str] = ""
    # The signal is meant to stand still, so that drift and false triggers are worth a warning.
    steady: ClassVar[bool] = True
    # The result compares readings with each other, so that it can be judged on an unknown meter.
    differential: ClassVar[bool] = False
    # It gives an error in the readings' unit: ± limits lie about zero, and % is of `reference`.
    about_zero: ClassVar[bool] = False
    # It looks at `readings.traces`. No other evaluator is given the quantity `trace`.
    takes_traces: ClassVar[bool] = False

    @classmethod
    def from_section(cls, section: Section, also: Iterable[str] = ()) -> Self:
        return section.parse(cls, also)

    @abstractmethod
    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate | Sequence[Estimate]:
        """Raise InputError for readings that can give no result."""

    def unit(self, conditions: Conditions) -> str:
        """Of the result, and so of its limits."""
        return conditions.unit

    def heading(self, conditions: Conditions) -> str:
        """The title, where it depends on the options or on the quantity."""
        return self.title

    def check(self, conditions: Conditions) -> None:
        """Raise InputError, before anything is measured, if this step cannot feed it."""

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        """What `limits: spec` means."""
        raise InputError("No data sheet figure applies to this evaluator", "State the limits.")

    def reference(self, conditions: Conditions) -> Quantity | None:
        """The nominal value that limits such as ±0.01 Hz or ±1 % refer to."""
        return None

    def default_limits(self) -> Limits | None:
        """The limits of a check that states none."""
        return None

    def has_own_limits(self) -> bool:
        """Whether its options give its estimates limits."""
        return False

    def can_stop_early(self) -> bool:
        """Whether its first blocks estimate the same as all would, with a type A to match."""
        return False

    def needs_cold_start(self) -> bool:
        """Whether it watches the unit warm up, so that a cold unit is what it asks for."""
        return False

    def deciding_options(self) -> dict[str, Any]:
        """All in its options that can change a result. A requirement is known by them."""
        return self.model_dump(exclude_defaults=True, warnings=False)

    def forecast(self, conditions: Conditions) -> Budget | None:
        """The budget to expect of a perfect generator, from data sheet figures alone."""
        return None

    def expected_floor(self, conditions: Conditions) -> Floor | None:
        """From the settings, so that a limit below it is named before measuring."""
        return None

    def foreseen(self, conditions: Conditions) -> Sequence[Notice]:
        """The doubts and departures that `evaluate` will give, whatever is measured."""
        return ()


class SweepEvaluator(Evaluator):
    """Compares a point with others of its step, which `readings.sweep` and `conditions.sweep` hold.

    A sweep is the points of one step for one output of one generator, in one round.
    """

    # One result for the whole sweep, given at its last point, in place of one at each point.
    one_result: ClassVar[bool] = False

    def partners(self, conditions: Conditions, sweep: Sequence[Conditions]) -> Iterable[int]:
        """Which points of the sweep this one's result rests on. It is among them itself.

        Raise InputError, before anything is measured, if the sweep lacks one.
        """
        return range(len(sweep))


def is_direct(evaluator: Evaluator, unit: str, conditions: Conditions) -> bool:
    """Whether a result in this unit is the measured quantity itself, and no error or rate of it."""
    return unit == conditions.unit and not (evaluator.differential or evaluator.about_zero)
