"""Twins by role, and the wave that runs from one to another."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from guardband.instruments.datasheet import CounterSetup
from guardband.instruments.measurement import Signal, divider
from guardband.simulation.commands import Waiting
from guardband.simulation.oscillator import Oscillator
from guardband.simulation.parameters import NO_DATA
from guardband.simulation.shape import Shape
from guardband.simulation.truth import (
    CounterTruth,
    GeneratorTruth,
    MeterTruth,
    OscillatorTruth,
    Truth,
)
from guardband.simulation.twin import Twin

_KNOB = 1.001  # what a hand at the front panel does to the frequency
_OF_AN_OSCILLATOR = OscillatorTruth.model_fields.keys() - Truth.model_fields.keys()


class GeneratorTwin(Twin):
    """A twin that puts a signal on its cable, with the errors of its true values."""

    truth_model = GeneratorTruth
    truth: GeneratorTruth

    @cached_property
    def oscillator(self) -> Oscillator:
        return Oscillator(self.truth, self.specimen.warm_up, self.random)

    def signal(self) -> Signal | None:
        """What it is set to put out, or None while its output is off. Its errors are added."""
        raise NotImplementedError

    def signal_at(self, output: str) -> Signal | None:
        """The same for a model with several outputs. `specimen.outputs` are those that it needs."""
        return self.signal() if output == self.specimen.outputs[0] else None

    @property
    def output(self) -> Signal | None:
        """What is behind the first output's relay, which may be stuck."""
        return self._live.get(self.specimen.outputs[0])

    @output.setter
    def output(self, signal: Signal | None) -> None:
        self._put_out(self.specimen.outputs[0], signal)

    def power_on(self) -> None:
        self._live: dict[str, Signal] = {}  # by output
        self._waves: dict[tuple[str, float], Wave] = {}
        super().power_on()
        self.refresh()

    def refresh(self) -> None:
        super().refresh()
        turned = "front_panel" in self.faults and not self.panel_locked
        for output in self.specimen.outputs:
            signal = self.signal_at(output)
            if signal and signal.frequency and turned:
                signal = replace(signal, frequency=signal.frequency * _KNOB)
            if signal is not None or "stuck_output" not in self.faults:
                self._put_out(output, signal)

    def live_outputs(self) -> dict[str, Signal]:
        """What is behind each output's relay that is closed."""
        return dict(self._live)

    def wave(self, impedance: float) -> "Wave | None":
        """What really comes out of the first output, across this load."""
        return self._wave_of(self.specimen.outputs[0], impedance)

    def wave_at(self, output: str, impedance: float) -> "Wave | None":
        first = output == self.specimen.outputs[0]  # a twin may have its own `wave`
        return self.wave(impedance) if first else self._wave_of(output, impedance)

    def oscillator_of(self, output: str) -> Oscillator:
        """Outputs share the unit's, but for one that is given errors of its own."""
        own = self.truth.outputs.get(output, {}).keys() & _OF_AN_OSCILLATOR
        if own and output not in self._oscillators:
            truth = self.truth.of(output)
            self._oscillators[output] = Oscillator(truth, self.specimen.warm_up, self.random)
        return self._oscillators[output] if own else self.oscillator

    @cached_property
    def _oscillators(self) -> dict[str, Oscillator]:
        return {}

    def _put_out(self, output: str, signal: Signal | None) -> None:
        self._waves.clear()
        self._live.pop(output, None)
        if signal is not None:
            self._live[output] = signal

    def _wave_of(self, output: str, impedance: float) -> "Wave | None":
        signal, truth = self._live.get(output), self.truth.of(output)
        if signal is None or truth.dead or "no_signal" in self.faults:
            return None
        if (output, impedance) not in self._waves:
            square, gain = signal.waveform == "square", 1 + truth.amplitude_error
            if signal.waveform == "sine" and signal.frequency and truth.flatness:
                gain *= truth.gain_at(signal.frequency)
            real = replace(
                signal,
                amplitude=(signal.amplitude or 0.0) * gain,
                duty_cycle=signal.duty_cycle + square * truth.duty_cycle_error,
                edge_time=truth.edge_time if square else signal.edge_time,
            ).across(impedance)
            real = replace(real, offset=real.offset + truth.offset_error * divider(impedance))
            shape = Shape(truth.harmonics, truth.overshoot, truth.nonlinearity, self.specimen.seed)
            self._waves[output, impedance] = Wave(real, truth.voltage_noise, self, shape, output)
        return self._waves[output, impedance]


@dataclass(frozen=True, slots=True)
class Wave:
    """A signal at an input, with its true levels and its frequency as set."""

    signal: Signal
    noise: float = 0.0  # wideband, in volts rms
    source: GeneratorTwin | None = None
    shape: Shape = field(default_factory=Shape)
    output: str = ""

    def frequency(self, start: float, end: float) -> float:
        """The true mean frequency between two times."""
        source, error = self.source, 0.0
        if source is not None and not source.truth.external_reference:
            oscillator = source.oscillator_of(self.output)
            error = oscillator.error(start - source.on_since, end - source.on_since)
        return (self.signal.frequency or 0.0) * (1 + error)


class MeterTwin(Twin):
    """A twin that sees the signals on its inputs' cables."""

    truth_model = MeterTruth
    truth: MeterTruth
    cable: Callable[[str], Wave | None] = staticmethod(lambda input_: None)  # set by the bench

    def impedance(self, input_: str) -> float:
        """The load that this input puts on its cable."""
        return 1e6

    def arriving(self, input_: str) -> Wave | None:
        return None if self.truth.dead or "no_signal" in self.faults else self.cable(input_)


class CounterTwin(MeterTwin):
    """A `MeterTwin` with a time base, which counts the signal at an input."""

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
    """A twin that passes a signal through its closed channels."""

    def is_closed(self, channel: str) -> bool:
        """Whether this channel is connected to its bank's common."""
        raise NotImplementedError

    def passes(self, channel: str) -> bool:
        return self.is_closed(channel) and not self.truth.dead and "no_signal" not in self.faults
