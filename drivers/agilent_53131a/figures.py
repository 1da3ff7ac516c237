"""The 53131A's uncertainty formulas. Their constants are in datasheet.yaml."""

import math

from guardband.api.datasheet import (
    Accuracy,
    CounterDatasheet,
    Hertz,
    IntervalFigures,
    Measurement,
    Seconds,
    Section,
    StrictModel,
    Volts,
    check_interval,
    gated_accuracy,
    interval_accuracy,
    trigger_error,
)


class _Reciprocal(StrictModel):
    resolution: Seconds
    systematic: Seconds


class _Timed(_Reciprocal):
    from_frequency: Hertz
    sample_rate: Hertz
    jitter: Seconds


class _Figures(StrictModel):
    input_noise: Volts
    timed: _Timed
    reciprocal: _Reciprocal
    interval: IntervalFigures


class Figures53131A(CounterDatasheet):
    def __init__(self, section: Section) -> None:
        super().__init__(section)
        self._figures = section.at("figures").parse(_Figures)

    def check(self, measurement: Measurement) -> None:
        super().check(measurement)
        check_interval(self, measurement, self._figures.interval)

    def counting_accuracy(self, measurement: Measurement) -> Accuracy:
        trigger = trigger_error(measurement, self._figures.input_noise)
        if measurement.quantity not in ("frequency", "period"):
            return interval_accuracy(self, measurement, self._figures.interval, trigger)
        timed, frequency = self._figures.timed, measurement.signal.frequency or 0.0
        if frequency < timed.from_frequency:
            plain = self._figures.reciprocal
            noise = math.sqrt(plain.resolution**2 + 2 * trigger**2)
            return gated_accuracy(measurement, noise, plain.resolution, plain.systematic)
        samples = max(1.0, measurement.duration * min(frequency, timed.sample_rate))
        noise = 4 * math.sqrt((timed.resolution**2 + 2 * trigger**2) / samples) + timed.jitter
        digit = math.sqrt(8 / samples) * timed.resolution + timed.jitter
        return gated_accuracy(measurement, noise, digit, timed.systematic)
