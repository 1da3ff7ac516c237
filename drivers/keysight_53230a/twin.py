"""A simulated 53230A without channel 3, after its User's Guide."""

import math
from collections.abc import Callable
from functools import partial

from guardband.api.twin import (
    NO_DATA,
    Boolean,
    Choice,
    Integer,
    Number,
    ScpiError,
    Waiting,
    command,
    parse_keyword,
    parse_number,
    parse_string,
    quoted,
)

from .._twins.counter import EDGES, GATED, UniversalCounter, scientific, split_parameters
from .._twins.panel import InterfaceLock, Panel
from .._twins.trigger import Input
from .._twins.triggered import Triggered

_FUNCTIONS = {
    "FREQuency": "frequency",
    "PERiod": "period",
    "PDUTycycle": "duty_cycle",
    "NDUTycycle": "negative_duty_cycle",
    "PWIDth": "width",
    "NWIDth": "negative_width",
    "RTIMe": "rise_time",
    "FTIMe": "fall_time",
}
_MEASURING, _AWAITING_TRIGGER, _INTERNAL_REFERENCE = 16, 32, 512
_NO_REFERENCE = 1024


class _Input(Input):
    bandwidth = 350e6
    slowest_peak_search = 50.0

    range = Number("INPut#:RANGe", 5, 5, 50, "V", only=(5, 50))
    level = Number(
        "INPut#:LEVel[1][:ABSolute]",
        0,
        lambda input_: -1.025 * input_.range,
        lambda input_: 1.025 * input_.range,
        "V",
        step=0.0025,
    )
    second_level = Number("INPut#:LEVel2[:ABSolute]", 0, -51.25, 51.25, "V", step=0.0025)
    auto_level = Boolean("INPut#:LEVel[1]:AUTO", True)
    percent = Integer("INPut#:LEVel[1]:RELative", 50, 10, 90, "PCT", step=5)
    slope = Choice("INPut#:SLOPe[1]", "POS", "POSitive|NEGative")
    rejects_noise = Boolean("INPut#:NREJect", False)
    probe = Integer("INPut#:PROBe", 1, 1, 10, only=(1, 10))

    @property
    def attenuation(self) -> float:
        return self.range / 5

    @property
    def hysteresis(self) -> float:
        return 0.05 if self.rejects_noise else 0.025

    @property
    def coupling_corner(self) -> float:
        return 5.0

    @command("INPut#:PROTection?")
    def _tripped(self) -> bool:
        return False  # no simulated generator puts more than 5 V across 50 Ω


