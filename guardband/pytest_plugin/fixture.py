"""What the `bench` fixture gives a hand-written test."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pytest

from guardband.config.document import Section, Sources
from guardband.config.sequence import SequenceFile, Step
from guardband.errors import GuardbandError, InputError, suggest
from guardband.journal.result import Result
from guardband.judging.check import prepare_check
from guardband.judging.point import judge_point
from guardband.judging.readings import Conditions, Floats, Readings
from guardband.plan.frame import Frame
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.plan.preflight import overdue
from guardband.plan.stage import Stage
from guardband.plan.step import StepPlanner
from guardband.pytest_plugin.display import TerminalDisplay
from guardband.pytest_plugin.outcome import Finding, describe, note
from guardband.sequencer import bench as sequencer
from guardband.sequencer.driver_pool import DriverPool
from guardband.sequencer.readings import sound
from guardband.trace import Trace, number_of
from guardband.uncertainty.decision import DecisionRule
from guardband.verdict import Verdict, worst

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Taken:
    """Readings, with what an evaluator needs to know about them."""

    readings: Readings
    conditions: Conditions

    @property
    def values(self) -> Floats:
        return self.readings.values


def _plainly(method: Callable[P, T]) -> Callable[P, T]:
    """An expected error shows the test's own line and one message, not the engine's frames."""

    @wraps(method)
    def call(*args: P.args, **keys: P.kwargs) -> T:
        __tracebackhide__ = True
        try:
            return method(*args, **keys)
        except GuardbandError as error:
            raise error.with_traceback(None) from None

    return call


class Bench:
    def __init__(
        self, pool: DriverPool, item: pytest.Item, display: TerminalDisplay, allow_overdue: bool
    ) -> None:
        self.clock = pool.environment.clock
        self._pool, self._item, self._allow_overdue = pool, item, allow_overdue
        self._station = pool.environment.station
        self._wiring = sequencer.Bench(pool, display, display)

    @_plainly
    def __getitem__(self, name: str) -> Any:
        """The connected driver of the station's instrument of this name."""
        names = self._pool.environment.instruments
        if name not in names:
            raise InputError(f"No remote instrument is called '{name}'", suggest(name, names))
        self._pool.connect(name)
        return self._pool.drivers[name]

    @_plainly
    def measure(
        self,
        quantity: str,
        *,
        generator: str | None = None,
        output: str | int | None = None,
        set: Mapping[str, object] | None = None,
        settle: str | float = 0,
        **measure: object,
    ) -> Taken:
        """One point, in the words of a sequence's step. The output stays on."""
        step = {
            "sweep": {k: [v] for k, v in {"generator": generator, "output": output}.items() if v},
            "set": set or {},
            "settle": settle,
            "measure": {"quantity": quantity, **measure},
        }
        return self._take(self._point(Section.from_data({"steps": [step]}, "bench.measure")))

    @_plainly
    def evaluate(self, taken: Taken | Sequence[float], use: str, **options: object) -> list[Result]:
        """One entry of `evaluate:`. Plain numbers count as frequencies from an unnamed meter."""
        if not isinstance(taken, Taken):
            values = np.array(taken, dtype=float)
            conditions = Conditions("frequency", "Hz", values.size, 1)
            taken = Taken(Readings(values, np.array([values.size])), conditions)
        entry = Section.from_data({"use": use, **options}, "bench.evaluate")
        check = prepare_check(entry, self._station.plugins, taken.conditions, DecisionRule())
        (results,) = judge_point([check], taken.readings, taken.conditions, of_unit=False)
        note(self._item, [Finding(result) for result in results])
        return results

    def require(self, taken: Taken | Sequence[float], use: str, **options: object) -> list[Result]:
        """Evaluate, and fail the test unless the verdict is pass."""
        __tracebackhide__ = True
        results = self.evaluate(taken, use, **options)
        if worst(result.verdict for result in results) is not Verdict.PASS:
            pytest.fail(describe([Finding(result) for result in results]))
        return results

    def _point(self, section: Section) -> Point:
        station, today, entry = self._station, date.today(), section.at("steps", 0)
        sequence = section.parse(SequenceFile)
        frame = Frame(station, sequence, DecisionRule(), today, entry)
        point = next(StepPlanner(frame, entry.parse(Step)).points(0))
        if by_hand := [name for name in point.instruments if station.instruments[name].manual]:
            raise InputError(f"{by_hand[0]} is set by hand", "Measure it in a sequence.")
        plan = Plan("", sequence, Path(), station, (Stage((point,), None),), Sources(), today)
        if (late := overdue(plan)) and not self._allow_overdue:
            raise GuardbandError(late[0].message, "Have it calibrated, or add --allow-overdue.")
        return point

    def _take(self, point: Point) -> Taken:
        self._wiring.switch_off()  # the test may have changed anything since the last point
        applied = self._wiring.set_up(point)
        start, size = self.clock.monotonic(), point.conditions
        self.clock.sleep(point.settle)
        taken, times = [], []
        with self._pool.talking(point.route.meter.name) as meter:
            for _ in range(size.blocks * size.readings):
                taken.append(sound(meter.take_reading(), size.quantity))
                times.append(self.clock.monotonic() - start)
        self._wiring.verify(point)
        values, sizes = np.array([*map(number_of, taken)]), np.full(size.blocks, size.readings)
        traces = [each for each in taken if isinstance(each, Trace)]
        readings = Readings(values, sizes, np.array(times), traces=traces)
        return Taken(readings, point.as_applied(applied, date.today()))
