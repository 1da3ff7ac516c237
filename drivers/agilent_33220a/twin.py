"""A simulated 33220A, after its User's Guide 33220-90002."""

from typing import ClassVar

from guardband.api.twin import Choice, Number

from .._twins.generator import FunctionGenerator

_CONFIGURATION_TIMES = {"function": 0.111, "amplitude": 0.030, "frequency": 0.0027}  # typical
_EXTERNAL_REFERENCE = 512


class Agilent33220ATwin(FunctionGenerator):
    identity = "Agilent Technologies,33220A,{serial},2.07-2.06-22-2"
    scpi_version = "1993.0"
    self_test_time = 15.0
    self_test_error = (601, "Self-test failed; system logic")
    least_amplitude = 0.01
    shortest_pulse = 20e-9
    functions: ClassVar = {
        "SINusoid": (1e-6, 20e6),
        "SQUare": (1e-6, 20e6),
        "RAMP": (1e-6, 200e3),
        "PULSe": (500e-6, 5e6),
        "NOISe": (1e-6, 20e6),
        "DC": (1e-6, 20e6),
        "USER": (1e-6, 6e6),
    }

    edge = Number("[SOURce:][FUNCtion:]PULSe:TRANsition", 5e-9, 5e-9, 100e-9, "S")
    built_in = Choice(
        "[SOURce:]FUNCtion:USER", "EXP_RISE", "EXP_RISE|EXP_FALL|NEG_RAMP|SINC|CARDIAC"
    )

    def changed(self, name: str) -> None:
        super().changed(name)
        self.take_time(_CONFIGURATION_TIMES.get(name, 0.0))

    def conditions(self) -> tuple[int, int]:
        return 0, _EXTERNAL_REFERENCE * self.truth.external_reference

    def least_duty_cycle(self) -> float:
        return 40 if self.function == "SQU" and self.frequency > 10e6 else 20

    def format(self, value: float) -> str:
        return f"{value:+.13E}"
