"""A counter's input: what coupling, filter, level and hysteresis make of a wave."""

import math
from dataclasses import dataclass

from guardband.api.twin import Boolean, Choice, Number, Part, Twin, Wave

_COUPLING_CAPACITOR = 22e-9  # gives corners of 7 Hz into 1 MΩ and 145 kHz into 50 Ω
_FILTER = 100e3
_TWO_LEVEL = ("square", "pulse")


@dataclass(frozen=True, slots=True)
class Edges:
    """A wave as the comparator sees it. Voltages are those at the connector."""

    wave: Wave
    frequency: float
    low: float
    high: float
    edge_time: float  # 10 % to 90 %, for a square wave or a pulse
    noise: float
    bandwidth: float
    hysteresis: float

    def crosses(self, level: float) -> bool:
        inside = self.low < level - self.hysteresis / 2 and level + self.hysteresis / 2 < self.high
        return inside and self.frequency > 0

    def time_to(self, level: float, rising: bool) -> float:
        """From the middle of an edge up to this level."""
        height = (level - self.low) / (self.high - self.low) - 0.5
        waveform = self.wave.signal.waveform
        if waveform in _TWO_LEVEL or (waveform == "ramp" and not rising):
            return height * self.edge_time / 0.8
        if waveform in ("ramp", "triangle"):
            return height / self.frequency / (1 if waveform == "ramp" else 2)
        return math.asin(2 * height) / (math.tau * self.frequency)

    def jitter(self, level: float, rising: bool = True) -> float:
        """The rms time by which noise moves a trigger point."""
        step = self.hysteresis / 4
        passage = self.time_to(level + step, rising) - self.time_to(level - step, rising)
        return self.noise * passage / (2 * step)

    def false_rate(self, level: float) -> float:
        """Extra counts a second: noise crosses the hysteresis band while an edge is inside it."""
        chances = self.bandwidth * math.sqrt(math.tau) * self.jitter(level)
        odds = math.exp(-((self.hysteresis / 2 / self.noise) ** 2) / 2)
        return 2 * self.frequency * max(0.0, chances - 1) * odds


class Input(Part):
    """A model's subclass gives these their headers."""

    bandwidth: float
    own_noise = 350e-6  # volts rms: the typical figure
    slowest_peak_search = 100.0  # Hz

    impedance = Number("INPut#:IMPedance", 1e6, 50, 1e6, "OHM", only=(50, 1e6))
    coupling = Choice("INPut#:COUPling", "AC", "AC|DC")
    filter = Boolean("INPut#:FILTer[:LPASs][:STATe]", False)
    level: Number
    auto_level: Boolean
    percent: Number
    slope: Choice

    def __init__(self, twin: Twin) -> None:
        self.twin = twin
        self._seen: tuple[object, Edges] | None = None
        self.level_error = twin.random.uniform(-3e-3, 3e-3)

    @property
    def attenuation(self) -> float:
        raise NotImplementedError

    @property
    def hysteresis(self) -> float:
        raise NotImplementedError

    @property
    def coupling_corner(self) -> float:
        return 1 / (math.tau * self.impedance * _COUPLING_CAPACITOR)

    def out_of_range(self) -> None:
        self.twin.out_of_range()

    def changed(self, name: str) -> None:
        if name == "level":
            self.auto_level = False

    def condition(self, wave: Wave) -> Edges:
        key = (wave, self.impedance, self.coupling, self.filter, self.attenuation, self.hysteresis)
        if self._seen is None or self._seen[0] != key:
            self._seen = key, self._condition(wave)
        return self._seen[1]

    def _condition(self, wave: Wave) -> Edges:
        signal = wave.signal
        frequency, swing, middle = signal.frequency or 0.0, signal.amplitude or 0.0, signal.offset
        bandwidth = _FILTER if self.filter else self.bandwidth
        if self.coupling == "AC":
            middle -= signal.mean
            if signal.waveform not in _TWO_LEVEL:  # a step gets through as a spike
                swing *= frequency / math.hypot(frequency, self.coupling_corner)
        swing /= math.hypot(1, frequency / bandwidth)
        noise = wave.noise * math.sqrt(bandwidth / self.bandwidth)
        return Edges(
            wave=wave,
            frequency=frequency,
            low=middle - swing / 2,
            high=middle + swing / 2,
            edge_time=math.hypot(signal.edge_time or 0.0, 0.35 / bandwidth),
            noise=math.hypot(noise, self.own_noise * self.attenuation),
            bandwidth=bandwidth,
            hysteresis=self.hysteresis * self.attenuation,
        )

    def peaks(self, edges: Edges, phase: float) -> tuple[float, float]:
        """What the peak search finds. Of a slow wave it sees only a piece, from this phase on."""
        low, high = edges.low, edges.high
        cycles = edges.frequency / self.slowest_peak_search
        if cycles < 1:
            seen = [_height(edges, (phase + cycles * step / 32) % 1) for step in range(33)]
            low, high = (low + (high - low) * share for share in (min(seen), max(seen)))
        most = 5.125 * self.attenuation
        return min(max(low, -most), most), min(max(high, -most), most)

    def threshold(self, edges: Edges, phase: float) -> float:
        """The true trigger level, after auto-trigger has had its say."""
        if self.auto_level:
            low, high = self.peaks(edges, phase)
            step = 0.005 * self.attenuation
            self.level = round((low + (high - low) * self.percent / 100) / step) * step
        return self.level + self.level_error * self.attenuation


def _height(edges: Edges, phase: float) -> float:
    signal = edges.wave.signal
    if signal.waveform in _TWO_LEVEL:
        return float(phase < signal.duty_cycle)
    return (1 + math.sin(math.tau * phase)) / 2
