"""A run from the first connection to the last result. docs/runs.md gives the order of events."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError, InstrumentError, Notice, WrongInstrument
from guardband.instruments.station import StationInstrument
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.labels import place_text, time_text
from guardband.journal.progress import Progress
from guardband.journal.result import Result
from guardband.journal.run import Circumstances, InstrumentRecord, PlannedPoint
from guardband.journal.writer import RunWriter
from guardband.judging.point import judge_point
from guardband.judging.readings import Readings
from guardband.plan.conditions import departures
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.sequencer.acquisition import Acquisition
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Countdown
from guardband.sequencer.policy import Policies
from guardband.sequencer.schedule import Schedule, Turn
from guardband.sequencer.signal_check import connect_all, find_signals
from guardband.sequencer.warm_up import WarmUp
from guardband.verdict import worst

_LONGEST_GAP = 600.0  # after more than this, nobody knows what became of the bench
_BY_HAND = Notice(
    "set_by_hand",
    "The generator was set by hand while the operator watched the meter, so a deviation from the "
    "nominal value shows how finely it can be set, not how true its dial is.",
)


@dataclass(frozen=True, slots=True)
class Measured:
    point: Point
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


class Execution:
    def __init__(
        self, plan: Plan, start: Start, journal: Journal, writer: RunWriter, bench: Bench,
        tell: Listener,
    ) -> None:  # fmt: skip
        self._plan = plan
        self._start = start
        self._journal, self._writer = journal, writer
        self._bench = bench
        self._tell = tell
        self._clock = bench.pool.environment.clock
        self._countdown = countdown = Countdown(self._clock, tell)
        states = start.resumed.points if start.resumed else {}
        self._schedule = Schedule(plan, countdown, writer, dict(states), start.at or start.began)
        self._warm_up = WarmUp(plan.sequence.warm_up, bench.pool, countdown, writer, tell)
        self._answered_before = set(bench.pool.identities)
        self.policies = Policies(plan, states)

    @property
    def duration(self) -> float:
        """At most."""
        return self._plan.sequence.warm_up + self._schedule.time_left()

    def start(self) -> None:
        """Raises if the bench is not fit for the run."""
        self._countdown.left = self.duration
        missing = connect_all(self._bench, self._countdown)
        for instrument in self._plan.instruments:
            if not isinstance(missing.get(instrument.name), WrongInstrument):
                self._record(instrument)
        self._note_same_serials()
        self._refuse([*missing.values()], all(map(self._is_dead_unit, missing, missing.values())))
        self._warm_up.begin(self._warm_since())
        self.policies.missing = missing
        points = [p for p in self._schedule.unfinished() if not self.policies.why_not(p)]
        silent = find_signals(self._plan, points, self._bench, self._countdown, self._tell)
        self.policies.silent = silent
        self._refuse([*silent.values()])
        self._warm_up.note_power_cycles()

    def measure(self) -> Iterator[Measured]:
        def dropped(point: Point) -> bool:
            return self.policies.why_not(point) is not None

        if not all(map(dropped, self._schedule.unfinished())):
            self._wait_for_start()
        for turn in self._schedule.turns(dropped, self._bench.switch_off):
            self._clock.check_stop()
            self._writer.in_hand = turn.state.id
            planned = turn.point.record(self._plan.station, turn.round)
            label = place_text(planned)
            results, circumstances = self._results(turn, planned, label)
            every = tuple(result for check in results for result in check)
            self._writer.results(turn.state.id, every, circumstances)
            self._writer.in_hand = None
            verdict = worst(result.verdict for result in every)
            self._tell(events.PointJudged(f"{label}: {verdict}", planned.generator, every))
            yield Measured(turn.point, turn.round, turn.state.id, results)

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

    def _refuse(self, problems: list[InstrumentError], tolerable: bool = True) -> None:
        if tolerable and self._start.keep_going:
            for problem in problems:
                self._tell(events.GaveUp(str(problem)))
        elif problems:
            others = tolerable and len(problems) < len(self._plan.generators)
            hint = " To measure the others without it, add --keep-going." if others else ""
            raise GuardbandError("\n".join(map(str, problems)) + hint)

    def _record(self, instrument: StationInstrument) -> None:
        name, sheet = instrument.name, instrument.datasheet
        pool = self._bench.pool
        found = pool.identities.get(name)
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
        countdown, start_at = self._countdown, self._start.at
        warming = self._warm_up.left()
        waiting = max(start_at - self._clock.now(), 0.0) if start_at else 0.0
        countdown.left = self._schedule.time_left(max(waiting, warming))
        if start_at and waiting:
            self._tell(events.WaitingForStart(f"Waiting until {time_text(start_at)}."))
            countdown.wait("Waiting for the start", waiting, then=max(warming - waiting, 0.0))
        self._warm_up.wait()

    def _results(
        self, turn: Turn, planned: PlannedPoint, label: str
    ) -> tuple[list[list[Result]], Circumstances | None]:
        point = turn.point
        if why := self.policies.why_not(point):
            return [[result] for result in planned.errors((why,))], None
        taken = Acquisition(
            self._bench, self._warm_up, self._countdown, self._writer, self._tell, point,
            turn.state, label, self._departures,
        )  # fmt: skip
        if fault := taken.take(self._plan.sequence.retries):
            results = [[result] for result in planned.errors((Notice(fault.code, str(fault)),))]
        else:
            results = self._evaluate(taken)
        if stop := self.policies.apply(point, [r.verdict for c in results for r in c], label):
            self._tell(events.Skipped(stop))
        counts = tuple(map(len, results)) if any(len(each) > 1 for each in results) else ()
        return results, Circumstances(
            counts, taken.on_for
        ) if counts or point.route.source else None

    def _departures(self, point: Point) -> Iterable[Notice]:
        return departures(point, self._plan.today, self._start.temperature, self._warm_up.on_for)

    def _evaluate(self, taken: Acquisition) -> list[list[Result]]:
        """From the journal, so that what is judged is what is on record."""
        point = taken.point
        stored = self._journal.readings(taken.state.id)
        by_hand = [_BY_HAND] if point.route.generator and point.route.generator.manual else []
        warnings = (*taken.notices, *by_hand)
        readings = Readings(
            stored.values, stored.sizes, stored.times, warnings=warnings, on_for=taken.on_for
        )
        try:
            conditions = point.as_applied(taken.applied, self._plan.today)
        except InputError as error:
            why = Notice("not_evaluated", f"With the settings read back: {error}")
            return [[result] for result in point.record(self._plan.station).errors((why,))]
        with self._clock.interruptible():
            return judge_point(point.checks, readings, conditions)
