"""The chain of seals: each entry is hashed over its record and the entry before it."""

import hashlib
import re
import sqlite3
import time
from typing import Literal, NamedTuple

from guardband.errors import InputError
from guardband.journal import records
from guardband.journal.records import RUN

PREFIX = "gb1-"  # so that a seal can be found in a document
DIGITS = 40
SEAL = re.compile(rf"{PREFIX}[0-9a-f]{{{DIGITS}}}".encode())
_HASHED = "\n".join(["%s"] * 8)

State = Literal["open", "sealed", "interrupted", "died", "migrated", "migrated unfinished"]
"""open: a run has begun or is resumed, and has no content yet. The others say when it was sealed:
as it ended, as it was interrupted, after its process had died, or at the migration."""
FINAL: tuple[State, ...] = ("sealed", "migrated")  # no later entry is about the same record

# An edit may have left any type in a column.
_ENTRIES = (
    "SELECT number, '' || kind, '' || subject, '' || state, '' || topics, time, "
    "'' || content, '' || previous, '' || seal FROM seals"
)


class Entry(NamedTuple):
    number: int
    kind: str  # the record's table
    subject: str  # a run's name, or a row's id
    state: State
    topics: str
    time: float
    content: str
    previous: str
    seal: str

    def due(self) -> str:
        """The seal that the rest of this entry gives."""
        text = _HASHED % self[:-1]
        return PREFIX + hashlib.sha256(text.encode()).hexdigest()[:DIGITS]

    @property
    def record(self) -> tuple[str, str]:
        return self.kind, self.subject

    @property
    def title(self) -> str:
        return title(self.kind, self.subject, self.topics)


def title(kind: str, subject: str, topics: str) -> str:
    """What a person calls a record."""
    if kind == RUN:
        return f"Run {subject}"
    whose = [*records.named("run", topics), *records.named("lot", topics)][:1]
    name = f"{kind.removesuffix('s').capitalize()} {subject}"
    return " of ".join([name, *(each.replace(":", " ", 1) for each in whose)])


def chain(db: sqlite3.Connection, after: Entry | None = None) -> list[Entry]:
    where = f"WHERE number > {after.number:d}" if after else ""
    return list(map(Entry._make, db.execute(f"{_ENTRIES} {where} ORDER BY number")))


def latest(db: sqlite3.Connection, run: str) -> Entry | None:
    sql = f"{_ENTRIES} WHERE subject = ? AND kind = ? ORDER BY number DESC LIMIT 1"
    return next(map(Entry._make, db.execute(sql, (run, RUN))), None)


def add(db: sqlite3.Connection, kind: str, subject: str, state: State) -> Entry:
    last = db.execute("SELECT number, seal FROM seals ORDER BY number DESC LIMIT 1").fetchone()
    number, previous = last or (0, "")
    content = "" if state == "open" else records.content(db, kind, subject)
    topics = records.topics(db, kind, subject)
    entry = Entry(number + 1, kind, subject, state, topics, time.time(), content, previous, "")
    entry = entry._replace(seal=entry.due())
    db.execute("INSERT INTO seals VALUES (?,?,?,?,?,?,?,?,?)", entry)
    return entry


def reopen(db: sqlite3.Connection, run: str) -> None:
    """Before a run is resumed. Its next seal must not cover up a change."""
    entry = latest(db, run)
    if entry and entry.state == "open":
        return
    if entry is None or entry.state in FINAL or entry.content != records.content(db, RUN, run):
        raise InputError(
            f"the seal of run {run} is broken, so it cannot be resumed",
            "See 'guardband verify', and start a new run.",
        )
    add(db, RUN, run, "open")
