"""A run from the first connection to the last result. docs/runs.md gives the order of events."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from guardband.config.quantity import format_duration
from guardband.config.sequence import Instruction
from guardband.errors import GuardbandError, InputError, InstrumentError, Notice, WrongInstrument
from guardband.instruments.datasheet import GeneratorDatasheet
from guardband.instruments.station import StationInstrument
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.labels import place_text, time_text
from guardband.journal.points import has_results
from guardband.journal.progress import PointState, Progress
from guardband.journal.result import Result
from guardband.journal.run import Circumstances, InstrumentRecord, PlannedPoint
from guardband.journal.writer import RunWriter
from guardband.judging.point import judge_point
from guardband.judging.readings import Conditions, Readings
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.plan.stage import Item
from guardband.plan.task import Task
from guardband.sequencer.acquisition import Acquisition
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Countdown
from guardband.sequencer.operator import Operator
from guardband.sequencer.policy import Policies
from guardband.sequencer.room import Room
from guardband.sequencer.schedule import Schedule, Turn
from guardband.sequencer.signal_check import connect_all, find_signals
from guardband.sequencer.tasks import Tasks
from guardband.sequencer.warm_up import WarmUp
from guardband.verdict import worst

_LONGEST_GAP = 600.0  # after more than this, nobody knows what became of the bench
_USUAL = Circumstances()


@dataclass(frozen=True, slots=True)
class Measured:
    point: Item
    round: int
    id: int  # in the journal
    results: list[list[Result]]  # of each check


@dataclass(frozen=True, slots=True)
class Start:
    """When a run begins to measure, and on what terms."""

    began: float  # the run as a whole, which may since have been resumed
    at: float | None = None
    warm_since: float | None = None
    keep_going: bool = False
    resumed: Progress | None = None
    temperature: float | None = None  # of the room, in °C
    operator: str = ""  # the name


@dataclass(slots=True)
class _Taken:
    """A turn that has been carried out. Until it has results, it has evidence."""

    turn: Turn
    label: str
    results: list[list[Result]] | None = None
    circumstances: Circumstances | None = None  # None: it was left out
    evidence: tuple[Readings, Conditions] | None = None


class Execution:
    def __init__(
        self, plan: Plan, start: Start, journal: Journal, writer: RunWriter, bench: Bench,
        operator: Operator, tell: Listener,
    ) -> None:  # fmt: skip
        self._plan = plan
        self._start = start
        self._journal, self._writer = journal, writer
        self._bench = bench
        self._tell = tell
        self._clock = bench.pool.environment.clock
        self._room = Room(bench.pool, writer, tell, start.temperature)
        if start.resumed:
            self._room.recall(journal.ambient(writer.name))
        self._countdown = countdown = Countdown(self._clock, tell, meanwhile=self._room.look)
        self._tasks = Tasks(bench, operator, start.operator, countdown, tell, plan.sequence.retries)
        states = start.resumed.points if start.resumed else {}
        self._schedule = Schedule(plan, countdown, writer, dict(states), start.at or start.began)
        self._to_do = self._schedule.unfinished()
        self._opening = [item.index for item in self._to_do if item.opens]
        self._warm_up = WarmUp(plan.warm_up, bench.pool, countdown, writer, tell)
        self._answered_before = set(bench.pool.identities)
        self.policies = Policies(plan, states)

    @property
    def duration(self) -> float:
        return self._plan.warm_up + self._schedule.time_left()

    def start(self) -> None:
        """Raises if the bench is not fit for the run."""
        self._countdown.left = self.duration
        missing = connect_all(self._bench, self._countdown)
        for instrument in self._plan.instruments:
            if not isinstance(missing.get(instrument.name), WrongInstrument):
                self._record(instrument)
        self._note_same_serials()
        sensors = {sensor.instrument for sensor in self._plan.station.ambient}
        tolerable = all(
            self._is_dead_unit(name, problem) or (name in sensors and problem.passing)
            for name, problem in missing.items()
        )
        self._refuse([*missing.values()], tolerable, len(sensors.intersection(missing)))
        self._warm_up.begin(self._warm_since())
        self.policies.missing = missing
        try:
            if not self._opening:
                self._find_signals()
        except GuardbandError:
            if self._start.resumed is None:
                self._record_silence()
            raise

    def _record_silence(self) -> None:
        """A run that never starts has still found an output dead, and that must not get lost."""
        for item, round_, state in self._schedule.entered():
            if isinstance(item, Point) and (fault := self.policies.silent.get(item.route)):
                planned = item.record(self._plan.station, round_)
                self._writer.results(state.id, planned.errors((Notice(fault.code, str(fault)),)))

    def measure(self) -> Iterator[Measured]:
        if not self._opening:
            self._wait_for_start()
        sweeps: dict[int, list[_Taken]] = {}  # a sweep is judged when its last point is taken
        for turn in self._schedule.turns(self._dropped, self._bench.switch_off):
            self._clock.check_stop()
            self._writer.in_hand, item = turn.state.id, turn.point
            end = item.index if isinstance(item, Task) else item.sweep_end or item.index
            sweeps.setdefault(end, []).append(self._take(turn))
            if item.index == end:
                yield from [self._conclude(each) for each in self._judged(sweeps.pop(end))]
            self._writer.in_hand = None
            if self._opening[-1:] == [item.index]:
                self._find_signals()
                self._wait_for_start()
            elif _is_instruction(item) and not (
                item.opens or turn.round > 1 or self._dropped(item)
            ):
                self._find_signals(after=item.index)  # while the operator is still there

    def _dropped(self, item: Item) -> bool:
        return self.policies.why_not(item) is not None

    def _ahead(self) -> Iterator[Item]:
        """What is left to do after the opening questions."""
        return (item for item in self._to_do if not (item.opens or self._dropped(item)))

    def _find_signals(self, after: int = -1) -> None:
        ahead = (item for item in self._ahead() if item.index > after)
        silent = find_signals(self._plan, ahead, self._bench, self._countdown, self._tell)
        self.policies.silent |= silent
        self._refuse([*silent.values()])
        self._warm_up.note_power_cycles()

    def _note_same_serials(self) -> None:
        seen: dict[tuple[str, str], str] = {}
        for name in self._plan.generators:
            serial = self._bench.pool.serial(name)
            model = self._plan.station.instruments[name].datasheet.model
            if serial and (first := seen.setdefault((key(model), key(serial)), name)) != name:
                text = f"{first} and {name} have the same serial number, {serial}."
                self._tell(events.SameSerial(f"{text} Neither can be accepted under it."))

    def _is_dead_unit(self, name: str, problem: InstrumentError) -> bool:
        """That is a finding. A dead meter or a wrong unit is a fault of the bench."""
        return (
            name in self._plan.generators and problem.passing and name not in self._answered_before
        )

    def _refuse(
        self, problems: list[InstrumentError], tolerable: bool = True, of_sensors: int = 0
    ) -> None:
        if tolerable and self._start.keep_going:
            for problem in problems:
                self._tell(events.GaveUp(str(problem)))
        elif problems:
            others = tolerable and len(problems) - of_sensors < len(self._plan.generators)
            what = "" if len(problems) == of_sensors else " the others"
            hint = f" To measure{what} without it, add --keep-going." if others else ""
            raise GuardbandError("\n".join(map(str, problems)) + hint)

    def _record(self, instrument: StationInstrument) -> None:
        name, sheet = instrument.name, instrument.datasheet
        pool = self._bench.pool
        found = pool.identities.get(name)
        outputs: tuple[str, ...] = ()
        if isinstance(sheet, GeneratorDatasheet):
            outputs = sheet.outputs_of(found.model) if found else sheet.outputs
        record = InstrumentRecord(
            name=name,
            role=sheet.role,
            driver=instrument.plugin.name,
            maker=found.maker if found else sheet.maker,
            model=found.model if found else sheet.model,
            serial=pool.serial(name),
            firmware=found.firmware if found else "",
            options=found.options if found else "",
            resource="" if instrument.simulate is not None else instrument.resource or "",
            simulated=name in pool.environment.simulated,
            manual=instrument.manual,
            traceability=instrument.setup.traceability(self._plan.today),
            identified=found is not None,
            serial_read=bool(found and found.serial),
            outputs=outputs,
        )
        self._writer.instrument(record)

    def _warm_since(self) -> float:
        now, resumed = self._clock.now(), self._start.resumed
        if self._start.warm_since is not None:
            return self._start.warm_since
        if resumed is None or resumed.warm_since is None:
            return now
        gap = now - resumed.last_seen
        pool = self._bench.pool
        if cycled := sorted(pool.power_cycled):
            why = f"{', '.join(cycled)} has been without power"
        elif unsure := [*filter(pool.cannot_tell_power_cuts, pool.environment.instruments)]:
            why = f"{', '.join(unsure)} cannot tell whether it has been without power"
        elif gap > _LONGEST_GAP:
            why = f"The bench was left for {format_duration(gap)}"
        else:
            return resumed.warm_since
        self._tell(events.WarmUpRestated(f"{why}, so the warm-up starts again."))
        return now

    def _wait_for_start(self) -> None:
        if not any(self._ahead()):
            return
        self._room.look()
        countdown, start_at = self._countdown, self._start.at
        warming = self._warm_up.left()
        waiting = max(start_at - self._clock.now(), 0.0) if start_at else 0.0
        countdown.left = self._schedule.time_left(max(waiting, warming))
        if start_at and waiting:
            self._tell(events.WaitingForStart(f"Waiting until {time_text(start_at)}."))
            countdown.wait("Waiting for the start", waiting, then=max(warming - waiting, 0.0))
        self._warm_up.wait()

    def _take(self, turn: Turn) -> _Taken:
        item, planned = turn.point, turn.point.record(self._plan.station, turn.round)
        label = place_text(planned)
        if why := self.policies.why_not(item):
            return _Taken(turn, label, _errors(planned, why))
        if isinstance(item, Task):
            results, answer = self._tasks.carry_out(item, turn.round, label)
            on_for = None if item.opens or not item.source else self._warm_up.on_for(item.source)
            return _Taken(turn, label, results, Circumstances(on_for=on_for, answer=answer))
        state = turn.state
        if item.sweep_end is not None and state.started is not None:
            self._writer.start_over(state.id)
            self._tell(events.Superseded(f"{label} is taken again, with the rest of its sweep."))
            state = PointState(state.id, lapses=state.lapses)
        taken = Acquisition(
            self._bench, self._warm_up, self._countdown, self._room, self._journal, self._writer,
            self._tell, item, state, label, self._plan.today,
        )  # fmt: skip
        fault = taken.take(self._plan.sequence.retries)
        blocks = taken.blocks if taken.stopped else 0
        how = Circumstances(on_for=taken.on_for, blocks=blocks, stopped=taken.stopped)
        if fault:
            return _Taken(turn, label, _errors(planned, Notice(fault.code, str(fault))), how)
        try:
            return _Taken(turn, label, None, how, taken.evidence())
        except InputError as error:
            why = Notice("not_evaluated", f"With the settings read back: {error}")
            return _Taken(turn, label, _errors(planned, why), how)

    def _judged(self, sweep: list[_Taken]) -> list[_Taken]:
        measured = {each.turn.point.index: each.evidence for each in sweep if each.evidence}
        for each in sweep:
            if each.evidence and isinstance(point := each.turn.point, Point):
                with self._clock.interruptible():
                    each.results = judge_point(point.checks, *each.evidence, sweep=measured)
        return sweep

    def _conclude(self, taken: _Taken) -> Measured:
        (item, round_, state), results, how = taken.turn, taken.results or [], taken.circumstances
        every = tuple(result for check in results for result in check)
        self._writer.in_hand = state.id
        if how and (stop := self.policies.apply(item, [r.verdict for r in every], taken.label)):
            self._tell(events.Skipped(stop))
        if how and any(len(each) > 1 for each in results):
            how = replace(how, counts=tuple(map(len, results)))
        self._writer.results(state.id, every, None if how == _USUAL else how)
        self._writer.in_hand = None
        if not (isinstance(item, Task) and item.prepares):
            verdict = worst(result.verdict for result in every)
            self._tell(events.PointJudged(f"{taken.label}: {verdict}", item.source, every))
        return Measured(item, round_, state.id, results)


def _is_instruction(item: Item) -> bool:
    return isinstance(item, Task) and isinstance(item.action, Instruction)


def _errors(planned: PlannedPoint, why: Notice) -> list[list[Result]]:
    return [[result] for result in planned.errors((why,))] if has_results(planned) else []
