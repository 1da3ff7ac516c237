"""The slope of the readings over time: long-term stability."""

import math
from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from guardband.api.evaluator import (
    Axis,
    Conditions,
    Estimate,
    Hertz,
    InputError,
    Notice,
    Plot,
    Readings,
    Text,
    doubt,
    format_quantity,
    parse_value,
)
from guardband.uncertainty import Budget, Input, bounded, normal, propagate

from ._time_series.series import SeriesEvaluator, TimeSeries, carrier, seconds, trace
from ._time_series.slope import FEWEST_READINGS, NOISES, fit_line, slope_noise

_LONGER = "A longer record would lower it."
_STEADIER = "A longer record would lower it, or a stated bound on the meter's drift, 'meter_drift'."
_UNKNOWN_METER = doubt(
    "unknown_meter",
    "The meter's own drift cannot be told from the unit's, and nothing is known of it.",
    "State a bound, such as meter_drift=1 ppb/h, or name the meter.",
)


class Drift(SeriesEvaluator):
    title = "Drift"

    nominal: Annotated[Hertz, Field(gt=0)] | None = None  # by default, the mean reading
    meter_drift: Text | None = None  # a bound, in the result's unit

    def unit(self, conditions: Conditions) -> str:
        return f"{_plotted_unit(conditions) or '1'}/s"

    def check(self, conditions: Conditions) -> None:
        self._stated_drift(conditions)
        if conditions.settings:
            self._require(conditions.readings * conditions.blocks, FEWEST_READINGS)

    def forecast(self, conditions: Conditions) -> Budget | None:
        count, typical = conditions.readings * conditions.blocks, conditions.nominal
        if not (conditions.gate and typical and conditions.accuracy):
            return None
        span, unit = count * conditions.gate, self.unit(conditions)
        u = conditions.accuracy.noise / typical * math.sqrt(12 / count) / span
        noise = normal("meter noise", 0.0, u, type="A", unit=unit, remedy=_LONGER)
        return propagate(sum(self._meter(typical, typical, span, conditions), start=noise))

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        series = self._series(readings, conditions, FEWEST_READINGS)
        times, mean = series.times, float(series.values.mean())
        scale, reference = carrier(series.values, self.nominal, conditions)
        unit = self.unit(conditions)
        y, span = (series.values - mean) / scale, float(times[-1] - times[0])
        line = fit_line(times, y)
        dots = trace("Readings", times, y)
        y -= line.at(times)
        noise = slope_noise(times, y)
        fitted = normal(
            "fitted slope",
            line.slope,
            noise.uncertainty,
            dof=noise.dof,
            type="A",
            unit=unit,
            remedy=_LONGER,
        )
        # A change of one digit between the record's halves tilts the line by 1.5 digits in all.
        hidden = 1.5 * math.sqrt(2) * series.digit / scale / span
        digit = normal("resolution", 0.0, hidden, unit=unit, remedy=_LONGER)
        meter = self._meter(mean, scale, span, conditions)
        budget = propagate(sum(meter, start=fitted + digit))

        plotted = _plotted_unit(conditions)
        shares = (f"{name} {share:.0%}" for name, share in zip(NOISES, noise.shares, strict=True))
        hourly = (format_quantity(3600 * x, plotted, 3) for x in (budget.value, budget.expanded))
        ends = times[[0, -1]]
        return Estimate(
            budget,
            method="The slope of a least-squares line. Its type A uncertainty allows for white "
            "noise, flicker noise and a random walk, in the mixture that the residuals show.",
            warnings=(*series.assumed, *_gaps(series, readings)),
            doubts=(*series.doubts, *(() if meter else (_UNKNOWN_METER,))),
            details=[
                ("Per hour", " ± ".join(hourly)),
                *reference,
                ("Record", seconds(span)),
                ("Change over the record", format_quantity(line.slope * span, plotted, 3)),
                ("Shares of the type A variance", ", ".join(shares).replace("%", " %")),
            ],
            plots=[
                Plot(
                    "Drift",
                    Axis("Time", "s"),
                    Axis("Deviation from the mean", plotted),
                    (dots, trace("Fitted line", ends, line.at(ends))),
                )
            ],
        )

    def _stated_drift(self, conditions: Conditions) -> float | None:
        if self.meter_drift is None:
            return None
        bound = parse_value(self.meter_drift.removeprefix("±"), self.unit(conditions), strict=True)
        if bound <= 0:
            raise InputError("'meter_drift' must be above zero")
        return bound

    def _meter(
        self, reading: float, scale: float, span: float, conditions: Conditions
    ) -> list[Input]:
        """Data sheets bound the error, not its rate: each end of the record may have its own."""
        unit, bound = self.unit(conditions), self._stated_drift(conditions)
        if bound is not None:
            return [bounded("stated meter drift", 0.0, bound, unit=unit)]
        return [
            normal(
                f"change of the {term.source}",
                0.0,
                math.sqrt(2) * term.standard_uncertainty(reading) / scale / span,
                unit=unit,
                remedy=_STEADIER,
            )
            for term in (conditions.accuracy.terms if conditions.accuracy else ())
            if term.kind != "resolution"
        ]


def _gaps(series: TimeSeries, readings: Readings) -> Iterator[Notice]:
    """Times show how long a gap was. Without them, that is an assumption."""
    places = series.places
    if readings.times is not None or places is None:
        return
    if missing := int(places[-1] - places[0]) + 1 - places.size:
        yield Notice(
            "gaps",
            f"The record has gaps: {missing:,} of {missing + places.size:,} readings are missing. "
            "Each is taken to have lasted as long as any other.",
        )


def _plotted_unit(conditions: Conditions) -> str:
    return "1" if conditions.quantity in ("frequency", "period") else conditions.unit
