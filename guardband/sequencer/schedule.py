"""Which point comes next, and when: stages, their rounds, and the time that is left."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from guardband.config.moments import next_time
from guardband.journal.progress import PointState
from guardband.journal.writer import RunWriter
from guardband.plan.plan import Plan
from guardband.plan.stage import Item, Stage
from guardband.sequencer.countdown import Countdown


class Turn(NamedTuple):
    point: Item
    round: int  # 0 where the point is not repeated
    state: PointState


def time_allowed(stage: Stage, start: float, run_start: float, done: int = 0) -> float:
    """For the rounds of a stage from `start` on. An interruption does not use up a 'for'."""
    repeat = stage.repeat
    if repeat is None:
        return math.inf
    until = next_time(repeat.until, run_start) - start if repeat.until else math.inf
    return min(until, (repeat.duration or math.inf) - done * stage.period)


def expected_rounds(stages: Sequence[Stage], start: float, run_start: float) -> list[int]:
    rounds = []
    for stage in stages:
        rounds.append(stage.rounds(time_allowed(stage, start, run_start)))
        start += stage.span(rounds[-1])
    return rounds


def expected_time(stages: Sequence[Stage], start: float, run_start: float) -> float:
    return sum(map(Stage.expected_span, stages, expected_rounds(stages, start, run_start)))


def longest_time(stages: Sequence[Stage], start: float, run_start: float) -> float:
    """If no point stops early."""
    return sum(map(Stage.span, stages, expected_rounds(stages, start, run_start)))


class Schedule:
    """The journal always holds the next round too, so a run that dies has points unmeasured."""

    def __init__(
        self, plan: Plan, countdown: Countdown, writer: RunWriter,
        states: dict[tuple[int, int], PointState], run_start: float,
    ) -> None:  # fmt: skip
        self._plan = plan
        self._countdown = countdown
        self._writer = writer
        self._states = states
        self._run_start = run_start
        # From here on only the monotonic clock counts, whatever happens to the time of day.
        self._epoch = countdown.clock.now() - countdown.clock.monotonic()
        self._first = [self._first_unfinished(stage) for stage in plan.stages]
        for number, stage in enumerate(plan.stages):
            self._enter(number, stage.items, 1 if stage.repeat else 0)

    def unfinished(self) -> list[Item]:
        todo = {origin for (origin, _), state in self._states.items() if state.verdict is None}
        return [point for point in self._plan.items if point.index in todo]

    def entered(self) -> list[Turn]:
        """Those in the journal that have not been handed out."""
        items = {item.index: item for item in self._plan.items}
        return [Turn(items[at], round_, state) for (at, round_), state in self._states.items()]

    def time_left(self, waiting: float = 0.0) -> float:
        """Of all measuring, if it starts after this wait."""
        start, left = self._now() + waiting, 0.0
        for stage, first in zip(self._plan.stages, self._first, strict=True):
            if first is not None:
                done = max(first - 1, 0)
                allowed = time_allowed(stage, start + left, self._run_start, done)
                left += stage.expected_span(stage.rounds(allowed, done))
                left -= sum(p.expected for p in stage.items if self._measured(p, first))
        return max(left, 0.0)

    def turns(self, dropped: Callable[[Item], bool], idle: Callable[[], None]) -> Iterator[Turn]:
        """`dropped` points get no further rounds; `idle` is called before a wait between two."""
        for number, first in enumerate(self._first):
            if first is not None:
                yield from self._stage(number, first, dropped, idle)

    def _stage(
        self, number: int, round_: int, dropped: Callable[[Item], bool], idle: Callable[[], None]
    ) -> Iterator[Turn]:
        stage, start = self._plan.stages[number], self._now()
        deadline = start + time_allowed(stage, start, self._run_start, max(round_ - 1, 0))
        while turns := self._round(stage, round_):
            done = max(round_ - 1, 0)
            begun = any(turn.state.started or turn.state.verdict for turn in turns)
            rounds = stage.rounds(deadline - start, done)
            if not begun and done and (not rounds or all(dropped(turn.point) for turn in turns)):
                self._writer.withdraw(turn.state.id for turn in turns)
                return
            span = stage.expected_span(max(rounds, 1))
            later = expected_time(self._plan.stages[number + 1 :], start + span, self._run_start)
            left = span + later
            if start - self._now() > 1e-6:
                idle()
                self._countdown.left = left
                self._countdown.wait(f"Waiting for round {round_}", start - self._now())
            if rounds > 1:
                self._enter(number, [p for p in stage.items if not dropped(p)], round_ + 1)
            for turn in turns:
                if turn.state.verdict is None:
                    self._countdown.left = left
                    yield turn
                left -= turn.point.expected
            round_ += 1
            # A round that ran late is not made up for by a burst.
            start = max(start + (stage.repeat.every if stage.repeat else 0.0), self._now())

    def _round(self, stage: Stage, round_: int) -> list[Turn]:
        """Taken out of the table, so that a long night needs no more memory than a short one."""
        states = ((p, self._states.pop((p.index, round_), None)) for p in stage.items)
        return [Turn(point, round_, state) for point, state in states if state is not None]

    def _enter(self, number: int, points: Sequence[Item], round_: int) -> None:
        new = [point for point in points if (point.index, round_) not in self._states]
        records = (point.record(self._plan.station, round_) for point in new)
        for point, id_ in zip(new, self._writer.plan(records, number), strict=True):
            self._states[point.index, round_] = PointState(id_)

    def _first_unfinished(self, stage: Stage) -> int | None:
        origins = {point.index for point in stage.items}
        known = {key: state for key, state in self._states.items() if key[0] in origins}
        if not known:
            return 1 if stage.repeat else 0
        return min((key[1] for key, state in known.items() if state.verdict is None), default=None)

    def _measured(self, point: Item, round_: int) -> bool:
        state = self._states.get((point.index, round_))
        return state is not None and state.verdict is not None

    def _now(self) -> float:
        return self._epoch + self._countdown.clock.monotonic()
