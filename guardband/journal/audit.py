"""Whether a journal's records are as they were sealed: all, or those behind one document."""

import sqlite3
import time
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import TypeVar

from guardband.journal import records, seals
from guardband.journal.findings import NOTHING, Finding, Seal, chain_findings, compare, seal_of
from guardband.journal.records import ADDITIONS, RUN
from guardband.journal.seals import Entry, State

T = TypeVar("T")
_FRESH = 5.0  # seconds: while another process writes, the chain is not read again for each unit


class Audit:
    """Call it within a transaction. It remembers what it has read until another process writes."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._version = -1
        self._contents: dict[str, str] = {}  # by seal: what its record was found to hold
        self._unsealed: list[tuple[Finding, str]] | None = None  # each with its topics
        self._start_over()

    def _start_over(self) -> None:
        self._read_at = time.monotonic()
        self._entries: list[Entry] = []
        self._in_force: dict[tuple[str, str], Entry] = {}
        self._by_topic: dict[str, list[Entry]] = {}
        self._links: list[Finding] = []

    def add(self, kind: str, subject: str, state: State = "sealed") -> None:
        """Seal a record, in the transaction that writes it."""
        self._forget_what_may_have_changed()
        entry = seals.add(self._db, kind, subject, state)
        self._contents[entry.seal] = entry.content

    def _forget_what_may_have_changed(self) -> None:
        (version,) = self._db.execute("PRAGMA data_version").fetchone()
        if version != self._version:
            self._version, self._contents, self._unsealed = version, {}, None
            if time.monotonic() - self._read_at > _FRESH:
                self._start_over()

    def chain(self) -> list[Entry]:
        self._forget_what_may_have_changed()
        last = self._entries[-1] if self._entries else None
        new = self._somehow(lambda: seals.chain(self._db, last))
        self._links += chain_findings(new, last, self._in_force)
        self._entries += new
        for entry in new:
            for topic in entry.topics.split():
                self._by_topic.setdefault(topic, []).append(entry)
        return self._entries

    def _somehow(self, read: Callable[[], T]) -> T:
        """An edit may have left text that is no longer UTF-8."""
        try:
            return read()
        except sqlite3.OperationalError:
            self._db.text_factory = lambda raw: raw.decode(errors="backslashreplace")
            return read()

    def in_force(self, entry: Entry) -> bool:
        return self._in_force[entry.record] is entry

    def packed(self, entry: Entry) -> tuple[bytes, bytes]:
        """Its record's data, and the bulk of readings."""
        data, bulk = (records.packed(self._db, *entry.record, bulk=x) for x in (False, True))
        return b"".join(data), b"".join(bulk)

    def began(self, first: Entry) -> float:
        """From a run's first entry. Its own `started` may be a simulated clock's."""
        if first.state == "open":
            return first.time
        sql = "SELECT started FROM runs WHERE name = ?"
        return float(self._db.execute(sql, (first.subject,)).fetchone()[0])

    def findings(self, read: Callable[[Entry], bool] = lambda entry: True) -> list[Finding]:
        """In the order of the chain. `read` chooses the records whose rows are read."""
        self.chain()
        found = [*self._links, *(finding for finding, _ in self._inserted())]
        for entry in filter(read, self._in_force.values()):
            found += self._check(entry)
        return sorted(set(found))

    def file_findings(self) -> Iterator[Finding]:
        """Rows that belong to no record, and indexes that would hide some."""
        end = len(self.chain()) + 1
        for (table,) in self._db.execute('SELECT DISTINCT "table" FROM pragma_foreign_key_check'):
            yield Finding(end, f"The table '{table}' has rows that belong to no record.")
        for (damage,) in self._db.execute("PRAGMA integrity_check(1)"):
            if damage != "ok":
                yield Finding(end, f"The file is damaged: {' '.join(damage.split())}.")

    def seal(self, topics: Collection[str]) -> Seal:
        self.chain()
        entries = sorted({e for topic in topics for e in self._by_topic.get(topic, ())})
        broken = [found for found, its in self._inserted() if set(its.split()) & set(topics)]
        for record in {entry.record for entry in entries}:
            broken += self._check(self._in_force[record])
        return seal_of([entries], broken, self._links)

    def _inserted(self) -> list[tuple[Finding, str]]:
        if self._unsealed is None:
            self._unsealed = []
            for kind in (RUN, *ADDITIONS):
                place = 0
                for subject in self._somehow(partial(records.subjects, self._db, kind)):
                    if entry := self._in_force.get((kind, subject)):
                        place = entry.number
                        continue
                    topics = self._somehow(partial(records.topics, self._db, kind, subject))
                    text = f"{seals.title(kind, subject, topics)} was inserted: it has no seal."
                    self._unsealed.append((Finding(place + 1, text), topics))
        return self._unsealed

    def _check(self, entry: Entry) -> list[Finding]:
        if entry.state == "open":  # a run ends and is sealed in one transaction
            row = self._db.execute("SELECT status FROM runs WHERE name = ?", (entry.subject,))
            (status,) = row.fetchone() or (None,)
            if status in ("running", None):
                return compare(entry, "" if status else NOTHING)
            return [Finding(entry.number, f"{entry.title} has ended, and has no seal.")]
        if entry.seal not in self._contents:
            read = partial(records.content, self._db, *entry.record)
            self._contents[entry.seal] = self._somehow(read)
        return compare(entry, self._contents[entry.seal])
