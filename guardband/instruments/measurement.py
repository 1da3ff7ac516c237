"""A signal, a measurement of it, and what a data sheet says about that measurement."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from guardband.errors import Notice
from guardband.frozen import replace

Value = float | str | bool
"""A setting: a number in SI units (infinity for a high impedance), a choice or a switch."""

Settings = Mapping[str, Value]
"""Values by the name of their setting."""

SOURCE_IMPEDANCE = 50.0

_TWO_LEVEL = ("square", "pulse")
_PEAK_TO_PEAK_PER_RMS = {"sine": math.sqrt(8), "ramp": math.sqrt(12), "triangle": math.sqrt(12)}
_SLOPES = {"ramp": 1.0, "triangle": 2.0}  # peak-to-peak amplitudes per period


@dataclass(frozen=True, slots=True)
class Terminator:
    """A feed-through resistor on a cable."""

    resistance: float
    tolerance: float  # a bound, as a share of the resistance

    def beside(self, impedance: float) -> float:
        return 1 / (1 / self.resistance + 1 / impedance)


@dataclass(frozen=True, slots=True)
class Signal:
    """What a generator is set to put out."""

    waveform: str = "sine"
    frequency: float | None = None
    amplitude: float | None = None  # peak to peak
    offset: float = 0.0
    duty_cycle: float = 0.5
    edge_time: float | None = None  # 10 % to 90 %, for square waves and pulses
    # The impedance that the levels refer to. None: whatever the meter's input has.
    load: float | None = None
    terminator: Terminator | None = None  # on its cable, so beside every input that it reaches

    def across(self, impedance: float) -> "Signal":
        """The signal at an input of this impedance."""
        if self.terminator is not None:
            impedance = self.terminator.beside(impedance)
        if self.load is None:
            return replace(self, load=impedance)
        factor = divider(impedance) / divider(self.load)
        amplitude = None if self.amplitude is None else self.amplitude * factor
        return replace(self, amplitude=amplitude, offset=self.offset * factor, load=impedance)

    @property
    def mean(self) -> float:
        """The DC part. The offset lies midway between the peaks."""
        if self.waveform in _TWO_LEVEL:
            return self.offset + (self.amplitude or 0.0) * (self.duty_cycle - 0.5)
        return self.offset

    @property
    def ac_rms(self) -> float | None:
        """The rms value without the DC part; for an unknown waveform, the most it can be."""
        if self.amplitude is None:
            return None
        if self.waveform in _TWO_LEVEL:
            return self.amplitude * math.sqrt(max(0.0, self.duty_cycle * (1 - self.duty_cycle)))
        return self.amplitude / _PEAK_TO_PEAK_PER_RMS.get(self.waveform, 2.0)

    @property
    def rms(self) -> float | None:
        return None if self.ac_rms is None else math.hypot(self.ac_rms, self.mean)

    @property
    def slew_rate(self) -> float | None:
        """Volts a second, midway between the peaks. A sine's where the edge is not known."""
        if self.amplitude is None:
            return None
        if self.edge_time:
            return 0.8 * self.amplitude / self.edge_time
        if not self.frequency:
            return None
        return self.amplitude * self.frequency * _SLOPES.get(self.waveform, math.pi)


def divider(load: float) -> float:
    """The share of a generator's open-circuit voltage that falls across this load."""
    return 1.0 if math.isinf(load) else load / (load + SOURCE_IMPEDANCE)


@dataclass(frozen=True, slots=True)
class Measurement:
    """One way to measure one signal, complete and checked."""

    quantity: str
    unit: str
    input: str
    settings: Settings
    signal: Signal  # as it arrives at the input
    impedance: float
    duration: float  # of one reading


@dataclass(frozen=True, slots=True)
class Term:
    """A type B term of a reading x. Its standard uncertainty is `relative * |x| + absolute`."""

    source: str
    relative: float = 0.0
    absolute: float = 0.0
    distribution: str = "rectangular"
    # scale: common to all readings, so it cancels in a ratio (a time base).
    # resolution: the last digit, which averaging does not remove from identical readings.
    kind: Literal["scale", "resolution", "systematic"] = "systematic"
    remedy: str = ""  # what would make it smaller

    @classmethod
    def bounded(
        cls,
        source: str,
        relative: float = 0.0,
        absolute: float = 0.0,
        kind: Literal["scale", "resolution", "systematic"] = "systematic",
        remedy: str = "",
    ) -> "Term":
        """From a data sheet's bound, ±(relative * x + absolute), taken as rectangular."""
        root = math.sqrt(3)
        return cls(source, relative / root, absolute / root, kind=kind, remedy=remedy)

    def standard_uncertainty(self, reading: float) -> float:
        return self.relative * abs(reading) + self.absolute


@dataclass(frozen=True, slots=True)
class TraceAccuracy:
    """What an oscilloscope does to a trace, as it is set. Errors are bounds."""

    bandwidth: float  # the least; a specimen may have up to `bandwidth_margin` more
    bandwidth_margin: float
    step: float  # of one code, in volts
    nonlinearity: float  # in volts: the converter's greatest distance from a straight line
    noise: float  # in volts rms
    gain: float  # a ratio
    offset: float  # in volts
    timebase: float  # a ratio
    overshoot: float  # what its own response adds to a step's, or takes from it
    samples: int  # in a trace, at least
    interval: float  # between them, at most

    @property
    def rise_time(self) -> float:
        return 0.35 / self.bandwidth


@dataclass(frozen=True, slots=True)
class Accuracy:
    """What the meter's data sheet and certificate say about a measurement."""

    terms: tuple[Term, ...] = ()
    # The meter's own rms scatter per reading, in the reading's unit. The type A term holds it
    # already: it serves forecasts and warnings, and stands in where there is a single reading.
    noise: float = 0.0
    correction: float = 0.0  # from a certificate: the best estimate is x * (1 + correction)
    warnings: tuple[Notice, ...] = ()
    # Set where the meter cannot support a verdict, such as an edge faster than it resolves.
    doubt: Notice | None = None
    trace: TraceAccuracy | None = None


@dataclass(frozen=True, slots=True)
class Tolerance:
    """A data sheet's figure: ±(relative * setting + absolute), or plain limits."""

    relative: float = 0.0
    absolute: float = 0.0
    min: float | None = None
    max: float | None = None
    source: str = field(default="", compare=False)  # the data sheet and its period, in words
    warnings: tuple[Notice, ...] = field(default=(), compare=False)
