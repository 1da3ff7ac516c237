"""A ramp's greatest distance from its best line between 10 % and 90 %, over its peak."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from guardband.api.evaluator import (
    Axis,
    Conditions,
    Estimate,
    Floor,
    InputError,
    Limits,
    Plot,
    Readings,
    Series,
    format_quantity,
)
from guardband.uncertainty import bounded, propagate

from ._waveform.sine_fit import Floats
from ._waveform.traces import (
    NOISE_REACH,
    TraceEvaluator,
    noise_of,
    passes,
    require,
    scope_of,
    strays,
)

_GROUPS = 20
_FEWEST_SAMPLES = 50
_NO_RAMP = 0.3
_BETTER_SCOPE = "A scope with more bits has a lower floor."


class _Ramp(NamedTuple):
    distances: Floats  # of each group from the line, over the peak
    u: float  # of one of them
    peak: float


class Linearity(TraceEvaluator):
    title = "Ramp non-linearity"

    def check(self, conditions: Conditions) -> None:
        require(conditions, "ramp", "triangle")

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        return Limits(max=conditions.spec("linearity", period).max)

    def expected_floor(self, conditions: Conditions) -> Floor | None:
        amplitude = conditions.signal.amplitude
        return _floor(conditions, amplitude / 2) if amplitude else None

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        ramps = [_mean_ramp(trace.samples, conditions) for trace in readings.traces]
        each = np.array([ramp.distances for ramp in ramps])
        distances, peak = each.mean(axis=0), float(np.mean([ramp.peak for ramp in ramps]))
        worst, u = int(np.abs(distances).argmax()), max(ramp.u for ramp in ramps)
        noise, floor = noise_of(each[:, worst], u), _floor(conditions, peak)
        value, own = abs(float(distances[worst])), floor.level if floor else 0.0
        figure, reach = value + noise, own + NOISE_REACH * noise.u
        if own:
            figure += bounded("scope's non-linearity", 0.0, own, unit="1", remedy=_BETTER_SCOPE)
        places = tuple(0.1 + 0.8 * (group + 0.5) / _GROUPS for group in range(_GROUPS))
        series = Series("Distance", places, tuple(distances.tolist()), "points")
        axes = Axis("Along the ramp", "1"), Axis("Over the peak", "1")
        return Estimate(
            propagate(figure),
            method="A line is fitted to each whole ramp from 10 % to 90 % of its duration. The "
            f"distances from it are averaged in {_GROUPS} groups and over all ramps. The interval "
            "allows in full for the scope's own curve, and for three times the noise.",
            interval=(max(0.0, value - reach), value + reach) if own else None,
            floor=floor,
            doubts=strays(np.abs(each).max(axis=1), u, own),
            details=[("Peak", format_quantity(peak, "V", 4))],
            plots=[Plot("Distance from the best line", *axes, (series,))],
        )


def _floor(conditions: Conditions, peak: float) -> Floor | None:
    scope = scope_of(conditions)
    if scope is None or not scope.nonlinearity:
        return None
    return Floor(scope.nonlinearity / peak, "The scope's own non-linearity", _BETTER_SCOPE)


def _mean_ramp(y: Floats, conditions: Conditions) -> _Ramp:
    spans = _spans(y, may_be_one_ramp=not conditions.settings)
    ramps = [_ramp(y, start, end) for start, end in spans if end - start >= _FEWEST_SAMPLES]
    if not ramps:
        raise InputError(
            f"The trace holds no whole ramp of {_FEWEST_SAMPLES} samples or more",
            "Record three periods or more.",
        )
    distances = np.mean([ramp.distances for ramp in ramps], axis=0)
    if not np.abs(distances).max() < _NO_RAMP:
        raise InputError("The trace is no ramp", "Check the waveform, the cable and the input.")
    u = max(ramp.u for ramp in ramps) / math.sqrt(len(ramps))
    return _Ramp(distances, u, float(np.mean([ramp.peak for ramp in ramps])))


def _spans(y: Floats, may_be_one_ramp: bool) -> Iterator[tuple[float, float]]:
    """The slower slopes, each from turn to turn. Of a triangle, the rising ones."""
    enters, leaves, rises = passes(y)
    if len(rises) == 1 and may_be_one_ramp:
        yield 0.0, len(y) - 1.0
    if len(rises) < 3:
        return
    # Where two slopes would meet if they went straight on. A flat spot does not move that.
    lasts = leaves - enters
    share = lasts[:-1] / (lasts[:-1] + lasts[1:])
    turns = leaves[:-1] + (enters[1:] - leaves[:-1]) * share
    rising = np.median(lasts[rises]) > 0.8 * np.median(lasts[~rises])
    for index in np.flatnonzero(rises[1:-1] == rising):
        yield float(turns[index]), float(turns[index + 1])


def _ramp(y: Floats, start: float, end: float) -> _Ramp:
    duration = end - start
    part = y[round(start + 0.1 * duration) : round(start + 0.9 * duration) + 1]
    x = np.arange(len(part)) - (len(part) - 1) / 2
    slope = float(x @ part / (x @ x))
    off = part - part.mean() - slope * x
    # Groups are of one size, so the few samples left over are shared between the ends.
    size, spare = divmod(len(part), _GROUPS)
    groups = off[spare // 2 :][: size * _GROUPS].reshape(_GROUPS, size)
    peak = abs(slope) * duration / 2
    noise = math.sqrt(groups.var(axis=1, ddof=1).mean() / size)
    return _Ramp(groups.mean(axis=1) / peak, float(np.divide(noise, peak)), peak)
