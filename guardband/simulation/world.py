"""All twins of a station, the cables between them, and their common time."""

import math

from guardband.instruments.datasheet import SwitchDatasheet
from guardband.instruments.station import Port, Station
from guardband.instruments.wiring import bank_of
from guardband.simulation.description import describe_twin
from guardband.simulation.position import Position
from guardband.simulation.roles import GeneratorTwin, MeterTwin, SwitchTwin, Wave


class World:
    """Twins are brought up to date only when somebody looks, so idle time costs nothing."""

    def __init__(self, station: Station, attempt: int = 0) -> None:
        self.now = 0.0
        self.next_event = math.inf
        seed = f"{station.seed}/{attempt}"
        self.positions = {
            name: Position(
                instrument, describe_twin(instrument, instrument.simulate), seed, self._at
            )
            for name, instrument in station.instruments.items()
            if instrument.simulate is not None
        }
        # Where generators share an input, the first of them has the cable to begin with.
        self.plugged = {
            port: (generator.name, output)
            for generator in reversed(station.generators)
            for output, ports in reversed(generator.outputs.items())
            for port in ports
        }
        self._instruments = station.instruments
        self._commons = {
            port: instrument.banks[bank_of(instrument.datasheet, port.input)]
            for port in self.plugged
            for instrument in [station.instruments[port.instrument]]
            if isinstance(instrument.datasheet, SwitchDatasheet)
        }
        self._feeds: dict[Port, list[Port]] = {}
        for port in self.plugged:
            self._feeds.setdefault(self._commons.get(port, port), []).append(port)

    def plug(self, port: Port, generator: str, output: str) -> None:
        outputs = self._instruments[generator].outputs
        self.plugged[port] = generator, output or next(o for o in outputs if port in outputs[o])

    def start(self, now: float, warm_for: float, run_time: float) -> None:
        self.now = now
        for position in self.positions.values():
            position.start(now, warm_for, run_time)
        self._apply_events()

    def run_until(self, time: float) -> None:
        while self.now < time:
            self.now = min(time, self.next_event)
            for position in self.positions.values():
                position.run_until(self.now)
            if self.next_event <= self.now:
                self._apply_events()

    def _apply_events(self) -> None:
        for position in self.positions.values():
            position.apply_events(self.now)
        self.next_event = min(
            [math.inf, *(position.next_event for position in self.positions.values())]
        )

    def _at(self, meter: Port) -> Wave | None:
        """The wave at a meter's input, loaded by every input that its generator feeds."""
        for port in self._feeds.get(meter, ()):
            name, output = self.plugged[port]
            position = self.positions.get(name)
            if position and isinstance(position.twin, GeneratorTwin) and self._end_of(port):
                ends = (
                    self._end_of(each)
                    for each in position.instrument.outputs[output]
                    if self.plugged[each] == (name, output)
                )
                conductance = sum(map(self._conductance, filter(None, ends)))
                return position.twin.wave_at(output, 1 / conductance if conductance else math.inf)
        return None

    def _end_of(self, port: Port) -> Port | None:
        """The meter's input that a cable to this port reaches."""
        position = self.positions.get(port.instrument)
        if position is None or not isinstance(position.twin, SwitchTwin):
            return port
        return self._commons[port] if position.twin.passes(port.input) else None

    def _conductance(self, port: Port) -> float:
        position = self.positions.get(port.instrument)
        terminator = self._instruments[port.instrument].terminators.get(port.input)
        shunt = 1 / terminator.resistance if terminator else 0.0
        if position is None or not isinstance(position.twin, MeterTwin):
            return shunt
        return shunt + 1 / position.twin.impedance(port.input)
