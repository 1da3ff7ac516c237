"""The report of a lot: what became of each unit, and the units side by side."""

import time
from collections.abc import Callable, Iterable, Iterator

from guardband.journal.journal import Journal
from guardband.journal.run import Laboratory, Run
from guardband.report import run_facts, wording
from guardband.report.basis import basis
from guardband.report.dossier import Dossier, Lot
from guardband.report.page import render
from guardband.report.papers import evidence_rows, lot_cover, method
from guardband.report.papers.certificate import NOT_RECORDED
from guardband.report.papers.comparison import compare
from guardband.report.papers.remedies import finding

_MOST_TABLES = 60


def lot_page(
    journal: Journal, lot: Lot, report_url: Callable[[str], str] = lambda run: ""
) -> Iterator[str]:
    """A run without an address gets no link."""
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
        facts=_facts(journal, lot, runs),
        cover=lot_cover,
        finding=finding,
        extents=lot_cover.extents(lot),
        remarks=_remarks(journal, lot.units),
        comparisons=comparisons[:_MOST_TABLES],
        cut=len(comparisons) > _MOST_TABLES,
        basis=basis(measured),
        report_url=report_url,
    )


def _facts(journal: Journal, lot: Lot, runs: list[Run]) -> list[tuple[str, str]]:
    def each(texts: Iterable[str]) -> str:
        return "; ".join(dict.fromkeys(filter(None, texts))) or NOT_RECORDED

    told = [run.header.inspection for run in runs]
    facts = [
        ("Supplier", each(i.supplier for i in told)),
        ("Customer", each(i.customer for i in told)),
        ("Received", lot.received or NOT_RECORDED),
        ("Condition on receipt", lot.condition or NOT_RECORDED),
        ("Plan", each(plans[-1].procedure.name for plans in lot.plans.values())),
        ("Models", each(plans[-1].procedure.model for plans in lot.plans.values())),
        ("Operator", each(i.operator for i in told)),
        ("Station", each(run.header.station for run in runs)),
        ("Ambient", each(method.room(journal, r) or run_facts.ambient_text(r) for r in runs)),
    ]
    if runs:
        first, last = min(r.started for r in runs), max(r.ended or r.started for r in runs)
        facts += [("From", wording.time_text(first)), ("Until", wording.time_text(last))]
    return [*facts, ("Date of issue", wording.time_text(time.time()))]


def _remarks(journal: Journal, members: list[Dossier]) -> list[tuple[str, str]]:
    """Each with its units. Of one kind in many wordings, the first stands for all."""
    kinds: dict[str, dict[str, list[str]]] = {}
    for member in members:
        for notice in run_facts.remarks(journal, member.run):
            messages = kinds.setdefault(notice.code, {})
            messages.setdefault(finding(notice.message), []).append(member.serial)

    def named(serials: list[str]) -> str:
        return "all units" if len(serials) == len(members) else ", ".join(serials)

    lines = []
    for messages in kinds.values():
        if len(messages) <= 2:
            lines += [(message, named(serials)) for message, serials in messages.items()]
        else:
            message, first = next(iter(messages.items()))
            concerned = list(dict.fromkeys(s for serials in messages.values() for s in serials))
            lines.append((message, f"{first[0]}; likewise for {named(concerned)}"))
    return lines
