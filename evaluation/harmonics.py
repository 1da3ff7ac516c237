"""The strongest of harmonics 2 to 10, in decibels against the fundamental."""

import numpy as np

from guardband.api.evaluator import Conditions, Estimate, Limits, Readings
from guardband.uncertainty import propagate

from ._waveform.distortion import Distortion, DistortionEvaluator, decibels
from ._waveform.traces import noise_of, strays


class Harmonics(DistortionEvaluator):
    title = "Strongest harmonic"

    def unit(self, conditions: Conditions) -> str:
        return "dB"

    def in_unit(self, ratio: float) -> float:
        return decibels(ratio)

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        return Limits(max=conditions.spec("harmonics", period).max)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        found = Distortion.of(readings, conditions, self.last_order)
        shown, index = found.shown, int(found.corrected.argmax())
        noise = noise_of(found.each[:, index], found.u)
        ratio = found.measured(shown[index], shown[index] * found.hidden[index], noise)
        # Within these errors another harmonic may be the strongest.
        reach = found.reach(noise)
        least, most = shown.max() - reach, ((shown + reach) * found.hidden).max()
        return Estimate(
            propagate(20 * np.log10(ratio)),
            method="A sine and its harmonics are fitted to each trace, and their ratios averaged. "
            "The scope's own harmonics add with any phase, so the interval allows for them in "
            "full, for its roll-off, and for three times the noise.",
            interval=(decibels(least), decibels(most)) if found.own else None,
            floor=self.floor_at(found.own),
            warnings=self.left_out(found.last_order),
            doubts=strays(found.each.max(axis=1), found.u, found.own),
            details=[("Order", str(index + 2)), *found.details()],
            plots=[found.plot()],
        )
