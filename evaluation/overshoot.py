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
    doubt,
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
        ways = {"Rising edge": True, "Falling edge": False}
        found = {name: both for name, way in ways.items() if (both := edges_of(readings, way))}
        if not found:
            raise InputError("The trace holds no edge", "Check the waveform and the input.")
        name = max(found, key=lambda name: found[name][0].overshoot)
        edge, scope = found[name][0], scope_of(conditions)
        floor = _floor(scope, edge.height) if scope else None
        own = floor.level if floor else 0.0
        each = [one.overshoot for one in found[name][1]]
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
            reach = own + edge.tilt + NOISE_REACH * noise.u
            interval = max(0.0, value - reach - edge.noise_peak), value + reach + smoothed
        doubts = _unseen(edge, scope) + _flat_top(readings, conditions)
        for _, edges in found.values():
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
                *((way, f"{100 * mean.overshoot:.2f} %") for way, (mean, _) in found.items()),
            ],
            plots=[edge.plot(name)],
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


def _flat_top(readings: Readings, conditions: Conditions) -> list[Notice]:
    """In a file, a level without the noise that the other has lies on the converter's rail."""
    if conditions.settings:
        return []
    codes = readings.traces[0].codes
    high = codes > (float(codes.min()) + float(codes.max())) / 2
    on_rail = [(codes[high] == codes.max()).mean(), (codes[~high] == codes.min()).mean()]
    noisy = [(part[1:] != part[:-1]).mean() > 0.3 for part in (codes[high], codes[~high])]
    if max(on_rail) < 0.8 or not any(noisy) or readings.traces[0].codes.size < 100:
        return []
    return [
        doubt(
            "clipped",
            "One level of the trace is noisy and the other quite flat, as if it were clipped.",
            "Choose more volts per division, and save it again.",
        )
    ]
