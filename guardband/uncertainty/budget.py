"""The law of propagation of uncertainty (GUM 5), and the expanded uncertainty (GUM 6, G.4)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from guardband.errors import InputError
from guardband.uncertainty import correlation
from guardband.uncertainty.correlation import Correlation
from guardband.uncertainty.coverage import COVERAGE, coverage_factor
from guardband.uncertainty.derivatives import second_order_variance, sensitivities
from guardband.uncertainty.uncertain import Input, Uncertain


class Component(NamedTuple):
    """An independent part of the uncertainty: one input, or several that are correlated."""

    inputs: list[Input]
    u: float
    dof: float


@dataclass(frozen=True, slots=True)
class Budget:
    """A result with its combined uncertainty `u`, coverage factor `k` and contributions."""

    model: Uncertain
    u: float
    dof: float
    k: float
    coverage: float | None  # None where k was stated
    sensitivities: Mapping[Input, float]
    correlations: tuple[Correlation, ...]
    components: tuple[Component, ...]
    second_order: float = 0.0  # the variance that those terms add; it can be negative

    @property
    def value(self) -> float:
        return self.model.value

    @property
    def expanded(self) -> float:
        return self.k * self.u


def propagate(
    result: Uncertain,
    *,
    correlations: Iterable[Correlation] = (),
    coverage: float | None = None,
    k: float | None = None,
    second_order: bool = False,
) -> Budget:
    """The budget of a result. Without `k`, it is found for `coverage`, by default 95.45 %."""
    if k is not None and coverage is not None:
        raise InputError("Both a coverage probability and k are given", "Keep one.")
    if k is not None and not 1 <= k < math.inf:
        raise InputError(f"A coverage factor of {k:g} is out of range", "k is at least 1.")
    slopes = sensitivities(result)
    stated = [c for c in correlation.checked(correlations) if c[0] in slopes and c[1] in slopes]
    pairs = (*stated, *correlation.observed(slopes))
    groups = correlation.groups(slopes, pairs) if pairs else [[x] for x in slopes]
    components = tuple([_component(group, slopes, pairs, k is not None) for group in groups])
    u = math.hypot(*[part.u for part in components])
    if not math.isfinite(u * u):
        raise InputError("The uncertainty is too large to compute", "Check the inputs.")
    added = _second_order(result, slopes, pairs, u) if second_order else 0.0
    # The first-order terms set the degrees of freedom, as in GUM H.1.7.
    dof = _welch_satterthwaite(components, u)
    if k is None:
        coverage = COVERAGE if coverage is None else coverage
        k = coverage_factor(dof, coverage)
    if added:
        u = math.sqrt(u * u + added)
    return Budget(result, u, dof, k, coverage, slopes, pairs, components, added)


def _component(
    group: list[Input], slopes: Mapping[Input, float], pairs: Iterable[Correlation], has_k: bool
) -> Component:
    if len(group) == 1:
        return Component(group, abs(slopes[group[0]]) * group[0].u, group[0].dof)
    dof = min(x.dof for x in group)
    # Means of the same paired readings count as one term with n - 1 (Willink 2007).
    if group[0].pairing is None and math.isfinite(dof) and not has_k:
        names = ", ".join(f"'{x.source}'" for x in group)
        raise InputError(
            f"No formula gives the degrees of freedom of {names}: they are correlated, and not all "
            "have infinitely many",
            "State k, or give their paired readings.",
        )
    u = correlation.joint_uncertainty(group, [slopes[x] for x in group], pairs)
    return Component(group, u, dof)


def _welch_satterthwaite(components: Iterable[Component], u: float) -> float:
    total = sum((part.u / u) ** 4 / part.dof for part in components) if u > 0 else 0.0
    return 1 / total if total > 0 else math.inf


def _second_order(
    result: Uncertain, slopes: Mapping[Input, float], pairs: tuple[Correlation, ...], u: float
) -> float:
    if pairs:
        raise InputError("Second-order terms need independent inputs", "Use Monte Carlo instead.")
    added = second_order_variance(result, slopes)
    if added and not 0 < u * u + added < math.inf:
        raise InputError(
            "The model bends too much within its inputs' uncertainties for second-order terms",
            "Use Monte Carlo instead.",
        )
    return added
