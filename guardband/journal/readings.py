"""Raw readings in the journal, whether measured or imported from a file."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import repeat
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from guardband.trace import Trace


class ReadingRow(NamedTuple):
    point: int
    block: int
    time: float | None  # UTC; None for recorded data
    value: float
    superseded: bool
    elapsed: float | None
    position: int | None = None  # from 0, in a recorded file from which some are missing
    minimum: float | None = None  # of a recorded block, whose mean is the value
    maximum: float | None = None


class ReadingArrays(NamedTuple):
    times: NDArray[np.float64] | None  # seconds since the point was set up, or into the file
    values: NDArray[np.float64]
    sizes: NDArray[np.int64]  # of the blocks
    positions: NDArray[np.int32] | None = None
    traces: Sequence[Trace] = ()  # one for each value, or none


_AT_ONCE = 100_000_000  # bytes. One statement is twice as fast as pieces, but makes two copies
_WHOLE = ("sizes", "positions", "block_numbers")
_PIECE = 1 << 16  # values; SQLite would copy a whole column twice
_ROWS = """
    SELECT b.point, b.number, r.time, r.value, b.state = 'superseded', r.elapsed
    FROM blocks b JOIN readings r ON r.block = b.id
"""


def arrays(db: sqlite3.Connection, point: int) -> ReadingArrays:
    """Single readings. A recorded table of blocks has none."""
    import numpy as np

    rows = db.execute(
        "SELECT b.number, r.elapsed, r.value, EXISTS (SELECT 1 FROM traces WHERE point = ?1) "
        "FROM blocks b JOIN readings r ON r.block = b.id "
        "WHERE b.point = ?1 AND b.state != 'superseded' ORDER BY b.number, r.number",
        (point,),
    )
    table = np.fromiter(rows, _row_type())
    traces: Sequence[Trace] = ()
    if not len(table) or table["traced"][0]:
        from guardband.journal.traces import of_point

        traces = of_point(db, point)
    if len(table):
        sizes = np.bincount(table["block"])[1:]
        return ReadingArrays(table["elapsed"], table["value"], sizes, None, traces)
    stored = _stored(db, point)
    if "value" not in stored or "minimum" in stored:
        return ReadingArrays(None, np.empty(0), np.empty(0, np.int64))
    found = {name: _column(db, point, name) for name in stored}
    return ReadingArrays(
        found.get("elapsed"), found["value"], found["sizes"], found.get("positions"), traces
    )


@cache
def _row_type() -> np.dtype[Any]:
    import numpy as np

    columns = [("block", "i8"), ("elapsed", "f8"), ("value", "f8"), ("traced", "?")]
    return np.dtype(columns, align=True)


def _stored(db: sqlite3.Connection, point: int) -> list[str]:
    """The columns of `recorded` that the point has."""
    names = ("elapsed", "value", "minimum", "maximum", *_WHOLE)
    kinds = ", ".join(f"typeof({name})" for name in names)
    row = db.execute(f"SELECT {kinds} FROM recorded WHERE point = ?", (point,)).fetchone() or ()
    return [name for name, kind in zip(names, row, strict=False) if kind == "blob"]


def _column(db: sqlite3.Connection, point: int, name: str) -> NDArray[Any]:
    import numpy as np

    with db.blobopen("recorded", name, point, readonly=True) as blob:
        return np.frombuffer(blob.read(), _type(name))


def _type(name: str) -> str:
    if name == "positions":  # as long as the values, and a seal holds them twice in memory
        return "<i4"
    return "<i8" if name in _WHOLE else "<f8"


def rows(db: sqlite3.Connection, run: int) -> Iterator[ReadingRow]:
    points = db.execute("SELECT id FROM points WHERE run = ? ORDER BY stage, round, origin", (run,))
    for (point,) in points.fetchall():
        for row in db.execute(f"{_ROWS} WHERE b.point = ? ORDER BY b.id, r.number", (point,)):
            yield _row(*row)
        if stored := _stored(db, point):
            yield from _recorded_rows(point, {name: _column(db, point, name) for name in stored})


def _row(
    point: int, block: int, time: float, value: float, superseded: int, elapsed: float
) -> ReadingRow:
    return ReadingRow(point, block, time, value, bool(superseded), elapsed)


def _recorded_rows(point: int, columns: dict[str, NDArray[Any]]) -> Iterator[ReadingRow]:
    def each(name: str) -> Iterator[Any]:
        return (x.item() for x in columns[name]) if name in columns else repeat(None)

    blocks = each("block_numbers")
    if "minimum" not in columns:
        blocks = (n for n, size in enumerate(each("sizes"), 1) for _ in range(size))
    more = map(each, ("elapsed", "positions", "minimum", "maximum"))
    for block, value, *rest in zip(blocks, each("value"), *more, strict=False):
        yield ReadingRow(point, block, None, value, False, *rest)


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

    given = {"elapsed": times, "value": values, "sizes": sizes, **more}
    columns = {name: np.asarray(x, _type(name)) for name, x in given.items() if x is not None}
    insert = f"INSERT INTO recorded (point, {', '.join(columns)}) VALUES (?%s)"
    if sum(column.nbytes for column in columns.values()) <= _AT_ONCE:
        blobs = (np.ascontiguousarray(column).data for column in columns.values())
        db.execute(insert % (", ?" * len(columns)), (point, *blobs))
        return
    lengths = (column.nbytes for column in columns.values())
    db.execute(insert % (", zeroblob(?)" * len(columns)), (point, *lengths))
    for name, column in columns.items():
        with db.blobopen("recorded", name, point) as blob:
            for start in range(0, len(column), _PIECE):
                blob.write(column[start : start + _PIECE].tobytes())
