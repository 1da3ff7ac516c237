"""The harmonics in a point's traces, and what the scope may have added or hidden."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from pydantic import Field

from guardband.api.evaluator import (
    Axis,
    Conditions,
    Count,
    Floor,
    Guide,
    InputError,
    Notice,
    Plot,
    Readings,
    Series,
    departure,
    format_quantity,
)
from guardband.uncertainty import Input, Uncertain, bounded

from .sine_fit import Floats, SineFit, fit_sine, no_sine
from .traces import NOISE_REACH, TraceEvaluator, require, scope_of

ORDERS = 10
_NOTHING = 1e-10  # stands for zero, which has no decibels
# A triangle has 12 %. A generator that is set to a sine and has more should fail, not be excused.
_MOST_THD_IN_A_FILE, _MOST_THD_WHEN_SET = 0.115, 0.3
_OFF_FREQUENCY = 0.2
_LEEWAY = 1.001  # a harmonic right at the bandwidth counts, though the unit be a little fast
_BETTER_SCOPE = "A scope with more bits, or a spectrum analyser, has a lower floor."


def decibels(ratio: float) -> float:
    return 20 * math.log10(max(ratio, _NOTHING))


def loss(frequency: float, bandwidth: float) -> float:
    """By this factor a single pole makes it smaller. A real scope's loss is at most that."""
    return math.hypot(1, frequency / bandwidth)


def sine_fits(readings: Readings, conditions: Conditions) -> Iterator[SineFit]:
    scope, nominal = scope_of(conditions), conditions.signal.frequency
    for trace in readings.traces:
        fit = fit_sine(
            trace.samples, trace.interval, ORDERS, _LEEWAY * scope.bandwidth if scope else math.inf
        )
        thd = float(np.linalg.norm(fit.ratios))
        if thd > (_MOST_THD_WHEN_SET if conditions.settings else _MOST_THD_IN_A_FILE):
            raise no_sine(f"its harmonics amount to {100 * thd:.0f} %")
        if nominal and abs(fit.frequency / nominal - 1) > _OFF_FREQUENCY:
            found, wanted = (format_quantity(f, "Hz", 5) for f in (fit.frequency, nominal))
            raise InputError(
                f"The trace has {found}, not {wanted}", "Check the cable and the input."
            )
        yield fit


@dataclass(frozen=True, slots=True)
class Distortion:
    """Harmonics from 2 up, as ratios to the fundamental."""

    each: Floats  # a row for each trace, as it shows them
    u: float  # of one of those, from its noise
    hidden: Floats  # the greatest factor by which the scope's roll-off lowers each harmonic
    own: float  # the scope's own distortion, at most
    fundamental: float
    peak: float

    @classmethod
    def of(cls, readings: Readings, conditions: Conditions, last_order: int) -> "Distortion":
        fits, scope = list(sine_fits(readings, conditions)), scope_of(conditions)
        count = min(last_order - 1, *(len(fit.ratios) for fit in fits))
        if not count:
            raise InputError(
                "Even the second harmonic is beyond the scope's bandwidth or half its sample rate"
            )
        frequency = float(np.mean([fit.frequency for fit in fits]))
        peak = float(np.mean([fit.amplitudes[0] for fit in fits]))
        bandwidth = scope.bandwidth if scope else math.inf
        losses = np.array([loss(order * frequency, bandwidth) for order in range(1, count + 2)])
        return cls(
            np.array([fit.ratios[:count] for fit in fits]),
            math.sqrt(np.mean([fit.u**2 for fit in fits])) / peak,
            losses[1:] / losses[0],
            scope.nonlinearity / peak if scope else 0.0,
            frequency,
            peak,
        )

    @property
    def last_order(self) -> int:
        return len(self.hidden) + 1

    @property
    def shown(self) -> Floats:
        return np.asarray(self.each.mean(axis=0))

    @property
    def corrected(self) -> Floats:
        return self.shown * (1 + self.hidden) / 2

    def reach(self, noise: Input) -> float:
        """How far the scope and the noise can have moved a harmonic."""
        return self.own + NOISE_REACH * noise.u

    def measured(self, shown: float, most: float, noise: Input) -> Uncertain:
        """A figure that is `shown`, and would be `most` if the roll-off were at its worst."""
        figure = max(shown, _NOTHING) + noise
        if self.own:
            figure += bounded("scope's distortion", 0.0, self.own, unit="1", remedy=_BETTER_SCOPE)
        if most > shown:
            spare = (most / shown - 1) / 2
            remedy = "A scope with more bandwidth would lower it."
            figure *= 1 + spare + bounded("scope's roll-off", 0.0, spare, unit="1", remedy=remedy)
        return figure

    def details(self) -> list[tuple[str, str]]:
        return [
            ("Fundamental", format_quantity(self.fundamental, "Hz", 6)),
            ("Its amplitude", format_quantity(2 * self.peak, "Vpp", 4)),
        ]

    def plot(self) -> Plot:
        orders = tuple(map(float, range(2, len(self.hidden) + 2)))
        levels = Series("Harmonic", orders, tuple(map(decibels, self.corrected)), "points")
        floor = (Guide("Scope's floor", "y", decibels(self.own)),) if self.own else ()
        axes = Axis("Order", ""), Axis("Against the fundamental", "dB")
        return Plot("Each harmonic", *axes, (levels,), floor)


class DistortionEvaluator(TraceEvaluator):
    last_order: Count = Field(ORDERS, ge=2, le=ORDERS)

    def check(self, conditions: Conditions) -> None:
        require(conditions, "sine")
        if self._in_reach(conditions) < 2:
            raise InputError(
                "Even the second harmonic is beyond the scope's bandwidth", "Lower the frequency."
            )

    def heading(self, conditions: Conditions) -> str:
        last = self._in_reach(conditions)
        return self.title if last == ORDERS else f"{self.title}, up to order {last}"

    def foreseen(self, conditions: Conditions) -> list[Notice]:
        return self.left_out(self._in_reach(conditions))

    def left_out(self, last: int) -> list[Notice]:
        """A pass says nothing of the harmonics that the scope cannot show."""
        if last >= self.last_order:
            return []
        return [
            departure(
                "harmonics_left_out",
                f"Harmonics past order {last} are beyond the scope's bandwidth or half its sample "
                f"rate, and the check asks for those up to {self.last_order}.",
                f"Use a faster scope, or state 'last_order: {last}' if that is enough.",
            )
        ]

    def expected_floor(self, conditions: Conditions) -> Floor | None:
        scope, amplitude = scope_of(conditions), conditions.signal.amplitude
        return self.floor_at(2 * scope.nonlinearity / amplitude) if scope and amplitude else None

    def floor_at(self, own: float) -> Floor | None:
        level = self.in_unit(own)
        return Floor(level, "The scope's own distortion", _BETTER_SCOPE) if own else None

    def in_unit(self, ratio: float) -> float:
        return ratio

    def _in_reach(self, conditions: Conditions) -> int:
        scope, frequency = scope_of(conditions), conditions.signal.frequency
        reach = scope.bandwidth / frequency if scope and frequency else math.inf
        return int(min(self.last_order, reach))
