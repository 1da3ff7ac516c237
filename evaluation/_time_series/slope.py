"""A straight line through readings whose noise is white, flicker, a random walk, or a mixture.

The slope is that of ordinary least squares. Its textbook uncertainty holds for white noise only,
and is too small by any factor for the others. So the residuals are averaged in bins, each mixture
of the three noises on a grid is weighted by its restricted likelihood (REML), and the slope's
variance is the weighted mean of what the mixtures give.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

FEWEST_READINGS = 8
NOISES = ("white noise", "flicker noise", "random walk")

_BINS = 48
_PIECE = 8192  # readings at a time, since a long log leaves no room for copies
# Each noise's variance in a bin, against the white noise's. The random walk's is per record.
_MIXTURES = np.array(
    [(1.0, f, r) for f, r in product(np.logspace(-2, 2, 7), np.logspace(-2, 7, 19))]
)


@dataclass(frozen=True, slots=True)
class Line:
    """Passes through (time, value), the means of both."""

    time: float
    value: float
    slope: float

    def at(self, times: Floats) -> Floats:
        values = times - self.time
        values *= self.slope
        values += self.value
        return values


@dataclass(frozen=True, slots=True)
class SlopeNoise:
    uncertainty: float
    dof: float
    shares: tuple[float, ...]  # of the slope's variance, in the order of NOISES
    if_white: float  # the textbook uncertainty


def fit_line(times: Floats, values: Floats) -> Line:
    time, value = float(times.mean()), float(values.mean())
    products = squares = 0.0
    for start in range(0, len(times), _PIECE):
        t = times[start : start + _PIECE] - time
        products += t.dot(values[start : start + _PIECE] - value)
        squares += t.dot(t)
    return Line(time, value, float(products / squares))


def slope_noise(times: Floats, residuals: Floats) -> SlopeNoise:
    """For rising times, and at least FEWEST_READINGS residuals about the fitted line."""
    count, span = len(times), float(times[-1] - times[0])
    squares = float(np.square(residuals).sum())
    if_white = (squares / (count - 2) / (count * float(times.var()))) ** 0.5
    edges = np.linspace(0, count, min(count, _BINS) + 1).round().astype(int)
    sizes = np.diff(edges)
    t = np.add.reduceat(times - times.mean(), edges[:-1]) / sizes / span
    means = np.add.reduceat(residuals, edges[:-1]) / sizes

    # What the line cannot absorb: the directions at right angles to a constant and a ramp.
    contrasts = np.linalg.qr(np.stack((np.ones_like(t), t), axis=1), mode="complete")[0][:, 2:]
    seen = contrasts.T @ means
    scale = float(np.abs(seen).max())
    free = len(seen)
    if scale == 0:
        return SlopeNoise(if_white, count - 2, (1.0, 0.0, 0.0), if_white)
    kernels = _covariances(t, sizes)
    covariances = np.tensordot(_MIXTURES, contrasts.T @ kernels @ contrasts, axes=1)
    solved = np.linalg.solve(covariances, (seen / scale)[:, None])[..., 0]
    levels = solved @ (seen / scale) / free
    likelihood = -(np.linalg.slogdet(covariances)[1] + free * np.log(levels)) / 2
    weights = np.exp(likelihood - likelihood.max())
    weights /= weights.sum()

    slope_weights = sizes * t / (sizes * t * t).sum()
    parts = levels[:, None] * _MIXTURES * (kernels @ slope_weights @ slope_weights)
    variances = parts.sum(axis=1)
    variance = float(weights @ variances)
    # Satterthwaite's match, on the logarithm so that an unlikely mixture cannot rule it.
    logs = np.log(variances)
    doubt = float(weights @ (logs - weights @ logs) ** 2)
    return SlopeNoise(
        uncertainty=variance**0.5 * scale / span,
        dof=max(min(4.0, free), 2 / (2 / free + doubt)),
        shares=tuple(float(share) for share in weights @ parts / variance),
        if_white=if_white,
    )


def _covariances(t: Floats, sizes: NDArray[np.int64]) -> Floats:
    """Between bin means, for each noise; up to a constant, which no slope or contrast sees.

    A bin's width rounds off the laws −ln|Δt| and −|Δt| to their means over one bin.
    """
    lags = np.square(t[:, None] - t)
    steps = np.diff(t)
    width = float(np.median(steps[steps > 0]))
    white = np.diag(sizes.mean() / sizes)
    flicker = -np.log(lags + (width * np.exp(-1.5)) ** 2) / 2
    walk = -np.sqrt(lags + (width / 3) ** 2)
    return np.stack((white, flicker, walk))
