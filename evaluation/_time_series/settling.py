"""The last entry into a band, and what an uncertain band edge does to it."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, ndtri

Floats = NDArray[np.float64]


class Approach:
    """Readings less their final value, over time."""

    def __init__(self, times: Floats, errors: Floats) -> None:
        self._times, self._errors = times, errors
        # The largest error still to come, from the last reading backwards: it only rises.
        self._envelope = np.maximum.accumulate(np.abs(errors[::-1]))

    def first_to_stay(self, band: ArrayLike) -> NDArray[np.intp]:
        """The index from which all readings lie within ±band; their number if the last does not."""
        return len(self._errors) - np.searchsorted(self._envelope, np.asarray(band), side="right")

    def entry(self, band: ArrayLike) -> Floats:
        """The time of the last entry, interpolated and kept within the record."""
        stays = self.first_to_stay(band)
        outside, inside = np.maximum(stays - 1, 0), np.minimum(stays, len(self._errors) - 1)
        start = np.abs(self._errors[outside])
        fall = start - np.sign(self._errors[outside]) * self._errors[inside]
        share = (start - np.asarray(band)) / np.where(fall > 0, fall, np.inf)
        return np.asarray(
            self._times[outside] + share * (self._times[inside] - self._times[outside])
        )

    def entries(self, band: float, edge: float, probabilities: ArrayLike) -> Floats:
        """Quantiles of the entry time if the band's edge has this standard uncertainty.

        Each is found again with the band moved, so that the jumps of a ringing signal count.
        """
        return self.entry(band + edge * ndtri(1 - np.asarray(probabilities) * survival(band, edge)))

    def earliest(self, band: float, edge: float, noise: float, probability: float) -> float:
        """The low end of the entry time's interval, for readings with this rms noise.

        Of many readings near the edge, the noisiest leaves the band after the signal has entered.
        And readings further apart than the band is wide rule out a time whatever the final value.
        """
        peak = noise * math.sqrt(2 * math.log(len(self._errors)))
        backwards = self._errors[::-1]
        spans = np.maximum.accumulate(backwards) - np.minimum.accumulate(backwards)
        too_wide = int((spans > 2 * (band + peak)).sum())
        widened = self.entries(band + max(0.0, peak - 2 * noise), edge, probability)
        return max(float(widened), float(self._times[max(0, too_wide - 1)]))


def survival(band: float, edge: float) -> float:
    """The chance that the band holds the final value at all. The edge's law is cut off there."""
    return float(ndtr(band / edge)) if edge > 0 else 1.0
