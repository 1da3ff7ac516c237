"""One run, held so that it ends the same way whatever ends it: outputs off, record, report."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Self

from guardband.clock import Stopped
from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError
from guardband.instruments import locks, transcript
from guardband.journal.database import JournalError
from guardband.journal.journal import Journal
from guardband.journal.run import Run, Status
from guardband.journal.writer import RunWriter
from guardband.plan import preflight
from guardband.plan.plan import Plan
from guardband.plugins import describe
from guardband.report.html import write_report
from guardband.report.wording import STATUS, verdict_word
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Log
from guardband.sequencer.driver_pool import Connections
from guardband.sequencer.environment import Site
from guardband.sequencer.execution import Execution, Measured
from guardband.sequencer.operator import Display
from guardband.sequencer.schedule import Schedule
from guardband.workflow.awake import stay_awake
from guardband.workflow.notify import Notifier
from guardband.workflow.options import Options, header, overridden, restored, stated_warm_up
from guardband.workflow.resumption import Resumption
from guardband.workflow.signals import stop_on_signals

__all__ = ["Display", "Measured", "Options", "Session"]

_RESERVE = 4 << 20  # bytes kept back, so that a full disk still has room for the report
_WORTH_WAKING = 60.0


class Session:
    """Enter it, then iterate over `run()` for as long as results are wanted."""

    def __init__(
        self,
        plan: Plan,
        options: Options,
        display: Display | None = None,
        resumed: Resumption | None = None,
        not_before: float = 0.0,
    ) -> None:
        self.plan = plan
        self.options = restored(options, resumed.run.header) if resumed else options
        self.site = Site(
            plan.station, plan.instruments, resumed.progress.last_seen if resumed else not_before
        )
        self.name = resumed.run.name if resumed else ""
        self.status: Status = "running"
        self.reason = ""
        self.record: Run | None = None  # in brief; these two once it has ended
        self.report: Path | None = None
        self._display = display or Display()
        self._resumed = resumed
        self._held = ExitStack()
        self._bench_held = ExitStack()
        self._connections: Connections | None = None
        self._reserve: IO[bytes] | None = None
        # How it ends if nothing else is learnt: a front end may simply stop iterating.
        self._ending: tuple[Status, str] = ("interrupted", "It was ended before its last point.")

    def __enter__(self) -> Self:
        clock = self.site.clock
        with ExitStack() as held:
            held.enter_context(stop_on_signals(clock))
            self.journal = held.enter_context(Journal(self.options.out, "create"))
            self._started = self._resumed.run.started if self._resumed else clock.now()
            if self._resumed:
                self._reopen(self._resumed)
            else:
                stored = header(self.plan, self.options, bool(self.site.simulated), self._started)
                self._begin(self.journal.begin(stored, self._started))
            self._held = held.pop_all()
        return self

    def _begin(self, writer: RunWriter) -> None:
        self.name = writer.name
        self._log = Log(writer, self.site.clock, self._display, self.plan.title)

    def _reopen(self, resumed: Resumption) -> None:
        writer = self.journal.writer(self.name)
        # Another process may have resumed it since it was read.
        if self.journal.progress(self.name) != resumed.progress:
            raise InputError(f"run {self.name} has just been resumed elsewhere")
        writer.reopen()
        self._begin(writer)

    def run(self) -> Iterator[Measured]:
        started = self._resumed is not None
        try:
            execution = self._prepare()
            execution.start()
            started = True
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
        plan, options, log, resumed = self.plan, self.options, self._log, self._resumed
        held, now = self._bench_held, log.clock.now()
        log.notifier = Notifier(options.notify, lambda text: log.warning("notify", text))
        self._announce(now)
        states = dict(resumed.progress.points) if resumed else {}
        schedule = Schedule(plan, log, states, options.start_at or self._started)
        self._refuse_what_cannot_work()
        holder = f"run {self.name} in {options.out.resolve()}"
        held.enter_context(locks.in_use(plan.instruments, holder))
        self._reserve = _reserve(options.out)
        if not self.site.simulated and plan.sequence.warm_up + schedule.time_left() > _WORTH_WAKING:
            held.enter_context(stay_awake(lambda text: log.warning("awake", text)))

        warm_since = options.warm_since or (resumed and resumed.progress.warm_since) or now
        attempt = resumed.attempt if resumed else 0
        held.enter_context(
            self.site.running(now - warm_since, now - self._started, attempt, options.units)
        )
        path = self.journal.folder(self.name) / transcript.FILE_NAME
        trace = held.enter_context(transcript.recording(path, log.clock)) if options.trace else None
        self._connections = connections = Connections(self.site, trace)
        connections.serials.update(options.serials)
        if resumed:
            connections.identities.update(resumed.identities)
            connections.touched.update(resumed.identities)  # a killed run leaves its output on
        return Execution(
            plan, options, self.journal, Bench(connections, log), log, schedule, resumed
        )

    def _announce(self, now: float) -> None:
        log, resumed = self._log, self._resumed
        if resumed is None:
            log.info("started", f"Run {self.name} started.")
            return
        gap = format_duration(max(now - resumed.progress.last_seen, 0.0))
        log.warning("resumed", f"Resumed after {gap}. {resumed.run.reason}")
        if self.options.warm_since is not None:
            log.warning("warm_up", stated_warm_up(self.options.warm_since, now).message)
        for notice in overridden(self.plan) if self.options.allow_overdue else ():
            log.warning(notice.code, notice.message)

    def _refuse_what_cannot_work(self) -> None:
        if self.options.unattended and (tasks := preflight.operator_tasks(self.plan)):
            raise InputError(
                f"this run needs an operator to {' and to '.join(tasks)}",
                "Leave out --unattended, or leave those generators out of the sequence.",
            )
        lot, simulated = self.options.inspection.lot, bool(self.site.simulated)
        units = self.journal.units(lot=lot) if lot else []
        if any(unit.simulated != simulated and unit.status != "not_started" for unit in units):
            raise InputError(
                f"the lot '{lot}' holds {'real' if simulated else 'simulated'} runs",
                "Keep rehearsals apart: choose another lot number, or another folder with --out.",
            )
        if not self.options.allow_overdue and (overdue := preflight.overdue(self.plan)):
            raise GuardbandError(
                " ".join(notice.message for notice in overdue),
                "Have it calibrated, or add --allow-overdue, which the report will show.",
            )

    def __exit__(self, *exception: object) -> None:
        self.site.clock.wind_down()
        self._log.closing, self._log.point = True, None
        with self._held:
            with self._bench_held:
                problems = self._connections.make_safe() if self._connections else {}
            if self._reserve:
                self._reserve.close()
            self._display.close()
            self.status, self.reason = self._ending
            self._log_ending(problems)
            self._close_record()

    def _log_ending(self, problems: dict[str, GuardbandError]) -> None:
        log, instruments = self._log, self.site.instruments
        if self.status == "interrupted":
            log.warning("interrupted", self.reason)
        touched = self._connections.touched if self._connections else set()
        generators = [i for i in instruments.values() if i.is_generator and i.name in touched]
        for name, problem in problems.items():
            if instruments[name].is_generator:
                log.error("output_on", f"Switch off the output of {name} by hand. {problem}")
            else:
                log.warning("not_reset", f"{name} could not be put back to rest. {problem}")
        if left_on := [g.name for g in generators if g.name in problems]:
            alarm = f"The output of {', '.join(left_on)} could not be switched off."
            self.status, self.reason = "interrupted", f"{self.reason} {alarm}".strip()
        elif remote := [g.name for g in generators if not g.manual]:
            log.info("outputs_off", f"Outputs off, confirmed by reading back: {', '.join(remote)}.")
        if manual := [g.name for g in generators if g.manual]:
            log.warning("manual_output", f"Turn down or switch off {', '.join(manual)} by hand.")

    def _close_record(self) -> None:
        log, verdict = self._log, "ERROR"
        try:
            log.writer.end(self.status, log.clock.now(), self.reason)
        except JournalError as error:
            self.status, self.reason = "interrupted", self.reason or _sentence(str(error))
        try:
            self.record = self.journal.run(self.name, brief=True)
            self.report = write_report(self.journal, self.record)
            verdict = verdict_word(self.record.verdict)
        except Exception as error:
            why = error if isinstance(error, GuardbandError) else describe(error)
            log.error("no_report", f"No report was written: {why}")
        simulated = " (simulated)" if self.site.simulated else ""
        body = f"Run {self.name}: {STATUS[self.status]}. {self.reason}".strip()
        log.notifier.send(f"{self.plan.title}: {verdict}{simulated}", body)
        log.notifier.close()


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
