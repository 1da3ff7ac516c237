"""Student's t and the coverage factor. scipy is slow to import, so it waits until needed."""

import math
from functools import lru_cache
from statistics import NormalDist

from guardband.errors import InputError

COVERAGE = 0.9545
"""What k = 2 covers of a normal distribution."""


def _whole(dof: float) -> float:
    # Truncating gives the larger k (GUM G.6.4). The nudge keeps 3.9999999999 from becoming 3.
    return dof if math.isinf(dof) else max(1.0, float(math.floor(dof + 1e-9)))


@lru_cache(maxsize=1024)
def _quantile(probability: float, dof: float) -> float:
    if math.isinf(dof):
        return NormalDist().inv_cdf(probability)
    from scipy.special import stdtrit

    return float(stdtrit(dof, probability))


def t_quantile(probability: float, dof: float) -> float:
    return _quantile(probability, _whole(dof))


def t_cdf(x: float, dof: float) -> float:
    if math.isinf(dof):
        return math.erfc(-x / math.sqrt(2)) / 2
    from scipy.special import stdtr

    return float(stdtr(_whole(dof), x))


def coverage_factor(dof: float, coverage: float = COVERAGE) -> float:
    """k from Student's t, for these effective degrees of freedom."""
    if not 0.5 <= coverage < 1:
        raise InputError(
            f"A coverage probability of {coverage * 100:g} % is out of range",
            "Give at least 50 % and under 100 %, such as 95.45 %.",
        )
    if coverage == COVERAGE and math.isinf(dof):
        return 2.0
    return t_quantile((1 + coverage) / 2, dof)


def readings_needed(u_a: float, u_b: float) -> int:
    """How many readings give 100 effective degrees of freedom, and so justify k = 2."""
    if u_a == 0:
        return 2
    share = u_a / math.hypot(u_a, u_b)
    return max(2, math.ceil(1 + 100 * share**4 - 1e-9))
