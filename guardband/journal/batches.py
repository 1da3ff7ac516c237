"""Units summed up for statistics, as the central database stores them."""

from dataclasses import dataclass
from typing import NamedTuple


class Spread(NamedTuple):
    """The first value that each unit showed in one check at one point."""

    title: str
    point: str
    unit: str
    low: float | None  # the limits
    high: float | None
    units: int
    failed: int
    mean: float
    squares: float  # the sum of the squared distances from the mean
    least: float
    most: float


@dataclass(frozen=True, slots=True)
class Batch:
    """The units of one model in one lot that were first inspected on one day."""

    supplier: str
    model: str
    lot: str
    simulated: bool
    day: str  # such as 2026-03-14
    units: int
    accepted: int
    rejected: int
    judged: int  # those that have passed at once, or are known not to
    first_pass: int
    unsealed: int  # with a broken seal
    reasons: dict[str, int]  # of the rejected ones
    spreads: list[Spread]
