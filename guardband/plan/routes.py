"""The way from a generator to a meter."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

from guardband.errors import InputError, suggest
from guardband.instruments.datasheet import GeneratorDatasheet, MeterDatasheet, SwitchDatasheet
from guardband.instruments.measurement import Terminator
from guardband.instruments.station import Station, StationInstrument
from guardband.instruments.wiring import Port, bank_of


@dataclass(frozen=True)
class Route:
    generator: StationInstrument | None  # None on a station that only has meters
    plug: Port  # where the generator's cable goes: the meter's input or a switch's channel
    meter: StationInstrument
    input: str
    switch: StationInstrument | None = None
    output: str = ""  # of the generator
    terminator: Terminator | None = None

    @cached_property
    def source(self) -> str:
        return self.generator.name if self.generator else ""

    @cached_property
    def instruments(self) -> list[StationInstrument]:
        return [i for i in (self.generator, self.switch, self.meter) if i is not None]

    @cached_property
    def generator_sheet(self) -> GeneratorDatasheet | None:
        return cast(GeneratorDatasheet, self.generator.datasheet) if self.generator else None

    @cached_property
    def meter_sheet(self) -> MeterDatasheet:
        return cast(MeterDatasheet, self.meter.datasheet)

    @property
    def outlet(self) -> str:
        """The generator, with its output where more than the first is wired."""
        named = self.generator is not None and self.generator.names_outputs
        return f"output {self.output} of {self.source}" if named else self.source

    def output_of(self, generator: StationInstrument) -> str:
        """A generator that a step only sets uses its first wired output."""
        return self.output if generator is self.generator else next(iter(generator.outputs), "")

    def __str__(self) -> str:
        return f"{self.outlet} at {self.plug}" if self.generator else str(self.plug)


def routes(station: Station, generator: StationInstrument | None, output: str) -> list[Route]:
    """All that hangs on this output of the generator."""
    if generator is None:
        return [
            Route(None, Port(meter.name, input_), meter, input_)
            for meter in station.instruments.values()
            if isinstance(meter.datasheet, MeterDatasheet)
            for input_ in meter.datasheet.inputs
        ]
    found, terminator = [], station.terminator(generator, output)
    for plug in generator.outputs.get(output, ()):
        target = station.instruments[plug.instrument]
        if isinstance(target.datasheet, SwitchDatasheet):
            end = target.banks[bank_of(target.datasheet, plug.input)]
            meter = station.instruments[end.instrument]
            found.append(Route(generator, plug, meter, end.input, target, output, terminator))
        else:
            found.append(Route(generator, plug, target, plug.input, None, output, terminator))
    return found


def choose(wired: list[Route], quantity: str, through: set[str]) -> Route:
    """The first route that offers the quantity and takes in the instruments a sweep picked."""
    allowed = [route for route in wired if through <= {i.name for i in route.instruments}]
    for route in allowed:
        if route.meter_sheet.offers(quantity, route.input, route.meter.setup):
            return route
    if not wired:
        raise InputError("the station has no meter")
    source = wired[0].outlet or "the station"
    if not allowed:
        raise InputError(f"{source} is not wired to {' and '.join(sorted(through))}")
    offered = {
        name
        for route in allowed
        for name in route.meter_sheet.quantities
        if route.meter_sheet.offers(name, route.input, route.meter.setup)
    }
    inputs = ", ".join(f"{route.meter.name}.{route.input}" for route in allowed)
    others = ", or pick outputs under 'sweep'" if source != (wired[0].source or source) else ""
    raise InputError(
        f"nothing that {source} is wired to ({inputs}) measures '{quantity}'",
        f"{suggest(quantity, offered)} Or wire it to an input that does{others}.",
    )
