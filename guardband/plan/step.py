"""A step of the sequence file, worked out for one combination of its sweep."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property, partial

from guardband.config.complaints import keys_of
from guardband.config.document import Section
from guardband.config.sequence import MAX_POINTS, Measure, Step
from guardband.errors import InputError
from guardband.frozen import replace
from guardband.instruments.datasheet import GeneratorDatasheet, SwitchDatasheet
from guardband.instruments.measurement import Measurement, Settings, Signal, Value
from guardband.instruments.station import StationInstrument
from guardband.judging.check import Check, prepare_check
from guardband.judging.early_stop import can_stop, expected_blocks
from guardband.judging.readings import Conditions
from guardband.judging.sweep import bind
from guardband.plan.frame import Frame
from guardband.plan.point import Point, conditions
from guardband.plan.requirements import keys_for, method_of
from guardband.plan.routes import Route, choose, routes
from guardband.plan.settings import addressee, culprit, place, resolve
from guardband.plan.sweep import OUTPUT, Entry, combinations, names_all, picks_output
from guardband.plan.table import Row, read_checks, read_rows


class StepPlanner:
    def __init__(self, frame: Frame, step: Step) -> None:
        self.frame, self.step = frame, step
        self.station, self.section, self.name = frame.station, frame.section, frame.name
        self._ways: dict[tuple[str, ...], tuple[Route, Measure]] = {}

    @cached_property
    def _set(self) -> dict[str, Section]:
        return {key: self.section.at("set", key) for key in self.step.set}

    @cached_property
    def _for_meter(self) -> dict[str, Section]:
        measure = self.section.at("measure").without(*keys_of(Measure))
        return {key: measure.at(key) for key in measure.data}

    @cached_property
    def _routes(self) -> Callable[[StationInstrument | None, str], list[Route]]:
        return cache(partial(routes, self.station))

    def points(self, first: int) -> Iterator[Point]:
        """Numbered from `first`."""
        station, rows = self.station, read_rows(self.section, self.station)
        sweep, room = self.section.at("sweep"), (MAX_POINTS - first) // len(rows)
        for swept in combinations(sweep, station, room, outputs=True):
            picked = {
                key: str(place(entry).data)
                for key, entry in swept.items()
                if key in station.roles or picks_output(key, station)
            }
            for row in rows:
                generator = self._generator(picked.get("generator"), [*swept, *row.settings])
                if not self.frame.applies_to(generator):
                    continue
                if generator is None or self._is_wired(generator, picked.get(OUTPUT)):
                    yield self._point(first, generator, picked, swept, row)
                    first += 1

    def _is_wired(self, generator: StationInstrument, output: str | None) -> bool:
        if not generator.outputs:
            raise generator.section.error(
                f"'{generator.name}' is wired to nothing", "Add a line like wired_to: counter.1."
            )
        if output is None or output in generator.outputs:
            return True
        if not names_all(named := self.section.at("sweep", OUTPUT)):
            raise named.error(
                f"{generator.name} has no wired output {output}",
                "Wire it, or keep the step to other models with 'when'.",
            )
        return False

    def _way(
        self, generator: StationInstrument | None, picked: Mapping[str, str]
    ) -> tuple[Route, Measure]:
        known = (generator.name if generator else "", *picked.values())
        if known not in self._ways:
            output = picked.get(OUTPUT) or next(iter(generator.outputs if generator else [""]))
            wired = self._routes(generator, output)
            block = self.section.at("measure")
            meter_keys = {key for route in wired for key in route.meter_sheet.settings}
            measure = block.parse(Measure, also=meter_keys)
            through = {name for role, name in picked.items() if role != OUTPUT}
            with block.at("quantity").blame():
                self._ways[known] = choose(wired, measure.quantity, through), measure
        return self._ways[known]

    def _point(
        self,
        index: int,
        generator: StationInstrument | None,
        picked: Mapping[str, str],
        swept: Mapping[str, Entry],
        row: Row,
    ) -> Point:
        frame, step = self.frame, self.step
        route, measure = self._way(generator, picked)
        entries = {key: entry for key, entry in swept.items() if key not in picked} | row.settings
        with _naming(route.source), row.section.blame():
            whose = {key: self._addressee(key, e, route, row) for key, e in entries.items()}
            given = self._by_instrument(entries, whose, route, row)
            stated = {name: self._resolve(name, given[name], route, measure) for name in given}
            settings, measurement, signal = self._complete(
                route, measure.quantity, stated, given, row
            )
            self._check_cables(route, settings, signal)
            size = measure.readings, measure.blocks
            held = settings.get(route.source, {})
            told = conditions(route, held, measurement, size, frame.today)
            checks = self._checks(row.checks, told)

        axes: dict[str, Value] = {"generator": route.source} if generator else {}
        for key in (*swept, *row.settings):
            if key in entries:
                name, setting = whose[key]
                axes[key] = stated[name][setting]
            elif key != OUTPUT or (generator and generator.names_outputs):
                axes[key] = picked[key]
        own = {**stated.get(route.meter.name, {}), **stated.get(route.source, {})}
        repeat = step.repeat or frame.sequence.repeat
        how: list[object] = [*size, step.settle, repeat and repeat.model_dump()]
        how += [frame.prepared[route.source]] if route.source in frame.prepared else []
        method = method_of(self.station, route, settings, measurement, stated, how)
        return Point(
            index, self.name, axes, route, settings, measurement, step.settle, told, checks,
            *frame.policies(step), method, keys_for(method, checks),
            {name: value for name, value in own.items() if name not in axes}, (),
            *self._early_stop(checks, told, measurement),
        )  # fmt: skip

    def point_like(self, index: int, other: Point, same_checks: bool) -> Point:
        """From a point of a step without a table that measures just as this one does."""
        if same_checks:
            return replace(other, index=index, step=self.name)
        with _naming(other.source):
            checks = self._checks(read_checks(self.section), other.conditions)
        early_stop, saving = self._early_stop(checks, other.conditions, other.measurement)
        return replace(
            other, index=index, step=self.name, checks=checks, early_stop=early_stop,
            requirements=keys_for(other.method, checks), saving=saving,
        )  # fmt: skip

    def _early_stop(
        self, checks: Sequence[Check], told: Conditions, measurement: Measurement
    ) -> tuple[bool, float]:
        """Whether the point may stop early, and the time that this should save."""
        own = self.step.early_stop
        if not (
            (self.frame.sequence.early_stop if own is None else own) and can_stop(checks, told)
        ):
            return False, 0.0
        spared = told.blocks - expected_blocks(checks, told)
        return True, spared * told.readings * measurement.duration

    def _generator(self, picked: str | None, keys: list[str]) -> StationInstrument | None:
        """The swept one; else the only one that is addressed; else the station's only one."""
        generators = self.station.generators
        dotted = (key for key in (*keys, *self.step.set) if "." in key)
        wanted = {picked} if picked else {key.partition(".")[0] for key in dotted}
        candidates = [g for g in generators if g.name in wanted] or generators
        if len(candidates) > 1:
            raise self.section.error(
                f"the step '{self.name}' does not say which generator it measures",
                f"Add 'generator: all' or 'generator: [{candidates[0].name}]' under 'sweep'.",
            )
        return candidates[0] if candidates else None

    def _addressee(self, key: str, entry: Entry, route: Route, row: Row) -> tuple[str, str]:
        """In a row, a setting that only the meter has is the meter's."""
        sheet = route.generator_sheet
        the_meters = key in route.meter_sheet.settings and not (sheet and key in sheet.settings)
        if the_meters and key in row.settings:
            return route.meter.name, key
        return addressee(key, entry, self.station, route.generator)

    def _by_instrument(
        self,
        swept: Mapping[str, Entry],
        whose: Mapping[str, tuple[str, str]],
        route: Route,
        row: Row,
    ) -> dict[str, dict[str, Entry]]:
        replaced = [whose[key] for key in row.settings]
        fixed = [
            *self._set.items(),
            *((f"{route.meter.name}.{key}", entry) for key, entry in self._for_meter.items()),
        ]
        entries = [(whose[key], entry) for key, entry in swept.items()]
        for key, section in fixed:
            if (own := addressee(key, section, self.station, route.generator)) not in replaced:
                entries.append((own, section))
        given: dict[str, dict[str, Entry]] = defaultdict(dict)
        for (name, setting), entry in entries:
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
        row: Row,
    ) -> tuple[dict[str, Settings], Measurement, Signal]:
        def complete(name: str, **more: Value) -> Settings:
            sheet = self.station.instruments[name].datasheet
            settings = {**more, **stated.get(name, {})}
            try:
                return sheet.complete(settings)
            except InputError:
                with (culprit(sheet, settings, given.get(name, {})) or row.section).blame():
                    raise

        others = set(stated) - {route.source, route.meter.name}
        settings = {name: complete(name) for name in sorted(others)}
        for_meter = stated.get(route.meter.name, {})
        sheet = route.generator_sheet
        if sheet is None:
            signal = Signal()
            return (
                settings,
                route.meter_sheet.plan(quantity, route.input, for_meter, signal),
                signal,
            )
        # The meter picks its impedance, and an unstated load follows it: 1 Vpp is what arrives.
        signal = sheet.signal_on(stated.get(route.source, {}), route.terminator)
        impedance = route.meter_sheet.choose_impedance(quantity, for_meter, signal)
        load = sheet.load_for(impedance, route.terminator)
        settings[route.source] = complete(route.source, **load)
        signal = sheet.signal_on(settings[route.source], route.terminator)
        return settings, route.meter_sheet.plan(quantity, route.input, for_meter, signal), signal

    def _check_cables(self, used: Route, settings: Mapping[str, Settings], sent: Signal) -> None:
        """A signal reaches all that its output is wired to. `sent` is that of the used route."""
        for name, own in settings.items():
            generator = self.station.instruments[name]
            if not isinstance(generator.datasheet, GeneratorDatasheet):
                continue
            output = used.output_of(generator)
            signal = sent
            if generator is not used.generator:
                signal = generator.datasheet.signal_on(
                    own, self.station.terminator(generator, output)
                )
            for route in self._routes(generator, output):
                if route.switch and isinstance(route.switch.datasheet, SwitchDatasheet):
                    route.switch.datasheet.check_signal(signal)
                if route is not used:
                    route.meter_sheet.check_signal(route.input, signal)

    def _checks(self, entries: Sequence[Section], told: Conditions) -> tuple[Check, ...]:
        checks, plugins, frame = [], self.station.plugins, self.frame
        for entry in entries:
            with entry.blame():
                checks.append(prepare_check(entry, plugins, told, frame.rule, (), frame.evaluators))
        return tuple(checks)


def compared(section: Section, points: list[Point]) -> list[Point]:
    """A step's points, with each check that compares them told which ones it rests on."""
    if not any(check.compares for point in points for check in point.checks):
        return points
    sweeps: dict[Route, list[Point]] = {}
    for point in points:
        sweeps.setdefault(point.route, []).append(point)
    found = []
    for route, sweep in sweeps.items():
        with _naming(route.source), section.at("evaluate").blame():
            bound = bind({point.index: (point.checks, point.conditions) for point in sweep})
        for point in sweep:
            checks, end = bound[point.index], sweep[-1].index
            keys = keys_for(point.method, checks)
            found.append(replace(point, checks=checks, requirements=keys, sweep_end=end))
    return sorted(found, key=lambda point: point.index)


@contextmanager
def _naming(generator: str) -> Iterator[None]:
    """A line that suits one generator may not suit the next, so say which."""
    try:
        yield
    except InputError as error:
        if generator and generator not in error.cause:
            error.cause = f"{error.cause.rstrip('.')} (for {generator})"
        raise
