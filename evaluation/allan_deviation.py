"""The Allan deviation at stated averaging times τ, as in NIST SP 1065."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from pydantic import BeforeValidator, Field

from guardband.api.evaluator import (
    Axis,
    Conditions,
    Estimate,
    Hertz,
    InputError,
    Limits,
    Plot,
    Readings,
    Section,
    Series,
    Text,
    parse_limits,
)
from guardband.uncertainty import COVERAGE, Budget, Uncertain, bounded, normal, propagate

from ._time_series.allan import NOISE_NAMES, Variant, confidence_interval, term_count
from ._time_series.allan_caveats import QUIETER, overlap, tau_missed, timing, upper_bound
from ._time_series.allan_record import Deviation, Record
from ._time_series.series import Duration, SeriesEvaluator, carrier, seconds, trace

_FEWEST_READINGS = 4
_NEAR = 0.02  # how far τ may be from a whole number of readings
_BETWEEN = re.compile(r"(?<=\D),\s*|,\s+")  # as in 1 s, 10 s; not a decimal comma
_Taus = Annotated[
    list[Duration],
    BeforeValidator(
        lambda given: _BETWEEN.split(given) if isinstance(given, str) else given,
        json_schema_input_type=list[str | float] | str | float,
    ),
]


class AllanDeviation(SeriesEvaluator):
    title = "Allan deviation"

    variant: Variant = "overlapping"
    tau: _Taus = Field([], max_length=50)  # by default 1, 10, 100, ... readings
    mask: dict[Duration, Text] = Field({}, max_length=50)  # the largest deviation at each τ
    nominal: Annotated[Hertz, Field(gt=0)] | None = None  # by default, the mean reading

    _mask: dict[float, Limits] = {}  # noqa: RUF012 (pydantic copies it)

    @classmethod
    def from_section(cls, section: Section, also: Iterable[str] = ()) -> Self:
        self = super().from_section(section, also)
        if "limits" in section.data and (self.mask or not self.tau):
            raise section.at("limits").error(
                "'limits' go with 'tau', and not with 'mask'",
                "Write tau: 1 s beside them, or only mask: {1 s: 1 ppb, 10 s: 0.5 ppb}.",
            )
        with section.at("mask").blame():
            if len(self.mask) < len(section.at("mask").data or ()):
                raise InputError("The mask names one τ twice", "Keep one.")
            for tau, text in self.mask.items():
                try:
                    self._mask[tau] = parse_limits(Section.from_data({"max": text}, ""), "1")
                except InputError as error:
                    raise InputError(error.cause, error.remedy) from None
        return self

    def _limits_unit(self) -> str:
        return "1"

    def unit(self, conditions: Conditions) -> str:
        return "1"

    def heading(self, conditions: Conditions) -> str:
        return "Modified Allan deviation" if self.variant == "modified" else self.title

    def has_own_limits(self) -> bool:
        return bool(self.mask)

    def check(self, conditions: Conditions) -> None:
        if conditions.quantity:  # readings of no named quantity are fractional frequencies
            conditions.require("frequency", "period")
        count, gate = conditions.readings * conditions.blocks, conditions.gate
        if not conditions.settings or not gate:
            return  # recorded data are at hand, and say themselves what they reach
        self._require(count, _FEWEST_READINGS)
        for tau in self._taus():
            m = _factor(tau, gate)
            if m is None:
                raise InputError(
                    f"τ = {tau:g} s is not a whole number of {seconds(gate)} gates",
                    "Change τ or the gate.",
                )
            if not term_count(count, m, self.variant):
                raise InputError(
                    f"{count} readings are too few for τ = {tau:g} s",
                    f"Take at least {3 * m}; {10 * m} or more give a useful interval.",
                )

    def forecast(self, conditions: Conditions) -> Budget | None:
        if not (conditions.gate and conditions.nominal and conditions.accuracy and self.tau):
            return None
        m = max(1, round(min(self.tau) / conditions.gate))
        floor = conditions.accuracy.noise / conditions.nominal / math.sqrt(m)
        u = floor * math.sqrt(m / (conditions.readings * conditions.blocks))
        return propagate(normal("counter noise", floor, u, type="A", remedy=QUIETER))

    def evaluate(self, readings: Readings, conditions: Conditions) -> list[Estimate]:
        series = self._series(readings, conditions, _FEWEST_READINGS)
        scale, reference = carrier(series.values, self.nominal, conditions)
        record = Record(series.times, (series.values - series.values[0]) / scale, self.variant)
        curve, step = record.octaves(), record.interval
        gate = conditions.gate if readings.table is None else None
        # Noise of a digit or so makes rounding one more noise. With less, it hides changes.
        digit = series.digit / scale if curve[0].value < 2 * series.digit / scale else 0.0
        noise = conditions.accuracy.noise / scale if conditions.accuracy and gate else 0.0
        warnings = series.assumed or tuple(timing(record, gate))
        doubts = (*series.doubts, *overlap(step, gate))

        estimates = []
        decades = [step * 10**power for power in range(len(str(curve[-1].m)))]
        for tau in self._taus() or [float(f"{tau:.3g}") for tau in decades]:
            found, off = _nearest(tau, record, gate, curve)
            estimate = _estimate(found, step, digit, off if off <= _NEAR else 0.0, self.variant)
            title = f"{self.heading(conditions)} at {tau:g} s"
            missed = [tau_missed(tau, found.m * step)] if off > _NEAR else []
            estimates.append(
                replace(
                    estimate,
                    title=f"{title} (found at {found.m * step:.3g} s)" if missed else title,
                    limits=self._mask.get(tau, Limits()) if self.mask else None,
                    warnings=(*upper_bound(noise / math.sqrt(found.m), found), *warnings),
                    doubts=(*missed, *doubts),
                    details=(*estimate.details, *reference),
                )
            )
        plot = self._plot(curve, step, noise, conditions)
        return [replace(estimates[0], plots=plot), *estimates[1:]]

    def _taus(self) -> list[float]:
        return sorted({*self.tau, *self.mask})

    def _plot(
        self, curve: list[Deviation], step: float, noise: float, conditions: Conditions
    ) -> list[Plot]:
        curve = [point for point in curve if point.value > 0]  # the axis is logarithmic
        if not curve:
            return []
        m = np.array([point.m for point in curve], dtype=float)
        low, high = zip(
            *(confidence_interval(p.value, p.dof, COVERAGE) for p in curve), strict=True
        )
        taus, values = tuple((m * step).tolist()), tuple(point.value for point in curve)
        series = [Series("Measured, with its 95 % interval", taus, values, "points", low, high)]
        floor = noise / np.sqrt(m)
        if (near := floor > min(values) / 10).any():  # any lower, it would only flatten the curve
            series.append(trace("Counter noise, by its data sheet", m[near] * step, floor[near]))
        limits = ((tau, self._mask.get(tau, self._limits)) for tau in self._taus())
        if marks := [(tau, each.max) for tau, each in limits if each and (each.max or 0) > 0]:
            x, y = np.array(marks).T
            series.append(trace("Limit", x, y, "marked"))
        title = self.heading(conditions)
        return [Plot(title, Axis("τ", "s", log=True), Axis(title, "1", log=True), tuple(series))]


def _factor(tau: float, step: float) -> int | None:
    m = round(tau / step)
    return m if abs(m * step / tau - 1) <= _NEAR else None


def _nearest(
    tau: float, record: Record, gate: float | None, curve: list[Deviation]
) -> tuple[Deviation, float]:
    """And by what ratio τ is missed. With dead time, m gates may come nearer than m steps."""
    for step in (record.interval, gate):
        if step and (m := _factor(tau, step)) and (found := record.deviation(m)):
            return found, abs(m * step / tau - 1)
    found = record.deviation(max(1, round(tau / record.interval))) or curve[-1]
    return found, abs(found.m * record.interval / tau - 1)


def _estimate(found: Deviation, step: float, digit: float, off: float, variant: str) -> Estimate:
    value, dof = found.value, found.dof
    model: Uncertain = normal(
        f"scatter of {found.terms} differences",
        value,
        value / math.sqrt(2 * dof),
        dof=dof,
        type="A",
        unit="1",
        remedy="A longer record would lower it.",
    )
    others = [normal("resolution", 0.0, digit, unit="1")] if digit else []
    if off > 1e-9:  # no noise goes much steeper than 1/τ
        others.append(bounded("τ not met exactly", 0.0, off * value, unit="1"))
    more = 2 * math.hypot(*(term.u for term in others))
    low, high = confidence_interval(value, dof, COVERAGE)
    kind = "too few averages to tell" if found.noise is None else NOISE_NAMES[found.noise]
    return Estimate(
        propagate(sum(others, start=model)),
        interval=(
            max(0.0, value - math.hypot(value - low, more)),
            value + math.hypot(high - value, more),
        ),
        method=f"The {variant} Allan deviation (NIST SP 1065) of the unit and the counter "
        "together. The interval is from χ², with Greenhall's degrees of freedom for the noise "
        "found. A counter that weights its gate to gain resolution gives a somewhat different "
        "statistic.",
        details=[("τ", f"{found.m} × {step:.6g} s"), ("Kind of noise", kind)],
    )
