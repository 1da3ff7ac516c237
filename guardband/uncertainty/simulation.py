"""Propagation of distributions by Monte Carlo (JCGM 101), and its check of a budget."""

import math
from collections.abc import Iterable
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from guardband.errors import InputError
from guardband.uncertainty.budget import Budget
from guardband.uncertainty.coverage import t_cdf
from guardband.uncertainty.sampling import Sampler, work
from guardband.uncertainty.uncertain import Floats

MAX_TRIALS = 10_000_000
MAX_WORK = 2_000_000_000  # trials times the model's inputs and operations
_CHUNK = 25_000  # a model's arrays stay in the processor's cache
_BATCH = 100_000
_MIN_BATCHES = 10  # with fewer, the adaptive procedure can stop by luck
_BINS = 60
_PROBE = 4000


@dataclass(frozen=True, slots=True)
class Simulation:
    """What a Monte Carlo propagation found."""

    value: float
    u: float
    coverage: float
    interval: tuple[float, float]  # probabilistically symmetric
    shortest_interval: tuple[float, float]
    trials: int
    tolerance: float  # δ: half a unit in the last significant digit of u
    gap: float  # the larger distance between an end of `interval` and that of value ± U
    end_uncertainty: float  # of the interval's ends, from the finite number of trials
    histogram: tuple[Floats, Floats]  # bin centres, and each bin's share of the trials
    has_variance: bool  # Student's t has none up to 2 degrees of freedom

    @property
    def agrees(self) -> bool:
        return self.gap <= self.tolerance


def numerical_tolerance(u: float, digits: int) -> float:
    """JCGM 101, 7.9.2."""
    if u == 0:
        return 0.0
    exponent = int(f"{u:.{digits - 1}e}".partition("e")[2])
    return 10.0 ** (exponent - digits + 1) / 2


def monte_carlo(
    budget: Budget, trials: int | None = None, *, seed: int = 1, digits: int = 2, threads: int = 2
) -> Simulation:
    """Draw the budget's inputs. Without `trials`, go on until u is stable to `digits` digits."""
    most = check_trials(budget, trials, seed, digits)
    coverage, sampler = _coverage(budget), Sampler(budget, seed)
    with ThreadPoolExecutor(threads) as pool:
        if trials is None:
            draws = _adaptive(sampler, pool, most, coverage, budget.u, digits)
        else:
            draws = _draw(sampler, pool, 0, trials)
    draws.sort()
    value, u = _moments(draws)
    low, high = _symmetric(draws, coverage)
    return Simulation(
        value=value,
        u=u,
        coverage=coverage,
        interval=(low, high),
        shortest_interval=_shortest(draws, coverage),
        trials=draws.size,
        tolerance=numerical_tolerance(budget.u or u, digits),
        gap=max(
            abs(budget.value - budget.expanded - low), abs(budget.value + budget.expanded - high)
        ),
        end_uncertainty=_end_uncertainty(draws, coverage),
        histogram=_histogram(draws, coverage),
        has_variance=sampler.has_variance,
    )


def bends(budget: Budget) -> bool:
    """Whether the model leaves its tangent by a quarter of U in over 5 % of a few trials.

    Unlike second-order terms, this also sees x³ or a product of three inputs at zero.
    """
    residual = budget.model - budget.value
    for source, slope in budget.sensitivities.items():
        residual -= slope * (source - source.value)
    departures = np.abs(Sampler(replace(budget, model=residual), 0).outputs(0, _PROBE))
    allowed = budget.expanded / 4 + 1e-13 * abs(budget.value)
    return bool(np.mean(departures <= allowed) < 0.95)


def _coverage(budget: Budget) -> float:
    # A stated k claims what it would cover of a normal distribution.
    return budget.coverage or 2 * t_cdf(budget.k, math.inf) - 1


