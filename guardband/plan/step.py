"""A step of the sequence file, worked out for one combination of its sweep."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date

from guardband.config.complaints import keys_of
from guardband.config.document import Section
from guardband.config.sequence import Measure, SequenceFile, Step
from guardband.errors import InputError
from guardband.instruments.datasheet import GeneratorDatasheet, SwitchDatasheet
from guardband.instruments.measurement import Measurement, Settings, Signal, Value
from guardband.instruments.roles import ROLES
from guardband.instruments.station import Station, StationInstrument
from guardband.judging.check import Check, prepare_check
from guardband.judging.readings import Conditions
from guardband.plan.point import Point, conditions
from guardband.plan.requirements import keys_for, method_of
from guardband.plan.routes import Route, choose, routes
from guardband.plan.settings import addressee, culprit, place, resolve
from guardband.plan.sweep import Entry
from guardband.uncertainty.decision import DecisionRule


@dataclass(frozen=True)
class StepPlanner:
    station: Station
    sequence: SequenceFile
    rule: DecisionRule
    today: date
    step: Step
    section: Section
    name: str

    def point(self, index: int, swept: Mapping[str, Entry]) -> Point:
        picked = {role: str(place(swept[role]).data) for role in swept if role in ROLES}
        entries = {key: entry for key, entry in swept.items() if key not in ROLES}
        generator = self._generator(picked.get("generator"), [*entries, *self.step.set])
        wired = routes(self.station, generator)
        block = self.section.at("measure")
        meter_keys = {key for route in wired for key in route.meter_sheet.settings}
        measure = block.parse(Measure, also=meter_keys)
        with block.at("quantity").blame():
            route = choose(wired, measure.quantity, set(picked.values()))

        with _naming(route.source), self.section.blame():
            given = self._by_instrument(entries, route)
            stated = {name: self._resolve(name, given[name], route, measure) for name in given}
            settings, measurement = self._complete(route, measure.quantity, stated, given)
            _check_cables(self.station, route, settings)
            size = measure.readings, measure.blocks
            told = conditions(route, settings.get(route.source, {}), measurement, size, self.today)
            checks = tuple(self._checks(told))

        axes: dict[str, Value] = {"generator": route.source} if generator else {}
        for key, entry in swept.items():
            if key in picked:
                axes[key] = picked[key]
            else:
                name, setting = addressee(key, entry, self.station, generator)
                axes[key] = stated[name][setting]
        own = {**stated.get(route.meter.name, {}), **stated.get(route.source, {})}
        repeat = self.step.repeat or self.sequence.repeat
        how = [measure.readings, measure.blocks, self.step.settle, repeat and repeat.model_dump()]
        method = method_of(self.station, route, settings, measurement, stated, how)
        return Point(
            index,
            self.name,
            axes,
            route,
            settings,
            measurement,
            self.step.settle,
            told,
            checks,
            on_fail=self.step.on_fail or self.sequence.on_fail,
            on_error=self.step.on_error or self.sequence.on_error,
            method=method,
            requirements=keys_for(method, checks),
            stated={name: value for name, value in own.items() if name not in axes},
        )

    def point_like(self, index: int, other: Point, same_checks: bool) -> Point:
        """From a point of a step that measures just as this one does."""
        if same_checks:
            return replace(other, index=index, step=self.name)
        with _naming(other.route.source):
            checks = tuple(self._checks(other.conditions))
        keys = keys_for(other.method, checks)
        return replace(other, index=index, step=self.name, checks=checks, requirements=keys)

    def _generator(self, picked: str | None, keys: list[str]) -> StationInstrument | None:
        """The swept one; else the only one that is addressed; else the station's only one."""
        generators = self.station.generators
        wanted = {picked} if picked else {key.partition(".")[0] for key in keys if "." in key}
        candidates = [g for g in generators if g.name in wanted] or generators
        if len(candidates) > 1:
            raise self.section.error(
                f"the step '{self.name}' does not say which generator it measures",
                f"Add 'generator: all' or 'generator: [{candidates[0].name}]' under 'sweep'.",
            )
        if candidates and not candidates[0].wired_to:
            raise candidates[0].section.error(
                f"'{candidates[0].name}' is wired to nothing",
                "Add a line like wired_to: counter.1.",
            )
        return candidates[0] if candidates else None

    def _by_instrument(
        self, swept: Mapping[str, Entry], route: Route
    ) -> dict[str, dict[str, Entry]]:
        measure = self.section.at("measure").without(*keys_of(Measure))
        entries = [
            *swept.items(),
            *((key, self.section.at("set", key)) for key in self.step.set),
            *((f"{route.meter.name}.{key}", measure.at(key)) for key in measure.data),
        ]
        given: dict[str, dict[str, Entry]] = defaultdict(dict)
        for key, entry in entries:
            name, setting = addressee(key, entry, self.station, route.generator)
            if setting in given[name]:
                raise place(entry).error(f"'{setting}' of {name} is given twice", "Keep one.")
            if self.station.instruments[name].manual and name != route.source:
                raise place(entry).error(f"{name} is set by hand, and only while it is measured")
            given[name][setting] = entry
        return given

    def _resolve(
        self, name: str, entries: Mapping[str, Entry], route: Route, measure: Measure
    ) -> dict[str, Value]:
        measurable = {}
        if name == route.source:
            measurable["frequency"] = route.meter_sheet.default_range(measure.quantity, route.input)
        return resolve(self.station.instruments[name].datasheet, entries, measurable)

    def _complete(
        self,
        route: Route,
        quantity: str,
        stated: Mapping[str, dict[str, Value]],
        given: Mapping[str, Mapping[str, Entry]],
    ) -> tuple[dict[str, Settings], Measurement]:
        def complete(name: str, **more: Value) -> Settings:
            sheet = self.station.instruments[name].datasheet
            settings = {**more, **stated.get(name, {})}
            try:
                return sheet.complete(settings)
            except InputError:
                with (culprit(sheet, settings, given.get(name, {})) or self.section).blame():
                    raise

        others = set(stated) - {route.source, route.meter.name}
        settings = {name: complete(name) for name in sorted(others)}
        for_meter = stated.get(route.meter.name, {})
        sheet = route.generator_sheet
        if sheet is None:
            return settings, route.meter_sheet.plan(quantity, route.input, for_meter, Signal())
        # The meter picks its impedance, and an unstated load follows it: 1 Vpp is what arrives.
        own = stated.get(route.source, {})
        impedance = route.meter_sheet.choose_impedance(quantity, for_meter, sheet.signal(own))
        settings[route.source] = complete(route.source, **sheet.matching_load(impedance))
        signal = sheet.signal(settings[route.source])
        return settings, route.meter_sheet.plan(quantity, route.input, for_meter, signal)

    def _checks(self, told: Conditions) -> Iterator[Check]:
        evaluate = self.section.at("evaluate")
        for entry in evaluate.listed() if evaluate.data is not None else ():
            with entry.blame():
                yield prepare_check(entry, self.station.plugins, told, self.rule)


def _check_cables(station: Station, used: Route, settings: Mapping[str, Settings]) -> None:
    """A signal reaches all that its generator is wired to, not only the meter in use."""
    for name, own in settings.items():
        generator = station.instruments[name]
        if not isinstance(generator.datasheet, GeneratorDatasheet):
            continue
        signal = generator.datasheet.signal(own)
        for route in routes(station, generator):
            if route.switch and isinstance(route.switch.datasheet, SwitchDatasheet):
                route.switch.datasheet.check_signal(signal)
            if route != used:
                route.meter_sheet.check_signal(route.input, signal)


@contextmanager
def _naming(generator: str) -> Iterator[None]:
    """A line that suits one generator may not suit the next, so say which."""
    try:
        yield
    except InputError as error:
        if generator and generator not in error.cause:
            error.cause = f"{error.cause.rstrip('.')} (for {generator})"
        raise
