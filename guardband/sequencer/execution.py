"""A run from the first connection to the last result. docs/runs.md gives the order of events."""

from collections.abc import Iterator
from dataclasses import dataclass

from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError, InstrumentError, Notice, WrongInstrument
from guardband.instruments.station import StationInstrument
from guardband.journal.journal import Journal
from guardband.journal.result import Result
from guardband.journal.run import InstrumentRecord
from guardband.judging.readings import Readings
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.report.wording import place_text, time_text
from guardband.sequencer.acquisition import Acquisition
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Log
from guardband.sequencer.policy import Policies
from guardband.sequencer.schedule import Schedule, Turn
from guardband.sequencer.signal_check import connect_all, look
from guardband.sequencer.warm_up import WarmUp
from guardband.workflow.options import Options
from guardband.workflow.resumption import LONGEST_GAP, Resumption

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


class Execution:
    def __init__(
        self, plan: Plan, options: Options, journal: Journal, bench: Bench, log: Log,
        schedule: Schedule, resumed: Resumption | None,
    ) -> None:  # fmt: skip
        self._plan = plan
        self._options = options
        self._journal = journal
        self._bench = bench
        self._log = log
        self._schedule = schedule
        self._resumed = resumed
        self._warm_up = WarmUp(plan.sequence.warm_up, bench.connections, log)
        self.policies = Policies(plan, resumed.progress.points if resumed else {})

    def start(self) -> None:
        """Raises if the bench is not fit for the run."""
        log = self._log
        log.left = self._plan.sequence.warm_up + self._schedule.time_left()
        missing = connect_all(self._bench, log)
        for instrument in self._plan.instruments:
            if not isinstance(missing.get(instrument.name), WrongInstrument):
                self._record(instrument)
        self._refuse([*missing.values()], all(map(self._is_dead_unit, missing, missing.values())))
        self._warm_up.begin(self._warm_since())
        self.policies.missing = missing
        points = [p for p in self._schedule.unfinished() if not self.policies.why_not(p)]
        self.policies.silent = look(self._plan, points, self._bench, log)
        self._refuse([*self.policies.silent.values()])
        self._warm_up.note_power_cycles()

    def measure(self) -> Iterator[Measured]:
        def dropped(point: Point) -> bool:
            return self.policies.why_not(point) is not None

        if not all(map(dropped, self._schedule.unfinished())):
            self._wait_for_start()
        for turn in self._schedule.turns(dropped, self._bench.switch_off):
            self._log.clock.check_stop()
            self._log.point = turn.state.id
            results = self._results(turn)
            self._log.writer.results(turn.state.id, [r for check in results for r in check])
            self._log.point = None
            yield Measured(turn.point, turn.round, turn.state.id, results)

    def _is_dead_unit(self, name: str, problem: InstrumentError) -> bool:
        """That is a finding. A dead meter or a wrong unit is a fault of the bench."""
        answered_before = self._resumed is not None and name in self._resumed.identities
        return name in self._plan.generators and problem.passing and not answered_before

    def _refuse(self, problems: list[InstrumentError], tolerable: bool = True) -> None:
        if tolerable and self._options.keep_going:
            for problem in problems:
                self._log.error("gave_up", str(problem))
        elif problems:
            others = tolerable and len(problems) < len(self._plan.generators)
            hint = " To measure the others without it, add --keep-going." if others else ""
            raise GuardbandError("\n".join(map(str, problems)) + hint)

    def _record(self, instrument: StationInstrument) -> None:
        name, sheet = instrument.name, instrument.datasheet
        connections = self._bench.connections
        found = connections.identities.get(name)
        record = InstrumentRecord(
            name=name,
            role=sheet.role,
            driver=instrument.plugin.name,
            maker=found.maker if found else sheet.maker,
            model=found.model if found else sheet.model,
            serial=(found.serial if found else "") or connections.serials[name],
            firmware=found.firmware if found else "",
            options=found.options if found else "",
            resource="" if instrument.simulate is not None else instrument.resource or "",
            simulated=name in connections.site.simulated,
            manual=instrument.manual,
            traceability=instrument.setup.traceability(self._plan.today),
            identified=found is not None,
            serial_read=bool(found and found.serial),
        )
        self._log.writer.instrument(record)

    def _warm_since(self) -> float:
        now, resumed = self._log.clock.now(), self._resumed
        if self._options.warm_since is not None:
            return self._options.warm_since
        if resumed is None or resumed.progress.warm_since is None:
            return now
        gap = now - resumed.progress.last_seen
        if cycled := sorted(self._bench.connections.power_cycled):
            why = f"{', '.join(cycled)} has been without power"
        elif gap > LONGEST_GAP:
            why = f"The bench was left for {format_duration(gap)}"
        else:
            return resumed.progress.warm_since
        self._log.warning("warm_up", f"{why}, so the warm-up starts again.")
        return now

    def _wait_for_start(self) -> None:
        log, start_at = self._log, self._options.start_at
        warming = self._warm_up.left()
        waiting = max(start_at - log.clock.now(), 0.0) if start_at else 0.0
        log.left = self._schedule.time_left(max(waiting, warming))
        if start_at and waiting:
            log.info("waiting", f"Waiting until {time_text(start_at)}.")
            log.wait("Waiting for the start", waiting, then=max(warming - waiting, 0.0))
        self._warm_up.wait()

    def _results(self, turn: Turn) -> list[list[Result]]:
        point = turn.point
        planned = point.record(self._plan.station, turn.round)
        why = self.policies.why_not(point)
        if why is None:
            label = place_text(planned)
            taken = Acquisition(self._bench, self._warm_up, self._log, point, turn.state, label)
            if fault := taken.take(self._plan.sequence.retries):
                why = Notice(fault.code, str(fault))
            results = [[r] for r in planned.errors((why,))] if why else self._evaluate(taken)
            if stop := self.policies.apply(point, [r.verdict for c in results for r in c], label):
                self._log.warning("skipped", stop)
            return results
        return [[result] for result in planned.errors((why,))]

    def _evaluate(self, taken: Acquisition) -> list[list[Result]]:
        """From the journal, so that what is judged is what is on record."""
        point = taken.point
        stored = self._journal.readings(taken.state.id)
        by_hand = [_BY_HAND] if point.route.generator and point.route.generator.manual else []
        warnings = tuple(dict.fromkeys([*taken.warnings, *by_hand]))
        readings = Readings(stored.values, stored.sizes, stored.times, warnings=warnings)
        for array in (readings.values, readings.sizes, readings.times):
            if array is not None:
                array.flags.writeable = False  # no evaluator may change what the next one sees
        try:
            conditions = point.as_applied(taken.applied, self._plan.today)
        except InputError as error:
            why = Notice("not_evaluated", f"With the settings read back: {error}")
            return [[result] for result in point.record(self._plan.station).errors((why,))]
        with self._log.clock.interruptible():
            return [check.run(readings, conditions) for check in point.checks]