def check_trials(budget: Budget, trials: int | None, seed: int, digits: int) -> int:
    """Refuse options that cannot work. Returns the most trials that this model may have."""
    most, coverage = min(MAX_TRIALS, MAX_WORK // work(budget)), _coverage(budget)
    trials = most if trials is None else trials
    if trials > most:
        raise InputError(f"{trials:,} trials are over the limit of {most:,} for this model")
    if trials * (1 - coverage) < 100 - 1e-6:
        raise InputError(
            f"{trials:,} trials are too few for a coverage of {coverage * 100:.6g} %",
            "At least 100 must fall outside the interval: use more, or a lower coverage.",
        )
    if not 1 <= digits <= 3:
        raise InputError("'digits' must be 1, 2 or 3")
    if seed < 0:
        raise InputError("The seed cannot be negative")
    return most


def _draw(sampler: Sampler, pool: Executor, first: int, trials: int) -> Floats:
    draws = np.empty(trials)

    # Each chunk has a random stream of its own, so it does not matter which thread takes it.
    def fill(start: int) -> None:
        chunk = draws[start : start + _CHUNK]
        chunk[:] = sampler.outputs(first + start, chunk.size)

    list(pool.map(fill, range(0, trials, _CHUNK)))
    undefined = trials - int(np.count_nonzero(np.abs(draws) < 1e150))
    if undefined:
        raise InputError(
            f"The model has no finite value in {undefined:,} of {trials:,} Monte Carlo trials",
            "An input's distribution reaches where the model is undefined, such as below zero "
            "under a root.",
        )
    return draws


def _adaptive(
    sampler: Sampler, pool: Executor, most: int, coverage: float, linear_u: float, digits: int
) -> Floats:
    """JCGM 101, 7.9.4, to the fifth of δ that a comparison with the budget needs (8.2)."""
    size = min(most, max(_BATCH, math.ceil(100 / (1 - coverage))))
    batches: list[Floats] = []
    figures: list[tuple[float, ...]] = []
    while (len(batches) + 1) * size <= most:
        batch = _draw(sampler, pool, len(batches) * size, size)
        batch.sort()
        batches.append(batch)
        figures.append((*_moments(batch), *_symmetric(batch, coverage)))
        if len(batches) >= _MIN_BATCHES:
            table = np.array(figures)
            scatter = (table - table[0]).std(axis=0, ddof=1) / math.sqrt(len(batches))
            worst = scatter.max() if sampler.has_variance else scatter[2:].max()
            if 2 * worst <= numerical_tolerance(linear_u or table[:, 1].mean(), digits) / 5:
                break
    return np.concatenate(batches)


def _chunks(draws: Floats) -> Iterable[Floats]:
    return (draws[start : start + _CHUNK] for start in range(0, draws.size, _CHUNK))


def _moments(ordered: Floats) -> tuple[float, float]:
    # About the median, which keeps the digits of a small spread on a large value.
    median, total, squares = float(ordered[ordered.size // 2]), 0.0, 0.0
    for chunk in _chunks(ordered):
        offsets = chunk - median
        total += float(offsets.sum())
        squares += float(np.square(offsets, out=offsets).sum())
    shift = total / ordered.size
    return median + shift, math.sqrt(max(0.0, squares - total * shift) / (ordered.size - 1))


def _ranks(count: int, coverage: float) -> tuple[int, int]:
    """Of the symmetric interval's ends (JCGM 101, 7.7), counted from 0."""
    covered = math.floor(coverage * count + 0.5)
    first = (count - covered + 1) // 2 - 1
    return first, first + covered


def _symmetric(ordered: Floats, coverage: float) -> tuple[float, float]:
    first, last = _ranks(ordered.size, coverage)
    return float(ordered[first]), float(ordered[last])


def _shortest(ordered: Floats, coverage: float) -> tuple[float, float]:
    first, last = _ranks(ordered.size, coverage)
    covered = last - first
    best = int(np.argmin(ordered[covered:] - ordered[:-covered]))
    return float(ordered[best]), float(ordered[best + covered])


def _end_uncertainty(ordered: Floats, coverage: float) -> float:
    """The count of trials in a tail is binomial, which says how far an end may be off."""
    ranks = _ranks(ordered.size, coverage)
    step = math.ceil(math.sqrt(ranks[0]))
    return max(float(ordered[rank + step] - ordered[rank - step]) / 2 for rank in ranks)


def _histogram(ordered: Floats, coverage: float) -> tuple[Floats, Floats]:
    low, high = _symmetric(ordered, coverage)
    margin = (high - low) / 2
    edges = np.linspace(max(low - margin, ordered[0]), min(high + margin, ordered[-1]), _BINS + 1)
    if not (np.diff(edges) > 0).all():
        return np.empty(0), np.empty(0)
    below = np.searchsorted(ordered, edges)
    below[-1] = np.searchsorted(ordered, edges[-1], side="right")
    return (edges[:-1] + edges[1:]) / 2, np.diff(below) / ordered.size
