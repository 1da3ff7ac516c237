"""One unit's certificate, with what ISO/IEC 17025 section 7.8 asks of a report."""

from collections.abc import Iterator

from guardband.journal.identity import digest
from guardband.journal.journal import Journal
from guardband.journal.run import CertificateIssue
from guardband.report import evidence_rows, outline, run_facts
from guardband.report.basis import basis
from guardband.report.dossier import Dossier
from guardband.report.notes import Notes
from guardband.report.page import render
from guardband.report.wording import count_text, quantity_text, settings_text


def content(dossier: Dossier) -> str:
    """Changes with whatever changes what the certificate says."""
    record, assessment = dossier.record, dossier.assessment
    runs = [
        (each.run, each.instrument, each.serial, each.status, [a.time for a in each.amendments])
        for each in (*record.inspections, *record.elsewhere)
    ]
    plans = [(plan.procedure.fingerprint, plan.by) for plan in dossier.plans]
    return digest([assessment.outcome, assessment.reasons, assessment.evidence, runs, plans])


def issues(journal: Journal, dossier: Dossier) -> list[CertificateIssue]:
    """Of this certificate, oldest first. Without a lot, each procedure has one of its own."""
    found = [
        issue
        for each in dossier.record.inspections
        for issue in journal.issues(each.run)
        if issue.instrument == each.instrument
        and (each.lot or issue.procedure == dossier.record.plan.fingerprint)
    ]
    return sorted(found, key=lambda issue: (issue.issue, issue.time))


def certificate_page(journal: Journal, dossier: Dossier) -> Iterator[str]:
    """A draft, unless the latest issue says just this."""
    earlier = issues(journal, dossier)
    issue = earlier.pop() if earlier and earlier[-1].content == content(dossier) else None
    unit = evidence_rows.counted(dossier)
    others = evidence_rows.others(dossier, unit)
    names = dict.fromkeys([*(row.run for row in unit.rows if row.run), dossier.main.run])
    runs = [dossier.runs[name] for name in names]
    remarks = (notice for run in runs for notice in run_facts.remarks(journal, run))
    return render(
        "certificate.html",
        dossier=dossier,
        assessment=dossier.assessment,
        run=dossier.run,
        runs=runs,
        unit=unit,
        others=others,
        issue=issue,
        replaces=earlier[-1] if earlier else None,
        ambient="; ".join(dict.fromkeys(run_facts.ambient_text(r) or "not recorded" for r in runs)),
        methods=_methods(unit),
        basis=basis([unit, others]),
        remarks=list(dict.fromkeys(remarks)),
        notes=Notes([*unit.rows, *others.rows]),
    )


def _methods(unit: outline.Unit) -> list[str]:
    """How it was measured and evaluated, each statement once."""
    steps: dict[str, list[outline.Row]] = {}
    for row in unit.rows:
        steps.setdefault(row.point.plan.step, []).append(row)
    lines = []
    for step, rows in steps.items():
        plan = rows[0].point.plan
        amount = f"{count_text(plan.blocks, 'block')} of {count_text(plan.readings, 'reading')}"
        held = " ".join(f"{name}: {text}." for name, text in _common_settings(rows))
        if not any(row.point.started for row in rows):
            amount = f"planned as {amount}"
        lines.append(
            f"Step {step}. {quantity_text(plan)} by {plan.meter}, {amount} a point. {held}"
        )
        lines += [f"{row.result.title}: {row.result.method}" for row in rows if row.result.method]
        sources = ((row.result.title, row.result.limits_source) for row in rows)
        lines += [f"{title}: limits from {source}." for title, source in sources if source]
    return list(dict.fromkeys(lines))


def _common_settings(rows: list[outline.Row]) -> list[tuple[str, str]]:
    """Those that held at every measured point of a step."""
    points = [row.point for row in rows if row.point.applied]
    if not points:
        return []
    common = {
        name: {
            key: value
            for key, value in held.items()
            if all(point.applied.get(name, {}).get(key) == value for point in points)
        }
        for name, held in points[0].applied.items()
    }
    return settings_text(common, points[0].plan.units)
