"""Verdicts, their order, and the limits they are judged against."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum


class Verdict(StrEnum):
    """In rising order of gravity."""

    NONE = "none"
    PASS = "pass"
    INCONCLUSIVE = "inconclusive"
    FAIL = "fail"
    ERROR = "error"

    @property
    def exit_code(self) -> int:
        # Forgotten limits must never look like a pass.
        return {"pass": 0, "fail": 1, "none": 3, "inconclusive": 3, "error": 4}[self.value]


_RANK = {verdict: rank for rank, verdict in enumerate(Verdict)}


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=_RANK.__getitem__, default=Verdict.NONE)


@dataclass(frozen=True, slots=True)
class Limits:
    """An interval that may be open at one end."""

    min: float | None = None
    max: float | None = None
    one_sided: bool = field(default=False, compare=False)  # the open end is meant: `min: none`


@dataclass(frozen=True, slots=True)
class Decision:
    """What a decision rule made of a result."""

    rule: str
    description: str  # the rule and its risk, in a sentence or two
    verdict: Verdict
    statement: str  # the rule's own wording, such as "conditional pass"
    acceptance_limits: Limits | None  # None: the guard bands leave no room to pass
    probability_of_conformance: float
    test_uncertainty_ratio: float | None
