"""An edge's time from 10 % to 90 %, less the scope's own."""

import math
from typing import ClassVar

from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Floor,
    InputError,
    Limits,
    Readings,
    TraceAccuracy,
    format_quantity,
)
from guardband.uncertainty import Budget, Uncertain, bounded, propagate

from .edges import FEWEST_SAMPLES, Edge, EdgeEvaluator, edges_of, too_slow
from .traces import noise_of, scope_of, strays

_FASTER_SCOPE = "A scope with more bandwidth would lower it."
# Squares add only for Gaussian edges. Others are off by up to this share of the scope's time.
_SHAPE = 0.16


class TransitionTime(EdgeEvaluator):
    rising: ClassVar[bool]

    def unit(self, conditions: Conditions) -> str:
        return "s"

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        figure = conditions.spec("rise_time" if self.rising else "fall_time", period)
        return Limits(figure.min, figure.max)

    def expected_floor(self, conditions: Conditions) -> Floor | None:
        """Where the screen shows twice the scope's own time."""
        scope = scope_of(conditions)
        if scope is None or not scope.rise_time:
            return None
        return Floor(math.sqrt(3) * scope.rise_time, "The scope's own rise time", _FASTER_SCOPE)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        way = "rising" if self.rising else "falling"
        found, scope = edges_of(readings, self.rising), scope_of(conditions)
        if found is None:
            raise InputError(f"The trace holds no {way} edge", "Check the waveform and the input.")
        edge, each = found[0], [one.duration for one in found[1]]
        # Near 10 % and 90 % an edge has about half of its mean slope.
        per_level = math.sqrt(2) * 2 * edge.duration / 0.8
        u = edge.noise * per_level * math.sqrt(len(each))
        shown: Uncertain = edge.duration + noise_of(each, u, "s")
        floor, interval = self.expected_floor(conditions), None
        if scope is None:
            budget = propagate(shown)
        else:
            shown += _errors(edge, scope, per_level)
            if floor and edge.duration < 2 * scope.rise_time:
                budget, interval = _at_most(shown)
            else:
                budget = propagate(_less_the_scope(shown, scope))
        coarse = too_slow(f"An edge has under {FEWEST_SAMPLES:g} samples.")
        return Estimate(
            budget,
            method="Edges are averaged, and their crossings of 10 % and 90 % interpolated. "
            "t = √(shown² − scope's²), unless that shown is under twice the scope's: then it is "
            "only known that the edge is no slower than shown.",
            interval=interval,
            floor=floor,
            doubts=strays(each, u, edge.interval) + [coarse] * (not edge.resolved),
            details=[
                ("As shown", format_quantity(edge.duration, "s", 5)),
                ("Step", format_quantity(edge.height, "V", 4)),
            ],
            plots=[edge.plot()],
        )


def _errors(edge: Edge, scope: TraceAccuracy, per_level: float) -> Uncertain:
    levels = scope.nonlinearity / edge.height + edge.tilt
    return (
        bounded("levels", 0.0, levels * per_level, unit="s")
        + bounded("sampling", 0.0, edge.interval**2 / edge.duration, unit="s")
        + bounded("time base", 0.0, scope.timebase * edge.duration, unit="s")
    )


def _less_the_scope(shown: Uncertain, scope: TraceAccuracy) -> Uncertain:
    slowest = scope.rise_time
    spare = (slowest - slowest / (1 + scope.bandwidth_margin)) / 2
    own = bounded("scope's rise time", slowest - spare, spare, unit="s", remedy=_FASTER_SCOPE)
    bound = _SHAPE * slowest * min(1.0, 3 * slowest / shown.value)
    shape = bounded("edge's shape", 0.0, bound, unit="s", remedy=_FASTER_SCOPE)
    return (shown * shown - own * own) ** 0.5 + shape


def _at_most(shown: Uncertain) -> tuple[Budget, tuple[float, float]]:
    """The value is scaled so that it meets the formula's at the floor."""
    most = shown.value + propagate(shown).expanded
    return propagate(shown * (math.sqrt(3) / 2)), (0.0, most)
