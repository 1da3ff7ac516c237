"""One point of a sweep, with everything settled that can be without an instrument."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from guardband.config.sequence import Policy
from guardband.errors import InputError
from guardband.frozen import replace
from guardband.instruments.measurement import Measurement, Settings, Value
from guardband.instruments.station import Station
from guardband.journal.run import PlannedCheck, PlannedPoint
from guardband.judging.check import Check
from guardband.judging.readings import Conditions
from guardband.plan.routes import Route


@dataclass(frozen=True, slots=True, eq=False)
class Point:
    index: int
    step: str
    axes: dict[str, Value]
    route: Route
    settings: dict[str, Settings]  # by instrument, for all but the meter
    measurement: Measurement
    settle: float
    conditions: Conditions  # as planned
    checks: tuple[Check, ...]
    on_fail: Policy
    on_error: Policy
    method: str = ""  # a digest of how it is measured, whatever the bench; empty without a unit
    requirements: tuple[str, ...] = ()  # the key of each check; empty for one that is none
    stated: Settings = field(default_factory=dict)  # what the step sets and does not sweep
    marks: tuple[str, ...] = ()  # those of `stated` that tell it from other steps' points
    early_stop: bool = False  # it may end once its verdicts are clear
    saving: float = 0.0  # the seconds that this is expected to save on a good unit
    sweep_end: int | None = None  # where checks compare points: the index of its sweep's last

    @property
    def opens(self) -> bool:
        return False

    @property
    def source(self) -> str:
        return self.route.source

    @property
    def duration(self) -> float:
        readings = self.conditions.readings * self.conditions.blocks
        return self.settle + readings * self.measurement.duration

    @property
    def expected(self) -> float:
        return self.duration - self.saving

    @property
    def instruments(self) -> list[str]:
        return list(dict.fromkeys([*self.settings, *[i.name for i in self.route.instruments]]))

    @property
    def planned(self) -> tuple[PlannedCheck, ...]:
        pairs = zip(self.checks, self.requirements, strict=True)
        return tuple([PlannedCheck(c.name, c.title, c.unit, key) for c, key in pairs])

    @property
    def judged(self) -> tuple[bool, ...]:
        return tuple(check.judged for check in self.checks)

    def glance(self) -> Measurement:
        """The same measurement with the meter's own short gate, where that can do."""
        m = self.measurement
        settings = {name: value for name, value in m.settings.items() if name != "gate"}
        with suppress(InputError):
            quick = self.route.meter_sheet.plan(m.quantity, m.input, settings, m.signal)
            return quick if quick.duration < m.duration else m
        return m

    def as_applied(self, applied: Mapping[str, Settings], today: date) -> Conditions:
        """The conditions, from the settings that the instruments read back."""
        settings = applied.get(self.route.source, {})
        meter = applied[self.route.meter.name]
        if settings == self.conditions.settings and meter == self.measurement.settings:
            return self.conditions
        size = self.conditions.readings, self.conditions.blocks
        signal = self.measurement.signal
        if sheet := self.route.generator_sheet:
            signal = sheet.signal_on(settings, self.route.terminator)
            signal = signal.across(self.measurement.impedance)
        measurement = replace(self.measurement, settings=meter, signal=signal)
        return conditions(self.route, settings, measurement, size, today)

    def record(self, station: Station, round_: int = 0) -> PlannedPoint:
        units = {}
        for name in (self.route.meter.name, *self.settings):
            for key, setting in station.instruments[name].datasheet.settings.items():
                if key in self.settings.get(name, self.measurement.settings):
                    units[key] = setting.unit
                if f"{name}.{key}" in self.axes:
                    units[f"{name}.{key}"] = setting.unit
        return PlannedPoint(
            step=self.step,
            generator=self.route.source,
            axes=self.axes,
            units=units,
            checks=self.planned,
            quantity=self.measurement.quantity,
            unit=self.measurement.unit,
            meter=self.route.meter.name,
            readings=self.conditions.readings,
            blocks=self.conditions.blocks,
            duration=self.duration,
            round=round_,
            origin=self.index,
            marks={name: self.stated[name] for name in self.marks},
        )


def conditions(
    route: Route,
    settings: Settings,
    measurement: Measurement,
    size: tuple[int, int],
    today: date,
) -> Conditions:
    """What the evaluators are told: from the planned settings, or from those read back."""
    gate = measurement.settings.get("gate")
    sheet = route.generator_sheet
    return Conditions(
        measurement.quantity,
        measurement.unit,
        *size,
        gate=gate if isinstance(gate, float) else None,
        signal=measurement.signal,
        settings=settings,
        accuracy=route.meter_sheet.accuracy(measurement, route.meter.setup, today),
        spec=Conditions.spec if sheet is None else partial(sheet.spec, settings=settings),
    )
