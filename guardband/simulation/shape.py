"""A wave's voltage from moment to moment, as an input of limited bandwidth passes it on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from guardband.instruments.measurement import Signal

Samples = NDArray[np.float64]

_USUAL_EDGE = 10e-9  # of a ramp's return, and of a square wave whose twin states none
# A bow u² leaves this much beside its best line over -0.8..0.8, in the outermost of 20 groups.
_BOW = (0.8**3 - 0.72**3) / (3 * 0.08) - 0.8**2 / 3


@dataclass(frozen=True, slots=True)
class Shape:
    """How a generator's wave departs from the ideal one."""

    harmonics: Mapping[int, float] = field(default_factory=dict)  # of a sine, in dB by order
    overshoot: float = 0.0
    nonlinearity: float = 0.0
    seed: int = 0  # for the harmonics' phases


@dataclass(frozen=True, slots=True)
class LowPass:
    """Two poles."""

    bandwidth: float  # at -3 dB
    damping: float

    def at(self, frequency: Any) -> Any:
        a = 1 - 2 * self.damping**2
        x = frequency / self.bandwidth * math.sqrt(a + math.hypot(a, 1))
        return 1 / (1 - x**2 + 2j * self.damping * x)


def voltage(signal: Signal, shape: Shape, times: Samples, through: LowPass) -> Samples:
    """At time zero the wave rises through its middle."""
    if not signal.frequency or not signal.amplitude:
        return np.full(len(times), signal.offset)
    period, cycles = 1 / signal.frequency, times * signal.frequency
    edge = signal.edge_time or _USUAL_EDGE
    if signal.waveform in ("square", "pulse"):
        step = _step(edge, shape.overshoot, through)
        since_rise, since_fall = cycles % 1, (cycles - signal.duty_cycle) % 1
        unit = np.where(since_rise < since_fall, 1.0, -1.0)
        unit += 2 * (_unsettled(step, since_rise, period) - _unsettled(step, since_fall, period))
    elif signal.waveform == "ramp":
        since_return = (cycles + 0.5) % 1
        unit = _bowed(2 * since_return - 1, shape)
        unit -= 2 * _unsettled(_step(edge, 0.0, through), since_return, period)
    elif signal.waveform == "triangle":
        unit = _bowed(1 - 4 * np.abs((cycles + 0.25) % 1 - 0.5), shape)
    else:
        unit = np.zeros(len(times))
        for order, level in {1: 0.0, **shape.harmonics}.items():
            passed = through.at(order * signal.frequency) * 10 ** (level / 20)
            phase = np.random.default_rng([shape.seed, order]).uniform(0, math.tau) * (order > 1)
            unit += abs(passed) * np.sin(math.tau * order * cycles + phase + np.angle(passed))
    return signal.offset + signal.amplitude / 2 * unit


def _bowed(line: Samples, shape: Shape) -> Samples:
    return line + shape.nonlinearity / _BOW * (line**2 - 1 / 3)


def _unsettled(step: tuple[Samples, Samples], since: Samples, period: float) -> Samples:
    """What a train of real steps, the last `since` periods ago, differs by from ideal ones."""
    times, heights = step
    total = np.zeros(len(since))
    for earlier in range(math.floor(times[0] / period), math.ceil(times[-1] / period)):
        age = (since + earlier) * period
        near = (age > times[0]) & (age < times[-1])
        total[near] += np.interp(age[near], times, heights) - (earlier >= 0)
    return total


@lru_cache(32)
def _step(edge: float, overshoot: float, through: LowPass) -> tuple[Samples, Samples]:
    """A generator's unit step as it comes through, which is half way up at time zero."""
    decay = math.log(overshoot) if overshoot else -math.inf
    damping = 1 / math.hypot(1, math.pi / decay)
    times, heights = _response(0.35, LowPass(1.0, damping))
    low, high = (_reaches(times, heights, level) for level in (0.1, 0.9))
    source = LowPass((high - low) / edge, damping)
    times, heights = _response(math.hypot(edge, 0.35 / through.bandwidth), source, through)
    moving = np.flatnonzero(np.abs(heights - 1) > 1e-5)[-1] + 2
    return times[:moving] - _reaches(times, heights, 0.5), heights[:moving]


def _response(rise_time: float, *filters: LowPass) -> tuple[Samples, Samples]:
    count, interval = 8192, rise_time / 100
    frequencies = np.fft.rfftfreq(count, interval)
    impulse = np.fft.irfft(np.prod([each.at(frequencies) for each in filters], axis=0))
    return interval * np.arange(count, dtype=np.float64), np.cumsum(impulse)


def _reaches(times: Samples, heights: Samples, level: float) -> float:
    after = int(np.argmax(heights >= level))
    return float(np.interp(level, heights[after - 1 : after + 1], times[after - 1 : after + 1]))
