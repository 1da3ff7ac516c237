"""The DSOX1102G. pymeasure's class sends 5 ns as 0, cannot trigger and reads traces as text."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from pymeasure.instruments import Channel, Instrument

from guardband.api.driver import (
    Control,
    Measurement,
    ScpiInstrument,
    ScpiOscilloscope,
    Trace,
)

_RUNNING = 8  # of the operation status
_ONE = r"\+?1(\.0*)?(E[+-]?0+)?"
_ZERO = r"[+-]?0(\.0*)?(E[+-]?0+)?"


class Input(Channel):  # type: ignore[misc]
    scale = Channel.control(":CHAN{ch}:SCAL?", ":CHAN{ch}:SCAL %.6g", "Control volts a division.")
    offset = Channel.control(":CHAN{ch}:OFFS?", ":CHAN{ch}:OFFS %.6g", "Control the centre.")


class KeysightDSOX1102G(ScpiInstrument):
    ch_1 = Instrument.ChannelCreator(Input, 1)
    ch_2 = Instrument.ChannelCreator(Input, 2)
    time_scale = Instrument.control(":TIM:SCAL?", ":TIM:SCAL %.6g", "Control seconds a division.")
    sweep = Instrument.control(":TRIG:SWE?", ":TRIG:SWE %s", "Control NORM or AUTO.", cast=str)
    level = Instrument.control(":TRIG:EDGE:LEV?", ":TRIG:EDGE:LEV %.6g", "Control it in volts.")
    points = Instrument.control(":WAV:POIN?", ":WAV:POIN %d", "Control a trace's length.")


class DriverDSOX1102G(ScpiOscilloscope):
    instrument_class = KeysightDSOX1102G
    # The scale limits the centre, and both limit the trigger level.
    controls: ClassVar[Mapping[str, Control | str]] = {
        "volts_per_division": "ch_{input}.scale",
        "centre": "ch_{input}.offset",
        "time_per_division": "time_scale",
        "trigger": Control("sweep", {"edge": "NORM", "none": "AUTO"}),
        "trigger_level": "level",
        "samples": "points",
    }

    _armed = False

    def select(self, measurement: Measurement) -> None:
        channel = f"CHAN{self.input}"
        self.write(f":CHAN{'2' if self.input == '1' else '1'}:DISP 0")
        for header, value, reply in (
            (f":{channel}:PROB", "1", _ONE),  # a reset leaves 10:1. It rescales the rest
            (f":{channel}:DISP", "1", "1"),
            (f":{channel}:COUP", "DC", "DC"),
            (f":{channel}:BWL", "0", "0"),
            (f":{channel}:INV", "0", "0"),
            (":TIM:MODE", "MAIN", "MAIN"),
            (":TIM:REF", "CENT", "CENT"),
            (":TIM:POS", "0", _ZERO),
            (":TRIG:MODE", "EDGE", "EDGE"),
            (":TRIG:EDGE:SOUR", channel, channel),
            (":TRIG:EDGE:SLOP", "POS", "POS"),
            (":ACQ:TYPE", "NORM", "NORM"),
            (":WAV:SOUR", channel, channel),
            (":WAV:FORM", "BYTE", "BYTE"),
            (":WAV:UNS", "1", "1"),
            (":WAV:POIN:MODE", "RAW", "RAW"),
        ):
            self.write(f"{header} {value}")
            self.expect(f"{header}?", reply)
        self.write(":STOP")

    def start_reading(self, measurement: Measurement) -> None:
        self.write(":STOP")
        self.ask("*OPC?;:AER?;:TER?")  # reading the two clears what the last acquisition left
        self._armed = measurement.settings["trigger"] == "none"
        # :DIG blocks the bus until it triggers, so it serves only where no trigger is awaited.
        self.write(f":DIG CHAN{self.input}" if self._armed else ":SING")

    def reading_has_ended(self) -> bool:
        self.read_events()
        self._armed = self._armed or bool(self.status.register(":AER?", bits=1))
        return self._armed and not self.status.register(":OPER:COND?") & _RUNNING

    def wait_for_result(self, measurement: Measurement) -> bool:
        """The Stop key ends an acquisition too, and leaves the trace before it on the screen."""
        if not super().wait_for_result(measurement):
            return False
        # How many it can send depends on the record, so the guide asks for them after it is taken.
        self.write_setting("samples", measurement.settings["samples"])
        untriggered = measurement.settings["trigger"] == "none"
        return untriggered or bool(self.status.register(":TER?", bits=1))

    def fetch_trace(self) -> Trace:
        reply = self.status.ask_twice(":WAV:PRE?")
        fields = [self.status.number(":WAV:PRE?", field) for field in reply.split(",")]
        if len(fields) != 10 or fields[:2] != [0, 0] or min(fields[4], fields[7]) <= 0:
            raise self.status.bad_reply(":WAV:PRE?", reply)
        _, _, count, _, interval, x_origin, x_reference, step, y_origin, y_reference = fields
        codes = np.frombuffer(self.ask_block(":WAV:DATA?"), np.uint8)
        if len(codes) != count or count < 2:
            raise self.status.bad_reply(":WAV:DATA?", f"{len(codes)} samples of {count:.0f}")
        start, zero = x_origin - x_reference * interval, y_origin - y_reference * step
        return Trace(codes, interval, start, step, zero)
