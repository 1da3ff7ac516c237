"""The 53131A's inputs, arming and reference, and the resolution that follows from them."""

import math

from guardband.api.twin import (
    NO_DATA,
    Boolean,
    Choice,
    Integer,
    Number,
    ScpiError,
    command,
)

from .._twins.counter import UniversalCounter
from .._twins.trigger import Input

_ARM = "[SENSe:]FREQuency:ARM"
_SLOPES = "POSitive|NEGative"
_AVERAGES_FROM, _MOST_SAMPLES = 100.0, 200e3  # Hz


class _Input(Input):
    bandwidth = 225e6

    attenuator = Integer("INPut#:ATTenuation", 1, 1, 10, only=(1, 10))
    level = Number(
        "[SENSe:]EVENt#:LEVel[:ABSolute]",
        0,
        lambda input_: -5.125 * input_.attenuator,
        lambda input_: 5.125 * input_.attenuator,
        "V",
        step=0.005,
    )
    auto_level = Boolean("[SENSe:]EVENt#:LEVel[:ABSolute]:AUTO", True)
    percent = Integer("[SENSe:]EVENt#:LEVel:RELative", 50, 0, 100, "PCT", step=10)
    slope = Choice("[SENSe:]EVENt#:SLOPe", "POS", _SLOPES)
    band = Integer("[SENSe:]EVENt#:HYSTeresis:RELative", 0, 0, 100, "PCT", step=50)
    expected = Number("[SENSe:]FREQuency:EXPected#", 10e6, 0.1, 225e6, "HZ")
    finds_frequency = Boolean("[SENSe:]FREQuency:EXPected#:AUTO", True)

    @property
    def attenuation(self) -> float:
        return self.attenuator

    @property
    def hysteresis(self) -> float:
        return 0.03 * (1 + self.band / 100)

    def changed(self, name: str) -> None:
        super().changed(name)
        if name == "expected":
            self.finds_frequency = False
        if name in ("level", "attenuator"):
            step = 0.005 * self.attenuator
            self.level = min(max(round(self.level / step), -1025), 1025) * step
        self.twin.changed("input")


class Sense(UniversalCounter):
    input_model = _Input
    single_shot = 750e-12
    _was_external = False

    start_source = Choice(f"{_ARM}[:STARt]:SOURce", "IMM", "IMMediate|EXTernal")
    start_slope = Choice(f"{_ARM}[:STARt]:SLOPe", "POS", _SLOPES)
    stop_source = Choice(f"{_ARM}:STOP:SOURce", "TIM", "IMMediate|EXTernal|TIMer|DIGits")
    stop_slope = Choice(f"{_ARM}:STOP:SLOPe", "NEG", _SLOPES)
    gate = Number(f"{_ARM}:STOP:TIMer", 0.1, 1e-3, 1000, "S", step=1e-5)
    digits = Integer(f"{_ARM}:STOP:DIGits", 4, 3, 15)
    reference_check = Choice("[SENSe:]ROSCillator:EXTernal:CHECk", "ON", "ON|OFF|ONCE")
    interpolator = Choice("DIAGnostic:CALibration:INTerpolator:AUTO", "ON", "ON|OFF|ONCE")

    def changed(self, name: str) -> None:
        super().changed(name)
        if name == "gate" and self.gate >= 0.1:
            self.gate = round(self.gate, 3)
        if name == "interpolator" and self.interpolator == "ONCE":
            self.interpolator = "OFF"
        if name == "reference_check" and self.reference_check == "ONCE":
            self.reference_check = "OFF"
            if self.finds_reference or self.reference != "EXT":
                raise ScpiError(-221)
            self.check_reference()

    def refresh(self) -> None:
        if (
            self._was_external
            and self.finds_reference
            and self.remaining
            and not self.uses_external
        ):
            self.report(2010, "External timebase failed during measurement")
            self.begin(self.remaining)
        self._was_external = self.uses_external
        super().refresh()

    def check_reference(self) -> None:
        if self.uses_external and not self.external_reference:
            self.report(2009, "No valid external timebase")

    @property
    def armed(self) -> bool:
        """Nothing is wired to the arming input."""
        return super().armed and "EXT" not in (self.start_source, self.stop_source)

    @property
    def expects_frequency(self) -> bool:
        input_ = self.inputs[self.channel]
        return isinstance(input_, _Input) and not input_.finds_frequency

    def gate_time(self, frequency: float) -> float:
        if self.stop_source == "DIG":  # ten digits a second, and never so short that noise rules
            return min(max(10.0 ** (self.digits - 10), 0.1), 1000.0)
        return self.gate if self.stop_source == "TIM" else 0.0

    def gate_noise(self, gate: float, frequency: float, jitter: float) -> float:
        """The Operating Guide's rms resolution, with its typical figures."""
        if self.stop_source == "IMM":
            gate = (1 if frequency < 1e6 else 4) / frequency
        if self.stop_source == "IMM" or frequency < _AVERAGES_FROM:
            return math.sqrt(650e-12**2 + 2 * jitter**2) / gate
        samples = gate * min(frequency, _MOST_SAMPLES)
        return (4 * math.sqrt((500e-12**2 + 2 * jitter**2) / samples) + 50e-12) / gate

    @command("[SENSe:]ROSCillator:EXTernal:FREQuency?")
    def _reference_frequency(self) -> float:
        return 10e6 if self.uses_external and self.external_reference else NO_DATA

    @command("*OPT?")
    def _options(self) -> str:
        fitted = getattr(self.specimen.setup, "timebase", None)
        return {"001": "001,0", "010": "010,0", "012": "010,0"}.get(fitted or "", "0,0")
