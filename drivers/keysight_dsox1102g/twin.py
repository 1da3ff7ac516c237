"""A simulated DSOX1102G, after the 1000 X-Series Programmer's Guide. It triggers on edges only."""

import math

import numpy as np

from guardband.api.twin import (
    Boolean,
    Capture,
    Choice,
    Number,
    OscilloscopeTwin,
    Part,
    ScpiError,
    Waiting,
    block,
    command,
    parse_keyword,
    parse_number,
)

_SOURCES = {"CHANnel1": "CHAN1", "CHANnel2": "CHAN2"}
_CODES_PER_DIVISION = 199 / 8
_MEMORY, _MEASUREMENT_RECORD = 1_000_000, 62_500
_FASTEST = 0.5e-9
_RUNNING = 8
_ARMING = 0.01  # seconds


class Channel(Part):
    """Its levels are those at the probe's tip, so the probe's factor rescales them."""

    probe = Number("CHANnel#:PROBe", 10, 0.1, 10_000)
    scale = Number("CHANnel#:SCALe", 5, lambda c: 5e-4 * c.probe, lambda c: 10 * c.probe, "V")
    offset = Number("CHANnel#:OFFSet", 0, -math.inf, math.inf, "V")
    shown = Boolean("CHANnel#:DISPlay", False)
    coupling = Choice("CHANnel#:COUPling", "DC", "AC|DC")
    limited = Boolean("CHANnel#:BWLimit", False)
    inverted = Boolean("CHANnel#:INVert", False)

    def reset(self) -> None:
        super().reset()
        self._probe = self.probe

    def changed(self, name: str) -> None:
        factor, self._probe = self.probe / self._probe, self.probe
        self.scale, self.offset = self.scale * factor, self.offset * factor
        most = (2 if self.scale <= 0.2 * self.probe else 100) * self.probe
        self.offset = min(max(self.offset, -most), most)  # without a word


