"""A record of frequencies that may have gaps, and its Allan deviation at any τ."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from . import allan
from .allan import Floats, Variant
from .dead_time import Correction, correction
from .series import Ints, TimeSeries
from .slope import fit_line

# A pause is a gap if it is longer than half a reading and than a tenth of τ.
_OF_A_READING, _OF_TAU = 0.5, 0.1
NEAR = 0.02  # how far τ may be from a whole number of readings
_IDLE = 1.001  # gates that follow each other more slowly have dead time


@dataclass(frozen=True, slots=True)
class Deviation:
    m: int
    value: float
    terms: int
    dof: float
    noise: int | None  # α, where there were enough averages to tell
    step: float  # from one reading to the next, with the short pauses that were spanned
    correction: Correction | None = None  # for dead time; `value` is as measured

    @property
    def corrected(self) -> float:
        return self.value * (self.correction.likely if self.correction else 1.0)


def _pace(times: Floats, places: Ints | None) -> tuple[float, Ints]:
    """The time from one reading to the next, and the readings that come after a pause."""
    steps = np.diff(times)
    if places is None and steps.max() <= (1 + _OF_A_READING) * steps.min():
        return float(times[-1] - times[0]) / steps.size, np.empty(0, np.int64)
    if places is not None:  # where most readings are missing, most steps are gaps
        apart = np.diff(places)
        steps /= np.maximum(apart, 1, out=apart)
        del apart
    usual = float(np.median(steps, overwrite_input=True))
    late = np.subtract(times[1:], times[:-1], out=steps) > (1 + _OF_A_READING) * usual
    return usual if late.all() else float(steps.mean(where=~late)), np.flatnonzero(late) + 1


class Record:
    """No term spans a gap: the stretches between gaps are pooled by their numbers of terms."""

    def __init__(
        self, series: TimeSeries, carrier: float, variant: Variant, gate: float | None
    ) -> None:
        self._series, self._carrier, self._variant, self._gate = series, carrier, variant, gate
        times = series.times
        self.interval, self._after = _pace(times, series.places)
        self.pauses: Floats = times[self._after] - times[self._after - 1] - self.interval
        self._phase = allan.phase(series.values)
        self._known: dict[tuple[int, int], Deviation | None] = {}

    def at(self, tau: float) -> Deviation | None:
        """None if the readings give no deviation at τ."""
        step = self._step(tau)
        m = max(1, round(tau / step))
        if self._duty(step) == 1:
            return self._measured(m, tau) if abs(m * step / tau - 1) <= NEAR else None
        if tau < (1 - NEAR) * (self._gate or self.interval):
            return None
        found = self._measured(m, tau)
        return found and self._corrected(found, tau)

    def of_readings(self, m: int) -> Deviation | None:
        found = self._measured(m, m * self.interval)
        return found and self._corrected(found, m * found.step)

    def octaves(self) -> list[Deviation]:
        """Up to a quarter of the record, beyond which the estimate is little but chance."""
        longest = max(1, (len(self._phase) - 1) // 4)
        found = (self.of_readings(2**octave) for octave in range(longest.bit_length()))
        return [each for each in found if each is not None]

    def _step(self, tau: float) -> float:
        """Pauses that are too short to be gaps at τ still take time, if there are many."""
        spanned = float(self.pauses[self.pauses <= _OF_TAU * tau].sum()) / len(self._series.times)
        return self.interval + spanned * (spanned > NEAR * self.interval)

    def _duty(self, step: float) -> float:
        gate = self._gate or self.interval
        return gate / step if step > _IDLE * gate else 1.0

    def _corrected(self, found: Deviation, tau: float) -> Deviation:
        duty, span = self._duty(found.step), found.m * found.step
        if duty == 1 or not found.value:
            return found
        share = min(1.0, (self._slope * span / found.value) ** 2 / 2)
        noise = self._longest_noise if found.noise is None else found.noise
        factors = correction(found.m, duty, tau / span, self._variant, noise, share)
        return replace(found, correction=factors)

    @cached_property
    def _slope(self) -> float:
        return fit_line(self._series.times, self._series.values).slope / self._carrier

    @cached_property
    def _longest_noise(self) -> int | None:
        """The kind at the longest τ that has enough averages to tell."""
        x = max(self._stretches(1, self.interval), key=len, default=self._phase[:0])
        return allan.identify_noise(x, max(1, (len(x) - 1) // allan.FEWEST_TO_IDENTIFY))

    def _stretches(self, m: int, tau: float) -> list[Floats]:
        """The phase of each gap-free stretch that gives a term."""
        gaps = self._after[self.pauses > _OF_TAU * tau]
        edges = np.concatenate(([0], gaps, [len(self._phase) - 1]))
        usable = np.flatnonzero(np.diff(edges) >= allan.fewest_readings(m, self._variant))
        return [self._phase[edges[i] : edges[i + 1] + 1] for i in usable]

    def _measured(self, m: int, tau: float) -> Deviation | None:
        """A stated τ is often one of the plot's octaves too."""
        key = m, int(np.count_nonzero(self.pauses > _OF_TAU * tau))
        if key not in self._known:
            self._known[key] = self._measure(m, tau)
        return self._known[key]

    def _measure(self, m: int, tau: float) -> Deviation | None:
        stretches, variant = self._stretches(m, tau), self._variant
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
        value = float(np.average(variances, weights=terms)) ** 0.5 / self._carrier
        return Deviation(m, value, sum(terms), max(1.0, dof), noise, self._step(tau))
