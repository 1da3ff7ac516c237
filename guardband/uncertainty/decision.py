"""Decision rules: from a result, its uncertainty and its limits to a verdict."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from guardband.errors import InputError, suggest
from guardband.uncertainty.budget import Budget
from guardband.uncertainty.coverage import COVERAGE, coverage_factor, t_cdf, t_quantile
from guardband.verdict import Decision, Limits, Verdict

_ISO_PROBABILITY = 0.95


class _Wording(NamedTuple):
    description: str
    # For a value that is accepted, inside a limit, outside a limit, and beyond the guard band.
    zones: tuple[str, str, str, str]


_BINARY = ("pass", "fail", "fail", "fail")
_RULES = {
    "guard_band": _Wording(
        "A result passes when value ± {w} lies inside the limits, fails when it lies outside, "
        "and is inconclusive otherwise. {risk}",
        ("pass", "inconclusive", "inconclusive", "fail"),
    ),
    "simple": _Wording(
        "Simple acceptance (ILAC-G8): a result passes when its value lies inside the limits, "
        "whatever its uncertainty. At a limit, the risk of a false accept is 50 %.",
        _BINARY,
    ),
    "ilac_g8_binary": _Wording(
        "Binary statement with a guard band (ILAC-G8): a result passes when its value lies at "
        "least {w} inside the limits, and fails otherwise. {risk}",
        _BINARY,
    ),
    "ilac_g8_four_way": _Wording(
        "Non-binary statement (ILAC-G8): within {w} of a limit, a pass or a fail is conditional "
        "and counts as inconclusive. {risk}",
        ("pass", "conditional pass", "conditional fail", "fail"),
    ),
    "iso_14253_1": _Wording(
        "ISO 14253-1:2017: a result is conforming when it lies inside the limits with a "
        "probability of at least 95 %, nonconforming when it lies beyond one with at least 95 %, "
        "and undecided otherwise.",
        ("conforming", "undecided", "undecided", "nonconforming"),
    ),
    "z540_3_method_6": _Wording(
        "ANSI/NCSL Z540.3 Handbook, Method 6: the guard band follows from the test uncertainty "
        "ratio and keeps false accepts under 2 % of all items tested; the risk for one item can "
        "be far higher. A one-sided limit has no such ratio and gets a guard band of U.",
        _BINARY,
    ),
}
RULE_NAMES = tuple(_RULES)
_MULTIPLIED = ("guard_band", "ilac_g8_binary", "ilac_g8_four_way")
_VERDICTS = {
    "pass": Verdict.PASS,
    "conforming": Verdict.PASS,
    "fail": Verdict.FAIL,
    "nonconforming": Verdict.FAIL,
}


class _Spread(NamedTuple):
    """How far the true value may lie below and above the result, as scales of Student's t."""

    below: float
    above: float
    dof: float

    def within(self, value: float, low: float, high: float) -> float:
        return max(0.0, self._cdf(high - value, True) - self._cdf(low - value, False))

    def _cdf(self, distance: float, closed: bool) -> float:
        scale = self.above if distance > 0 else self.below
        if scale == 0:
            return float(distance > 0 or (distance == 0 and closed))
        return t_cdf(distance / scale, self.dof)


