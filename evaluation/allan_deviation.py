"""The Allan deviation at stated averaging times τ, as in NIST SP 1065."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any, Self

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
    format_quantity,
    parse_limits,
)
from guardband.uncertainty import COVERAGE, Budget, Uncertain, bounded, normal, propagate

from ._time_series.allan import NOISE_NAMES, Variant, confidence_interval, term_count
from ._time_series.allan_caveats import (
    QUIETER,
    dead_time,
    gaps,
    overlap,
    tau_missed,
    unknown_gate,
    upper_bound,
)
from ._time_series.allan_record import NEAR, Deviation, Record
from ._time_series.dead_time import Correction
from ._time_series.series import Duration, SeriesEvaluator, carrier, seconds, trace

_FEWEST_READINGS = 4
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

    def deciding_options(self) -> dict[str, Any]:
        return super().deciding_options() | {"tau": self._taus()}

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
        gate = conditions.gate if readings.table is None else None
        record = Record(series, scale, self.variant, gate)
        curve, step = record.octaves(), record.interval
        if not curve:
            raise InputError("There are gaps between all readings", "Take them without pauses.")
        # Noise of a digit or so makes rounding one more noise. With less, it hides changes.
        digit = series.digit / scale if curve[0].value < 2 * series.digit / scale else 0.0
        noise = conditions.accuracy.noise / scale if conditions.accuracy and gate else 0.0
        warnings = (*(series.assumed or unknown_gate(gate)), *gaps(record))
        doubts = (*series.doubts, *overlap(step, gate))

        estimates = []
        decades = [step * 10**power for power in range(len(str(curve[-1].m)))]
        for tau in self._taus() or [float(f"{tau:.3g}") for tau in decades]:
            title, limits = f"{self.heading(conditions)} at {tau:g} s", self._limits_at(tau)
            found, missed = record.at(tau), []
            if found is None:
                found = record.of_readings(max(1, round(tau / step))) or curve[-1]
                title += f" (found at {found.m * found.step:.3g} s)"
                missed = [tau_missed(tau, found.m * found.step)]
            off = 0.0 if missed or found.correction else abs(found.m * found.step / tau - 1)
            estimate = _estimate(found, digit, off, self.variant)
            idle = list(dead_time(found, gate or step, limits.max if limits else None))
            estimates.append(
                replace(
                    estimate,
                    title=title,
                    limits=(limits or Limits()) if self.mask else None,
                    warnings=(*(n for n in idle if n.kind == "warning"), *warnings),
                    doubts=(*missed, *(n for n in idle if n.kind == "doubt"), *doubts),
                    details=(*estimate.details, *reference),
                    upper_bound=upper_bound(_floor(noise, found), found.corrected),
                )
            )
        plot = self._plot(curve, noise, conditions)
        return [replace(estimates[0], plots=plot), *estimates[1:]]

    def _limits_at(self, tau: float) -> Limits | None:
        return self._mask.get(tau) if self.mask else self._limits

    def _taus(self) -> list[float]:
        return sorted({*self.tau, *self.mask})

    def _plot(self, curve: list[Deviation], noise: float, conditions: Conditions) -> list[Plot]:
        curve = [point for point in curve if point.value > 0]  # the axis is logarithmic
        if not curve:
            return []
        low, high = zip(*map(_interval, curve), strict=True)
        taus, values = tuple(p.m * p.step for p in curve), tuple(p.corrected for p in curve)
        series = [Series("Measured, with its 95 % interval", taus, values, "points", low, high)]
        floor = np.array([_floor(noise, point) for point in curve])
        if (near := floor > min(values) / 10).any():  # any lower, it would only flatten the curve
            x = np.array(taus)[near]
            series.append(trace("Counter noise, by its data sheet", x, floor[near]))
        limits = ((tau, self._limits_at(tau)) for tau in self._taus())
        if marks := [(tau, each.max) for tau, each in limits if each and (each.max or 0) > 0]:
            x, y = np.array(marks).T
            series.append(trace("Limit", x, y, "marked"))
        title = self.heading(conditions)
        return [Plot(title, Axis("τ", "s", log=True), Axis(title, "1", log=True), tuple(series))]


def _factor(tau: float, step: float) -> int | None:
    m = round(tau / step)
    return m if abs(m * step / tau - 1) <= NEAR else None


def _floor(noise: float, found: Deviation) -> float:
    """The counter's own noise, corrected as the result is."""
    return noise / math.sqrt(found.m) * (found.correction or Correction()).likely


def _interval(found: Deviation) -> tuple[float, float]:
    low, high = confidence_interval(found.value, found.dof, COVERAGE)
    factors = found.correction or Correction()
    return low * factors.low, high * factors.high


def _estimate(found: Deviation, digit: float, off: float, variant: str) -> Estimate:
    value, dof = found.corrected, found.dof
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
    low, high = _interval(found)
    details = [("τ", f"{found.m} × {found.step:.6g} s")]
    if factors := found.correction:
        width = found.value * (factors.high - factors.low) / 2
        others.append(bounded("correction for dead time", 0.0, width, unit="1"))
        before = format_quantity(found.value, "1", 3)
        details.append(("Before the correction for dead time", before))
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
        details=[*details, ("Kind of noise", kind)],
    )
