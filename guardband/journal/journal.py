"""The journal: every run, reading, result and event in a results folder."""

import secrets
import sqlite3
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Self

from guardband.errors import InputError
from guardband.journal import ambient, history, liveness, points, progress, readings, seals
from guardband.journal.audit import Audit
from guardband.journal.batches import Batch
from guardband.journal.codec import decode, encode
from guardband.journal.database import (
    FILE_NAME,
    JournalError,
    Mode,
    connect,
    is_copy,
    no_journal,
    open_to_read,
    transaction,
)
from guardband.journal.findings import Seal
from guardband.journal.identity import key
from guardband.journal.lost_seals import lost_seals
from guardband.journal.procedure import InspectionPlan
from guardband.journal.readings import ReadingArrays, ReadingRow
from guardband.journal.records import RUN, topic
from guardband.journal.result import Result
from guardband.journal.run import (
    Amendment,
    CertificateIssue,
    Grounds,
    Header,
    InstrumentRecord,
    LogEntry,
    Run,
    Status,
    UnitSummary,
)
from guardband.journal.writer import RunWriter
from guardband.verdict import Verdict

# No id is used twice: a new record would meet what is left of one that somebody has deleted.
_NEXT_RUN = (
    "SELECT 1 + max(id) FROM (SELECT max(id) AS id FROM runs UNION SELECT max(run) FROM headers "
    "UNION SELECT max(run) FROM points UNION SELECT max(run) FROM instruments)"
)
_NEXT_ADDITION = (
    "SELECT 1 + max(id) FROM (SELECT max(id) AS id FROM {0} "
    "UNION SELECT max(0 + subject) FROM seals WHERE kind = '{0}')"
)
_DIED = "Its process ended without a word: it was killed, or the computer lost power."
_UNSEALED = Seal(remarks=("Not sealed: the journal is in format 1, and was left as it is.",))


