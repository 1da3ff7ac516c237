"""The report of a lot: what became of each unit, and the units side by side."""

import time
from collections.abc import Callable, Iterator

from guardband.journal.journal import Journal
from guardband.journal.run import Laboratory, Run
from guardband.report import evidence_rows, run_facts, wording
from guardband.report.basis import basis
from guardband.report.comparison import compare
from guardband.report.dossier import Dossier, Lot
from guardband.report.page import render

_MOST_TABLES = 60


def lot_page(journal: Journal, lot: Lot, report_url: Callable[[str], str]) -> Iterator[str]:
    runs = list({unit.run.name: unit.run for unit in lot.units}.values())
    newest = (runs or list(lot.runs.values()))[-1:]
    measured = [evidence_rows.counted(unit) for unit in lot.units]
    comparisons = compare(
        [(d.record.plan.title, m) for d, m in zip(lot.units, measured, strict=True)]
    )
    return render(
        "lot.html",
        lot=lot,
        measured=measured,
        runs=runs,
        laboratory=newest[0].header.laboratory if newest else Laboratory(),
        facts=_facts(runs),
        remarks=_remarks(journal, lot.units),
        comparisons=comparisons[:_MOST_TABLES],
        cut=len(comparisons) > _MOST_TABLES,
        basis=basis(measured),
        report_url=report_url,
    )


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


def _remarks(journal: Journal, members: list[Dossier]) -> list[tuple[str, str]]:
    """Each with its units. Of one kind in many wordings, the first stands for all."""
    kinds: dict[str, dict[str, list[str]]] = {}
    for member in members:
        for notice in run_facts.remarks(journal, member.run):
            kinds.setdefault(notice.code, {}).setdefault(notice.message, []).append(member.serial)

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
