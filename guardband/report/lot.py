"""The report of a lot: what became of each unit, and the units side by side."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from guardband.acceptance.lot import LotUnit, Outcome, lot_units, measured_outcome
from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.journal.run import Amendment, Run, UnitSummary
from guardband.report import outline, run_facts, wording
from guardband.report.basis import basis
from guardband.report.comparison import compare
from guardband.report.export import FORMAT, Json, amendment_json, unit_json
from guardband.report.filenames import REPORT, page_name
from guardband.report.files import write_page
from guardband.report.page import render

_OUTCOMES: tuple[Outcome, ...] = ("accepted", "rejected", "undecided")
_MOST_TABLES = 60


@dataclass(frozen=True)
class Member:
    """A unit with the inspection that counts for it."""

    unit: LotUnit
    run: Run
    measured: outline.Unit
    amendments: list[Amendment]  # of all its inspections in the lot

    @property
    def by_decision(self) -> bool:
        return self.unit.outcome != measured_outcome(self.unit.counts)


@dataclass(frozen=True)
class Lot:
    name: str
    members: list[Member]
    unnamed: list[UnitSummary]  # inspections that never learnt a serial number

    @property
    def simulated(self) -> bool:
        return any(
            unit.simulated for unit in (*self.unnamed, *(m.unit.counts for m in self.members))
        )

    @property
    def tally(self) -> dict[Outcome, int]:
        return tally(member.unit for member in self.members)


def tally(units: Iterable[LotUnit]) -> dict[Outcome, int]:
    counts = Counter(unit.outcome for unit in units)
    return {outcome: counts[outcome] for outcome in _OUTCOMES}


def load_lot(journal: Journal, name: str) -> Lot:
    inspections = journal.units(lot=name) if name else []
    if not inspections:
        raise InputError(f"there is no lot '{name}' in {journal.out}", "See 'guardband history'.")
    load = cache(journal.run)
    members = []
    for unit in lot_units(journal, name):
        run = load(unit.counts.run)
        measured = next(u for u in outline.units(run) if u.name == unit.counts.instrument)
        amendments = [
            amendment
            for inspection in (unit.counts, *unit.earlier)
            for amendment in load(inspection.run).amendments
            if amendment.instrument == inspection.instrument
        ]
        members.append(Member(unit, run, measured, sorted(amendments, key=lambda a: a.time)))
    return Lot(name, members, [unit for unit in inspections if not unit.serial])


def write_lot_report(journal: Journal, lot: str) -> Path:
    return write_lot(journal, load_lot(journal, lot))


def write_lot(journal: Journal, lot: Lot) -> Path:
    page = lot_page(journal, lot, lambda run: f"{run}/{REPORT}")
    return write_page(journal.out / page_name("lot", lot.name), page)


def lot_page(journal: Journal, lot: Lot, report_url: Callable[[str], str]) -> Iterator[str]:
    runs = list({member.run.name: member.run for member in lot.members}.values())
    newest = max(runs, key=lambda run: run.started, default=None)
    comparisons = compare([(m.run.header.title, m.measured) for m in lot.members])
    return render(
        "lot.html",
        lot=lot,
        runs=runs,
        laboratory=(newest or journal.run(lot.unnamed[0].run)).header.laboratory,
        facts=_facts(runs),
        departures=_departures(journal, lot.members),
        comparisons=comparisons[:_MOST_TABLES],
        cut=len(comparisons) > _MOST_TABLES,
        basis=basis(member.measured for member in lot.members),
        report_url=report_url,
    )


def lot_json(lot: Lot, report: Path) -> Json:
    return {
        "format": FORMAT,
        "lot": lot.name,
        "simulated": lot.simulated,
        "report": str(report),
        **{str(outcome): count for outcome, count in lot.tally.items()},
        "units": [
            {
                "serial": member.unit.serial,
                "outcome": member.unit.outcome,
                "counts": unit_json(member.unit.counts),
                "others": [unit_json(unit) for unit in member.unit.earlier],
                "amendments": [amendment_json(amendment) for amendment in member.amendments],
            }
            for member in lot.members
        ],
        "without_serial": [unit_json(unit) for unit in lot.unnamed],
    }


def _facts(runs: list[Run]) -> list[tuple[str, str]]:
    told = ("Supplier", "Customer", "Operator", "Station", "Ambient")
    found: dict[str, dict[str, None]] = {label: {} for label in ("Sequence", *told)}
    for run in runs:
        found["Sequence"][run.header.title] = None
        for label, text in run_facts.run_facts(run):
            if label in told:
                found[label][text] = None
    facts = [(label, "; ".join(texts)) for label, texts in found.items() if texts]
    if runs:
        first, last = min(r.started for r in runs), max(r.ended or r.started for r in runs)
        facts += [("From", wording.time_text(first)), ("Until", wording.time_text(last))]
    return [*facts, ("Date of issue", wording.time_text(time.time()))]


def _departures(journal: Journal, members: list[Member]) -> list[tuple[str, str]]:
    """Each with its units. Of one kind in many wordings, the first stands for all."""
    kinds: dict[str, dict[str, list[str]]] = {}
    for member in members:
        for notice in run_facts.departures(journal, member.run):
            kinds.setdefault(notice.code, {}).setdefault(notice.message, []).append(
                member.unit.serial
            )

    def named(serials: list[str]) -> str:
        return "all units" if len(serials) == len(members) else ", ".join(serials)

    lines = []
    for messages in kinds.values():
        if len(messages) <= 2:
            lines += [(message, named(serials)) for message, serials in messages.items()]
        else:
            message, first = next(iter(messages.items()))
            concerned = list(dict.fromkeys(s for serials in messages.values() for s in serials))
            lines.append((message, f"{first[0]}; see the reports of {named(concerned)}"))
    return lines
