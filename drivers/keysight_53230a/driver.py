"""The 53230A, for which pymeasure has no class."""

from collections.abc import Mapping
from typing import ClassVar

from pymeasure.instruments import Channel, Instrument

from guardband.api.driver import (
    INPUT_CONTROLS,
    Control,
    CounterInput,
    Measurement,
    ScpiCounter,
    ScpiInstrument,
)

_FUNCTIONS = {"frequency": "FREQ", "period": "PER"}
_INVALID_REFERENCE = 1024  # of the questionable status


class Input53230A(CounterInput):
    voltage_range = Channel.control(
        ":INP{ch}:RANG?", ":INP{ch}:RANG %d", "Control the range, 5 or 50 volts."
    )
    trigger_level = Channel.control(
        ":INP{ch}:LEV?",
        ":INP{ch}:LEV %.6g",
        "Control the trigger level in volts. Setting it turns auto-level off.",
    )


class Keysight53230A(ScpiInstrument):
    ch_1 = Instrument.ChannelCreator(Input53230A, 1)
    ch_2 = Instrument.ChannelCreator(Input53230A, 2)

    gate_time = Instrument.control(
        ":FREQ:GATE:TIME?", ":FREQ:GATE:TIME %.10g", "Control the timed gate in seconds."
    )


class Driver53230A(ScpiCounter):
    instrument_class = Keysight53230A
    controls: ClassVar[Mapping[str, Control | str]] = {
        "gate": "gate_time",
        **INPUT_CONTROLS,
        "attenuation": Control("ch_{input}.voltage_range", scale=5),
    }

    def reset(self) -> None:
        super().reset()
        self.write(":SYST:TIM 2000")  # it survives *RST, and must not cut a long gate short

    def use_reference(self, external: bool) -> None:
        source = "EXT" if external else "INT"
        self.write(f":ROSC:SOUR {source};:ROSC:SOUR:AUTO OFF")
        self.expect(":ROSC:SOUR?", source)
        self.expect(":ROSC:SOUR:AUTO?", "0")
        self.reference_failed()  # forget what happened before

    def reference_failed(self) -> bool:
        return bool(self.status.register(":STAT:QUES:EVEN?") & _INVALID_REFERENCE)

    def select(self, measurement: Measurement) -> None:
        function, channel = _FUNCTIONS[measurement.quantity], measurement.input
        self.write(f":CONF:{function} (@{channel})")
        self.expect(":CONF?", rf'"{function}\b[^@]*(@{channel}\))?"')
        # The default mode weights the gate unevenly, which falsifies an Allan deviation.
        self.write(":FREQ:MODE REC;:FREQ:GATE:SOUR TIME")
        self.expect(":FREQ:MODE?", "REC")
        self.expect(":FREQ:GATE:SOUR?", "TIME")
        # After an overload the input is 1 MΩ, and still reports 50 Ω.
        self.expect(f":INP{channel}:PROT?", "0")
