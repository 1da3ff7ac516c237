"""The Allan variances and their confidence intervals, as in NIST SP 1065.

Time is counted in readings here, so τ is the averaging factor m.
"""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtri, xlogy

Floats = NDArray[np.float64]
Variant = Literal["plain", "overlapping", "modified"]

# By the exponent α of the frequency noise's spectrum, S(f) ~ f^α.
NOISE_NAMES = {
    2: "white phase",
    1: "flicker phase",
    0: "white frequency",
    -1: "flicker frequency",
    -2: "random-walk frequency",
}

# Small enough to stay in the processor's cache, and for BLAS to start no threads.
_CHUNK = 8192
FEWEST_TO_IDENTIFY = 30
_FINE = 256


def phase(frequencies: Floats) -> Floats:
    """The running sum. The mean goes first: it changes no variance and would cost digits."""
    x = np.empty(len(frequencies) + 1)
    x[0] = 0.0
    np.subtract(frequencies, frequencies.mean(), out=x[1:])
    return np.cumsum(x, out=x)


def term_count(readings: int, m: int, variant: Variant) -> int:
    """How many second differences so many readings give."""
    if variant == "plain":
        return max(0, readings // m - 1)
    return max(0, readings + 1 - 2 * m if variant == "overlapping" else readings + 2 - 3 * m)


def fewest_readings(m: int, variant: Variant) -> int:
    """For one term."""
    return 3 * m - 1 if variant == "modified" else 2 * m


def variance(x: Floats, m: int, variant: Variant) -> float:
    """Of the phase `x`, which must give at least one term."""
    terms = term_count(len(x) - 1, m, variant)
    if variant == "modified":
        running = np.zeros(len(x) - 2 * m + 1)
        np.subtract(x[2 * m :], x[m:-m], out=running[1:])
        running[1:] -= x[m:-m] - x[: -2 * m]
        np.cumsum(running, out=running)
        sums = running[m:] - running[:-m]
        return float(np.square(sums, out=sums).sum()) / (2 * terms * float(m) ** 4)
    squares = _squared_differences(x[::m], 1) if variant == "plain" else _squared_differences(x, m)
    return squares / (2 * terms * m * m)


def _squared_differences(x: Floats, m: int) -> float:
    terms = len(x) - 2 * m
    scratch = np.empty(min(terms, _CHUNK))
    total = 0.0
    for start in range(0, terms, _CHUNK):
        stop = min(start + _CHUNK, terms)
        d, middle = scratch[: stop - start], x[start + m : stop + m]
        np.subtract(x[start + 2 * m : stop + 2 * m], middle, out=d)
        d -= middle
        d += x[start:stop]
        total += float(d.dot(d))
    return total


def identify_noise(x: Floats, m: int) -> int | None:
    """α from the averages' lag-1 autocorrelation (Riley and Greenhall), if there are enough.

    Of very many, those in the middle are taken: they fix it to 0.01, and the kinds lie 0.3 apart.
    """
    first = max(0, (len(x) // m - _CHUNK) // 2)
    averages = np.diff(x[::m][first : first + _CHUNK])
    if len(averages) < FEWEST_TO_IDENTIFY:
        return None
    ramp = np.linspace(-1, 1, len(averages))
    z = averages - ramp * (ramp.dot(averages) / ramp.dot(ramp))
    for differences in (0, 1):
        z = z - z.mean()
        power = float(z.dot(z))
        if power == 0:
            return None
        lag_1 = float(z[:-1].dot(z[1:])) / power
        delta = lag_1 / (1 + lag_1)
        if delta < 0.25 or differences == 1:
            break
        z = np.diff(z)
    return max(-2, min(2, -round(2 * delta) - 2 * differences))


def possible_noises(identified: int | None) -> Sequence[int]:
    """The noises to allow for. Lag 1 takes flicker phase noise for white as m grows."""
    if identified is None:
        return (0, -1, -2)
    return (2, 1) if identified == 2 else (identified,)


def degrees_of_freedom(
    readings: int, m: int, variant: Variant, alpha: int, filter_factor: float | None = None
) -> float:
    """Greenhall and Riley's sum over the terms' autocovariances, without their approximations.

    The phase counts as averaged over τ / `filter_factor`. By default that is τ for the modified
    variance, one reading for phase noise, and nothing otherwise: a counter's gate samples the
    phase at two instants.
    """
    if filter_factor is None and m > _FINE and (alpha <= 0 or variant == "modified"):
        # Beyond this, only the record's length in τ matters, and the sum would grow long.
        readings, m = max(readings * _FINE // m, fewest_readings(_FINE, variant)), _FINE
    if filter_factor is None:
        averaged = variant == "modified" and m > 1
        filter_factor = 1 if averaged else m if alpha > 0 else math.inf
    stride = 1 if variant == "plain" else m  # terms per τ
    terms = term_count(readings, m, variant)
    last = min(terms, 3 * stride)
    t = np.arange(-2 * stride, last + 2 * stride + 1) / stride
    if math.isinf(filter_factor):
        sx = power_law(t, alpha + 2)
    else:
        h = 1 / filter_factor
        sx = 2 * power_law(t, alpha) - power_law(t - h, alpha) - power_law(t + h, alpha)
    sz = sum(
        (weight * sx[i * stride :][: last + 1] for i, weight in enumerate((1, -4, 6, -4, 1))),
        start=np.zeros(last + 1),
    )
    lags = (1 - np.arange(last + 1) / terms) * (sz / sz[0]) ** 2
    return float(terms / (2 * lags.sum() - lags[0] - lags[-1]))


def power_law(t: Floats, alpha: int) -> Floats:
    """The generalised autocovariance of the integrated phase, up to a factor."""
    size = np.abs(t)
    power = size ** (3 - alpha)
    return np.asarray(xlogy(power, size)) if alpha % 2 else power


def confidence_interval(deviation: float, dof: float, coverage: float) -> tuple[float, float]:
    """From the χ² law of the variance."""
    low, high = deviation * np.sqrt(dof / chdtri(dof, [(1 - coverage) / 2, (1 + coverage) / 2]))
    return float(low), float(high)
