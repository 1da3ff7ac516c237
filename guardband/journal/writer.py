"""Writing one run. Each call is committed before it returns."""

from __future__ import annotations

import sqlite3
import time
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from guardband.errors import Notice
from guardband.journal import liveness, readings, seals
from guardband.journal.ambient import AmbientReading
from guardband.journal.audit import Audit
from guardband.journal.codec import encode
from guardband.journal.database import Syncer, failure, transaction
from guardband.journal.events import Event, Logged, Progress
from guardband.journal.identity import key
from guardband.journal.records import RUN
from guardband.journal.result import Result
from guardband.journal.run import (
    Applied,
    Circumstances,
    InstrumentRecord,
    LogEntry,
    PlannedPoint,
    Status,
)
from guardband.verdict import Verdict, worst

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from guardband.trace import Trace

# The computer's clock may have been set back since.
_LATEST = "SELECT (SELECT judged FROM results ORDER BY point DESC LIMIT 1)"


class RunWriter:
    """Holds the run's lock until `end` or `close`."""

    def __init__(self, db: sqlite3.Connection, audit: Audit, run: int, folder: Path) -> None:
        self.name = folder.name
        self.in_hand: int | None = None  # the point that events are about
        self._expected_end = self._judged = 0.0
        self._ended = False
        self._db = db
        self._audit = audit
        self._run = run
        self._held = ExitStack()
        self._held.enter_context(liveness.claim(folder))
        self._syncer = Syncer(folder.parent)
        self._held.callback(self._syncer.close)

    def _write(self, sql: str, *values: Any) -> int:
        try:
            row = self._db.execute(sql, values).lastrowid
        except sqlite3.Error as error:
            raise failure(error) from error
        self._syncer.dirty = True
        return row or 0

    def instrument(self, record: InstrumentRecord) -> None:
        self._write(
            "INSERT INTO instruments VALUES (?1, ?2, ?3, ?4, ?5, ?6) "
            "ON CONFLICT DO UPDATE SET model = ?3, serial = ?4, data = ?5, serial_key = ?6",
            self._run,
            record.name,
            f"{record.maker} {record.model}".strip(),
            record.serial,
            encode(InstrumentRecord, record),
            key(record.serial),
        )

    def plan(self, points: Iterable[PlannedPoint], stage: int = 0) -> list[int]:
        """Points are listed by stage, then round, then place in the plan."""
        sql = "INSERT INTO points (run, stage, round, origin, generator, data) VALUES (?,?,?,?,?,?)"
        with transaction(self._db):
            return [
                self._write(
                    sql, self._run, stage, p.round, p.origin, p.generator, encode(PlannedPoint, p)
                )
                for p in points
            ]

    def withdraw(self, points: Iterable[int]) -> None:
        """Take back a round that was planned ahead and no longer fits into the time."""
        with transaction(self._db):
            for point in points:
                self._write("DELETE FROM points WHERE id = ? AND started IS NULL", point)

    def warm_since(self, time: float) -> None:
        self._write("UPDATE runs SET warm_since = ? WHERE id = ?", time, self._run)

    def begin_block(self, point: int, number: int, set_up: float, applied: Applied) -> int:
        with transaction(self._db):
            self._write(
                "UPDATE points SET started = ?, applied = ? WHERE id = ? AND started IS NULL",
                set_up,
                encode(Applied, applied),
                point,
            )
            return self._write(
                "INSERT INTO blocks (point, number, state) VALUES (?, ?, 'open')", point, number
            )

    def reading(
        self, block: int, number: int, time: float, elapsed: float, value: float | Trace
    ) -> None:
        sql = "INSERT INTO readings VALUES (?,?,?,?,?)"
        if isinstance(value, int | float):
            self._write(sql, block, number, time, elapsed, value)
            return
        from guardband.journal.traces import store_in_block

        with transaction(self._db):
            self._write(sql, block, number, time, elapsed, value.peak_to_peak)
            store_in_block(self._db, block, number, value)

    def import_trace(self, point: int, trace: Trace) -> None:
        """Beside `import_readings` of its peak-to-peak value."""
        from guardband.journal.traces import store

        with transaction(self._db):
            store(self._db, point, trace)
        self._syncer.dirty = True

    def ambient(self, reading: AmbientReading) -> None:
        self._write("INSERT INTO ambient VALUES (NULL,?,?,?,?,?,?)", self._run, *reading)

    def end_block(self, block: int, notices: tuple[Notice, ...] = ()) -> None:
        stored = encode(tuple[Notice, ...], notices) if notices else None
        self._write("UPDATE blocks SET state = 'done', notices = ? WHERE id = ?", stored, block)

    def start_over(self, point: int) -> None:
        """All its blocks stay on record and no longer count."""
        with transaction(self._db):
            self._write("UPDATE blocks SET state = 'superseded' WHERE point = ?", point)
            self._write("UPDATE points SET started = NULL, applied = NULL WHERE id = ?", point)

    def supersede(self, point: int) -> bool:
        """The point's unfinished block, if it has one, stays on record and no longer counts."""
        before = self._db.total_changes
        self._write(
            "UPDATE blocks SET state = 'superseded' WHERE point = ? AND state = 'open'", point
        )
        return self._db.total_changes > before

    def import_readings(
        self,
        point: int,
        times: ArrayLike | None,
        values: ArrayLike,
        sizes: ArrayLike,
        **more: ArrayLike | None,
    ) -> None:
        with transaction(self._db):
            readings.store_recorded(self._db, point, times, values, sizes, **more)
        self._syncer.dirty = True

    def results(
        self, point: int, results: Sequence[Result], circumstances: Circumstances | None = None
    ) -> None:
        verdicts = [result.verdict for result in results]
        data = encode(tuple[Result, ...], tuple(results))
        how = circumstances and encode(Circumstances, circumstances)
        with transaction(self._db):
            (latest,) = self._db.execute(_LATEST).fetchone()
            self._judged = max(time.time(), max(self._judged, latest or 0.0) + 1e-5)
            self._write("INSERT INTO results VALUES (?,?,?,?)", point, data, self._judged, how)
            self._write(
                "UPDATE points SET verdict = ?, failed = ? WHERE id = ?",
                str(worst(verdicts)),
                Verdict.FAIL in verdicts,
                point,
            )

    def hear(self, event: Event) -> None:
        """The journal as a listener. Its failure, alone, stops a run."""
        if isinstance(event, Logged):
            self.event(LogEntry(event.time, event.level, event.code, event.message, self.in_hand))
        elif isinstance(event, Progress):
            if event.waited:  # a resumed run needs to know its gap
                self._write("UPDATE runs SET heard = ? WHERE id = ?", event.time, self._run)
            if abs((end := event.time + event.left) - self._expected_end) > 1:
                self._expected_end = end
                self.expect_end(end)

    def expect_end(self, time: float) -> None:
        self._write("UPDATE runs SET expected_end = ? WHERE id = ?", time, self._run)

    def event(self, event: LogEntry) -> None:
        told = self._run, event.time, event.level, event.code, event.message
        if not self._ended:
            self._write("INSERT INTO events VALUES (NULL,?,?,?,?,?,?)", *told, event.point)
            return
        with transaction(self._db):
            row = self._write("INSERT INTO postscripts VALUES (NULL,?,?,?,?,?)", *told)
            self._audit.add("postscripts", str(row))

    def reopen(self) -> None:
        with transaction(self._db):
            seals.reopen(self._db, self.name)
            self._set_status("running", None, "")

    def end(self, status: Status, time: float, reason: str = "") -> None:
        state: seals.State = "interrupted" if status == "interrupted" else "sealed"
        try:
            with transaction(self._db):
                self._set_status(status, time, reason)
                self._audit.add(RUN, self.name, state)
            self._ended = self._syncer.dirty = True
        finally:
            self.close()

    def _set_status(self, status: Status, ended: float | None, reason: str) -> None:
        sql = "UPDATE runs SET status = ?, ended = ?, reason = ? WHERE id = ?"
        self._write(sql, status, ended, reason, self._run)

    def close(self) -> None:
        self._held.close()
