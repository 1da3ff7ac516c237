"""A simulated 53131A without channel 3, after its Programming Guide 53131-90044."""

import math
import re
import struct
from collections.abc import Callable
from functools import partial

from guardband.api.datasheet import Seconds
from guardband.api.twin import (
    NO_DATA,
    Boolean,
    Choice,
    CounterTruth,
    Part,
    ScpiError,
    String,
    Waiting,
    command,
    parse_keyword,
    parse_number,
    parse_string,
    quoted,
)

from .._twins.counter import EDGES, GATED, PEAKS, scientific, split_parameters
from .twin_calculate import Calculate
from .twin_sense import Sense

# Each quantity's header after MEASure and the like, and its name for FUNCtion.
_FUNCTIONS = {
    "frequency": ("FREQuency", "FREQuency"),
    "period": ("PERiod", "PERiod"),
    "duty_cycle": ("DCYCle", "DCYCle"),
    "width": ("PWIDth", "PWIDth"),
    "negative_width": ("NWIDth", "NWIDth"),
    "rise_time": ("RISE:TIME", "RISE:TIME"),
    "fall_time": ("FALL:TIME", "FALL:TIME"),
    "maximum": ("MAXimum", "VOLTage:MAXimum"),
    "minimum": ("MINimum", "VOLTage:MINimum"),
    "peak_to_peak": ("PTPeak", "VOLTage:PTPeak"),
}
_ALSO = {"rise_time": "RTIMe", "fall_time": "FTIMe", "duty_cycle": "PDUTycycle"}
_MEASURING, _INTERNAL_REFERENCE, _UNCALIBRATED, _OUT_OF_LIMIT = 16, 512, 4 + 32 + 64, 1024
_RESTARTING = ("input", "start_source", "stop_source", "gate", "digits", "reference")


class _Truth(CounterTruth):
    pre_measurement: Seconds = 0.0  # on top of two periods; the guide states no time


