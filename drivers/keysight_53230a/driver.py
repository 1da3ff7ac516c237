"""The 53230A, for which pymeasure has no class."""

from collections.abc import Mapping
from typing import ClassVar

from pymeasure.instruments import Channel, Instrument

from guardband.api.datasheet import format_quantity
from guardband.api.driver import (
    INPUT_CONTROLS,
    Control,
    CounterInput,
    Measurement,
    ScpiCounter,
    ScpiInstrument,
)

_FUNCTIONS = {"frequency": "FREQ", "period": "PER"}
_LONGEST_TIME_OUT = 2000  # seconds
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

    def take_over(self) -> None:
        self.lock_interface()
        self.keep(":ROSC:SOUR", ":ROSC:SOUR:AUTO", unless=("EXT" if self.external else "INT", "0"))

    def initialise(self) -> None:
        super().initialise()
        # The time-out is non-volatile, and must not cut a long gate short.
        if self._number(":SYST:TIM?") < _LONGEST_TIME_OUT:
            self.keep(":SYST:TIM")
            self.write(f":SYST:TIM {_LONGEST_TIME_OUT}")
            self.check_status()

    def use_reference(self, external: bool) -> None:
        source = "EXT" if external else "INT"
        if self.ask(":ROSC:SOUR?;:ROSC:SOUR:AUTO?") != f"{source};0":
            self.write(f":ROSC:SOUR {source};:ROSC:SOUR:AUTO OFF")
        self.expect(":ROSC:SOUR?", source)
        self.expect(":ROSC:SOUR:AUTO?", "0")
        self.reference_failed()  # forget what happened before

    def reference_advice(self) -> str:
        expected = format_quantity(self._number(":ROSC:EXT:FREQ?"), "Hz")
        return f"{super().reference_advice()} The counter expects {expected} there."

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

    def _number(self, query: str) -> float:
        return self.status.number(query, self.ask(query))
