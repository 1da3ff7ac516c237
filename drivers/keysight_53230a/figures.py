"""The 53230A's uncertainty formulas. Their constants are in datasheet.yaml."""

import math

from guardband.api.datasheet import (
    Accuracy,
    CounterDatasheet,
    Measurement,
    Seconds,
    Section,
    StrictModel,
    Volts,
    gated_accuracy,
    trigger_error,
)


class _Figures(StrictModel):
    input_noise: Volts
    single_shot: Seconds
    systematic: Seconds


class Figures53230A(CounterDatasheet):
    def __init__(self, section: Section) -> None:
        super().__init__(section)
        self._figures = section.at("figures").parse(_Figures)

    def counting_accuracy(self, measurement: Measurement) -> Accuracy:
        figures = self._figures
        trigger = trigger_error(measurement, figures.input_noise)
        noise = 1.4 * math.hypot(figures.single_shot, trigger)
        return gated_accuracy(measurement, noise, figures.single_shot, figures.systematic)
