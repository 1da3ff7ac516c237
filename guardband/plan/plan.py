"""The plan: files in, points out. Whatever can be checked without an instrument is checked here."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path

from guardband.config.document import Section, Sources
from guardband.config.expansion import Expansion
from guardband.config.sequence import SequenceFile
from guardband.errors import InputError, suggest
from guardband.instruments.station import Station, StationInstrument, read_station
from guardband.journal.identity import key
from guardband.journal.procedure import Procedure
from guardband.plan.point import Point
from guardband.plan.requirements import procedures
from guardband.plan.stage import Item, Stage
from guardband.plan.staging import Staging, led
from guardband.plan.task import Task


@dataclass(frozen=True)
class Variant:
    """What the command line changes in a sequence's requirements."""

    parameters: Mapping[str, str] = field(default_factory=dict)  # as typed
    early_stop: bool = False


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
    variant: Variant = field(default_factory=Variant)

    @cached_property
    def items(self) -> list[Item]:
        return [item for stage in self.stages for item in stage.items]

    @cached_property
    def points(self) -> list[Point]:
        """Those items that are measured."""
        return [item for item in self.items if isinstance(item, Point)]

    @property
    def warm_up(self) -> float:
        """What is asked before it needs none."""
        return 0.0 if all(item.opens for item in self.items) else self.sequence.warm_up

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
        used |= {*self.generators, *(sensor.instrument for sensor in self.station.ambient)}
        instruments = [i for i in self.station.instruments.values() if i.name in used]
        return sorted(instruments, key=lambda instrument: not instrument.is_generator)

    @cached_property
    def generators(self) -> list[str]:
        """Those under test."""
        return list(dict.fromkeys(item.source for item in self.items if item.source))

    def select(self, steps: Collection[str] = (), generators: Collection[str] = ()) -> "Plan":
        """As --only and --generator do. None of either means all."""
        names = {key(item.step): item.step for item in self.items}
        for step in steps:
            if key(step) not in names:
                remedy = suggest(step, names.values())
                raise InputError(f"no step '{step}' runs on this station", remedy, file="--only")
        for name in generators:
            if name not in self.generators:
                remedy = suggest(name, self.generators)
                raise InputError(f"no step inspects '{name}'", remedy, file="--generator")
        wanted = set(map(key, steps)) or names
        chosen = [
            item
            for item in self.items
            if key(item.step) in wanted and (item.source in generators or not generators)
        ]
        if all(isinstance(item, Task) and item.prepares for item in chosen):
            raise InputError("this selection measures and asks nothing", "Select another step.")
        return self.only({item.index for item in chosen})

    def only(self, indexes: Collection[int]) -> "Plan":
        """With all that these may depend on: their sweeps, and earlier instructions and pauses."""
        chosen = [item for item in self.items if item.index in indexes]
        last = {item.source: item.index for item in chosen}
        sweeps = {item.sweep_end for item in chosen if isinstance(item, Point)} - {None}

        def needed(item: Item) -> bool:
            if isinstance(item, Point):
                return item.index in indexes or item.sweep_end in sweeps
            return item.index in indexes or (
                item.prepares and item.index < last.get(item.source, 0)
            )

        if all(map(needed, self.items)):
            return self
        stages = (replace(stage, items=led(filter(needed, stage.items))) for stage in self.stages)
        return replace(self, stages=tuple(s for s in stages if s.items), whole=False)


def read_plan(
    sequence_path: Path,
    station_path: Path,
    sources: Sources,
    today: date,
    variant: Variant | None = None,
) -> Plan:
    variant = variant or Variant()
    given = Section.from_pairs((f"{n}={v}" for n, v in variant.parameters.items()), "--param")
    expansion = Expansion(sources.load(sequence_path), given, variant.early_stop)
    station = read_station(sources.load(station_path))
    if station.simulated:
        from guardband.simulation.bench import check_simulation

        check_simulation(station)
    staging = Staging(expansion, station, today)
    sequence = expansion.sequence
    title = sequence.name or sequence_path.stem
    items = (item for stage in staging.stages for item in stage.items)
    return Plan(
        title, sequence, sequence_path.absolute(), station, staging.stages, sources, today,
        procedures(items, station, title, sequence, staging.left_out), variant=variant,
    )  # fmt: skip
