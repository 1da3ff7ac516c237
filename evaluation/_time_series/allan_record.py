"""A record of fractional frequencies that may have gaps, and its Allan deviation at any τ."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from . import allan
from .allan import Floats, Variant

# A pause is a gap if it is longer than half a reading and than a tenth of τ.
_OF_A_READING, _OF_TAU = 0.5, 0.1


@dataclass(frozen=True, slots=True)
class Deviation:
    m: int
    value: float
    terms: int
    dof: float
    noise: int | None  # α, where there were enough averages to tell


class Record:
    """No term spans a gap: the stretches between gaps are pooled by their numbers of terms."""

    def __init__(self, times: Floats, frequencies: Floats, variant: Variant) -> None:
        self._variant, self._phase = variant, allan.phase(frequencies)
        steps = np.diff(times)
        usual = float(np.median(steps))
        late = steps > (1 + _OF_A_READING) * usual
        self.interval = float(steps[~late].mean())
        self._after = np.flatnonzero(late) + 1
        self.pauses: Floats = steps[late] - self.interval

    def stretches(self, m: int) -> list[Floats]:
        """The phase of each gap-free stretch that gives a term."""
        gaps = self._after[self.pauses > _OF_TAU * m * self.interval]
        edges = np.concatenate(([0], gaps, [len(self._phase) - 1]))
        usable = np.flatnonzero(np.diff(edges) >= allan.fewest_readings(m, self._variant))
        return [self._phase[edges[i] : edges[i + 1] + 1] for i in usable]

    def deviation(self, m: int) -> Deviation | None:
        stretches, variant = self.stretches(m), self._variant
        if not stretches:
            return None
        terms = [allan.term_count(len(x) - 1, m, variant) for x in stretches]
        variances = [allan.variance(x, m, variant) for x in stretches]
        noise = allan.identify_noise(max(stretches, key=len), m)
        lengths = Counter(len(x) - 1 for x in stretches)
        dof = min(
            sum(n * allan.degrees_of_freedom(size, m, variant, a) for size, n in lengths.items())
            for a in allan.possible_noises(noise)
        )
        value = float(np.average(variances, weights=terms)) ** 0.5
        return Deviation(m, value, sum(terms), max(1.0, dof), noise)

    def octaves(self) -> list[Deviation]:
        """Up to a quarter of the record, beyond which the estimate is little but chance."""
        longest = max(1, (len(self._phase) - 1) // 4)
        found = (self.deviation(2**octave) for octave in range(longest.bit_length()))
        return [each for each in found if each is not None]
