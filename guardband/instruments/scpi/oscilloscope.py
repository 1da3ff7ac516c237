"""The base of an oscilloscope's driver: a clipped or untriggered trace never leaves it."""

from abc import abstractmethod
from typing import ClassVar

from guardband.config.quantity import format_quantity
from guardband.errors import InstrumentError, NoSignal
from guardband.instruments.ieee_block import block_data
from guardband.instruments.measurement import Measurement
from guardband.instruments.scpi.meter import FAINT, ScpiMeter
from guardband.trace import Trace


class ScpiOscilloscope(ScpiMeter):
    """A `ScpiMeter` that takes single traces, and refuses a clipped or untriggered one."""

    abort_command = ":STOP"
    sound_codes: ClassVar[range] = range(2, 255)  # any other marks a clipped or missing sample

    @abstractmethod
    def fetch_trace(self) -> Trace:
        """The acquisition that has just ended, in the converter's own codes."""

    def ask_block(self, query: str) -> bytes:
        self.write(query)
        return block_data(self._adapter.read_bytes(-1))

    def take_reading(self) -> Trace:  # type: ignore[override]
        measurement = self._configured()
        if not self.wait_for_result(measurement):
            raise self.untriggered(measurement)
        trace = self.fetch_trace()
        if any(int(end) not in self.sound_codes for end in (trace.codes.min(), trace.codes.max())):
            raise InstrumentError(
                f"The trace at input {self.input} of '{self.name}' is clipped",
                "The signal is larger than planned. Check the generator's amplitude, offset and "
                "load, and that any terminator in the station file is in place.",
            )
        expected = measurement.signal.amplitude
        if expected and trace.peak_to_peak < FAINT * expected:  # noise has triggered it
            found, due = (format_quantity(v, "Vpp", 3) for v in (trace.peak_to_peak, expected))
            raise self._no_signal(f": it shows {found} where {due} is due")
        return trace

    def untriggered(self, measurement: Measurement) -> NoSignal:
        level = format_quantity(float(measurement.settings["trigger_level"]), "V", 3)
        return self._no_signal(f" that crosses {level}, so it did not trigger")
