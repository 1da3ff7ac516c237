"""The room's temperature: logged through the run by the station's sensors, or else as typed."""

import math

from guardband.errors import InstrumentError, Notice, departure
from guardband.instruments.ambient import Sensor
from guardband.journal import events
from guardband.journal.ambient import AmbientReading
from guardband.journal.events import Listener
from guardband.journal.writer import RunWriter
from guardband.plan.conditions import ambient
from guardband.plan.point import Point
from guardband.sequencer.driver_pool import DriverPool
from guardband.sequencer.readings import sound
from guardband.trace import number_of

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
        self._latest: dict[int, float | None] = {}  # None: it failed

    def look(self) -> None:
        """Read the sensors that are due. One that fails stops nothing."""
        for n, sensor in enumerate(self._sensors):
            if self._clock.monotonic() + 1e-6 >= self._due[n]:
                self._due[n] = self._clock.monotonic() + sensor.every
                self._latest[n] = self._read(sensor, failing=self._latest.get(n, 0.0) is None)

    def departures(self, point: Point) -> list[Notice]:
        """For a point that is being measured now."""
        if not self._sensors:
            return list(ambient(point, self._typed))
        self.look()
        read = [self._latest[n] for n, each in enumerate(self._sensors) if each.is_temperature]
        known = [round(celsius, 1) for celsius in read if celsius is not None]
        if read and not known and self._typed is None:
            return [_UNKNOWN]
        counted: list[float | None] = [*known] or [self._typed]
        return [notice for celsius in counted for notice in ambient(point, celsius)]

    def _read(self, sensor: Sensor, failing: bool) -> float | None:
        how, name = sensor.measurement, f"{sensor.instrument}.{sensor.measurement.input}"
        try:
            with self._pool.talking(sensor.instrument) as meter:
                meter.configure(how)
                value = number_of(sound(meter.take_reading(), how.quantity))
        except InstrumentError as fault:
            if not failing:
                self._tell(events.Fault(f"The sensor {name} gives no reading. {fault}"))
            return None
        if failing:
            self._tell(events.Recovered(f"The sensor {name} reads again."))
        self._writer.ambient(AmbientReading(self._clock.now(), name, how.quantity, how.unit, value))
        return value
