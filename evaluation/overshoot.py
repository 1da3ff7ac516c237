"""How far an edge goes past the level that it settles at, over the step's height."""

import math

from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Floor,
    InputError,
    Limits,
    Notice,
    Readings,
    TraceAccuracy,
    format_quantity,
)
from guardband.uncertainty import bounded, propagate

from ._waveform.edges import FEWEST_SAMPLES, Edge, EdgeEvaluator, edges_of, too_slow
from ._waveform.traces import NOISE_REACH, noise_of, scope_of, strays

_BETTER_SCOPE = "A scope with a calibrated step response has a lower floor."
_KEEPS_UP = 1.3  # an edge on the screen against the scope's own: below this it shows only itself


class Overshoot(EdgeEvaluator):
    title = "Overshoot"

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        return Limits(max=conditions.spec("overshoot", period).max)

    def expected_floor(self, conditions: Conditions) -> Floor | None:
        scope, amplitude = scope_of(conditions), conditions.signal.amplitude
        return _floor(scope, amplitude) if scope and amplitude else None

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        found = [both for rising in (True, False) if (both := edges_of(readings, rising))]
        if not found:
            raise InputError("The trace holds no edge", "Check the waveform and the input.")
        edge, by_trace = max(found, key=lambda both: both[0].overshoot)
        scope = scope_of(conditions)
        floor = _floor(scope, edge.height) if scope else None
        own = floor.level if floor else 0.0
        each = [one.overshoot for one in by_trace]
        noise = noise_of(each, edge.noise * math.sqrt(len(each)))
        value, interval = edge.overshoot, None
        figure = value + noise
        if scope:
            # Only a part of a ringing that is nearly as fast as the scope gets through.
            smoothed = value * (scope.rise_time / edge.duration) ** 2
            bounds = {
                "scope's step response": scope.overshoot,
                "scope's resolution": scope.step / edge.height,
                "scope's bandwidth": smoothed,
                "noise peaks": edge.noise_peak,
                "unsettled levels": edge.tilt,
            }
            for source, bound in bounds.items():
                figure += bounded(source, 0.0, bound, unit="1")
            reach, scatter = own + edge.tilt, NOISE_REACH * noise.u
            least = value - reach - max(scatter, edge.noise_peak)
            interval = max(0.0, least), value + reach + scatter + smoothed
        doubts = _unseen(edge, scope)
        for _, edges in found:
            peaks = max(one.noise_peak for one in edges)
            doubts += strays([one.overshoot for one in edges], peaks / 4, own)
        return Estimate(
            propagate(figure),
            method="Edges are averaged, rising and falling apart, and the worse counts. Base and "
            "top are means of the settled parts. The interval allows in full for the scope's "
            "response and resolution.",
            interval=interval,
            floor=floor,
            doubts=doubts,
            details=[
                ("Step", format_quantity(edge.height, "V", 4)),
                *((mean.name, f"{100 * mean.overshoot:.2f} %") for mean, _ in found),
            ],
            plots=[edge.plot()],
        )


def _floor(scope: TraceAccuracy, height: float) -> Floor:
    return Floor(scope.overshoot + scope.step / height, "The scope's own overshoot", _BETTER_SCOPE)


def _unseen(edge: Edge, scope: TraceAccuracy | None) -> list[Notice]:
    if not edge.resolved:
        return [
            too_slow(f"An edge has under {FEWEST_SAMPLES:g} samples, so its peak can be missed.")
        ]
    if scope and edge.duration < _KEEPS_UP * scope.rise_time:
        return [too_slow("The edge is about as fast as the scope, which hides its ringing.")]
    return []
