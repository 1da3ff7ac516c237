"""Twins by role, and the wave that runs from one to another."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from guardband.instruments.datasheet import CounterSetup
from guardband.instruments.measurement import Signal
from guardband.simulation.commands import Waiting
from guardband.simulation.oscillator import Oscillator
from guardband.simulation.parameters import NO_DATA
from guardband.simulation.truth import CounterTruth, GeneratorTruth, MeterTruth
from guardband.simulation.twin import Twin

_KNOB = 1.001  # what a hand at the front panel does to the frequency


class GeneratorTwin(Twin):
    truth_model = GeneratorTruth
    truth: GeneratorTruth

    @cached_property
    def oscillator(self) -> Oscillator:
        return Oscillator(self.truth, self.specimen.warm_up, self.random)

    def signal(self) -> Signal | None:
        """What it is set to put out, or None while its output is off. Its errors are added."""
        raise NotImplementedError

    def power_on(self) -> None:
        super().power_on()
        self.output: Signal | None = None  # behind the output relay, which may be stuck
        self._wave: Wave | None = None
        self.refresh()

    def refresh(self) -> None:
        super().refresh()
        signal = self.signal()
        if signal and signal.frequency and "front_panel" in self.faults and not self.panel_locked:
            signal = replace(signal, frequency=signal.frequency * _KNOB)
        if signal is not None or "stuck_output" not in self.faults:
            self.output, self._wave = signal, None

    def wave_at(self, output: str, impedance: float) -> "Wave | None":
        return self.wave(impedance)

    def wave(self, impedance: float) -> "Wave | None":
        """What really comes out, across this load."""
        signal, truth = self.output, self.truth
        if signal is None or truth.dead or "no_signal" in self.faults:
            return None
        if self._wave is None or self._wave.signal.load != impedance:
            square = signal.waveform == "square"
            real = replace(
                signal,
                amplitude=(signal.amplitude or 0.0) * (1 + truth.amplitude_error),
                duty_cycle=signal.duty_cycle + square * truth.duty_cycle_error,
                edge_time=truth.edge_time if square else signal.edge_time,
            )
            self._wave = Wave(real.across(impedance), truth.voltage_noise, self)
        return self._wave


@dataclass(frozen=True, slots=True)
class Wave:
    """A signal at an input, with its true levels and its frequency as set."""

    signal: Signal
    noise: float = 0.0  # wideband, in volts rms
    source: GeneratorTwin | None = None

    def frequency(self, start: float, end: float) -> float:
        """The true mean frequency between two times."""
        source, error = self.source, 0.0
        if source is not None and not source.truth.external_reference:
            error = source.oscillator.error(start - source.on_since, end - source.on_since)
        return (self.signal.frequency or 0.0) * (1 + error)


class MeterTwin(Twin):
    truth_model = MeterTruth
    truth: MeterTruth
    cable: Callable[[str], Wave | None] = staticmethod(lambda input_: None)  # set by the bench

    def impedance(self, input_: str) -> float:
        """The load that this input puts on its cable."""
        return 1e6

    def arriving(self, input_: str) -> Wave | None:
        return None if self.truth.dead or "no_signal" in self.faults else self.cable(input_)


class CounterTwin(MeterTwin):
    truth_model = CounterTruth
    truth: CounterTruth
    resolution = 1e-9  # seconds rms, of one gate

    @cached_property
    def _timebase(self) -> Oscillator:
        return Oscillator(self.truth, self.specimen.warm_up, self.random)

    @cached_property
    def _has_external(self) -> bool:
        setup = self.specimen.setup
        return isinstance(setup, CounterSetup) and setup.reference == "external"

    @property
    def external_reference(self) -> bool:
        """Whether one arrives at the rear panel."""
        return self._has_external and "reference_lost" not in self.faults

    def timebase_error(self, start: float, end: float, external: bool) -> float:
        """How much too fast the reference in use runs between two times."""
        if self._has_external and not external:
            return self.truth.internal_offset
        return self._timebase.error(start - self.on_since, end - self.on_since)

    def count(self, input_: str, gate: float) -> Waiting[float]:
        """A frequency reading by a counter that triggers on anything; 9.91E37 without a signal."""
        start = self.now
        yield from self.wait(gate)
        wave = self.arriving(input_)
        if wave is None or not wave.signal.frequency:
            return NO_DATA
        error = self.timebase_error(start, self.now, self.external_reference)
        error += self.random.normal(0, self.resolution / gate)
        return wave.frequency(start, self.now) / (1 + error)


class SwitchTwin(Twin):
    def is_closed(self, channel: str) -> bool:
        """Whether this channel is connected to its bank's common."""
        raise NotImplementedError

    def passes(self, channel: str) -> bool:
        return self.is_closed(channel) and not self.truth.dead and "no_signal" not in self.faults
