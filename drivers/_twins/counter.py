"""How a universal counter measures: gates that open on an edge, and what each function reads."""

import math
from dataclasses import dataclass
from typing import ClassVar

from guardband.api.twin import (
    Boolean,
    Choice,
    CounterTwin,
    Part,
    Signal,
    Wave,
    command,
    parse_channels,
    parse_number,
)

from .trigger import Edges, Input

GATED = ("frequency", "period")
PEAKS = ("minimum", "maximum", "peak_to_peak")
EDGES = ("rise_time", "fall_time")

_SILENCE = Wave(Signal("dc"))
_PEAK_SEARCH = 0.02  # seconds
_SHORTEST = 0.001  # of any reading
_SLACK = 1e-9  # so that a wait for just the gate time is long enough, however it was rounded


@dataclass(frozen=True, slots=True)
class _View:
    edges: Edges
    levels: tuple[float, ...]


@dataclass(slots=True)
class _Gate:
    opened: float
    closes: float
    view: _View | None  # what it has seen since `counted`
    counted: float
    cycles: float = 0.0


class UniversalCounter(CounterTwin):
    clips = True
    also_saved = ("quantity", "channel", "references")
    input_model: ClassVar[type[Input]]
    single_shot: ClassVar[float]  # the rms resolution of a time interval

    reference = Choice("[SENSe:]ROSCillator:SOURce", "INT", "INTernal|EXTernal")
    finds_reference = Boolean("[SENSe:]ROSCillator:SOURce:AUTO", True)

    def build(self) -> None:
        super().build()
        self.inputs = {name: self.input_model(self) for name in "12"}

    def parts(self) -> dict[str, Part]:
        return {"[1]": self.inputs["1"], "2": self.inputs["2"]}

    def impedance(self, input_: str) -> float:
        return self.inputs[input_].impedance

    def reset(self) -> None:
        super().reset()
        self.quantity, self.channel = "frequency", "1"
        self.references = (10.0, 90.0)  # of an edge, in per cent
        self.begin(0)

    def gate_time(self, frequency: float) -> float:
        raise NotImplementedError

    def lead_time(self, frequency: float) -> float:
        """How long it looks at the signal before it opens the gate."""
        return 0.0

    def gate_noise(self, gate: float, frequency: float, jitter: float) -> float:
        """The rms error of a frequency reading, as a fraction."""
        raise NotImplementedError

    def record(self, value: float, resolution: float) -> None:
        """Take a finished reading."""
        raise NotImplementedError

    def changed(self, name: str) -> None:
        super().changed(name)
        if name == "reference":
            self.finds_reference = False

    @property
    def uses_external(self) -> bool:
        return self.external_reference if self.finds_reference else self.reference == "EXT"

    @command("[SENSe:]ROSCillator:SOURce?")
    def _reference_in_use(self) -> str:
        return "EXT" if self.uses_external else "INT"

    @property
    def armed(self) -> bool:
        return self.external_reference or not self.uses_external

    @property
    def time_limit(self) -> float:
        """How long it waits for one reading before it calls `timed_out`."""
        return math.inf

    def timed_out(self) -> None:
        raise NotImplementedError

    @property
    def history(self) -> float:
        """How many of the latest readings can still be asked for."""
        return 1

    def begin(self, readings: float) -> None:
        """Start so many readings, one after the other. None at all aborts."""
        self.remaining = readings
        self._begin_reading(self.now)

    def _begin_reading(self, time: float) -> None:
        self._gate: _Gate | None = None
        self._began = time
        self._phase = self.random.random()

    def next_reading(self) -> float:
        """When the reading in progress should be ready."""
        return min(self._closes(self._look(), self.now), self._began + self.time_limit)

    def busy_until(self) -> float | None:
        return self.next_reading() if self.remaining else None

    def elapse(self, until: float) -> None:
        time = self.now
        while self.remaining:
            view = self._look()
            closes, limit = self._closes(view, time), self._began + self.time_limit
            if self._gate is None and view is not None:
                unseen = (until - time) // (closes - time) - self.history - 1
                if unseen > 0 and math.isinf(self.remaining) and closes <= limit:
                    time += unseen * (closes - time)
                    self._begin_reading(time)
                    continue
                opens = time + self.lead_time(view.edges.frequency)
                self._gate = _Gate(opens, closes, view, opens)
            gate = self._gate
            if gate is not None and gate.view != view:
                self._count(gate, time)
                gate.view = view
            if min(closes, limit) > until + _SLACK:
                return
            time = min(closes, limit)
            self.remaining -= 1
            self._begin_reading(time)
            if gate is None or view is None or limit < closes:
                self.timed_out()
            else:
                self._count(gate, time)
                self.record(*self._reading(gate, view))

    def _look(self) -> _View | None:
        """The edges at the input, if they trigger."""
        input_, wave = self.inputs[self.channel], self.arriving(self.channel)
        if not self.armed or (wave is None and self.quantity not in PEAKS):
            return None
        edges = input_.condition(wave or _SILENCE)
        if self.quantity in PEAKS:
            return _View(edges, input_.peaks(edges, self._phase))
        levels: tuple[float, ...] = (input_.threshold(edges, self._phase),)
        if self.quantity in EDGES and input_.auto_level:
            low, high = input_.peaks(edges, self._phase)
            error = input_.level_error * input_.attenuation
            levels = tuple(low + (high - low) * share / 100 + error for share in self.references)
        elif self.quantity in EDGES:
            levels += (self.stop_level(),)
        return _View(edges, levels) if all(map(edges.crosses, levels)) else None

    def stop_level(self) -> float:
        """The second level of an edge without auto-trigger."""
        return self.inputs["2"].level

    def _closes(self, view: _View | None, time: float) -> float:
        if view is None:
            return math.inf
        if self._gate is not None:
            return max(self._gate.closes, time)
        if self.quantity in PEAKS:
            return time + _PEAK_SEARCH
        frequency = view.edges.frequency
        gate = self.gate_time(frequency) if self.quantity in GATED else 0.0
        time += self.lead_time(frequency)
        return time + math.ceil(max(gate, _SHORTEST) * frequency * (1 - 1e-12)) / frequency

    def _count(self, gate: _Gate, until: float) -> None:
        """A gate stays open while signal or reference is away, so a gap spoils the reading."""
        view, span = gate.view, until - gate.counted
        if view is not None and span > 0 and self.quantity in GATED:
            gate.cycles += view.edges.wave.frequency(gate.counted, until) * span
            if rate := view.edges.false_rate(view.levels[0]):
                gate.cycles += self.random.poisson(rate * span)
        gate.counted = max(gate.counted, until)

    def _reading(self, gate: _Gate, view: _View) -> tuple[float, float]:
        if self.quantity in PEAKS:
            step = 0.01 * self.inputs[self.channel].attenuation
            low, high = (round(level / step) * step for level in view.levels)
            return {"minimum": low, "maximum": high}.get(self.quantity, high - low), step
        edges, span = view.edges, gate.counted - gate.opened
        fast = 1 + self.timebase_error(gate.opened, gate.counted, self.uses_external)
        rising = self.inputs[self.channel].slope == "POS"
        if self.quantity in GATED:
            noise = self.gate_noise(span, edges.frequency, edges.jitter(view.levels[0], rising))
            frequency = gate.cycles / span / fast * (1 + self.random.normal(0, noise))
            value = frequency if self.quantity == "frequency" else 1 / frequency
            return value, abs(value) * self.gate_noise(span, edges.frequency, 0.0)
        period = 1 / edges.wave.frequency(gate.opened, gate.counted)
        time, jitter = _interval(self.quantity, view, period)
        time += self.random.normal(0, math.hypot(self.single_shot, jitter))
        scale = 1 / period if self.quantity.endswith("duty_cycle") else fast
        return time * scale, self.single_shot * scale


