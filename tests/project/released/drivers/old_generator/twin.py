"""A simulated old_generator. Write it from the manual: a copy of the driver shares its mistakes."""

from guardband.api.twin import Boolean, Choice, GeneratorTwin, Number, Signal

_WAVEFORMS = {"SIN": "sine", "SQU": "square"}


class Twin(GeneratorTwin):
    identity = "Maker,old_generator,{serial},1.0"

    shape = Choice("[SOURce:]FUNCtion", "SIN", "SINusoid|SQUare")
    frequency = Number("[SOURce:]FREQuency", 1e3, 1, 10e6, "HZ")  # default, lowest, highest
    amplitude = Number("[SOURce:]VOLTage", 0.1, 0.01, 10, "V")
    offset = Number("[SOURce:]VOLTage:OFFSet", 0, -5, 5, "V")
    unit = Choice("[SOURce:]VOLTage:UNIT", "VPP", "VPP")
    on = Boolean("OUTPut[:STATe]", False)

    def signal(self) -> Signal | None:
        if not self.on:
            return None
        return Signal(_WAVEFORMS[self.shape], self.frequency, self.amplitude, self.offset, load=50)
