"""How pauses between the gates bias an Allan variance: Barnes and Allan's bias functions.

They are worked out from the noises' autocovariances, which serves every variant and every τ.
"""

from dataclasses import dataclass

import numpy as np

from .allan import Variant, power_law

NOISES = (0, -1, -2)  # white, flicker and random-walk frequency noise
_WANDER = -3  # slower still, so that it acts as a drift
# Beyond these the biases hardly change, and the sums would lose their digits.
_MOST_READINGS, _LEAST_DUTY = 256, 1e-3


@dataclass(frozen=True, slots=True)
class Correction:
    """Factors from the measured deviation to that of an unbroken record."""

    likely: float = 1.0
    low: float = 1.0  # since the kind of noise is never certain
    high: float = 1.0


def bias(alpha: int, m: int, duty: float, variant: Variant) -> float:
    """The variance from m gates, each open for `duty` of its time, over that with no pauses."""
    if alpha == 0:
        return 1 / duty
    m = min(m, _MOST_READINGS)
    weights = np.repeat([-1.0, 1.0], m)
    if variant == "modified":
        weights = np.convolve(weights, np.ones(m))
    pairs = np.correlate(weights, weights, "full")
    lags = np.arange(1.0 - len(weights), len(weights))

    def variance(gate: float) -> float:
        early, now, late = (power_law(lags + shift, alpha + 2) for shift in (-gate, 0, gate))
        return float(pairs @ (2 * now - early - late)) / gate**2

    return variance(max(duty, _LEAST_DUTY)) / variance(1.0)


def correction(
    m: int, duty: float, stretch: float, variant: Variant, noise: int | None, drift_share: float
) -> Correction:
    """For a τ that is `stretch` times the span of m readings.

    Pauses do not bias a drift, which has `drift_share` of the measured variance.
    """
    factors = {a: stretch ** (-a - 1) / bias(a, m, duty, variant) for a in NOISES}
    factors[_WANDER] = stretch**2
    # Between pauses, phase noise looks like white frequency noise.
    kind = max(factors, key=factors.__getitem__) if noise is None else min(noise, 0)
    # No kind of noise may hide a failure. For the lower end, the next kinds will do.
    near = [each for a, each in factors.items() if noise is None or abs(a - kind) <= 1]
    likely, low, high = (
        (drift_share * stretch**2 + (1 - drift_share) * each) ** 0.5
        for each in (factors[kind], min(near), max(factors.values()))
    )
    return Correction(likely, low, high)
