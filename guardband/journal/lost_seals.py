"""The end of a chain can be lost without a gap, as by restoring a copy. Reports still show it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path

from guardband.journal.database import FILE_NAME, REPORT, open_to_read
from guardband.journal.records import RUN
from guardband.journal.seals import FINAL, SEAL, Entry

_RUN_NAME = re.compile(r"\d{8}-\d{6}-[0-9a-f]{6}")


def lost_seals(out: Path, chain: Sequence[Entry]) -> Iterator[str]:
    closed = {entry.subject for entry in chain if entry.kind == RUN and entry.state in FINAL}
    known = {entry.seal for entry in chain}
    for name in filter(_RUN_NAME.fullmatch, sorted({path.name for path in out.iterdir()} - closed)):
        with suppress(OSError):
            carried = {seal.decode() for seal in SEAL.findall((out / name / REPORT).read_bytes())}
            if not all(_added_since(out, seal) for seal in carried - known):
                yield (
                    f"The seal on the report of run {name} is not on record. If the journal was "
                    "restored from a copy, inspect that run's units again and move its folder away."
                )


def _added_since(out: Path, seal: str) -> bool:
    """The run may have ended after the chain was read, which only a new view shows."""
    with closing(open_to_read(out / FILE_NAME)) as db:
        return bool(db.execute("SELECT 1 FROM seals WHERE seal = ?", (seal,)).fetchone())
