"""How far the mean frequency lies from the nominal one, as a ratio."""

from typing import Annotated

from pydantic import Field

from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Evaluator,
    Hertz,
    InputError,
    Limits,
    Quantity,
    Readings,
    block_plots,
    describe_mean,
    expected_mean,
    format_quantity,
    mean_of,
)
from guardband.uncertainty import Budget, propagate


class FrequencyError(Evaluator):
    title = "Frequency error"

    nominal: Annotated[Hertz, Field(gt=0)] | None = None  # by default, the generator's setting

    def unit(self, conditions: Conditions) -> str:
        return "1"

    def check(self, conditions: Conditions) -> None:
        conditions.require("frequency")
        self.reference(conditions)

    def reference(self, conditions: Conditions) -> Quantity:
        nominal = self.nominal or conditions.nominal
        if not nominal:
            raise InputError(
                "frequency_error needs the nominal frequency", "Give 'nominal', such as 20 MHz."
            )
        return Quantity(nominal, "Hz")

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        figure = conditions.spec("frequency", period)
        width = figure.relative + figure.absolute / self.reference(conditions).value
        return Limits(-width, width)

    def can_stop_early(self) -> bool:
        return True

    def forecast(self, conditions: Conditions) -> Budget:
        nominal = self.reference(conditions).value
        return propagate((expected_mean(nominal, conditions) - nominal) / nominal)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        nominal = self.reference(conditions).value
        mean = mean_of(readings, conditions)
        return Estimate(
            propagate((mean - nominal) / nominal),
            method=f"y = mean / nominal − 1. {describe_mean(readings)}",
            details=[
                ("Nominal frequency", format_quantity(nominal, "Hz", 15)),
                ("Mean frequency", format_quantity(mean.value, "Hz", 12)),
            ],
            plots=block_plots(readings, "Deviation from nominal", "1", nominal, nominal),
        )
