"""One run, held so that it ends the same way whatever ends it: outputs off, record, report."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Self

from guardband.acceptance.evidence import inspections
from guardband.clock import Stopped
from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError
from guardband.instruments import locks, transcript
from guardband.journal import events
from guardband.journal.database import JournalError
from guardband.journal.events import Event, Listener
from guardband.journal.journal import Journal
from guardband.journal.run import Run, Status
from guardband.plan import preflight
from guardband.plan.plan import Plan
from guardband.plugins import describe
from guardband.report.html import write_report
from guardband.report.wording import STATUS
from guardband.sequencer.bench import Bench
from guardband.sequencer.driver_pool import DriverPool
from guardband.sequencer.environment import Environment
from guardband.sequencer.execution import Execution, Measured, Start
from guardband.sequencer.operator import Operator
from guardband.verdict import Verdict
from guardband.workflow.awake import stay_awake
from guardband.workflow.documents import refresh
from guardband.workflow.listeners import Listeners
from guardband.workflow.lot_plans import cannot_accept, set_by_first_run
from guardband.workflow.notify import Notifier
from guardband.workflow.options import Options, header, overridden, restored, stated_warm_up
from guardband.workflow.resumption import Resumption
from guardband.workflow.signals import stop_on_signals
from guardband.workflow.stores import follow

__all__ = ["Measured", "Options", "Session"]

_RESERVE = 4 << 20  # bytes kept back, so that a full disk still has room for the report
_WORTH_WAKING = 60.0


class Session:
    """Call `complete`; or enter it, and iterate over `run()` for as long as results are wanted."""

    def __init__(
        self,
        plan: Plan,
        options: Options,
        operator: Operator | None = None,
        listeners: Sequence[Listener] = (),
        resumed: Resumption | None = None,
        not_before: float = 0.0,
    ) -> None:
        self.plan = plan
        self.options = restored(options, resumed.run.header) if resumed else options
        self.environment = Environment(
            plan.station, plan.instruments, resumed.progress.last_seen if resumed else not_before
        )
        self.name = resumed.run.name if resumed else ""
        self.status: Status = "running"
        self.reason = ""
        self.record: Run | None = None  # in brief; these two once it has ended
        self.report: Path | None = None
        self.alarms: list[str] = []  # outputs that could not be switched off
        self.failure: GuardbandError | None = None
        self._operator = operator or Operator()
        self._given: list[Listener] = [*listeners, *plan.station.plugins.listeners]
        self._notifier: Notifier | None = None
        self._closing = False  # from here on, a failing journal stops nothing
        self._resumed = resumed
        self._held = ExitStack()
        self._bench_held = ExitStack()
        self._pool: DriverPool | None = None
        self._reserve: IO[bytes] | None = None
        # How it ends if nothing else is learnt: a front end may simply stop iterating.
        self._ending: tuple[Status, str] = ("interrupted", "It was ended before its last point.")

    def complete(self) -> None:
        """The whole run. Raises only if there is no record of it; else see `failure`."""
        try:
            with self:
                for _ in self.run():
                    pass
        except Stopped:
            pass
        except GuardbandError as error:
            if self.status == "running":
                raise
            self.failure = error

    def stop(self, reason: str) -> None:
        """As Ctrl-C, from any thread. It returns at once."""
        self.environment.clock.note_stop(reason)

    @property
    def exit_code(self) -> int:
        if self.failure is not None and self.status == "not_started":
            return self.failure.exit_code
        if self.record is None or self.status == "interrupted" or self.report is None:
            return GuardbandError.exit_code
        return self.record.verdict.exit_code

    def __enter__(self) -> Self:
        clock = self.environment.clock
        with ExitStack() as held:
            held.enter_context(stop_on_signals(clock))
            self.journal = held.enter_context(Journal(self.options.out, "create"))
            self._started = self._resumed.run.started if self._resumed else clock.now()
            if self._resumed:
                self._reopen(self._resumed)
            else:
                stored = header(
                    self.plan, self.options, bool(self.environment.simulated), self._started
                )
                self._writer = self.journal.begin(stored, self._started)
            self.name = self._writer.name
            self._listen()
            self._held = held.pop_all()
        return self

    def _reopen(self, resumed: Resumption) -> None:
        self._writer = self.journal.writer(self.name)
        # Another process may have resumed it since it was read.
        if self.journal.progress(self.name) != resumed.progress:
            raise InputError(f"run {self.name} has just been resumed elsewhere")
        self._writer.reopen()

    def _listen(self) -> None:
        if self.options.notify:
            simulated = bool(self.environment.simulated)
            self._notifier = Notifier(self.options.notify, self.plan.title, self.name, simulated)
            self._given.append(self._notifier)
        self._listeners = Listeners(self._given)

    def _tell(self, event: Event) -> None:
        # Each is made only to be told, and is frozen to those who hear it.
        object.__setattr__(event, "time", self.environment.clock.now())
        self._listeners.tell(event)
        try:
            self._writer.hear(event)
        except JournalError:
            if not self._closing:
                raise
        if isinstance(event, events.OperatorAsked):  # the prompt must come after what led to it
            self._listeners.catch_up()
        self._warn_of_listeners()

    def _warn_of_listeners(self) -> None:
        for problem in self._listeners.problems():
            self._tell(events.ListenerFailed(problem))

    def run(self) -> Iterator[Measured]:
        started = self._resumed is not None
        try:
            execution = self._prepare()
            execution.start()
            started = True
            self._open_the_record()
            yield from execution.measure()
            reason = execution.policies.reason
            self._ending = ("stopped" if reason else "finished", reason)
        except Stopped as stop:
            self._ending = ("interrupted", _sentence(str(stop)))
            raise
        except GuardbandError as error:
            self._ending = ("interrupted" if started else "not_started", _sentence(str(error)))
            raise
        except Exception as error:
            self._ending = ("interrupted", f"An unexpected error: {describe(error)}.")
            raise GuardbandError(self._ending[1]) from error

    def _prepare(self) -> Execution:
        plan, options, resumed = self.plan, self.options, self._resumed
        environment, held, now = self.environment, self._bench_held, self.environment.clock.now()
        for problem in self._notifier.problems if self._notifier else ():
            self._tell(events.MessageFailed(problem))
        self._announce(now)
        pool = DriverPool(environment)
        pool.serials.update(options.serials)
        if resumed:
            pool.identities.update(resumed.identities)
            pool.touched.update(resumed.identities)  # a killed run leaves its output on
        progress = resumed.progress if resumed else None
        start = Start(
            self._started,
            options.start_at,
            options.warm_since,
            options.keep_going,
            progress,
            options.inspection.temperature,
            options.inspection.operator,
        )
        bench = Bench(pool, self._operator, self._tell)
        execution = Execution(
            plan, start, self.journal, self._writer, bench, self._operator, self._tell
        )
        self._refuse_what_cannot_work()
        holder = f"run {self.name} in {options.out.resolve()}"
        held.enter_context(locks.in_use(plan.instruments, holder))
        self._reserve = _reserve(options.out)
        if not environment.simulated and execution.duration > _WORTH_WAKING:
            held.enter_context(stay_awake(lambda text: self._tell(events.MaySleep(text))))

        warm_since = options.warm_since or (progress and progress.warm_since) or now
        attempt = resumed.attempt if resumed else 0
        held.enter_context(
            environment.running(now - warm_since, now - self._started, attempt, options.units)
        )
        if options.trace:
            path = self.journal.folder(self.name) / transcript.FILE_NAME
            pool.trace = held.enter_context(transcript.recording(path, environment.clock))
        self._pool = pool  # only now are the instruments ours to make safe
        return execution

    def _open_the_record(self) -> None:
        """The bench is fit and the units are known, so this run bears on their outcomes."""
        if lot := self.options.inspection.lot:
            set_by_first_run(self.journal, lot, self.plan, self.name)
        pool = self._pool
        serials = [pool.serial(name) for name in self.plan.generators] if pool else []
        known = any(len(self.journal.runs_naming(each)) > 1 for each in serials if each)
        if known or self._resumed:
            self._refresh_pages(self.journal.run(self.name, brief=True), final=False)

    def _refresh_pages(self, record: Run, final: bool) -> None:
        try:
            refresh(self.journal, inspections(record), final)
        except GuardbandError as error:
            self._tell(events.NoReport(f"An earlier page could not be brought up to date: {error}"))

    def _announce(self, now: float) -> None:
        resumed = self._resumed
        if resumed is None:
            self._tell(events.Started(f"Run {self.name} started."))
            for notice in preflight.not_checked(self.plan):
                self._tell(events.NotChecked(notice.message))
            if self.options.inspection.lot:
                for text in cannot_accept(self.journal, self.plan, self.options, now):
                    self._tell(events.CannotAccept(text))
            return
        gap = format_duration(max(now - resumed.progress.last_seen, 0.0))
        self._tell(events.Resumed(f"Resumed after {gap}. {resumed.run.reason}"))
        if self.options.warm_since is not None:
            self._tell(events.WarmUpRestated(stated_warm_up(self.options.warm_since, now).message))
        for notice in overridden(self.plan) if self.options.allow_overdue else ():
            self._tell(events.Overdue(notice.message))

    def _refuse_what_cannot_work(self) -> None:
        states = self._resumed.progress.points if self._resumed else {}
        done = {origin for (origin, _), state in states.items() if state.verdict is not None}
        if self.options.unattended and (tasks := preflight.tasks_after_opening(self.plan, done)):
            raise InputError(
                f"this run needs an operator to {' and to '.join(tasks)}",
                "Leave out --unattended, or those generators. Steps for the operator can stay if "
                "they come first in the sequence.",
            )
        lot, simulated = self.options.inspection.lot, bool(self.environment.simulated)
        units = self.journal.units(lot=lot) if lot else []
        if any(unit.simulated != simulated and unit.status != "not_started" for unit in units):
            raise InputError(
                f"the lot '{lot}' holds {'real' if simulated else 'simulated'} runs",
                "Keep rehearsals apart: choose another lot number, or another folder with --out.",
            )
        if not self.options.allow_overdue and (overdue := preflight.overdue(self.plan)):
            raise GuardbandError(
                " ".join(notice.message for notice in overdue),
                "Or add --allow-overdue: a unit is then accepted only if that is waived.",
            )

    def __exit__(self, *exception: object) -> None:
        self.environment.clock.wind_down()
        self._closing, self._writer.in_hand = True, None
        with self._held:
            with self._bench_held:
                problems = self._pool.make_safe() if self._pool else {}
            if self._reserve:
                self._reserve.close()
            self.status, self.reason = self._ending
            self._log_ending(problems)
            self._close_record()

    def _log_ending(self, problems: dict[str, GuardbandError]) -> None:
        instruments = self.environment.instruments
        if self.status == "interrupted":
            self._tell(events.Interrupted(self.reason))
        touched = self._pool.touched if self._pool else set()
        generators = [i for i in instruments.values() if i.is_generator and i.name in touched]
        for name, problem in problems.items():
            if instruments[name].is_generator:
                self.alarms.append(f"Switch off the output of {name} by hand. {problem}")
                self._tell(events.OutputLeftOn(self.alarms[-1]))
            else:
                self._tell(events.NotReset(f"{name} could not be put back to rest. {problem}"))
        if left_on := [g.name for g in generators if g.name in problems]:
            alarm = f"The output of {', '.join(left_on)} could not be switched off."
            self.status, self.reason = "interrupted", f"{self.reason} {alarm}".strip()
        elif remote := [g.name for g in generators if g.datasheet.reads_back("output")]:
            self._tell(
                events.OutputsOff(f"Outputs off, confirmed by reading back: {', '.join(remote)}.")
            )
        if manual := [g.name for g in generators if not g.datasheet.reads_back("output")]:
            self._tell(events.ManualOutput(f"Turn down or switch off {', '.join(manual)} by hand."))

    def _close_record(self) -> None:
        self._listeners.catch_up()
        self._warn_of_listeners()
        verdict = Verdict.ERROR
        try:
            self._writer.end(self.status, self.environment.clock.now(), self.reason)
        except JournalError as error:
            self.status, self.reason = "interrupted", self.reason or _sentence(str(error))
        try:
            self.record = self.journal.run(self.name, brief=True)
            self.report = write_report(self.journal, self.record)
            verdict = self.record.verdict
            self._refresh_pages(self.record, final=True)
        except Exception as error:
            why = error if isinstance(error, GuardbandError) else describe(error)
            self._tell(events.NoReport(f"No report was written: {why}"))
        if problem := follow(self.options.out):
            self._tell(events.NotSynced(problem))
        message = f"Run {self.name}: {STATUS[self.status]}. {self.reason}".strip()
        self._tell(events.Ended(message, self.name, verdict, self.report))
        self._listeners.catch_up()
        self._warn_of_listeners()
        if self._notifier and not self._notifier.all_delivered():
            self._tell(events.MessageFailed("A notification could not be delivered."))
        self._listeners.close()


def _sentence(text: str) -> str:
    return f"{text.rstrip('.')}."


def _reserve(folder: Path) -> IO[bytes] | None:
    """A file without a name, so that it goes with the process."""
    with suppress(OSError), ExitStack() as undo:
        file = undo.enter_context(tempfile.TemporaryFile(dir=folder, buffering=0))
        for _ in range(64):
            file.write(bytes(_RESERVE // 64))
        undo.pop_all()
        return file
    return None