class Agilent53131ATwin(Sense):
    truth_model = _Truth
    truth: _Truth
    identity = "HEWLETT-PACKARD,53131A,0,4243"
    error_queue_depth = 30
    error_bit = 0
    registers = range(21)

    continuous = Boolean("INITiate:CONTinuous", False)
    stops_at_limit = Boolean("INITiate:AUTO", False)
    whole_blocks = Boolean("TRIGger:COUNt:AUTO", False)
    data_format = Choice("FORMat[:DATA]", "ASC", "ASCii|REAL")
    display = Boolean("DISPlay:ENABle", True)
    menu = Boolean("DISPlay:MENU[:STATe]", False)
    shown = String("DISPlay[:WINDow]:TEXT:FEED", "CALC2")
    recalculates = Boolean("CALCulate[1]:IMMediate:AUTO", False)
    printing = Boolean("HCOPy:CONTinuous", False)

    def build(self) -> None:
        super().build()
        self.calculate = Calculate()

    def parts(self) -> dict[str, Part]:
        return {**super().parts(), "": self.calculate}

    def power_on(self) -> None:
        super().power_on()
        self._last_named = "frequency"  # by CONFigure, MEASure, READ or FETCh; *RST keeps it
        self.set("continuous", "ON")

    def reset(self) -> None:
        super().reset()
        self._result: tuple[float, float] | None = None
        self._taken = 0
        self._trigger_action = "INIT"

    def changed(self, name: str) -> None:
        super().changed(name)
        if name in ("continuous", "*RCL"):
            self.remaining = min(self.remaining, 1)  # it finishes the reading that it has begun
            if self.continuous:
                self._start(math.inf)
        elif name in _RESTARTING:
            self._result = None
            self.begin(self.remaining)

    def lead_time(self, frequency: float) -> float:
        """It first estimates the frequency, unless it has been told what to expect."""
        estimates = self.quantity in (*GATED, "duty_cycle")
        if not estimates or self.expects_frequency:
            return 0.0
        return self.truth.pre_measurement + 2 / frequency

    def conditions(self) -> tuple[int, int]:
        operation = _MEASURING * (self.remaining > 0 and self.armed)
        operation += _INTERNAL_REFERENCE * (not self.uses_external)
        return operation, _UNCALIBRATED * (self.interpolator == "OFF")

    def busy_until(self) -> float | None:
        return None if self.continuous else super().busy_until()

    @property
    def history(self) -> float:
        return 2 * self.calculate.count if self.calculate.averaging else 1

    def record(self, value: float, resolution: float) -> None:
        self._result = value, resolution
        self._taken += 1
        if self.quantity not in PEAKS and self.calculate.add(value):
            self.status.questionable.events |= _OUT_OF_LIMIT
            if self.stops_at_limit:
                self.continuous, self.remaining = False, 0

    def format(self, value: float) -> str:
        return scientific(value, max(6, len(f"{value:.14e}".split("e")[0].strip("-0")) - 1))

    def more_commands(self) -> dict[str, Callable[..., object]]:
        commands: dict[str, Callable[..., object]] = {}
        headers = [(quantity, names[0]) for quantity, names in _FUNCTIONS.items()]
        for quantity, name in (*headers, *_ALSO.items()):
            function = f"[:SCALar][:VOLTage]:{name}"
            commands[f"CONFigure{function}"] = partial(self._configure, quantity)
            commands[f"MEASure{function}?"] = partial(self._measure, quantity)
            commands[f"READ{function}?"] = partial(self._read, quantity=quantity)
            commands[f"FETCh{function}?"] = partial(self._fetch, quantity=quantity)
        return commands

    def _select(self, quantity: str, channel: int) -> None:
        if channel == 3 and quantity in GATED:
            raise ScpiError(-241)
        if channel not in ((1, 2) if quantity in (*GATED, *PEAKS) else (1,)):
            raise ScpiError(-224)
        self.quantity, self.channel = quantity, str(channel)
        if quantity in EDGES:
            self.inputs["1"].auto_level, self.references = True, (10.0, 90.0)
        self._result = None
        self.begin(math.inf if self.continuous else 0)

    @command("[SENSe:]FUNCtion[:ON]")
    def _set_function(self, text: str) -> None:
        name, _, channel = parse_string(text).strip().partition(" ")
        names = {f"[:][XNONe:]{n[1]}": quantity for quantity, n in _FUNCTIONS.items()}
        names |= {f"[:][XNONe:]{name}": quantity for quantity, name in _ALSO.items()}
        self._select(parse_keyword(name, names), round(parse_number(channel.strip() or "1")))

    @command("[SENSe:]FUNCtion[:ON]?")
    def _function(self) -> str:
        name = re.sub("[a-z]", "", _FUNCTIONS[self.quantity][1])
        return quoted(name if self.channel == "1" else f"{name} {self.channel}")

    def _configure(self, quantity: str, *parameters: str) -> None:
        first, second, channel = split_parameters(quantity, parameters)
        self.continuous = False
        self._select(quantity, channel)
        self._last_named = quantity
        self.calculate.switch_off()
        self.start_source, self.stop_source = "IMM", "DIG"
        input_ = self.inputs[self.channel]
        input_.auto_level, input_.percent = True, 50
        if quantity in GATED:
            decades = math.log10(first) - math.log10(second) if min(first, second) > 0 else 3
            self.digits = min(max(math.floor(decades + 1e-9) + 1, 3), 15)
        elif quantity in EDGES:
            self.references = (first or 10.0, second or 90.0)
        else:
            input_.percent = first or 50

    @command("CONFigure?")
    def _configured(self) -> str:
        name = re.sub("[a-z]", "", _FUNCTIONS[self.quantity][0])
        return quoted(f"{name} (@{self.channel})")

    def _measure(self, quantity: str, *parameters: str) -> Waiting[str]:
        self._configure(quantity, *parameters)
        return (yield from self._read())

    @command("INITiate[:IMMediate]")
    def _initiate(self) -> None:
        if self.remaining:
            raise ScpiError(-213)
        block = self.whole_blocks and self.calculate.averaging
        if block:
            self.calculate.start_block()
        self._start(self.calculate.count if block else 1)

    def _start(self, readings: float) -> None:
        self._result = None
        if self.reference_check == "ON":
            self.check_reference()
        self.begin(readings)

    @command("ABORt")
    def _abort(self) -> None:
        self.begin(math.inf if self.continuous else 0)

    @command("READ?")
    def _read(self, *, quantity: str = "") -> Waiting[str]:
        self._abort()
        if not self.continuous:
            self._initiate()
        return (yield from self._fetch(quantity=quantity))

    @command("FETCh?")
    def _fetch(self, *, quantity: str = "") -> Waiting[str]:
        if quantity:
            self._last_named = quantity
        elif {self._last_named, self.quantity} == set(GATED):
            quantity = self._last_named  # and not what :FUNCtion has chosen since
        taken = self._taken
        while self.remaining and not (self.continuous and self._taken > taken):
            yield self.next_reading()
        if self._result is None or quantity in ("", self.quantity):
            return self._reply_with(self._result)
        if {quantity, self.quantity} != set(GATED):
            return self._reply_with(None)
        value, resolution = self._result
        return self._reply_with((1 / value, resolution / value**2))

    @command("[SENSe:]DATA?")
    def _latest(self, feed: str = "") -> str:
        return self._reply_with(self._result)

    @command("CALCulate[1]:DATA?")
    def _calculated(self) -> Waiting[str]:
        yield from self.finished()
        value, resolution = self._result or (0.0, 0.0)
        scale = abs(self.calculate.scale) if self.calculate.math else 1.0
        return self._reply_with(self._result and (self.calculate.scaled(value), resolution * scale))

    def _reply_with(self, result: tuple[float, float] | None) -> str:
        if result is None:
            self.report(-230)
        value, resolution = result or (NO_DATA, 1e35)
        if self.data_format == "REAL":
            return "#18" + struct.pack(">d", value).decode("utf-8", "surrogateescape")
        if not value or not resolution:
            return scientific(value, 2)
        digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(resolution)) + 1
        return scientific(value, min(max(digits, 1), 15))

    @command("*DDT")
    def _define_trigger(self, block: str) -> None:
        if not re.match(r"#[0-9]", block):
            raise ScpiError(-104)
        action = block[2 + int(block[1]) :].upper().lstrip(":")
        if action not in ("", "INIT", "FETC?", "READ?"):
            raise ScpiError(-224)
        self._trigger_action = action

    @command("*TRG")
    def _trigger(self) -> Waiting[str | None]:
        return (yield from self.execute(self._trigger_action))

    @command("*CAL?", "CALibration[:ALL]?")
    def _calibrate_interpolators(self) -> int:
        return 0

    @command("CALibration:COUNt?")
    def _calibrations(self) -> int:
        return 1

    @command("SYSTem:VERSion?")
    def _version(self) -> str:
        return "1992.0"
