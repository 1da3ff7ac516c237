"""Writing one run. Each call is committed before it returns."""

from __future__ import annotations

import sqlite3
import time
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from guardband.journal import liveness, readings
from guardband.journal.codec import encode
from guardband.journal.database import Syncer, failure, transaction
from guardband.journal.events import Event, Logged, Progress
from guardband.journal.identity import key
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

# The computer's clock may have been set back since.
_LATEST = "SELECT (SELECT judged FROM results ORDER BY point DESC LIMIT 1)"


class RunWriter:
    """Holds the run's lock until `end` or `close`."""

    def __init__(self, db: sqlite3.Connection, run: int, folder: Path) -> None:
        self.name = folder.name
        self.in_hand: int | None = None  # the point that events are about
        self._expected_end = self._judged = 0.0
        self._db = db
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

    def reading(self, block: int, number: int, time: float, elapsed: float, value: float) -> None:
        self._write("INSERT INTO readings VALUES (?,?,?,?,?)", block, number, time, elapsed, value)

    def end_block(self, block: int) -> None:
        self._write("UPDATE blocks SET state = 'done' WHERE id = ?", block)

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
                worst(verdicts).value,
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
        self._write(
            "INSERT INTO events (run, time, level, code, message, point) VALUES (?,?,?,?,?,?)",
            self._run,
            event.time,
            event.level,
            event.code,
            event.message,
            event.point,
        )

    def reopen(self) -> None:
        self._set_status("running", None, "")

    def end(self, status: Status, time: float, reason: str = "") -> None:
        try:
            self._set_status(status, time, reason)
        finally:
            self.close()

    def _set_status(self, status: Status, ended: float | None, reason: str) -> None:
        sql = "UPDATE runs SET status = ?, ended = ?, reason = ? WHERE id = ?"
        self._write(sql, status, ended, reason, self._run)

    def close(self) -> None:
        self._held.close()
