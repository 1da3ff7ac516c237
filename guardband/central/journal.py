"""The central database, read as one journal.

The records that a command asks for are unpacked into a journal in memory, so that every report
is made by the code that makes it from a station's own.
"""

import sqlite3
import struct
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from guardband.acceptance.joint_plan import joined
from guardband.central import chains
from guardband.central.chains import ENTRY, OWN
from guardband.central.connection import Server, ServerError, empty, newer
from guardband.errors import GuardbandError
from guardband.journal import records
from guardband.journal.batches import Batch
from guardband.journal.codec import decode, encode
from guardband.journal.database import schema, scratch, transaction
from guardband.journal.findings import NOTHING, Finding, Seal, compare, seal_of
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.packing import pack, unpack
from guardband.journal.procedure import InspectionPlan
from guardband.journal.records import topic
from guardband.journal.run import CertificateIssue, Run, Status, UnitSummary
from guardband.journal.seals import FINAL, Entry
from guardband.verdict import Verdict

_BENCH_BITS = 40  # a row's id is shifted by its bench, so that two journals' rows never meet
_ISSUED_HERE = "-C"


class CentralJournal(Journal):
    def __init__(self, source: str | Server, out: Path) -> None:
        """From an address, it is the records as they stand now, and pages go into OUT/central.

        A connection that is given is in the middle of a sync: readings are then not fetched.
        """
        self._url = source if isinstance(source, str) else ""
        with ExitStack() as held:
            if isinstance(source, str):
                source = held.enter_context(Server(source))
                source.begin_reading()
            self._server = source
            super().__init__(out / "central", db=held.enter_context(closing(scratch())))
            self._db.executescript(schema())
            self._ids = records.id_columns(self._db)
            self._runs: dict[str, Run] = {}
            self._fetched: set[str] = set()  # topics
            self._found: dict[tuple[int, int], list[Finding]] = {}  # by bench and number
            self._open.push(held.pop_all())

    @property
    def place(self) -> str:
        return f"the database {self._server.place}"

    def fetch(self, topics: Collection[str]) -> None:
        """The runs or plans that these topics name, each with all that was added to it."""
        if not (wanted := set(topics) - self._fetched):
            return
        self._fetched |= wanted
        found = self._server.rows(
            f"SELECT DISTINCT ON (bench, kind, subject) bench, {ENTRY}, data, "
            f"{'bulk' if self._url else 'NULL'} FROM records WHERE words && %s::text[] "
            "AND data IS NOT NULL ORDER BY bench, kind, subject, number DESC",
            list(wanted),
        )
        with transaction(self._db):
            for bench, *fields, data, bulk in found:
                entry, pieces = Entry(*fields), [data, bulk or b""]
                content = records.hashed(pieces) if self._url else entry.content
                self._found[bench, entry.number] = compare(entry, content)
                try:
                    self._unpack(bench, pieces)
                except (ValueError, TypeError, struct.error, sqlite3.Error):
                    if not self._found[bench, entry.number]:
                        raise newer(self.place) from None
                    cause = f"{entry.title} is damaged in {self.place}"
                    raise ServerError(cause, "See 'guardband verify'.") from None

    def _unpack(self, bench: int, pieces: list[bytes]) -> None:
        shift = bench << _BENCH_BITS
        for table, columns in (batch for piece in pieces for batch in unpack(piece)):
            if not all(name.isidentifier() for name in (table, *columns)):
                raise ValueError(table)
            values = ", ".join(f"? + {shift}" if name in self._ids else "?" for name in columns)
            self._db.executemany(
                f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({values})",
                zip(*columns.values(), strict=True),
            )

    def _id(self, name: str) -> int:
        self.fetch([topic("run", name)])
        return super()._id(name)

    def run(self, name: str, *, brief: bool = False) -> Run:
        if not brief:
            return super().run(name)
        if name not in self._runs:
            self._runs[name] = super().run(name, brief=True)
        return self._runs[name]

    def _true_status(self, name: str, stored: Status) -> Status:
        return "died" if stored == "running" else stored  # or it would not have been sealed

    def find(self, name: str, *, measured: bool = False) -> str:
        if name != "latest":
            return super().find(name)
        for unit in self.units(limit=1):
            return unit.run
        raise empty(self._server.place)

    def units(
        self,
        serial: str | None = None,
        lot: str | None = None,
        since: float | None = None,
        until: float | None = None,
        verdict: Verdict | None = None,
        limit: int | None = None,
    ) -> list[UnitSummary]:
        asked = {
            "serial_topic = %s": None if serial is None else topic("serial", serial),
            "lot_topic = %s": None if lot is None else topic("lot", lot),
            "started >= %s": since,
            "started < %s": until,
            "verdict = %s": verdict and verdict.value,
        }
        given = {clause: value for clause, value in asked.items() if value is not None}
        found = self._server.rows(
            f"SELECT summary FROM inspections WHERE {' AND '.join(given) or 'true'} "
            "ORDER BY position DESC, run DESC, generator DESC LIMIT %s",
            *given.values(),
            limit,
        )
        return [decode(UnitSummary, summary) for (summary,) in found]

    def fetched_units(self) -> list[UnitSummary]:
        """From the records themselves. `units` reads what a sync has made of these."""
        return super().units()

    def runs_naming(self, serial: str) -> list[str]:
        found = self._server.rows(
            "SELECT name FROM runs WHERE name = ANY(ARRAY(SELECT substring(' ' || topics "
            "FROM ' run:([^ ]+)') FROM records WHERE words @> %s::text[])) ORDER BY position, name",
            [topic("serial", serial)],
        )
        self.fetch([topic("run", name) for (name,) in found])
        here = "SELECT 1 FROM runs WHERE name = ?"  # not if it is still open
        return [row[0] for row in found if self._db.execute(here, row).fetchone()]

    def plans(self, lot: str) -> dict[str, list[InspectionPlan]]:
        self.fetch([topic("plan", lot)])
        sql = "SELECT bench FROM inspections JOIN runs ON name = run WHERE lot_topic = %s "
        sql += "AND status != 'not_started' GROUP BY bench HAVING bool_and(simulated) = %s"
        real, rehearsed = (self._server.rows(sql, topic("lot", lot), x) for x in (False, True))
        found: dict[str, dict[int, list[InspectionPlan]]] = {}
        sql = f"SELECT id >> {_BENCH_BITS}, data FROM plans WHERE lot_key = ? ORDER BY id"
        for bench, data in self._db.execute(sql, (key(lot),)):
            if not (real and (bench,) in rehearsed):
                plan = decode(InspectionPlan, data)
                found.setdefault(key(plan.procedure.model), {}).setdefault(bench, []).append(plan)
        return {model: joined(list(benches.values())) for model, benches in found.items()}

    def batches(self, lots: Collection[str] | None = None) -> list[Batch]:
        if lots is None:
            found = self._server.rows("SELECT data FROM batches")
        else:
            sql = "SELECT data FROM batches WHERE topic = ANY(%s)"
            found = self._server.rows(sql, [topic("lot", lot) for lot in lots])
        return [decode(Batch, data) for (data,) in found]

    def _seal(self, topics: set[str]) -> Seal:
        if not self._url:  # the server has checked each record as it came
            return Seal()
        sql = f"SELECT bench, {ENTRY} FROM records WHERE words && %s::text[] ORDER BY bench, number"
        benches: dict[int, list[Entry]] = {}
        for bench, *fields in self._server.rows(sql, list(topics)):
            benches.setdefault(bench, []).append(Entry(*fields))
        everything = " ".join(entry.topics for each in benches.values() for entry in each)
        self.fetch(records.named("run", everything) + records.named("plan", everything))
        broken: list[Finding] = []
        for bench, entries in benches.items():
            for entry in entries:
                missing = compare(entry, NOTHING if entry.state in FINAL else entry.content)
                broken += self._found.get((bench, entry.number), missing)
        return seal_of(benches.values(), broken, self._gaps)

    @cached_property
    def _gaps(self) -> list[Finding]:
        return chains.gaps(self._server)

    @contextmanager
    def adding(self) -> Iterator[None]:
        yield

    def add_issue(self, issue: CertificateIssue) -> None:
        """Under a number that no bench can give to another text."""
        number = issue.number.removesuffix(_ISSUED_HERE) + _ISSUED_HERE
        about = topic("run", issue.run)
        with Server(self._url) as server, server.transaction():
            server.lock(OWN)
            sql = "SELECT data FROM records WHERE bench = %s AND words @> %s::text[]"
            rows = (row for (data,) in server.rows(sql, OWN, [about]) for _, row in unpack(data))
            taken = [row["issue"][0] for row in rows if row["number"][0] == number]
            issue = replace(issue, number=number, issue=max([issue.issue - 1, *taken]) + 1)
            last, previous = chains.head(server, OWN)
            row = {"id": last + 1, "run": self._id(issue.run), "number": number}
            row |= {"issue": issue.issue, "data": encode(CertificateIssue, issue)}
            data = b"".join(pack("certificates", list(row), [list(row.values())]))
            entry = Entry(
                last + 1, "certificates", str(last + 1), "sealed", about, time.time(),
                records.hashed([data]), previous, "",
            )  # fmt: skip
            chains.append(server, OWN, [(entry._replace(seal=entry.due()), (data, b""))])
        self._unpack(OWN, [data])

    def next_issue(self, number: str) -> int:
        both = number.removesuffix(_ISSUED_HERE), number.removesuffix(_ISSUED_HERE) + _ISSUED_HERE
        return max(map(super().next_issue, both))

    def _add(self, table: str, *row: Any) -> None:
        raise GuardbandError(f"{self.place} takes records only from a station's journal")