class Journal:
    def __init__(
        self, out: Path, mode: Mode = "read", db: sqlite3.Connection | None = None
    ) -> None:
        """A connection that is given stays the caller's to close."""
        self.out = out
        self._open = ExitStack()
        self._db = db or self._open.enter_context(closing(connect(out, mode)))
        self._audit = Audit(self._db)
        if db is None and mode in ("append", "create"):
            try:
                self._seal_the_dead()
            except BaseException:
                self._open.close()
                raise

    def _seal_the_dead(self) -> None:
        """A run that was killed could not seal itself, and its results count all the same."""

        def dead() -> Iterator[str]:
            sql = "SELECT name FROM runs WHERE status = 'running'"
            for (name,) in self._db.execute(sql).fetchall():
                entry = seals.latest(self._db, name)
                if entry and entry.state == "open" and not liveness.is_alive(self.folder(name)):
                    yield name

        with transaction(self._db, "DEFERRED"):
            found = any(dead())
        if found:
            with transaction(self._db):
                for name in dead():
                    self._audit.add(RUN, name, "died")

    @property
    def place(self) -> str:
        """Where the records are, for a message."""
        return str(self.out)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._open.close()

    def begin(self, header: Header, started: float) -> RunWriter:
        name = f"{datetime.fromtimestamp(started, UTC):%Y%m%d-%H%M%S}-{secrets.token_hex(3)}"
        lot = header.inspection.lot
        # The lock is taken before the commit, so that no reader takes the new run for a dead one.
        with transaction(self._db):
            run = self._db.execute(
                "INSERT INTO runs (id, name, kind, title, lot, lot_key, simulated, status, started)"
                f" VALUES (({_NEXT_RUN}), ?, ?, ?, ?, ?, ?, 'running', ?)",
                (name, header.kind, header.title, lot, key(lot), header.simulated, started),
            ).lastrowid
            self._db.execute("INSERT INTO headers VALUES (?, ?)", (run, encode(Header, header)))
            self._audit.add(RUN, name, "open")
            return self.writer(name)

    def writer(self, name: str) -> RunWriter:
        """Take over a run. Refused while another process has it."""
        try:
            self.folder(name).mkdir(exist_ok=True)
            writer = RunWriter(self._db, self._audit, self._id(name), self.folder(name))
        except OSError as error:
            raise JournalError(f"the run's folder cannot be written to: {error}") from error
        self._open.callback(writer.close)
        return writer

    @contextmanager
    def adding(self) -> Iterator[None]:
        """What is read in here still stands when something is added, and that is on the disk."""
        if self._db.in_transaction:
            yield
            return
        self._db.execute("PRAGMA synchronous = FULL")
        try:
            with transaction(self._db):
                yield
        finally:
            self._db.execute("PRAGMA synchronous = NORMAL")

    def amend(self, run: str, amendment: Amendment) -> None:
        a = amendment
        serial = key(a.value) if a.kind == "serial" else None
        told = (a.time, a.instrument, a.kind, a.value, a.by, a.reason)
        grounds = a.grounds and encode(Grounds, a.grounds)
        self._add("amendments", self._id(run), *told, serial, grounds)

    def _add(self, table: str, *row: object) -> None:
        with self.adding():
            values = f"({_NEXT_ADDITION.format(table)}){', ?' * len(row)}"
            added = self._db.execute(f"INSERT INTO {table} VALUES ({values})", row)
            self._audit.add(table, str(added.lastrowid))

    def add_plan(self, lot: str, plan: InspectionPlan) -> None:
        self._add("plans", key(lot), encode(InspectionPlan, plan))

    def plans(self, lot: str) -> dict[str, list[InspectionPlan]]:
        """By the model's key, oldest first. The last is in force."""
        found: dict[str, list[InspectionPlan]] = {}
        sql = "SELECT data FROM plans WHERE lot_key = ? ORDER BY id"
        for (data,) in self._db.execute(sql, (key(lot),)):
            plan = decode(InspectionPlan, data)
            found.setdefault(key(plan.procedure.model), []).append(plan)
        return found

    def add_issue(self, issue: CertificateIssue) -> None:
        row = self._id(issue.run), issue.number, issue.issue, encode(CertificateIssue, issue)
        self._add("certificates", *row)

    def issues(self, run: str) -> list[CertificateIssue]:
        """Of the certificates in this run's folder."""
        rows = self._db.execute("SELECT data FROM certificates WHERE run = ?", (self._id(run),))
        return [decode(CertificateIssue, data) for (data,) in rows]

    def next_issue(self, number: str) -> int:
        sql = "SELECT coalesce(max(issue), 0) + 1 FROM certificates WHERE number = ?"
        return int(self._db.execute(sql, (number,)).fetchone()[0])

    def former_outcomes(self, run: str) -> dict[str, str]:
        """By instrument: what the rules of format 1 made of the units that this run counted for."""
        sql = "SELECT instrument, outcome FROM former_outcomes WHERE run = ?"
        return dict(self._db.execute(sql, (self._id(run),)))

    def runs_naming(self, serial: str) -> list[str]:
        """All in which this serial number stands or once stood, oldest first."""
        sql = f"SELECT name FROM runs WHERE id IN ({history.RUNS_OF_SERIAL}) ORDER BY id"
        return [name for (name,) in self._db.execute(sql, {"serial": key(serial)})]

    def seal(
        self, runs: Iterable[str] = (), *, serial: str = "", plan_of: str = "", lot: str = ""
    ) -> Seal:
        """Of these runs with their amendments, a unit's records, a lot's plans, or a whole lot."""
        named = [("serial", serial), ("plan", plan_of), ("lot", lot), *(("run", r) for r in runs)]
        return self._seal({topic(about, name) for about, name in named if key(name)})

    def _seal(self, topics: set[str]) -> Seal:
        if is_copy(self._db):
            return _UNSEALED
        with transaction(self._db, "DEFERRED"):
            seal = self._audit.seal(topics)
            return replace(seal, chain=(*seal.chain, *self._lost))

    @cached_property
    def _lost(self) -> tuple[str, ...]:
        return tuple(lost_seals(self.out, self._audit.chain()))

    @contextmanager
    def audit(self) -> Iterator[Audit]:
        """Of the records as they stand now, whatever is added meanwhile."""
        self._require_seals()
        with transaction(self._db, "DEFERRED"):
            yield self._audit

    def first_seal(self) -> str:
        """By which a server knows this journal. Empty while it has no record."""
        self._require_seals()
        return "".join(self._db.execute("SELECT seal FROM seals ORDER BY number").fetchone() or ())

    def _require_seals(self) -> None:
        if is_copy(self._db):
            raise InputError(
                f"the journal in {self.out} is in format 1, which has no seals",
                "It is sealed once it can be written to and no run is going.",
            )

    def batches(self, lots: Collection[str] | None = None) -> list[Batch] | None:
        """Only the central database keeps its units summed up."""
        return None

    def folder(self, name: str) -> Path:
        return self.out / name

    def find(self, name: str, *, measured: bool = False) -> str:
        """The run of this name, or the latest; with `measured`, the latest that used a bench."""
        if name != "latest":
            name = Path(name).name  # a shell completes the run's folder
            self._id(name)
            return name
        where = "WHERE kind = 'run' AND status != 'not_started'" if measured else ""
        for (latest,) in self._db.execute(
            f"SELECT name FROM runs {where} ORDER BY id DESC LIMIT 1"
        ):
            return str(latest)
        raise no_journal(self.out)

    def _id(self, name: str) -> int:
        for (run,) in self._db.execute("SELECT id FROM runs WHERE name = ?", (name,)):
            return int(run)
        raise InputError(f"there is no run '{name}' in {self.place}", "See 'guardband history'.")

    def _true_status(self, name: str, stored: Status) -> Status:
        if stored != "running" or liveness.is_alive(self.folder(name)):
            return stored
        # It may have ended in good order since we looked, which only a new view shows.
        with closing(open_to_read(self.out / FILE_NAME)) as fresh:
            row = fresh.execute("SELECT status FROM runs WHERE name = ?", (name,)).fetchone()
        return "died" if row[0] == "running" else "running"

    def run(self, name: str, *, brief: bool = False) -> Run:
        """`brief` leaves out budgets and plots, which are most of a run. `results` has them."""
        with transaction(self._db, "DEFERRED"):
            run = (self._id(name),)
            query = self._db.execute
            header, stored, reason, started, ended, expected_end = query(
                "SELECT data, status, reason, started, ended, expected_end "
                "FROM runs JOIN headers ON run = id WHERE id = ?",
                run,
            ).fetchone()
            status = self._true_status(name, stored)
            instruments = query("SELECT data FROM instruments WHERE run = ? ORDER BY rowid", run)
            events = query(
                "SELECT time, level, code, message, point FROM events WHERE run = ? ORDER BY id",
                run,
            )
            late = query("SELECT time, level, code, message FROM postscripts WHERE run = ?", run)
            log = [LogEntry(*row) for row in events]
            for entry in (LogEntry(*row) for row in late):  # a resumed run has events after them
                earlier = (n for n in range(len(log), 0, -1) if log[n - 1].time <= entry.time)
                log.insert(next(earlier, len(log)), entry)
            return Run(
                name=name,
                header=decode(Header, header),
                status=status,
                reason=_DIED if status == "died" else reason,
                started=started,
                ended=ended,
                expected_end=expected_end,
                instruments=tuple(decode(InstrumentRecord, data) for (data,) in instruments),
                points=tuple(points.of_run(self._db, *run, brief)),
                events=tuple(log),
                amendments=tuple(history.amendments(self._db, "run", *run)),
            )

    def results(self, point: int) -> tuple[Result, ...]:
        """Of a point that is done."""
        return points.results(self._db, point)

    def progress(self, run: str) -> progress.Progress:
        with transaction(self._db, "DEFERRED"):
            return progress.load(self._db, self._id(run))

    def readings(self, point: int) -> ReadingArrays:
        """The readings of a point that are not superseded."""
        return readings.arrays(self._db, point)

    def ambient(self, run: str) -> list[ambient.AmbientSeries]:
        return ambient.of_run(self._db, self._id(run))

    def all_readings(self, run: str) -> Iterator[ReadingRow]:
        return readings.rows(self._db, self._id(run))

    def latest_readings(self, run: str, limit: int) -> list[ReadingRow]:
        return readings.latest(self._db, self._id(run), limit)

    def reading_count(self, run: str, superseded: bool = False) -> int:
        return readings.count(self._db, self._id(run), superseded)

    def units(
        self,
        serial: str | None = None,
        lot: str | None = None,
        since: float | None = None,
        until: float | None = None,
        verdict: Verdict | None = None,
        limit: int | None = None,
    ) -> list[UnitSummary]:
        """Newest first."""
        filters = {
            "serial": serial and key(serial),
            "lot": lot and key(lot),
            "since": since,
            "until": until,
        }
        with transaction(self._db, "DEFERRED"):
            return history.search(self._db, filters, verdict, limit, self._true_status)