def _interval(quantity: str, view: _View, period: float) -> tuple[float, float]:
    """The true time between two trigger points, and its rms jitter."""
    edges, first, last = view.edges, view.levels[0], view.levels[-1]
    if quantity in EDGES:
        rising = quantity == "rise_time"
        time = abs(edges.time_to(last, rising) - edges.time_to(first, rising))
        return time, math.hypot(edges.jitter(first, rising), edges.jitter(last, rising))
    high = edges.wave.signal.duty_cycle * period
    high -= edges.time_to(first, True) + edges.time_to(first, False)
    jitter = math.hypot(edges.jitter(first, True), edges.jitter(first, False))
    return (period - high if quantity.startswith("negative") else high), jitter


def split_parameters(quantity: str, parameters: tuple[str, ...]) -> tuple[float, float, int]:
    """CONFigure's two numbers, which are 0 where left to the counter, and its channel."""
    unit = {"frequency": "HZ", "period": "S"}.get(quantity, "PCT")
    channels = [each for text in parameters if text[0] == "(" for each in parse_channels(text)]
    numbers = [
        parse_number(text, unit, DEFault=0, MINimum=0, MAXimum=0)
        for text in parameters
        if text[0] != "("
    ]
    first, second = (*numbers, 0.0, 0.0)[:2]
    return first, second, channels[0] if channels else 1


def scientific(value: float, digits: int) -> str:
    """With the three-digit exponent of these counters."""
    mantissa, exponent = f"{value:+#.{digits - 1}E}".split("E")
    return f"{mantissa}E{int(exponent):+04d}"
