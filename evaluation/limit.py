"""The mean of any quantity, to be judged against limits."""

from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Evaluator,
    InputError,
    Limits,
    Quantity,
    Readings,
    Text,
    block_plots,
    describe_mean,
    expected_mean,
    mean_of,
    parse_quantity,
    parse_value,
)
from guardband.uncertainty import Budget, Uncertain, bounded, propagate

_TITLES = {"ac_voltage": "AC voltage", "dc_voltage": "DC voltage", "": "Mean"}


class Limit(Evaluator):
    nominal: Text | None = None  # what ± limits lie about; by default, the generator's setting
    meter_error: Text | None = None  # a bound, in the readings' unit or relative

    def heading(self, conditions: Conditions) -> str:
        quantity = conditions.quantity
        return _TITLES.get(quantity) or quantity.replace("_", " ").capitalize()

    def check(self, conditions: Conditions) -> None:
        self.reference(conditions)
        if self.meter_error is not None and self._bound(self.meter_error, 1.0, conditions) <= 0:
            raise InputError("'meter_error' must be above zero")

    def reference(self, conditions: Conditions) -> Quantity | None:
        unit = conditions.unit
        nominal = conditions.nominal if self.nominal is None else parse_value(self.nominal, unit)
        return None if nominal is None else Quantity(nominal, unit)

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        quantity = conditions.quantity
        figure = conditions.spec("frequency" if quantity == "period" else quantity, period)
        if figure.min is not None or figure.max is not None:
            return Limits(figure.min, figure.max)
        reference = self.reference(conditions)
        if reference is None:
            raise InputError("The data sheet's figure needs a nominal value", "Give 'nominal'.")
        nominal = 1 / reference.value if quantity == "period" else reference.value
        width = figure.relative * abs(nominal) + figure.absolute
        if quantity == "period":
            return Limits(1 / (nominal + width), 1 / (nominal - width) if nominal > width else None)
        return Limits(nominal - width, nominal + width)

    def can_stop_early(self) -> bool:
        return True

    def forecast(self, conditions: Conditions) -> Budget:
        reference = self.reference(conditions)
        typical = reference.value if reference else 0.0
        return self._budget(expected_mean(typical, conditions), conditions)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        return Estimate(
            self._budget(mean_of(readings, conditions), conditions),
            method=describe_mean(readings),
            plots=block_plots(readings, self.heading(conditions), conditions.unit),
        )

    def _budget(self, mean: Uncertain, conditions: Conditions) -> Budget:
        if self.meter_error is not None:
            bound = self._bound(self.meter_error, mean.value, conditions)
            mean += bounded("stated meter error", 0.0, bound, unit=conditions.unit)
        return propagate(mean)

    @staticmethod
    def _bound(text: str, reading: float, conditions: Conditions) -> float:
        text = text.removeprefix("±")
        written = parse_quantity(text)
        if written.unit == "1" and conditions.unit != "1":
            return written.value * abs(reading)
        return parse_value(text, conditions.unit)
