"""What every oscilloscope's twin does to a wave: trigger on it, filter it and digitise it."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from guardband.instruments.measurement import Signal, TraceAccuracy
from guardband.simulation.roles import MeterTwin, Wave
from guardband.simulation.shape import LowPass, Samples, voltage

_HALF_RANGE = 128  # codes
_QUIET = Wave(Signal("dc", amplitude=0.0))


class Digitiser:
    """One specimen, whose own errors are drawn once within these bounds."""

    def __init__(self, accuracy: TraceAccuracy, random: np.random.Generator) -> None:
        self._step, self._random = accuracy.step, random
        gain, offset, timebase, bend, mix = random.uniform(-1, 1, 5)
        self._gain, self._offset = 1 + gain * accuracy.gain, offset * accuracy.offset
        self._timebase = 1 + timebase * accuracy.timebase
        # Chebyshev's second and third polynomial, which together stay within the bound.
        self._bends = accuracy.nonlinearity * bend * np.array([0, 0, mix, 1 - abs(mix)])
        self._noise = accuracy.noise * random.uniform(0.55, 0.9)  # rounding adds the rest
        bandwidth = accuracy.bandwidth * (1 + random.uniform(0, accuracy.bandwidth_margin))
        self._filter = LowPass(bandwidth, random.uniform(math.sqrt(0.5), 1.5))

    def volts(self, wave: Wave, times: Samples) -> Samples:
        return voltage(wave.signal, wave.shape, times * self._timebase, self._filter)

    def codes(
        self, wave: Wave, times: Samples, centre: float, noise: np.random.Generator | None = None
    ) -> NDArray[np.int64]:
        """Counted from the centre of the screen, and not clipped yet."""
        volts = (self.volts(wave, times) - centre) * self._gain + self._offset
        place = np.clip(volts / (_HALF_RANGE * self._step), -1, 1)
        volts += np.polynomial.chebyshev.chebval(place, self._bends)
        volts += (noise or self._random).normal(0, math.hypot(self._noise, wave.noise), len(times))
        return np.asarray(np.rint(volts / self._step), np.int64)

    def trigger_time(self, wave: Wave, level: float, hysteresis: float) -> float | None:
        """When the wave rises through this level, if it does."""
        if not wave.signal.frequency:
            return None
        period, high = 1 / wave.signal.frequency, wave.signal.duty_cycle
        times = period * np.sort([*np.linspace(-0.5, 0.5, 64), high / 2, (high - 1) / 2])
        volts = self.volts(wave, times)
        if not volts.min() + hysteresis / 2 < level < volts.max() - hysteresis / 2:
            return None
        for _ in range(4):
            rising = np.flatnonzero((volts[:-1] < level) & (volts[1:] >= level))
            if not len(rising):
                return 0.0
            times = np.linspace(times[rising[0]], times[rising[0] + 1], 64, dtype=np.float64)
            volts = self.volts(wave, times)
        return float(times[0])


@dataclass(frozen=True, slots=True)
class Capture:
    """A triggered acquisition. It is worked out only when somebody asks for its samples."""

    digitiser: Digitiser
    wave: Wave
    centre: float
    trigger_time: float
    seed: int

    def codes(self, start: float, interval: float, count: int) -> NDArray[np.int64]:
        """Counted from the centre of the screen, and not clipped yet. The trigger is at zero."""
        noise = np.random.default_rng(self.seed)
        first = start + self.trigger_time + interval * noise.uniform(-0.5, 0.5)
        times = first + interval * np.arange(count, dtype=np.float64)
        return self.digitiser.codes(self.wave, times, self.centre, noise)


class OscilloscopeTwin(MeterTwin):
    """A model states the bounds of its errors here. Each unit draws its own within them."""

    bandwidth: ClassVar[float] = 100e6  # at least
    bandwidth_margin: ClassVar[float] = 0.2
    gain_error: ClassVar[float] = 0.02
    timebase_error: ClassVar[float] = 25e-6
    # In codes:
    nonlinearity: ClassVar[float] = 0.5
    noise: ClassVar[float] = 0.7
    hysteresis: ClassVar[float] = 15.0  # the least swing that triggers

    def offset_error(self, step: float, centre: float) -> float:
        """Its bound in volts, with one code as large as `step`."""
        return step

    def capture(
        self, input_: str, step: float, centre: float, trigger_level: float | None
    ) -> Capture | None:
        """None unless the wave rises through the level. Without a level it sweeps regardless."""
        bounds = TraceAccuracy(
            self.bandwidth, self.bandwidth_margin, step, self.nonlinearity * step,
            self.noise * step, self.gain_error, self.offset_error(step, centre),
            self.timebase_error, overshoot=0.0, samples=0, interval=0.0,
        )  # fmt: skip
        digitiser = Digitiser(bounds, np.random.default_rng(self.specimen.seed + 1))
        wave, gain = self.arriving(input_) or _QUIET, 1 + self.truth.offset
        signal = replace(
            wave.signal,
            frequency=wave.frequency(self.now - 1e-3, self.now),
            amplitude=(wave.signal.amplitude or 0.0) * gain,
            offset=wave.signal.offset * gain,
        )
        wave = replace(wave, signal=signal)
        when: float | None = self.random.random()
        if trigger_level is not None:
            when = digitiser.trigger_time(wave, trigger_level, self.hysteresis * step)
        if when is None:
            return None
        return Capture(digitiser, wave, centre, when, int(self.random.integers(2**63)))


def block(data: bytes, digits: int = 8) -> str:
    """A reply that is an IEEE 488.2 block of these bytes."""
    return f"#{digits}{len(data):0{digits}d}" + data.decode("ascii", "surrogateescape")
