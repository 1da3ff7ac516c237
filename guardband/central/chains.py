"""The benches' chains of seals on the server: adding to them, and checking them."""

from collections.abc import Iterator

from guardband.central.connection import Server
from guardband.journal import records
from guardband.journal.findings import NOTHING, Finding, chain_findings, compare
from guardband.journal.seals import FINAL, Entry

ENTRY = ", ".join(Entry._fields)
OWN = 0  # the server as a bench

Packed = tuple[bytes, bytes] | tuple[None, None]  # a record's data, and its bulk


def head(server: Server, bench: int) -> tuple[int, str]:
    """The number and the seal of its last entry."""
    sql = "SELECT number, seal FROM records WHERE bench = %s ORDER BY number DESC LIMIT 1"
    return next(iter(server.rows(sql, bench)), (0, ""))


def append(server: Server, bench: int, entries: list[tuple[Entry, Packed]]) -> None:
    sql = f"COPY records (bench, {ENTRY}, data, bulk) FROM STDIN (FORMAT BINARY)"
    with server.guarded(), server.db.cursor().copy(sql) as copy:
        copy.set_types(["int4"] * 2 + ["text"] * 4 + ["float8"] + ["text"] * 3 + ["bytea"] * 2)
        for entry, packed in entries:
            copy.write_row((bench, *entry, *packed))


def benches(server: Server) -> list[tuple[int, str]]:
    """Each with what to call it."""
    found = server.rows("SELECT id, computer FROM benches ORDER BY id")
    return [(bench, f"Bench {bench} ({computer})") for bench, computer in found]


def gaps(server: Server) -> list[Finding]:
    sql = "SELECT bench FROM records GROUP BY bench HAVING count(*) != max(number)"
    return [Finding(0, f"A record of bench {n} was removed.") for (n,) in server.rows(sql)]


def chain(server: Server, bench: int) -> list[Entry]:
    found = server.rows(f"SELECT {ENTRY} FROM records WHERE bench = %s ORDER BY number", bench)
    return list(map(Entry._make, found))


def findings(server: Server, bench: int, entries: list[Entry]) -> Iterator[Finding]:
    yield from chain_findings(entries, None, {})
    by_number = {entry.number: entry for entry in entries}
    sql = "SELECT number, data, bulk FROM records WHERE bench = %s"
    with server.guarded():
        for number, data, bulk in server.db.cursor().stream(sql, (bench,), binary=True):
            if data is not None:
                yield from compare(by_number[number], records.hashed([data, bulk or b""]))
            elif by_number[number].state in FINAL:
                yield from compare(by_number[number], NOTHING)
