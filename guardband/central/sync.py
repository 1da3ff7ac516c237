"""Copying a journal to the server. Each batch is one transaction, so it can be cut off anywhere."""

import socket
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from guardband.central import chains, summaries
from guardband.central.chains import Packed
from guardband.central.connection import EVERYTHING, Server
from guardband.errors import GuardbandError, InputError
from guardband.journal import records
from guardband.journal.audit import Audit
from guardband.journal.database import FILE_NAME, Mode, is_archive, no_journal
from guardband.journal.findings import compare
from guardband.journal.journal import Journal
from guardband.journal.records import RUN
from guardband.journal.seals import Entry

_MOST_ENTRIES = 200
_MOST_BYTES = 16 << 20
_LARGEST = 1_000_000_000  # bytes of one record: PostgreSQL holds no longer value


class Refused(GuardbandError):
    exit_code = 1

    def __init__(self, why: str) -> None:
        super().__init__(
            f"the server refuses this journal. {why}",
            "Restore it from a copy, or move the folder aside and begin a new one. What it holds "
            "beyond the server's records, failures too, is unknown there: repeat those runs.",
        )


def sync(
    out: Path, url: str, *, thorough: bool = True, only_if_known: bool = False
) -> Counter[str]:
    """Counts the records copied, by kind. If `thorough`, those copied before are checked too."""
    if not (out / FILE_NAME).is_file():
        raise no_journal(out)
    copied: Counter[str] = Counter()
    mode: Mode = "read" if is_archive(out / FILE_NAME) else "append"
    with Server(url) as server, Journal(out, mode) as journal:
        if only_if_known and not server.has_tables():
            return copied
        server.create_tables()
        if not (first := journal.first_seal()):
            return copied
        # Before the journal is read, or another sync of it could seem to be ahead of it.
        known = server.rows("SELECT id FROM benches WHERE first_seal = %s", first)
        if only_if_known and not known:
            return copied
        held = chains.head(server, *known[0]) if known else (0, "")
        with journal.audit() as audit:
            entries = audit.chain()
            if not thorough and held == (entries[-1].number, entries[-1].seal):
                return copied
            for finding in audit.findings(
                lambda entry: entry.state == "open" or (thorough and entry.number <= held[0])
            ):
                raise Refused(finding.text)
            if held[0] > len(entries):
                raise Refused(f"It ends at seal {len(entries)}, and the server holds {held[0]}.")
            _require_same(entries, held)
            for batch in _batches(audit, entries[held[0] :]):
                copied.update(entry.kind for entry in _send(server, audit, batch))
    return copied


def _require_same(entries: list[Entry], held: tuple[int, str]) -> None:
    number, seal = held
    if 0 < number <= len(entries) and entries[number - 1].seal != seal:
        raise Refused(f"Up to seal {number}, its history is not the one that the server holds.")


def _batches(audit: Audit, entries: list[Entry]) -> Iterator[list[tuple[Entry, Packed]]]:
    batch: list[tuple[Entry, Packed]] = []
    size = 0
    for entry in entries:
        packed: Packed = (None, None)
        if entry.state != "open" and audit.in_force(entry):
            packed = data, bulk = audit.packed(entry)
            for finding in compare(entry, records.hashed([data, bulk])):
                raise Refused(finding.text)
            if len(data) + len(bulk) > _LARGEST:
                raise InputError(f"{entry.title} is over 1 GB, which is more than a server holds")
            size += len(data) + len(bulk)
        batch.append((entry, packed))
        if len(batch) == _MOST_ENTRIES or size > _MOST_BYTES or entry is entries[-1]:
            yield batch
            batch, size = [], 0


def _send(server: Server, audit: Audit, batch: list[tuple[Entry, Packed]]) -> list[Entry]:
    """Returns the records that were new to the server."""
    entries = audit.chain()
    with server.transaction():
        bench = _bench(server, entries[0].seal)
        server.lock(bench)
        held = chains.head(server, bench)
        _require_same(entries, held)
        new = [(entry, packed) for entry, packed in batch if entry.number > held[0]]
        chains.append(server, bench, new)
        server.lock(EVERYTHING)
        _add_runs(server, audit, bench, [entry for entry, _ in new if entry.kind == RUN])
        added = [entry for entry, (data, _) in new if data is not None]
        summaries.update(server, added)
    return added


def _bench(server: Server, first_seal: str) -> int:
    sql = "SELECT id FROM benches WHERE first_seal = %s"
    if not server.rows(sql, first_seal):
        add = "INSERT INTO benches (first_seal, computer) VALUES (%s, %s) ON CONFLICT DO NOTHING"
        server.rows(add, first_seal, socket.gethostname())
    return int(server.rows(sql, first_seal)[0][0])


def _add_runs(server: Server, audit: Audit, bench: int, entries: list[Entry]) -> None:
    names = [entry.subject for entry in entries]
    known = dict(server.rows("SELECT name, bench FROM runs WHERE name = ANY(%s)", names))
    ((position,),) = server.rows("SELECT max(position) FROM runs WHERE bench = %s", bench)
    rows = []
    for entry in entries:
        if entry.subject not in known:
            position = max(audit.began(entry), (position or 0.0) + 1e-5)
            rows.append((entry.subject, known.setdefault(entry.subject, bench), position))
        elif known[entry.subject] != bench:  # the whole chain was made anew
            raise Refused(f"The server holds run {entry.subject} under other seals.")
    server.copy("runs", rows)