@dataclass(frozen=True, slots=True)
class DecisionRule:
    name: str = "guard_band"
    multiplier: float = 1.0  # the guard band over U

    def __post_init__(self) -> None:
        if self.name not in _RULES:
            raise InputError(f"Unknown decision rule '{self.name}'", suggest(self.name, _RULES))
        if not 0 <= self.multiplier < math.inf:
            raise InputError("A guard band's multiplier cannot be negative")
        if self.multiplier != 1 and self.name not in _MULTIPLIED:
            raise InputError(
                f"The rule '{self.name}' takes no multiplier",
                f"These do: {', '.join(_MULTIPLIED)}.",
            )

    def decide(
        self, budget: Budget, limits: Limits, interval: tuple[float, float] | None = None
    ) -> Decision:
        """`interval` replaces value ± U. A value on a boundary takes the better verdict."""
        value, k = budget.value, budget.k
        low = -math.inf if limits.min is None else limits.min
        high = math.inf if limits.max is None else limits.max
        spread = _Spread(budget.u, budget.u, budget.dof)
        if interval is not None:
            below, above = max(0.0, value - interval[0]), max(0.0, interval[1] - value)
            spread = _Spread(below / k, above / k, budget.dof)
        # The ratio, and Method 6, are defined for a U of about 95 %.
        usual = k == 2 or 0.95 <= (budget.coverage or 0.0) <= COVERAGE
        k95 = k if usual else coverage_factor(budget.dof)
        width = k95 * (spread.below + spread.above)
        ratio = (high - low) / width if width > 0 else math.inf

        inner, outer = self._guard_bands(k, k95, ratio, spread, high - low)
        accept_from, accept_to = low + inner * spread.below, high - inner * spread.above
        dust = 4 * math.ulp(value)  # a typed 0.06 lies on 0.05 + 0.01
        if accept_from - dust <= value <= accept_to + dust:
            zone = 0
        elif low - dust <= value <= high + dust:
            zone = 1
        else:
            beyond = max(low - outer * spread.above - value, value - high - outer * spread.below)
            zone = 2 if beyond <= dust else 3
        statement = _RULES[self.name].zones[zone]
        acceptance = Limits(
            None if limits.min is None else accept_from, None if limits.max is None else accept_to
        )
        return Decision(
            rule=self.name,
            description=_describe(self, budget.coverage, 0.0 if budget.coverage else k),
            verdict=_VERDICTS.get(statement, Verdict.INCONCLUSIVE),
            statement=statement,
            acceptance_limits=acceptance if accept_from <= accept_to else None,
            probability_of_conformance=spread.within(value, low, high),
            test_uncertainty_ratio=ratio if math.isfinite(ratio) else None,
        )

    def _guard_bands(
        self, k: float, k95: float, ratio: float, spread: _Spread, span: float
    ) -> tuple[float, float]:
        """Inside and outside a limit, in standard uncertainties."""
        if self.name == "simple":
            return 0.0, 0.0
        if self.name == "iso_14253_1":
            return _iso_guard_band(spread, span), t_quantile(_ISO_PROBABILITY, spread.dof)
        if self.name == "z540_3_method_6":
            share = 1.0 if math.isinf(span) else 1.04 - math.exp(-0.54) * ratio**0.38
            return max(0.0, share) * k95, 0.0
        return self.multiplier * k, self.multiplier * k


@lru_cache(maxsize=64)
def _describe(rule: DecisionRule, coverage: float | None, stated_k: float) -> str:
    # From the coverage, so that the results of a run share one description.
    k = stated_k if coverage is None else coverage_factor(math.inf, coverage)
    risk = t_cdf(-rule.multiplier * k, math.inf)
    return _RULES[rule.name].description.format(
        w="U" if rule.multiplier == 1 else f"{rule.multiplier:g} U",
        risk=f"At an acceptance limit, the risk of a false accept is about {risk * 100:.2g} %.",
    )


def _iso_guard_band(spread: _Spread, span: float) -> float:
    """In a narrow tolerance both tails count, so solve for the probability."""
    one_sided = t_quantile(_ISO_PROBABILITY, spread.dof)
    width = spread.below + spread.above
    if math.isinf(span) or width == 0:
        return one_sided

    def conforms(band: float) -> bool:
        ends = (band * spread.below, span - band * spread.above)
        return all(spread.within(end, 0.0, span) >= _ISO_PROBABILITY for end in ends)

    too_small, enough = one_sided, min(span / width, t_quantile(0.976, spread.dof))
    if not conforms(enough):
        return math.inf
    for _ in range(40):
        middle = (too_small + enough) / 2
        too_small, enough = (too_small, middle) if conforms(middle) else (middle, enough)
    return enough
