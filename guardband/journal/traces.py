"""Traces in the journal. The table `readings` has each one's peak-to-peak value."""

import sqlite3
from collections.abc import Callable, Sequence
from typing import overload

from guardband.trace import Trace


class Traces(Sequence[Trace]):
    """Each is fetched when it is asked for and is not kept, so any number fit into memory."""

    def __init__(self, fetch: Callable[[int], Trace], keys: Sequence[int]) -> None:
        self._fetch, self._keys = fetch, keys

    def __len__(self) -> int:
        return len(self._keys)

    @overload
    def __getitem__(self, index: int) -> Trace: ...
    @overload
    def __getitem__(self, index: slice) -> "Traces": ...
    def __getitem__(self, index: int | slice) -> "Trace | Traces":
        if isinstance(index, slice):
            return Traces(self._fetch, self._keys[index])
        return self._fetch(self._keys[index])


def store(db: sqlite3.Connection, point: int, trace: Trace) -> None:
    """One from a file."""
    db.execute("INSERT INTO traces (point, data) VALUES (?, ?)", (point, trace.to_bytes()))


def store_in_block(db: sqlite3.Connection, block: int, number: int, trace: Trace) -> None:
    db.execute(
        "INSERT INTO traces (point, block, number, data) "
        "SELECT point, id, ?, ? FROM blocks WHERE id = ?",
        (number, trace.to_bytes(), block),
    )


def of_point(db: sqlite3.Connection, point: int) -> Sequence[Trace]:
    """Those that are not superseded. They can be read for as long as the journal is open."""

    def fetch(row: int) -> Trace:
        (data,) = db.execute("SELECT data FROM traces WHERE id = ?", (row,)).fetchone()
        return Trace.from_bytes(data)

    rows = db.execute(
        "SELECT t.id FROM traces t LEFT JOIN blocks b ON b.id = t.block "
        "WHERE t.point = ? AND b.state IS NOT 'superseded' ORDER BY b.number, t.number, t.id",
        (point,),
    ).fetchall()
    return Traces(fetch, [row for (row,) in rows]) if rows else ()
