"""Total harmonic distortion: the root sum of squares of harmonics 2 to 10, over the fundamental."""

import math

import numpy as np

from guardband.api.evaluator import Conditions, Estimate, Limits, Readings
from guardband.uncertainty import propagate

from ._waveform.distortion import Distortion, DistortionEvaluator
from ._waveform.traces import noise_of, strays


class Thd(DistortionEvaluator):
    title = "Total harmonic distortion"

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        return Limits(max=conditions.spec("thd", period).max)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        found = Distortion.of(readings, conditions, self.last_order)
        each = np.linalg.norm(found.each, axis=1)
        shown, most = math.hypot(*found.shown), math.hypot(*found.shown * found.hidden)
        noise = noise_of(each, found.u)
        reach = found.reach(noise)
        # Noise gives every harmonic some size, and no number of traces averages that away.
        without_noise = math.sqrt(max(0.0, shown**2 - 2 * len(found.hidden) * found.u**2))
        interval = max(0.0, without_noise - reach), most + reach * float(found.hidden.max())
        return Estimate(
            propagate(found.measured(shown, most, noise)),
            method="A sine and its harmonics are fitted to each trace, and their ratios averaged. "
            "The interval allows in full for the scope's own harmonics and its roll-off, and for "
            "three times the noise.",
            interval=interval if found.own else None,
            floor=self.floor_at(found.own),
            warnings=self.left_out(found.last_order),
            doubts=strays(each, found.u, found.own),
            details=found.details(),
        )
