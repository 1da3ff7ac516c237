"""A sequence's steps in turn, planned and gathered into stages."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from guardband.config.document import Section
from guardband.config.expansion import Context, Expansion, too_many
from guardband.config.sequence import MAX_POINTS, STEPS, Repeat, Step, When
from guardband.errors import InputError
from guardband.frozen import replace
from guardband.instruments.datasheet import load_datasheet
from guardband.instruments.measurement import Value
from guardband.instruments.station import Station
from guardband.journal.identity import digest
from guardband.judging.check import Evaluators, parse_rule
from guardband.plan.frame import Frame
from guardband.plan.point import Point
from guardband.plan.requirements import told_apart
from guardband.plan.stage import Item, Stage
from guardband.plan.step import StepPlanner, compared
from guardband.plan.task import Task
from guardband.plan.task_step import meaning, tasks
from guardband.uncertainty.decision import DecisionRule


class Staging:
    def __init__(self, expansion: Expansion, station: Station, today: date) -> None:
        self.left_out: dict[str, list[str]] = {}  # by generator: the steps that `when` leaves out
        self._station, self._today = station, today
        self._whole = expansion.sequence.repeat
        self._repeating = expansion.at("repeat")
        self._groups: list[tuple[list[Item], Repeat | None]] = []
        self._count = self._opening = 0
        self._asked = Counter[tuple[str, str]]()
        self._driver_names: dict[str, str] = {}
        self._prepared: dict[str, str] = {}
        self._known: dict[str, tuple[object, list[Point]]] = {}  # steps that measure alike
        self._evaluators: Evaluators = {}
        last = None
        for number, (entry, context) in enumerate(expansion.steps(), 1):
            with context.blame():
                if context is not last:
                    last, rule, self._known = context, parse_rule(context.rule), {}
                self._add(entry, number, context, rule)
        self.stages = self._stages()
        if not self.stages:
            raise expansion.at("steps").error(
                f"no step measures or asks anything on the station '{station.name}'",
                "Add a step, or check which models 'when' names.",
            )

    def _add(self, entry: Section, number: int, context: Context, rule: DecisionRule) -> None:
        kinds = [kind for kind in STEPS if isinstance(entry.data, dict) and kind in entry.data]
        if kinds[1:]:
            raise entry.at(kinds[1]).error(
                f"a step cannot have both '{kinds[0]}' and '{kinds[1]}'", "Make two steps of it."
            )
        step = entry.parse(STEPS[kinds[0]] if kinds else Step, () if kinds else [*STEPS, "include"])
        conditions = [*context.conditions, *([entry.at("when")] if step.when else [])]
        name = context.prefix + (step.name or f"Step {number}")
        frame = Frame(
            self._station, context.sequence, rule, self._today, entry, name, number,
            self._drivers(conditions), self._prepared, self._evaluators,
        )  # fmt: skip
        for generator in self._station.generators if conditions else ():
            if not frame.applies_to(generator):
                self.left_out.setdefault(generator.name, []).append(name)
        if isinstance(step, Step):
            self._gather(self._points(frame, step), step.repeat, entry)
            return
        planned = list(tasks(frame, step, self._count))
        if self._count == self._opening and not self._whole:
            planned = [replace(task, opens=task.needs_operator) for task in planned]
            self._opening += sum(task.opens for task in planned)
        self._gather(planned, None, entry)
        for task in (task for task in planned if task.prepares):
            before = self._prepared.get(task.source, "")
            self._prepared[task.source], self._known = digest([before, meaning(task.action)]), {}

    def _drivers(self, conditions: Sequence[Section]) -> frozenset[str] | None:
        """A misspelt one is refused: it would silently drop a requirement."""
        named = []
        for when in conditions:
            with when.at("model").blame():
                named.append(set(map(self._generators_driver, when.parse(When).model)))
        return frozenset(set.intersection(*named)) if named else None

    def _generators_driver(self, name: str) -> str:
        if name not in self._driver_names:
            plugin = self._station.plugins.driver(name)
            if load_datasheet(plugin).role != "generator":
                raise InputError(f"'{name}' is no generator", "Name the models under test.")
            self._driver_names[name] = plugin.name
        return self._driver_names[name]

    def _points(self, frame: Frame, step: Step) -> list[Point]:
        planner, first = StepPlanner(frame, step), self._count
        if step.points:
            return compared(frame.section, list(planner.points(first)))
        data = frame.section.data
        key = repr([item for item in data.items() if item[0] not in ("name", "evaluate")])
        if key in self._known:
            evaluate, points = self._known[key]
            same = evaluate == step.evaluate
            points = [planner.point_like(first + n, p, same) for n, p in enumerate(points)]
        else:
            points = list(planner.points(first))
        self._known[key] = step.evaluate, points
        return compared(frame.section, points)

    def _gather(self, items: Sequence[Item], repeat: Repeat | None, entry: Section) -> None:
        groups = self._groups
        if repeat:
            self._repeating = entry.at("repeat")
            if self._whole:
                raise self._repeating.error(
                    "both this step and the whole sequence repeat", "Keep one of the two."
                )
        if not groups or repeat or (groups[-1][1] and not self._whole):
            groups.append(([], repeat or self._whole))
        groups[-1][0].extend(told_apart(item, self._asked) for item in items)
        self._count += len(items)
        if self._count > MAX_POINTS:
            raise too_many(entry)

    def _stages(self) -> tuple[Stage, ...]:
        every = [item for items, _ in self._groups for item in items]
        # What is done once for all concerns only the generators that other steps inspect.
        own = [i for i in every if isinstance(i, Point) or not (i.shared or i.prepares)]
        inspected = {i.source for i in own or every if isinstance(i, Point) or not i.prepares}
        marked = _marks(item for item in every if isinstance(item, Point))
        stages = [
            Stage(led(marked.get(i.index, i) for i in items if i.source in inspected), repeat)
            for items, repeat in self._groups
        ]
        if sum(len(stage.items) * _most_rounds(stage) for stage in stages) > MAX_POINTS:
            raise self._repeating.error(
                f"with its repeats this comes to more than the limit of {MAX_POINTS:,} points",
                "Take more readings in each round, or space the rounds with 'every'.",
            )
        return tuple(stage for stage in stages if stage.items)


def led(items: Iterable[Item]) -> tuple[Item, ...]:
    """Of the tasks that are done once for all, the first does the work."""

    def each() -> Iterator[Item]:
        seen: set[int] = set()
        for item in items:
            if isinstance(item, Task) and item.shared:
                yield replace(item, follows=item.shared in seen)
                seen.add(item.shared)
            else:
                yield item

    return tuple(each())


def _marks(points: Iterable[Point]) -> dict[int, Point]:
    """Where steps measure one quantity under other settings, their points name those."""
    groups: dict[tuple[str, str], list[Point]] = {}
    for point in points:
        groups.setdefault((point.source, point.measurement.quantity), []).append(point)
    marked = {}
    for group in groups.values():
        taken: dict[str, set[Value | None]] = {
            name: {p.axes.get(name, p.stated.get(name)) for p in group}
            for name in {name for point in group for name in point.stated}
        }
        for point in group:
            if marks := tuple(name for name in point.stated if len(taken[name]) > 1):
                marked[point.index] = replace(point, marks=marks)
    return marked


def _most_rounds(stage: Stage) -> int:
    if stage.repeat is None:
        return 1
    day = 86400 if stage.repeat.until else math.inf
    return stage.rounds(min(stage.repeat.duration or math.inf, day))
