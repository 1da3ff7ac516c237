"""Raw readings back out of the journal, whether measured or imported from a file."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


class ReadingRow(NamedTuple):
    point: int
    block: int
    time: float | None  # UTC; None for recorded data
    value: float
    superseded: bool
    elapsed: float | None


class ReadingArrays(NamedTuple):
    times: NDArray[np.float64] | None  # seconds since the point was set up, or into the file
    values: NDArray[np.float64]
    sizes: NDArray[np.int64]  # of the blocks


_WHOLE = ("sizes", "positions", "block_numbers")
_ROWS = """
    SELECT b.point, b.number, r.time, r.value, b.state = 'superseded', r.elapsed
    FROM blocks b JOIN readings r ON r.block = b.id
"""


def arrays(db: sqlite3.Connection, point: int) -> ReadingArrays:
    import numpy as np

    rows = db.execute(
        "SELECT b.number, r.elapsed, r.value FROM blocks b JOIN readings r ON r.block = b.id "
        "WHERE b.point = ? AND b.state != 'superseded' ORDER BY b.number, r.number",
        (point,),
    )
    table = np.fromiter(rows, [("block", "i8"), ("elapsed", "f8"), ("value", "f8")])
    if len(table):
        return ReadingArrays(table["elapsed"], table["value"], np.bincount(table["block"])[1:])
    return _recorded(db, point) or ReadingArrays(None, np.empty(0), np.empty(0, np.int64))


def _recorded(db: sqlite3.Connection, point: int) -> ReadingArrays | None:
    row = db.execute("SELECT elapsed, value, sizes FROM recorded WHERE point = ?", (point,))
    for elapsed, values, sizes in row:
        import numpy as np

        times = None if elapsed is None else np.frombuffer(elapsed, "<f8")
        return ReadingArrays(times, np.frombuffer(values, "<f8"), np.frombuffer(sizes, "<i8"))
    return None


def rows(db: sqlite3.Connection, run: int) -> Iterator[ReadingRow]:
    points = db.execute("SELECT id FROM points WHERE run = ? ORDER BY stage, round, origin", (run,))
    for (point,) in points.fetchall():
        for row in db.execute(f"{_ROWS} WHERE b.point = ? ORDER BY b.id, r.number", (point,)):
            yield _row(*row)
        if recorded := _recorded(db, point):
            yield from _recorded_rows(point, recorded)


def _row(
    point: int, block: int, time: float, value: float, superseded: int, elapsed: float
) -> ReadingRow:
    return ReadingRow(point, block, time, value, bool(superseded), elapsed)


def _recorded_rows(point: int, recorded: ReadingArrays) -> Iterator[ReadingRow]:
    times, values, sizes = recorded
    start = 0
    for block, size in enumerate(sizes.tolist(), 1):
        for index in range(start, min(start + size, len(values))):
            elapsed = None if times is None else float(times[index])
            yield ReadingRow(point, block, None, float(values[index]), False, elapsed)
        start += size


def latest(db: sqlite3.Connection, run: int, limit: int) -> list[ReadingRow]:
    # Every block but an open or superseded one has a reading, so this many blocks are plenty.
    newest = db.execute(
        f"""{_ROWS} WHERE b.id IN (
            SELECT b.id FROM points p JOIN blocks b ON b.point = p.id
            WHERE p.run = ?1 ORDER BY b.id DESC LIMIT ?2 + 10
        ) ORDER BY b.id DESC, r.number DESC LIMIT ?2""",
        (run, limit),
    )
    return [_row(*row) for row in newest][::-1]


def count(db: sqlite3.Connection, run: int, superseded: bool) -> int:
    total: int = db.execute(
        "SELECT count(*) FROM points p JOIN blocks b ON b.point = p.id "
        "JOIN readings r ON r.block = b.id WHERE p.run = ? AND (b.state = 'superseded') = ?",
        (run, superseded),
    ).fetchone()[0]
    return total


def store_recorded(
    db: sqlite3.Connection,
    point: int,
    times: ArrayLike | None,
    values: ArrayLike,
    sizes: ArrayLike,
    **more: ArrayLike | None,
) -> None:
    """`more` has further columns of the table `recorded`."""
    import numpy as np

    columns = {"elapsed": times, "value": values, "sizes": sizes, **more}
    blobs = [
        None
        if data is None
        else np.ascontiguousarray(data, "<i8" if name in _WHOLE else "<f8").data
        for name, data in columns.items()
    ]
    places = ", ?" * len(columns)
    db.execute(
        f"INSERT INTO recorded (point, {', '.join(columns)}) VALUES (?{places})", (point, *blobs)
    )
