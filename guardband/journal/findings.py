"""What seals show, in words: the same for a journal and for the central database."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from guardband.journal import records
from guardband.journal.seals import FINAL, Entry

NOTHING = records.hashed([])
_REMARKS = {
    "open": "Not sealed yet, being still under way or just killed: {}.",
    "died": "Sealed only some time after its process had died: {}.",
    "migrated": "Recorded by an earlier guardband, and sealed only at the migration: {}.",
}


class Finding(NamedTuple):
    number: int  # the place in the chain
    text: str


@dataclass(frozen=True, slots=True)
class Seal:
    """What a document says of the records that it is made from."""

    values: tuple[str, ...] = ()  # for each bench, the seal of the latest of them
    broken: tuple[str, ...] = ()  # what is wrong with these records
    chain: tuple[str, ...] = ()  # where the chain is broken, which may hide a record
    remarks: tuple[str, ...] = ()

    @property
    def alarm(self) -> str:
        """Empty if all is well."""
        found = list(dict.fromkeys([*self.broken, *self.chain]))[:3]
        return " ".join(["SEAL BROKEN.", *found, "See 'guardband verify'."]) if found else ""

    @property
    def text(self) -> str:
        sealed = [f"Seal: {', '.join(self.values)}."] if self.values else []
        return " ".join([*sealed, *self.remarks])


def chain_findings(
    entries: Iterable[Entry], last: Entry | None, in_force: dict[tuple[str, str], Entry]
) -> Iterator[Finding]:
    """Of the entries that follow `last`. They are entered in `in_force`, by record."""
    number, previous = (last.number, last.seal) if last else (0, "")
    for entry in entries:
        earlier = in_force.get(entry.record)
        if entry.seal != entry.due():
            yield _forged(entry)
        elif (entry.number, entry.previous) != (number + 1, previous):
            text = f"The record before seal {entry.number} ({entry.title}) was removed or replaced."
            yield Finding(entry.number, text)
        elif earlier and earlier.state in FINAL:
            yield _sealed_again(entry)
        number, previous, in_force[entry.record] = entry.number, entry.seal, entry


def _forged(entry: Entry) -> Finding:
    return Finding(entry.number, f"Seal {entry.number} ({entry.title}) was changed.")


def _sealed_again(entry: Entry) -> Finding:
    return Finding(entry.number, f"{entry.title} was closed for good, and then sealed again.")


def compare(entry: Entry, content: str) -> list[Finding]:
    """A seal with what its record holds now."""
    if entry.seal != entry.due():
        return [_forged(entry)]
    what = "removed" if content == NOTHING else "changed after it was sealed"
    return [] if content == entry.content else [Finding(entry.number, f"{entry.title} was {what}.")]


def seal_of(
    benches: Iterable[list[Entry]], broken: Iterable[Finding], chain: Iterable[Finding] = ()
) -> Seal:
    """From each bench's entries on a document's records, oldest first."""
    values: list[str] = []
    runs: dict[str, list[str]] = {}
    broken = list(broken)
    for entries in benches:
        # What follows a document, such as its own issue, must not change the seal that it carries.
        earlier = (e for e in entries if e.kind not in ("certificates", "postscripts"))
        values += [entry.seal for entry in earlier if entry.state != "open"][-1:]
        for entry in entries:
            if entry.kind == records.RUN:
                states = runs.setdefault(entry.subject, [])
                broken += [_sealed_again(entry)] if set(states) & set(FINAL) else []
                states.append(entry.state)
    remarks = []
    for state, words in _REMARKS.items():
        since = -1 if state == "open" else 0
        names = [run for run, was in runs.items() if any(s.startswith(state) for s in was[since:])]
        if names:
            remarks.append(words.format(f"{len(names)} runs" if names[1:] else f"run {names[0]}"))
    own, others = (tuple(found.text for found in sorted(set(each))) for each in (broken, chain))
    return Seal(tuple(sorted(values)), own, others, tuple(remarks))
