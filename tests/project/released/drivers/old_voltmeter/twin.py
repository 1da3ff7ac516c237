"""A simulated old_voltmeter. Write it from the manual: a copy of the driver shares its mistakes."""

import math

from guardband.api.twin import NO_DATA, Choice, MeterTwin, Number, Waiting, command

_READING_TIME = 0.5
_NOISE = 1e-5  # rms, as a share of the range
_OVERRANGE = 1.2


class Twin(MeterTwin):
    identity = "Maker,old_voltmeter,{serial},1.0"

    function = Choice("[SENSe:]FUNCtion", "ACV", "ACV")
    range = Number("[SENSe:]RANGe", 10, 0.1, 10, "V", only=(0.1, 1, 10))  # default, lowest, highest
    reading = NO_DATA

    @command("INITiate[:IMMediate]")
    def start(self) -> Waiting[None]:
        yield from self.wait(_READING_TIME)
        wave = self.arriving("1")
        volts = (wave.signal.ac_rms or 0.0) if wave else 0.0
        volts = abs(volts * (1 + self.truth.offset) + self.random.normal(0, _NOISE * self.range))
        self.reading = volts if volts <= _OVERRANGE * self.range else math.inf

    @command("ABORt")
    def abort(self) -> None:
        self.reading = NO_DATA

    @command("FETCh?")
    def fetch(self) -> float:
        return self.reading
