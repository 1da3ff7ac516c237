"""Which rows make up a record. It is read off the schema, so a new table or column is included.

A record is a run with every row that refers to it, directly or not; or one row of a table in
`ADDITIONS`.
"""

import hashlib
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import cache

from guardband.journal.database import schema
from guardband.journal.identity import key
from guardband.journal.packing import pack

RUN = "runs"
ADDITIONS = ("plans", "amendments", "certificates", "postscripts")

# Rows in a batch. Stored seals rest on these numbers, and on the bulk coming last.
_BULK = {"readings": 4096, "recorded": 1, "traces": 1}
_BATCH = 64
_LONGEST_TOPIC = 200


@cache
def parts_of_a_run() -> dict[str, str]:
    """By table: the query for one run's rows."""
    with closing(sqlite3.connect(":memory:")) as db:
        db.executescript(schema())
        listed = db.execute("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name")
        owners = {table: _owners(db, table) for (table,) in listed if table not in ADDITIONS}
        belongs = {RUN: "name = ?1"}
        for _ in owners:  # as many passes as a table can be steps away
            for table, references in owners.items():
                for column, parent in references:
                    if parent in belongs and table not in belongs:
                        rows = f"SELECT id FROM {parent} WHERE {belongs[parent]}"
                        belongs[table] = f"{column} IN ({rows})"
        return {
            table: f"SELECT * FROM {table} WHERE {belongs[table]} ORDER BY {_order(db, table)}"
            for table in sorted(belongs)
        }


def _owners(db: sqlite3.Connection, table: str) -> list[tuple[str, str]]:
    return db.execute(
        'SELECT "from", "table" FROM pragma_foreign_key_list(?1) JOIN pragma_table_info(?1) '
        'ON name = "from" WHERE "notnull" OR pk ORDER BY cid',
        (table,),
    ).fetchall()


def _order(db: sqlite3.Connection, table: str) -> str:
    if table == "traces":  # as its index has them, or SQLite would sort the samples too
        return "point, id"
    keys = db.execute("SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk", (table,))
    return ", ".join(name for (name,) in keys) or "rowid"


def id_columns(db: sqlite3.Connection) -> set[str]:
    """The names of all columns that hold a row's id, which means nothing outside its journal."""
    sql = 'SELECT "from" FROM sqlite_master t JOIN pragma_foreign_key_list(t.name)'
    return {"id", *(name for (name,) in db.execute(sql))}


def packed(db: sqlite3.Connection, kind: str, subject: str, *, bulk: bool) -> Iterator[bytes]:
    """A record's readings and traces, or all the rest of it.

    `kind` is the record's table, and `subject` a run's name or a row's id.
    """
    one_row = {kind: f"SELECT * FROM {kind} WHERE id = ?1"} if kind in ADDITIONS else {}
    for table, sql in (parts_of_a_run() if kind == RUN else one_row).items():
        if (table in _BULK) == bulk:
            found = db.execute(sql, (subject,))
            columns = [column[0] for column in found.description]
            while rows := found.fetchmany(_BULK.get(table, _BATCH)):
                yield from pack(table, columns, rows)


def content(db: sqlite3.Connection, kind: str, subject: str) -> str:
    return hashed(piece for bulk in (False, True) for piece in packed(db, kind, subject, bulk=bulk))


def hashed(pieces: Iterable[bytes]) -> str:
    total = hashlib.sha256()
    for piece in pieces:
        total.update(piece)
    return total.hexdigest()


def subjects(db: sqlite3.Connection, kind: str) -> list[str]:
    """Of all records of this kind, oldest first."""
    column = "name" if kind == RUN else "id"
    return [str(each) for (each,) in db.execute(f"SELECT {column} FROM {kind} ORDER BY id")]


def topic(about: str, name: str) -> str:
    """One word, which PostgreSQL can index."""
    return f"{about}:{key(name)}".replace("\0", "\ufffd")[:_LONGEST_TOPIC]


def topics(db: sqlite3.Connection, kind: str, subject: str) -> str:
    """What a record bears on. Its seal keeps this, so that it is missed when it is gone."""
    of_run = f"FROM {kind} x JOIN runs r ON r.id = x.run WHERE x.id = ?1"
    sql = {
        RUN: "SELECT r.name AS run, lot_key AS lot, serial_key AS serial FROM runs r "
        "LEFT JOIN instruments i ON i.run = r.id "
        "AND i.name IN (SELECT generator FROM points WHERE run = r.id) WHERE r.name = ?1",
        "plans": "SELECT lot_key AS plan, lot_key AS lot FROM plans WHERE id = ?1",
        "amendments": f"SELECT name AS run, lot_key AS lot, serial_key AS serial {of_run}",
    }.get(kind, f"SELECT name AS run {of_run}")
    rows = db.execute(sql, (subject,))
    about = [column[0] for column in rows.description]
    found = {
        topic(a, str(name)) for row in rows for a, name in zip(about, row, strict=True) if name
    }
    return " ".join(sorted(found))


def named(about: str, topics: str) -> list[str]:
    """The topics of one sort, such as "lot"."""
    return [each for each in topics.split() if each.startswith(f"{about}:")]
