"""A simulated old_counter. Write it from the manual: a copy of the driver shares its mistakes."""

from guardband.api.twin import NO_DATA, Choice, CounterTwin, Number, Waiting, command


class Twin(CounterTwin):
    identity = "Maker,old_counter,{serial},1.0"

    function = Choice("[SENSe:]FUNCtion", "FREQ", "FREQuency")
    gate = Number("[SENSe:]GATE", 0.1, 0.01, 10, "S")  # default, lowest, highest
    reference = Choice("[SENSe:]ROSCillator:SOURce", "INT", "INTernal|EXTernal")
    reading = NO_DATA

    @command("INITiate[:IMMediate]")
    def start(self) -> Waiting[None]:
        counted = yield from self.count("1", self.gate)
        unlocked = self.reference == "EXT" and not self.external_reference
        self.reading = NO_DATA if unlocked else counted

    @command("ABORt")
    def abort(self) -> None:
        self.reading = NO_DATA

    @command("FETCh?")
    def fetch(self) -> float:
        return self.reading
