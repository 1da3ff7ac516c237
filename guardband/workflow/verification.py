"""Checking all seals of a journal or of the central database, and those kept elsewhere."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from guardband.journal.database import Damaged, JournalError
from guardband.journal.findings import seal_of
from guardband.journal.journal import Journal
from guardband.journal.lost_seals import lost_seals
from guardband.journal.records import RUN
from guardband.journal.seals import FINAL, Entry


@dataclass
class Verification:
    records: int = 0
    seals: list[str] = field(default_factory=list)  # the latest of each chain
    findings: list[str] = field(default_factory=list)  # the first in the chain first
    remarks: list[str] = field(default_factory=list)


def verify_journal(out: Path, kept: Sequence[str] = ()) -> Verification:
    try:
        journal = Journal(out)
    except Damaged as error:
        return Verification(findings=[f"T{str(error)[1:]}"])
    with journal:
        try:
            with journal.audit() as audit:
                entries = audit.chain()
                findings = [each.text for each in (*audit.findings(), *audit.file_findings())]
        except JournalError as error:
            return Verification(findings=[f"Not all records can be read: {error.cause}."])
    findings += lost_seals(out, entries)
    return _summed_up([entries], findings, kept)


def verify_central(url: str, kept: Sequence[str] = ()) -> Verification:
    from guardband.central import chains
    from guardband.central.connection import Server

    benches, findings = [], []
    with Server(url) as server:
        server.begin_reading()
        for bench, name in chains.benches(server):
            benches.append(chains.chain(server, bench))
            found = sorted(set(chains.findings(server, bench, benches[-1])))
            findings += [f"{name}: {finding.text}" for finding in found]
    return _summed_up(benches, findings, kept)


def _summed_up(chains: list[list[Entry]], findings: list[str], kept: Sequence[str]) -> Verification:
    found = Verification(
        sum(len({entry.record for entry in chain if entry.state != "open"}) for chain in chains),
        [chain[-1].seal for chain in chains if chain],
        findings,
        list(seal_of(chains, ()).remarks),
    )
    places = {entry.seal: (chain, entry) for chain in chains for entry in chain}
    for seal in dict.fromkeys(kept):
        if seal in places:
            found.remarks += _since(*places[seal])
        else:
            found.findings.append(
                f"The seal {seal} is not on record. "
                "The chain was rewritten or cut short, or the seal is from another journal."
            )
    return found


def _since(chain: list[Entry], kept: Entry) -> Iterator[str]:
    """What a seal cannot vouch for, because it came later."""
    yield f"The seal {kept.seal} is on record: {kept.title}, seal {kept.number} of {len(chain)}."
    before = {entry.record: entry for entry in chain if entry.number <= kept.number}
    later = [entry for entry in chain if entry.number > kept.number]
    for record in dict.fromkeys(entry.record for entry in later if entry.record in before):
        if before[record].state not in FINAL:
            yield f"{before[record].title} was not finished then, and has changed since."
    near = {each for each in kept.topics.split() if not each.startswith("lot:")}
    added = {e.record: e for e in later if e.kind in (RUN, "amendments", "plans")}
    if names := [e.title for e in added.values() if near & set(e.topics.split())]:
        yield f"Added since, on the same subject: {'; '.join(names[:5])}."
