"""The plan: files in, points out. Whatever can be checked without an instrument is checked here."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path

from guardband.config.document import Section, Sources
from guardband.config.sequence import MAX_POINTS, Repeat, SequenceFile, Step
from guardband.instruments.measurement import Value
from guardband.instruments.station import Station, StationInstrument, read_station
from guardband.journal.procedure import Procedure
from guardband.judging.check import parse_rule
from guardband.plan.point import Point
from guardband.plan.requirements import procedures
from guardband.plan.step import StepPlanner
from guardband.plan.sweep import combinations, too_many


@dataclass(frozen=True)
class Stage:
    """Points that are measured once, or repeated together."""

    points: tuple[Point, ...]
    repeat: Repeat | None

    @cached_property
    def duration(self) -> float:
        """Of one round."""
        return sum(point.duration for point in self.points)

    @property
    def period(self) -> float:
        """From the start of one round to the next."""
        return max(self.duration, self.repeat.every if self.repeat else 0.0)

    def rounds(self, time: float, done: int = 0) -> int:
        """How many more rounds fit into this much time. The first is always measured."""
        count = (self.repeat.count or MAX_POINTS + 1) if self.repeat else 1
        fitting = count
        if self.period and math.isfinite(time):
            fitting = math.floor((time - self.duration) / self.period + 1e-6) + 1
        return max(min(count - done, fitting), 0 if done else 1)

    def span(self, rounds: int) -> float:
        return (rounds - 1) * self.period + self.duration if rounds else 0.0


@dataclass(frozen=True)
class Plan:
    title: str
    sequence: SequenceFile
    path: Path  # of the sequence, as `sources` has it
    station: Station
    stages: tuple[Stage, ...]
    sources: Sources
    today: date
    procedures: dict[str, Procedure] = field(default_factory=dict)  # by generator, always in full
    whole: bool = True  # or a selection of the sequence's points

    @cached_property
    def points(self) -> list[Point]:
        return [point for stage in self.stages for point in stage.points]

    @cached_property
    def instruments(self) -> list[StationInstrument]:
        """Those that the run uses. Generators come first: they are the first to be made safe."""
        routes = {point.route for point in self.points}
        used = {name for point in self.points for name in point.settings}
        used |= {instrument.name for route in routes for instrument in route.instruments}
        # An idle meter on the same cable could load it, so it is put into a known state too.
        used |= {
            port.instrument for name in used for port in self.station.instruments[name].wired_to
        }
        instruments = [i for i in self.station.instruments.values() if i.name in used]
        return sorted(instruments, key=lambda instrument: not instrument.is_generator)

    @property
    def generators(self) -> list[str]:
        """Those under test."""
        return list(dict.fromkeys(p.route.source for p in self.points if p.route.source))

    def only(self, indexes: Collection[int]) -> "Plan":
        stages = (
            replace(stage, points=tuple(p for p in stage.points if p.index in indexes))
            for stage in self.stages
        )
        return replace(self, stages=tuple(s for s in stages if s.points), whole=False)


def read_plan(sequence_path: Path, station_path: Path, sources: Sources, today: date) -> Plan:
    section = sources.load(sequence_path)
    sequence = section.parse(SequenceFile)
    station = read_station(sources.load(station_path))
    if station.simulated:
        from guardband.simulation.bench import check_simulation

        check_simulation(station)
    stages = _marked(_stages(section, sequence, station, today))
    title = sequence.name or sequence_path.stem
    sequence = sequence.model_copy(update={"steps": []})  # the points have taken their place
    asked = procedures((p for s in stages for p in s.points), station, title, sequence.warm_up)
    return Plan(title, sequence, sequence_path.absolute(), station, stages, sources, today, asked)


def _stages(
    section: Section, sequence: SequenceFile, station: Station, today: date
) -> tuple[Stage, ...]:
    rule = parse_rule(section.at("decision_rule"))
    groups: list[tuple[list[Point], Repeat | None]] = []
    known: dict[str, tuple[object, list[Point]]] = {}
    repeating, count = section.at("repeat"), 0
    for number, entry in enumerate(section.at("steps").listed(), 1):
        step = entry.parse(Step)
        name = step.name or f"Step {number}"
        planner = StepPlanner(station, sequence, rule, today, step, entry, name)
        key = _measuring(entry)
        if key in known:
            evaluate, points = known[key]
            same = evaluate == step.evaluate
            points = [planner.point_like(count + n, p, same) for n, p in enumerate(points)]
        else:
            sweep = combinations(entry.at("sweep"), station, MAX_POINTS - count)
            points = [planner.point(count + n, swept) for n, swept in enumerate(sweep)]
        known[key] = step.evaluate, points
        if step.repeat:
            repeating = entry.at("repeat")
            if sequence.repeat:
                raise repeating.error(
                    "both this step and the whole sequence repeat", "Keep one of the two."
                )
        if not groups or step.repeat or (groups[-1][1] and not sequence.repeat):
            groups.append(([], step.repeat or sequence.repeat))
        groups[-1][0].extend(points)
        count += len(points)
        if count > MAX_POINTS:
            raise too_many(entry)
    stages = tuple(Stage(tuple(points), repeat) for points, repeat in groups)
    if sum(len(stage.points) * _most_rounds(stage) for stage in stages) > MAX_POINTS:
        raise repeating.error(
            f"with its repeats this comes to more than the limit of {MAX_POINTS:,} points",
            "Take more readings in each round, or space the rounds with 'every'.",
        )
    return stages


def _marked(stages: tuple[Stage, ...]) -> tuple[Stage, ...]:
    """Where steps measure one quantity under other settings, their points name those."""
    values: dict[tuple[str, str], dict[str, set[Value | None]]] = {}
    groups: dict[tuple[str, str], list[Point]] = {}
    for point in (point for stage in stages for point in stage.points):
        groups.setdefault((point.route.source, point.measurement.quantity), []).append(point)
    for group, points in groups.items():
        names = {name for point in points for name in point.stated}
        values[group] = {n: {p.axes.get(n, p.stated.get(n)) for p in points} for n in names}

    def marked(point: Point) -> Point:
        taken = values[point.route.source, point.measurement.quantity]
        marks = tuple(name for name in point.stated if len(taken[name]) > 1)
        return replace(point, marks=marks) if marks else point

    return tuple(replace(stage, points=tuple(map(marked, stage.points))) for stage in stages)


def _measuring(step: Section) -> str:
    """Equal for steps that measure alike, and so are planned once."""
    return repr([item for item in step.data.items() if item[0] not in ("name", "evaluate")])


def _most_rounds(stage: Stage) -> int:
    if stage.repeat is None:
        return 1
    day = 86400 if stage.repeat.until else math.inf
    return stage.rounds(min(stage.repeat.duration or math.inf, day))
