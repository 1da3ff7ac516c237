"""A judged result, as the journal stores it. New fields need a default: old journals lack them."""

from dataclasses import dataclass
from typing import Literal

from guardband.errors import Notice
from guardband.journal.plot import Plot
from guardband.verdict import Decision, Limits, Verdict


@dataclass(frozen=True, slots=True)
class BudgetLine:
    source: str
    type: Literal["A", "B"]
    standard_uncertainty: float
    sensitivity: float
    contribution: float  # |sensitivity| * standard_uncertainty
    dof: float | None  # None: infinite
    distribution: str = "normal"
    unit: str = ""  # of the input; empty where a model file does not say
    value: float | None = None


@dataclass(frozen=True, slots=True)
class MonteCarloSummary:
    value: float
    standard_uncertainty: float
    interval: tuple[float, float]
    trials: int
    agrees: bool
    shortest_interval: tuple[float, float]
    statement: str  # whether the linear result holds, in plain words


@dataclass(frozen=True, slots=True)
class Result:
    """Numbers are finite, unrounded and in SI units. A result in error may have none."""

    evaluator: str
    title: str  # such as "Frequency error" or "Allan deviation at 10 s"
    verdict: Verdict
    unit: str = "1"  # "1" is a ratio; "" is a plain number in a unit that nobody stated
    reading_count: int = 0
    value: float | None = None
    standard_uncertainty: float | None = None
    dof: float | None = None  # None: infinite
    k: float | None = None
    coverage: float | None = None  # the probability that k was chosen for; None if k was stated
    expanded_uncertainty: float | None = None
    interval: tuple[float, float] | None = None  # only where it is not value ± U
    limits: Limits | None = None
    limits_source: str = ""
    decision: Decision | None = None  # `verdict` is graver than the rule's if the data are in doubt
    warnings: tuple[Notice, ...] = ()
    budget: tuple[BudgetLine, ...] = ()
    correlations: tuple[tuple[str, str, float], ...] = ()
    method: str = ""  # how the value and its uncertainty were found
    details: tuple[tuple[str, str], ...] = ()  # further facts for the report: label, text
    plots: tuple[Plot, ...] = ()
    monte_carlo: MonteCarloSummary | None = None
    upper_bound: float | None = None  # all that is known, of a value below the meter's floor

    @property
    def conformance(self) -> float | None:
        """The probability that it is within its limits. An upper bound gives none."""
        if self.decision is None or self.upper_bound is not None:
            return None
        return self.decision.probability_of_conformance
