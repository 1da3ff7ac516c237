"""The room's temperature: logged through the run by the station's sensors, or else as typed."""

import math
from collections.abc import Iterable

from guardband.errors import InstrumentError, Notice, departure
from guardband.instruments.ambient import Sensor
from guardband.journal import events
from guardband.journal.ambient import AmbientReading, AmbientSeries
from guardband.journal.events import Listener
from guardband.journal.writer import RunWriter
from guardband.plan.conditions import ambient
from guardband.plan.point import Point
from guardband.sequencer.driver_pool import DriverPool
from guardband.sequencer.readings import sound
from guardband.trace import number_of

_RECENT = 300.0  # seconds for which a reading may be overdue and still speak for the room

_UNKNOWN = departure(
    "ambient",
    "The room's sensor gave no reading, so the temperature is not known.",
    "Check the sensor and measure again, or state --temperature for such a case.",
)


class Room:
    def __init__(
        self, pool: DriverPool, writer: RunWriter, tell: Listener, typed: float | None
    ) -> None:
        self._pool, self._writer, self._tell, self._typed = pool, writer, tell, typed
        self._clock = pool.environment.clock
        self._sensors = pool.environment.station.ambient
        self._due = [-math.inf] * len(self._sensors)
        self._failing: set[str] = set()
        self._last: dict[str, tuple[float, float]] = {}  # each thermometer's °C, and when

    def recall(self, logs: Iterable[AmbientSeries]) -> None:
        """What was logged before the run was resumed."""
        for log in logs:
            if log.unit == "°C":
                self._last[log.sensor] = log.values[-1], -math.inf

    def look(self) -> None:
        """Read the sensors that are due. One that fails stops nothing."""
        for n, sensor in enumerate(self._sensors):
            if self._clock.monotonic() + 1e-6 >= self._due[n]:
                self._due[n] = self._clock.monotonic() + sensor.every
                self._read(sensor)

    def departures(self, point: Point) -> list[Notice]:
        """For a point that is being measured now. A typed value overrules no sensor's last word."""
        self.look()
        now, last = self._clock.monotonic(), self._last
        thermometers = [each for each in self._sensors if each.is_temperature]
        counted = [celsius for celsius, _ in last.values()]
        unknown = []
        if not any(
            each.name in last and now - last[each.name][1] <= each.every + _RECENT
            for each in thermometers
        ):
            if self._typed is not None:
                counted.append(self._typed)
            elif thermometers:
                unknown = [_UNKNOWN]
        return [*unknown, *(notice for celsius in counted for notice in ambient(point, celsius))]

    def _read(self, sensor: Sensor) -> None:
        how, name = sensor.measurement, sensor.name
        try:
            try:
                value = self._ask(sensor)
            except InstrumentError as fault:
                if name in self._failing or not fault.passing:
                    raise
                value = self._ask(sensor)
        except InstrumentError as fault:
            if name not in self._failing:
                self._tell(events.Fault(f"The sensor {name} gives no reading. {fault}"))
            self._failing.add(name)
            return
        if name in self._failing:
            self._failing.remove(name)
            self._tell(events.Recovered(f"The sensor {name} reads again."))
        if sensor.is_temperature:
            self._last[name] = round(value, 1), self._clock.monotonic()
        self._writer.ambient(AmbientReading(self._clock.now(), name, how.quantity, how.unit, value))

    def _ask(self, sensor: Sensor) -> float:
        with self._pool.talking(sensor.instrument) as meter:
            meter.configure(sensor.measurement)
            return number_of(sound(meter.take_reading(), sensor.measurement.quantity))