class KeysightDSOX1102GTwin(OscilloscopeTwin):
    identity = "KEYSIGHT TECHNOLOGIES,DSO-X 1102G,{serial},01.20.2019061038"
    error_queue_depth = 30
    registers = range(10)
    bandwidth, bandwidth_margin = 70e6, 0.6
    gain_error, timebase_error = 0.03, 55e-6

    time_scale = Number("TIMebase:SCALe", 1e-4, 5e-9, 50, "S")
    time_mode = Choice("TIMebase:MODE", "MAIN", "MAIN|WINDow|XY|ROLL")
    time_reference = Choice("TIMebase:REFerence", "CENT", "LEFT|CENTer|RIGHt")
    position = Number("TIMebase:POSition", 0, -500, 500, "S")
    trigger_mode = Choice("TRIGger:MODE", "EDGE", "EDGE")
    trigger_source = Choice("TRIGger[:EDGE]:SOURce", "CHAN1", lambda _: _SOURCES)
    slope = Choice("TRIGger[:EDGE]:SLOPe", "POS", "POSitive")
    level = Number("TRIGger[:EDGE]:LEVel", 0, -math.inf, math.inf, "V")
    sweep = Choice("TRIGger:SWEep", "AUTO", "AUTO|NORMal")
    acquisition = Choice("ACQuire:TYPE", "NORM", "NORMal")
    source = Choice("WAVeform:SOURce", "CHAN1", lambda _: _SOURCES)
    form = Choice("WAVeform:FORMat", "BYTE", "BYTE|WORD")
    unsigned = Boolean("WAVeform:UNSigned", True)
    byte_order = Choice("WAVeform:BYTeorder", "MSBF", "MSBFirst|LSBFirst")
    points_mode = Choice("WAVeform:POINts:MODE", "NORM", "NORMal|MAXimum|RAW")

    def build(self) -> None:
        self.channels = {"1": Channel(), "2": Channel()}

    def parts(self) -> dict[str, Channel]:
        return self.channels

    def reset(self) -> None:
        super().reset()
        self.channels["1"].shown = True
        self._points = 1000.0
        self._state, self._due = "RUN", self.now  # or STOP, SINGLE or DIGITIZE
        self._armed = self._triggered = False
        self._record: dict[str, tuple[Capture, float, float]] = {}  # with its scale and centre
        self._screen = (0.0, 0.0)  # the record's first moment, and its length

    def offset_error(self, step: float, centre: float) -> float:
        return 0.1 * _CODES_PER_DIVISION * step + 2e-3 + 0.01 * abs(centre)

    def format(self, value: float) -> str:
        return f"{value:+.8E}"

    def changed(self, name: str) -> None:
        if name == "level":
            channel = self.channels[self.trigger_source[-1]]
            reach = 6 * channel.scale
            self.level = min(max(self.level, channel.offset - reach), channel.offset + reach)

    def busy_until(self) -> float | None:
        if self._state != "DIGITIZE":
            return None
        return self._due if self.now < self._due else math.inf

    def elapse(self, until: float) -> None:
        if self._state not in ("SINGLE", "DIGITIZE") or until < self._due:
            return
        triggered = self._capture(self.trigger_source[-1], self.level)
        # Single waits for a trigger even where the sweep is AUTO.
        if triggered is None and (self.sweep, self._state) != ("AUTO", "DIGITIZE"):
            return
        self._record = {}
        for name, channel in self.channels.items():
            own = triggered if name == self.trigger_source[-1] else None
            if channel.shown and (capture := own or self._capture(name, None)):
                self._record[f"CHAN{name}"] = capture, channel.scale, channel.offset
        before = {"LEFT": 1, "CENT": 5, "RIGH": 9}[self.time_reference] * self.time_scale
        self._screen = self.position - before, 10 * self.time_scale
        self._state, self._triggered = "STOP", triggered is not None

    def _capture(self, name: str, level: float | None) -> Capture | None:
        channel = self.channels[name]
        step, centre = channel.scale / _CODES_PER_DIVISION, channel.offset
        at_input = None if level is None else level / channel.probe
        return self.capture(name, step / channel.probe, centre / channel.probe, at_input)

    def _acquire(self, state: str) -> None:
        self._state, self._armed = state, True
        self._due = self.now + _ARMING + 10 * self.time_scale

    @command("RUN")
    def _run_on(self) -> None:
        self._state = "RUN"

    @command("STOP")
    def _stop(self) -> None:
        self._state = "STOP"

    @command("SINGle")
    def _single(self) -> None:
        self._acquire("SINGLE")

    @command("DIGitize")
    def _digitize(self, *sources: str) -> Waiting[None]:
        if self.time_mode != "MAIN":
            raise ScpiError(-221)
        for source in sources:
            self.channels[parse_keyword(source, _SOURCES)[-1]].shown = True
        self._acquire("DIGITIZE")
        yield from self.finished()

    @command("AER?")
    def _was_armed(self) -> int:
        armed, self._armed = self._armed, False
        return int(armed)

    @command("TER?")
    def _was_triggered(self) -> int:
        triggered, self._triggered = self._triggered, False
        return int(triggered)

    @command("OPERegister:CONDition?")
    def _operation(self) -> int:
        return _RUNNING * (self._state != "STOP")

    @command("WAVeform:POINts")
    def _set_points(self, text: str) -> None:
        self._points = max(100, parse_number(text, MAXimum=_MEMORY))

    @command("WAVeform:POINts?")
    def _count(self) -> int:
        """Not what was asked for, but what the record gives when every nth sample is sent."""
        raw = self.points_mode != "NORM" and self._state == "STOP"
        held = min(_MEMORY, round((self._screen[1] or 10 * self.time_scale) / _FASTEST))
        return held // math.ceil(held / min(self._points, _MEMORY if raw else _MEASUREMENT_RECORD))

    def _chosen(self) -> tuple[Capture, float, float]:
        if self.source not in self._record:
            raise ScpiError(-230)
        return self._record[self.source]

    @command("WAVeform:PREamble?")
    def _preamble(self) -> list[float]:
        (_, scale, centre), (start, length) = self._chosen(), self._screen
        word, count = self.form == "WORD", self._count()
        step, middle = scale / _CODES_PER_DIVISION / 256**word, 128 * 256**word * self.unsigned
        return [int(word), 0, count, 1, length / count, start, 0, step, float(centre), middle]

    @command("WAVeform:DATA?")
    def _data(self) -> str:
        (capture, _, _), (start, length), count = self._chosen(), self._screen, self._count()
        codes = np.clip(capture.codes(start, length / count, count) + 128, 1, 255)
        codes = (codes - 128 * (not self.unsigned)) % 256
        if self.form == "BYTE":
            return block(codes.astype("u1").tobytes())
        return block((codes * 256).astype(">u2" if self.byte_order == "MSBF" else "<u2").tobytes())
