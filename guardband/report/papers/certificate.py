"""One unit's certificate, with what ISO/IEC 17025 section 7.8 asks of a report."""

from collections.abc import Iterator
from dataclasses import dataclass

from guardband.journal.identity import digest
from guardband.journal.journal import Journal
from guardband.journal.run import CertificateIssue, Run
from guardband.report import outline, run_facts
from guardband.report.basis import basis
from guardband.report.dossier import Dossier
from guardband.report.notes import Notes
from guardband.report.page import render
from guardband.report.papers import evidence_rows, method
from guardband.report.papers.redaction import Redact, unchanged
from guardband.report.papers.remedies import finding

NOT_RECORDED = "not recorded"
RESERVATIONS = (
    "The results relate only to the item named, as it was at the time of measurement. "
    "None comes from an outside provider. This certificate claims no accreditation. "
    "It may be reproduced only in full, unless the laboratory agrees otherwise."
)


@dataclass(frozen=True)
class Certificate:
    """What it says, in whichever format."""

    dossier: Dossier
    issue: CertificateIssue | None  # None: a draft
    replaces: CertificateIssue | None
    unit: outline.Unit  # with the results that its outcome rests on
    others: outline.Unit  # with those on record beside them that did not pass
    runs: list[Run]  # that `unit` has its results from
    remarks: list[str]  # how these departed from the method
    rooms: dict[str, str]  # by run: what sensors logged of the room
    outgoing: bool  # a copy for the supplier

    @property
    def simulated(self) -> bool:
        return self.dossier.run.header.simulated

    @property
    def ambient(self) -> str:
        told = (self.rooms[run.name] or run_facts.ambient_text(run) for run in self.runs)
        return "; ".join(dict.fromkeys(each or NOT_RECORDED for each in told))

    @property
    def circumstances(self) -> list[str]:
        rows = (*self.unit.rows, *self.others.rows)
        return list(dict.fromkeys(line for row in rows for line in method.circumstances(row)))

    def page(self) -> Iterator[str]:
        return render(
            "certificate.html",
            **vars(self),
            ambient=self.ambient,
            assessment=self.dossier.assessment,
            run=self.dossier.run,
            extent=method.extent(self.dossier),
            methods=method.methods(self.unit, self.runs),
            circumstances=self.circumstances,
            basis=basis([self.unit, self.others]),
            notes=Notes([*self.unit.rows, *self.others.rows]),
            finding=finding,
            reservations=RESERVATIONS,
        )


def content(dossier: Dossier) -> str:
    """Changes with whatever changes what the certificate says."""
    record, assessment = dossier.record, dossier.assessment
    runs = [
        (each.run, each.instrument, each.serial, each.status, [a.time for a in each.amendments])
        for each in (*record.inspections, *record.elsewhere)
    ]
    plans = [(plan.procedure.fingerprint, plan.by) for plan in dossier.plans]
    outcome = assessment.outcome, assessment.reasons, assessment.evidence
    return digest([*outcome, runs, plans, record.seal.values, record.seal.alarm])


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


def certificate(journal: Journal, dossier: Dossier, redact: Redact = unchanged) -> Certificate:
    """A draft, unless the latest issue says just this."""
    earlier = issues(journal, dossier)
    issue = earlier.pop() if earlier and earlier[-1].content == content(dossier) else None
    dossier = redact(dossier)
    unit = evidence_rows.counted(dossier)
    names = dict.fromkeys([*(row.run for row in unit.rows if row.run), dossier.main.run])
    runs = [dossier.runs[name] for name in names]
    remarks = (finding(n.message) for run in runs for n in run_facts.remarks(journal, run))
    return Certificate(
        dossier,
        issue,
        earlier[-1] if earlier else None,
        unit,
        evidence_rows.others(dossier, unit),
        runs,
        list(dict.fromkeys(remarks)),
        {name: method.room(journal, run) for name, run in dossier.runs.items()},
        redact is not unchanged,
    )


def certificate_page(journal: Journal, dossier: Dossier) -> Iterator[str]:
    return certificate(journal, dossier).page()