class Keysight53230ATwin(Triggered, UniversalCounter, Panel, InterfaceLock):
    identity = "Agilent Technologies,53230A,{serial},02.05-1519.666-1.19-4.15-127-155-35"
    input_model = _Input
    single_shot = 20e-12
    memory_size = most_samples = 1_000_000

    gate = Number("[SENSe:]FREQuency:GATE:TIME", 0.1, 1e-6, 1000, "S", step=1e-6)
    gate_source = Choice("[SENSe:]FREQuency:GATE:SOURce", "TIME", "TIME|EXTernal|INPut|ADVanced")
    mode = Choice("[SENSe:]FREQuency:MODE", "AUTO", "AUTO|RECiprocal|CONTinuous")
    reference_frequency = Number(
        "[SENSe:]ROSCillator:EXTernal:FREQuency", 10e6, 1e6, 10e6, "HZ", only=(1e6, 5e6, 10e6)
    )
    timeout = Number("SYSTem:TIMeout", 1, 0.01, 2000, "S", step=1e-3, survives_reset=True)
    data_format = Choice("FORMat[:DATA]", "ASC", "ASCii")

    begin = UniversalCounter.begin
    next_reading = UniversalCounter.next_reading

    def reset(self) -> None:
        # No source says whether *RST keeps these, so this is the less convenient answer.
        kept = self.reference, self.finds_reference, self.reference_frequency
        super().reset()
        self.reference, self.finds_reference, self.reference_frequency = kept
        self._asked = (10e6, 1e-3)  # the expected value and the resolution

    @property
    def armed(self) -> bool:
        return super().armed and self.gate_source == "TIME"

    @property
    def time_limit(self) -> float:
        return self.timeout

    def stop_level(self) -> float:
        input_ = self.inputs[self.channel]
        return input_.second_level if isinstance(input_, _Input) else 0.0

    def gate_time(self, frequency: float) -> float:
        return self.gate

    def gate_noise(self, gate: float, frequency: float, jitter: float) -> float:
        """The data sheet's random uncertainty, with its resolution enhancement."""
        enhancement = min(
            max(math.sqrt(frequency * gate / 16), 1), max(1, 6 + 2 * math.log10(gate))
        )
        if self.mode == "REC":
            enhancement = 1
        return 1.4 * math.hypot(self.single_shot, jitter) / (min(enhancement, 6) * gate)

    def record(self, value: float, resolution: float) -> None:
        self.memory.append(value)

    def timed_out(self) -> None:
        self.memory.append(NO_DATA)
        self.report(321, "Measurement timeout occurred")

    def conditions(self) -> tuple[int, int]:
        operation = _MEASURING if self.remaining else _AWAITING_TRIGGER * (self.awaited > 0)
        lost = self.uses_external and not self.external_reference
        return operation + _INTERNAL_REFERENCE * (not self.uses_external), _NO_REFERENCE * lost

    def format(self, value: float) -> str:
        return scientific(value, 15)

    def more_commands(self) -> dict[str, Callable[..., object]]:
        commands: dict[str, Callable[..., object]] = {"ABORt": self.abort}
        for name, quantity in _FUNCTIONS.items():
            commands[f"CONFigure:{name}"] = partial(self._configure, quantity)
            commands[f"MEASure:{name}?"] = partial(self._measure, quantity)
        return commands

    def _configure(self, quantity: str, *parameters: str) -> None:
        first, second, channel = split_parameters(quantity, parameters)
        self._select(quantity, channel)
        self.preset_triggers()
        input_ = self.inputs[self.channel]
        input_.auto_level, input_.percent = True, 50
        self.gate_source = "TIME"
        if quantity in GATED:
            expected = first or (10e6 if quantity == "frequency" else 1e-7)
            self._asked = (expected, second or expected * 1e-10)
            self.gate = min(max(abs(expected / second) * 1e-11, 1e-6), 1000) if second else 0.1
        elif quantity in EDGES:
            self.references = (first or 10.0, second or 90.0)

    def _measure(self, quantity: str, *parameters: str) -> Waiting[object]:
        self._configure(quantity, *parameters)
        return (yield from self.read())

    def _select(self, quantity: str, channel: int) -> None:
        if channel not in (1, 2):
            raise ScpiError(-241 if channel == 3 else -224)
        self.quantity, self.channel = quantity, str(channel)
        self.abort()

    @property
    def _name(self) -> str:
        name = next(name for name, quantity in _FUNCTIONS.items() if quantity == self.quantity)
        return parse_keyword(name, [name])

    @command("CONFigure?")
    def _configured(self) -> str:
        asked = "".join(f"{self.format(value)}," for value in self._asked if self.quantity in GATED)
        return quoted(f"{self._name} {asked}(@{self.channel})")

    @command("[SENSe:]FUNCtion[:ON]")
    def _set_function(self, text: str) -> None:
        name, _, channel = parse_string(text).strip().partition(" ")
        self._select(parse_keyword(name, _FUNCTIONS), round(parse_number(channel.strip() or "1")))

    @command("[SENSe:]FUNCtion[:ON]?")
    def _function(self) -> str:
        return quoted(f"{self._name} {self.channel}")

    @command("SYSTem:TIMeout")
    def _set_timeout(self, time: str) -> None:
        if time.upper().startswith("INF") or time.upper() == "9.9E37":
            self.timeout = math.inf
        else:
            self.set("timeout", time)

    @command("DATA:LAST?")
    def _last(self) -> str:
        unit = "HZ" if self.quantity == "frequency" else "" if "duty" in self.quantity else "S"
        return f"{self.format(self.memory[-1] if self.memory else NO_DATA)} {unit}".rstrip()

    @command("DATA:REMove?")
    def _remove(self, count: str, wait: str = "") -> Waiting[list[float]]:
        wanted = round(parse_number(count))
        while wait and len(self.memory) < wanted and (until := self.busy_until()) is not None:
            yield until
        if not 1 <= wanted <= len(self.memory):
            raise ScpiError(-222)
        return [self.memory.popleft() for _ in range(wanted)]

    @command("R?")
    def _drain(self, most: str = "1E6") -> str:
        count = min(round(parse_number(most)), len(self.memory))
        text = ",".join(self.format(self.memory.popleft()) for _ in range(count))
        return f"#{len(str(len(text)))}{len(text)}{text}"

    @command("*OPT?")
    def _options(self) -> str:
        return "010" if getattr(self.specimen.setup, "timebase", None) == "010" else "0"
