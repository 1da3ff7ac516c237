"""A simulated 34401A, after its User's Guide. Only a voltage is ever wired to it."""

import math
from collections.abc import Callable
from functools import partial

from guardband.api.twin import (
    Boolean,
    Choice,
    Number,
    Part,
    ScpiError,
    Signal,
    Waiting,
    command,
    parse_keyword,
    parse_number,
    parse_string,
    quoted,
)

from .._twins.panel import Panel
from .._twins.triggered import Triggered
from .twin_ranges import RANGES, Function

_AC_SETTLING = {3: 7.0, 20: 1.0, 200: 0.6}  # seconds, by filter
_LINE_CYCLE = 0.02
_DC_OVERHEAD = 0.02  # 10 and 100 cycles are reported to take 0.42 s and 4.02 s
_MOST_STORED = 512
_OVERLOADS = {"VOLT": 1, "RES": 512, "FRES": 512}  # bits of the questionable register
_AC_BANDWIDTH = 1e6  # Hz


class HP34401ATwin(Triggered, Panel):
    identity = "HEWLETT-PACKARD,34401A,0,11-5-2"
    scpi_version = "1991.0"
    error_bit = 0
    registers = range(0)
    self_test_time = 15.0
    memory_size = most_samples = 50_000  # READ? sends its readings on without storing them

    filter = Number("[SENSe:]DETector:BANDwidth", 20, 3, 3e5, "HZ")
    auto_zero = Boolean("[SENSe:]ZERO:AUTO", True)
    high_impedance = Boolean("INPut:IMPedance:AUTO", False)
    delay = Number("TRIGger:DELay", 0, 0, 3600, "S")
    auto_delay = Boolean("TRIGger:DELay:AUTO", True)
    calculates = Boolean("CALCulate:STATe", False)
    calculation = Choice("CALCulate:FUNCtion", "NULL", "NULL")
    null = Number("CALCulate:NULL:OFFSet", 0, -1200, 1200)

    def build(self) -> None:
        self.functions = {_short(header): Function(ranges) for header, ranges in RANGES.items()}

    def parts(self) -> dict[str, Part]:
        return {header: self.functions[_short(header)] for header in RANGES}

    def reset(self) -> None:
        super().reset()
        self.function = "VOLT"

    def impedance(self, input_: str) -> float:
        if self.function != "VOLT":
            return 1e6
        return 1e10 if self.high_impedance and self.functions["VOLT"].range <= 10 else 1e7

    def changed(self, name: str) -> None:
        if name == "filter":  # the fastest that passes this frequency
            self.filter = max(corner for corner in _AC_SETTLING if corner <= self.filter)
        if name == "delay":
            self.auto_delay = False

    def format(self, value: float) -> str:
        return f"{value:+.8E}"

    def set_remote(self, state: str) -> None:
        if self.bus != "serial":
            raise ScpiError(514, "Command allowed only with RS-232")
        super().set_remote(state)

    def initiate(self) -> None:
        if self.samples * self.triggers > _MOST_STORED:
            raise ScpiError(531, "Insufficient memory")
        super().initiate()

    def start(self) -> None:
        if self.bus == "serial" and self.remote == "LOC":
            raise ScpiError(550, "Command not allowed in local")
        super().start()

    def begin(self, readings: float) -> None:
        self.remaining, self._since = readings, self.now

    def next_reading(self) -> float:
        function, delay = self.functions[self.function], self.delay
        if self.function.endswith(":AC"):
            return self._since + (
                _AC_SETTLING[int(self.filter)] if self.auto_delay else delay + 0.02
            )
        if self.function in ("FREQ", "PER"):
            return self._since + (1.0 if self.auto_delay else delay) + function.aperture
        integration = function.cycles * _LINE_CYCLE * (2 if self.auto_zero else 1)
        usual = _DC_OVERHEAD if function.cycles >= 10 else 0.0015
        return self._since + (usual if self.auto_delay else delay) + integration

    def elapse(self, until: float) -> None:
        while self.remaining and (end := self.next_reading()) <= until + 1e-9:
            reading = self._reading(self._since, end)
            self.memory.append(reading - self.null * self.calculates)
            self.remaining, self._since = self.remaining - 1, end

    def _reading(self, start: float, end: float) -> float:
        wave, function = self.arriving("1"), self.functions[self.function]
        signal = wave.signal if wave else Signal("dc", amplitude=0.0)
        gain, frequency = 1 + self.truth.offset, signal.frequency or 0.0
        if self.function in ("FREQ", "PER"):
            if wave is None or not 3 <= frequency <= _AC_BANDWIDTH:
                return 0.0
            counted = wave.frequency(start, end) * gain * (1 + self.random.normal(0, 1e-6))
            return counted if self.function == "FREQ" else 1 / counted
        if self.function == "VOLT:AC":
            passed = 1 / math.hypot(1, (frequency / _AC_BANDWIDTH) ** 2)
            passed *= frequency / math.hypot(frequency, self.filter / 40) if frequency else 1
            true, noise = (signal.ac_rms or 0.0) * passed, 5e-6
        elif self.function == "VOLT":  # what is left of the wave after integrating
            turn = math.pi * frequency * function.cycles * _LINE_CYCLE
            ripple = (signal.amplitude or 0.0) / 2 * (math.sin(turn) / turn if turn else 0.0)
            true = signal.mean + ripple * math.sin(math.tau * self.random.random())
            noise = function.resolution / function.range / 3
        else:
            true, noise = (0.0 if self.function.startswith("CURR") else math.inf), 1e-6
        if not function.holds(true):
            self.status.questionable.events |= _OVERLOADS.get(self.function.split(":")[0], 0)
            self.status.events |= 8  # a device error, without an entry in the queue
            return math.copysign(math.inf, true)
        reading = true * gain + self.random.normal(0, noise * function.range)
        return abs(reading) if self.function.endswith(":AC") else reading

    def more_commands(self) -> dict[str, Callable[..., object]]:
        commands: dict[str, Callable[..., object]] = {}
        for header in RANGES:
            commands[f"CONFigure:{header}"] = partial(self._configure, _short(header))
            commands[f"MEASure:{header}?"] = partial(self._measure, _short(header))
        return commands

    def _configure(self, name: str, range_: str = "DEF", resolution: str = "DEF") -> None:
        self.functions[name].configure(range_, resolution)
        self.function, self.filter = name, 20
        self.auto_zero = self.functions[name].cycles >= 1
        self.auto_delay, self.high_impedance, self.calculates = True, False, False
        self.preset_triggers()

    def _measure(self, name: str, range_: str = "DEF", resolution: str = "DEF") -> Waiting[object]:
        self._configure(name, range_, resolution)
        return (yield from self.read())

    @command("CONFigure?")
    def _configured(self) -> str:
        function = self.functions[self.function]
        return quoted(f"{self.function} {function.range:+.6E},{function.resolution:+.6E}")

    @command("[SENSe:]FUNCtion")
    def _set_function(self, text: str) -> None:
        self.function = parse_keyword(parse_string(text), RANGES.keys())
        self.calculates = False

    @command("[SENSe:]FUNCtion?")
    def _function(self) -> str:
        return quoted(self.function)

    @command("[SENSe:]ZERO:AUTO")
    def _set_auto_zero(self, mode: str) -> None:
        self.auto_zero = bool(parse_number(mode, ON=1, OFF=0, ONCE=0))

    @command("ROUTe:TERMinals?")
    def _terminals(self) -> str:
        return "FRON"


def _short(header: str) -> str:
    return parse_keyword(header.replace("[:DC]", ""), [header])
