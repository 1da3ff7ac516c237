"""Points and tasks that are carried out once, or repeated together, and how long that takes."""

import math
from dataclasses import dataclass
from functools import cached_property

from guardband.config.sequence import MAX_POINTS, Repeat
from guardband.plan.point import Point
from guardband.plan.task import Task

Item = Point | Task


@dataclass(frozen=True)
class Stage:
    items: tuple[Item, ...]
    repeat: Repeat | None

    @cached_property
    def duration(self) -> float:
        """Of one round, with all its blocks."""
        return sum(item.duration for item in self.items)

    @cached_property
    def expected(self) -> float:
        """The same with the early stops that good units allow."""
        return sum(item.expected for item in self.items)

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
        """At the longest."""
        return (rounds - 1) * self.period + self.duration if rounds else 0.0

    def expected_span(self, rounds: int) -> float:
        repeat = self.repeat
        if not rounds or (
            repeat and (repeat.duration or repeat.until)
        ):  # more rounds fill the time
            return self.span(rounds)
        return (rounds - 1) * max(self.expected, repeat.every if repeat else 0.0) + self.expected
