"""The bench, set up for one point at a time."""

from functools import partial

from guardband.errors import InstrumentError, NoSignal, Notice
from guardband.instruments.manual import ManualGenerator
from guardband.instruments.measurement import Measurement, Settings
from guardband.instruments.roles import Identity, notices_of, select_output
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.run import Applied
from guardband.plan.point import Point
from guardband.sequencer.driver_pool import DriverPool
from guardband.sequencer.operator import Operator
from guardband.sequencer.prompts import Prompts
from guardband.trace import number_of


class Bench:
    def __init__(self, pool: DriverPool, operator: Operator, tell: Listener) -> None:
        self.pool = pool
        self._environment = pool.environment
        self._tell = tell
        self._prompts = Prompts(self._environment, operator, tell, self.name_of)
        self._on: list[str] = []  # generators whose output may be on
        self._point: Point | None = None  # in hand
        self._ready: tuple[Point, int] | None = None  # what is set up, and over which links
        for name, instrument in self._environment.instruments.items():
            if instrument.manual:
                identity = Identity(instrument.datasheet.maker, instrument.datasheet.model)
                pool.manual[name] = ManualGenerator(identity, self._set_by_hand)

    def set_up(self, point: Point, measurement: Measurement | None = None) -> Applied:
        """Returns the settings as read back. A level or a path changes only with the output off."""
        talking, route = self.pool.talking, point.route
        measurement = measurement or point.measurement
        before, self._ready, self._point = self._ready, None, point
        if before is None or before[1] != self.pool.links or not _alike(before[0], point):
            self.switch_off(point.instruments)
            self._wire(point)
        applied: Applied = {}
        for name, settings in point.settings.items():
            self._environment.clock.check_stop()
            instrument = self._environment.instruments[name]
            with talking(name) as driver:
                if instrument.is_generator and instrument.outputs:
                    select_output(driver, route.output_of(instrument))
                applied[name] = {**settings, **driver.apply(settings)}
        with talking(route.meter.name) as meter:
            applied[route.meter.name] = {**measurement.settings, **meter.configure(measurement)}
        for name in point.settings:
            if self._environment.instruments[name].is_generator and name not in self._on:
                self._environment.clock.check_stop()
                self._on.append(name)
                with talking(name) as generator:
                    generator.switch_output(True)
        self._ready = point, self.pool.links
        return applied

    def verify(self, point: Point) -> list[Notice]:
        """Raises unless all held their settings. Returns what their drivers have to say."""
        notices: list[Notice] = []
        for name in point.instruments:
            with self.pool.talking(name) as driver:
                driver.verify()
                notices += notices_of(driver)
        return notices

    def forget(self, point: Point) -> None:
        """After a fault: each of the point's instruments starts again from a known state."""
        self._ready = None
        self.pool.drop(point.instruments)

    def switch_off(self, needed: list[str] | None = None) -> None:
        """Only a generator that is `needed` may hold up the run if it cannot be reached."""
        self._ready = None
        for name in list(self._on):
            try:
                with self.pool.talking(name) as generator:
                    generator.switch_output(False)
            except InstrumentError as error:
                if name in (needed or ()):
                    raise
                self._tell(events.Fault(f"The output of {name} may still be on. {error}"))
            self._on.remove(name)

    def cables_touched(self) -> None:
        """After an instruction, nobody knows which generator is on a shared input."""
        self._prompts.plugged.clear()

    def _wire(self, point: Point) -> None:
        route, talking = point.route, self.pool.talking
        if route.generator is None:
            return
        for name in point.settings:
            for port in self._environment.instruments[name].wired_to:
                # An idle input that was left at 50 Ω would load the cable.
                if port != route.plug:
                    with talking(port.instrument) as idle:
                        idle.make_safe()
        if route.switch:
            with talking(route.switch.name) as switch:
                switch.route(route.plug.input)
        self._prompts.recable(route, partial(self._glance, point))

    def _set_by_hand(self, settings: Settings) -> None:
        assert self._point is not None
        self._prompts.set_by_hand(self._point, settings, partial(self._glance, self._point))

    def _glance(self, point: Point) -> float | None:
        with self.pool.talking(point.route.meter.name) as meter:
            meter.configure(point.glance())
            try:
                return number_of(meter.take_reading())
            except NoSignal:
                return None

    def name_of(self, name: str) -> str:
        serial = self.pool.serial(name)
        model = self._environment.instruments[name].datasheet.model
        return f"{name} ({model}, {serial})" if serial else f"{name} ({model})"


def _alike(before: Point, point: Point) -> bool:
    """Whether the output can stay on, which spares its relay and lets a step be watched."""

    def but_frequency(settings: Settings) -> Settings:
        return {name: value for name, value in settings.items() if name != "frequency"}

    return (
        before.route == point.route
        and before.measurement.impedance == point.measurement.impedance
        and before.settings.keys() == point.settings.keys()
        and all(
            but_frequency(before.settings[n]) == but_frequency(s) for n, s in point.settings.items()
        )
    )
