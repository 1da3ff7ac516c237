"""The edges of a square wave or a pulse, averaged and scaled to run from 0 to 1."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from guardband.api.evaluator import (
    Axis,
    Conditions,
    Guide,
    InputError,
    Notice,
    Plot,
    Readings,
    Series,
    Trace,
    doubt,
    format_quantity,
    thin,
)

from .sine_fit import Floats
from .traces import TraceEvaluator, passes, require, scope_of

FEWEST_SAMPLES = 3.0  # from 10 % to 90 %
_SETTLED_FROM, _SETTLED_TO = 0.5, 0.9  # of the time from one edge to the next
_SHORTEST_LEVEL = 3.0  # edge times
_NOT_LEVEL = 0.1  # of the step


@dataclass(frozen=True)
class Edge:
    y: Floats
    middle: int  # the sample nearest to its crossing of a half
    interval: float
    height: float  # in volts
    noise: float  # of one of its samples
    tilt: float  # how much its levels still move where they count as settled
    count: int  # of the edges in it
    rising: bool

    @property
    def name(self) -> str:
        return "Rising edge" if self.rising else "Falling edge"

    @property
    def overshoot(self) -> float:
        return max(0.0, float(self.y[self.middle :].max()) - 1)

    @property
    def noise_peak(self) -> float:
        """How high noise alone is expected to reach after the edge."""
        return self.noise * math.sqrt(2 * math.log(len(self.y) - self.middle + 1))

    @cached_property
    def crossings(self) -> tuple[float, float]:
        """Of 10 % and of 90 %, in samples."""
        y, middle = self.y, self.middle
        below, above = np.flatnonzero(y[: middle + 1] < 0.1), np.flatnonzero(y[middle:] > 0.9)
        if not (len(below) and len(above)):
            raise _unsettled()
        low, high = below[-1], middle + above[0] - 1
        return (
            float(low + (0.1 - y[low]) / (y[low + 1] - y[low])),
            float(high + (0.9 - y[high]) / (y[high + 1] - y[high])),
        )

    @property
    def duration(self) -> float:
        """From 10 % to 90 %, with the scope's share."""
        return (self.crossings[1] - self.crossings[0]) * self.interval

    @property
    def resolved(self) -> bool:
        return self.duration >= FEWEST_SAMPLES * self.interval

    def plot(self) -> Plot:
        width = round(self.duration / self.interval) + 2
        peak = self.middle + int(self.y[self.middle :].argmax())
        end = self.middle + 8 * width
        if self.overshoot > 2 * self.noise_peak:
            end = max(end, peak + 2 * width)
        start = max(0, self.middle - 2 * width)
        shown = start + thin(self.y[start:end], 200)
        times = (shown - self.middle) * self.interval
        y = self.y[shown] if self.rising else 1 - self.y[shown]
        series = Series("Mean", tuple(times.tolist()), tuple(y.tolist()))
        settled = Guide("Settled", "y", float(self.rising))
        axes = Axis("Time", "s"), Axis("Share of the step", "1")
        return Plot(f"{self.name}, mean of {self.count}", *axes, (series,), (settled,))


class EdgeEvaluator(TraceEvaluator):
    def check(self, conditions: Conditions) -> None:
        require(conditions, "square", "pulse")
        scope, edge = scope_of(conditions), conditions.signal.edge_time
        if not (scope and edge and conditions.signal.frequency):
            return
        shown, duty = math.hypot(edge, scope.rise_time), conditions.signal.duty_cycle
        level = min(duty, 1 - duty) / conditions.signal.frequency
        if level < _SHORTEST_LEVEL * shown:
            raise InputError(
                f"A level of {format_quantity(level, 's', 2)} is too short for an edge to settle",
                "Lower the frequency, or widen the pulse.",
            )
        if scope.interval * FEWEST_SAMPLES > shown:
            apart, takes = (format_quantity(t, "s", 2) for t in (scope.interval, edge))
            raise InputError(
                f"The scope's samples will be {apart} apart, too far for an edge of {takes}",
                "Raise the frequency, or look at the rising edge alone with 'time_per_division'.",
            )


def too_slow(cause: str) -> Notice:
    return doubt("too_slow", cause, "Use a faster scope, or a faster sweep.")


def edges_of(readings: Readings, rising: bool) -> tuple[Edge, list[Edge]] | None:
    """The mean of all that go this way, and the mean in each trace. None if there are none."""
    each = [edge for trace in readings.traces if (edge := _mean_edge(trace, rising))]
    if len(each) < len(readings.traces):
        if each:
            raise InputError("Some of the traces hold no edge", "Check the cable and the input.")
        return None
    if len({edge.interval for edge in each}) > 1:
        raise InputError("The traces were taken at different sample rates")
    before = min(edge.middle for edge in each)
    after = min(len(edge.y) - edge.middle for edge in each)
    y = sum(edge.y[edge.middle - before : edge.middle + after] for edge in each)
    mean = Edge(
        np.asarray(y) / len(each),
        before,
        each[0].interval,
        float(np.mean([edge.height for edge in each])),
        math.hypot(*(edge.noise for edge in each)) / len(each),
        float(np.mean([edge.tilt for edge in each])),
        sum(edge.count for edge in each),
        rising,
    )
    return mean, each


def _mean_edge(trace: Trace, rising: bool) -> Edge | None:
    y = trace.samples if rising else -trace.samples
    enters, leaves, rises = passes(y)
    marks = np.concatenate(([0], np.rint((enters + leaves) / 2), [len(y) - 1])).astype(np.intp)
    chosen = np.flatnonzero(rises) + 1
    if not len(chosen):
        return None
    # The trace's ends cut some edges short. Those count only if there are no others.
    whole = chosen[(chosen > 1) & (chosen < len(marks) - 2)]
    chosen = whole if len(whole) else chosen
    before, after = (int(np.abs(marks[chosen + way] - marks[chosen]).min()) for way in (-1, 1))
    mean = sum(y[mark - before : mark + after + 1] for mark in marks[chosen])
    mean = np.asarray(mean) / len(chosen)
    clear = 2 * float(np.median(leaves - enters))  # of the edge that follows
    base, top = _settled(mean[: before + 1], clear), _settled(mean[before:], clear)
    height = float(top.mean() - base.mean())
    tilt = sum(abs(_tilt(level)) for level in (base, top))
    if not tilt < _NOT_LEVEL * height:
        raise _unsettled()
    noise = max(float(np.diff(level).std()) for level in (base, top)) / math.sqrt(2)
    part = mean[before - before // 2 : before + math.ceil(_SETTLED_FROM * after) + 1]
    return Edge(
        (part - base.mean()) / height, before // 2, trace.interval, height, noise / height,
        tilt / height, len(chosen), rising,
    )  # fmt: skip


def _settled(level: Floats, clear: float) -> Floats:
    end = min(_SETTLED_TO * len(level), len(level) - clear)
    part = level[math.ceil(_SETTLED_FROM * len(level)) : max(0, int(end))]
    if len(part) < 4:
        raise _unsettled()
    return part


def _tilt(level: Floats) -> float:
    first, second = np.array_split(level, 2)
    return float(second.mean() - first.mean())


def _unsettled() -> InputError:
    return InputError(
        "The trace does not settle between its edges",
        "Check that it is a square wave or a pulse, and lower the frequency.",
    )
