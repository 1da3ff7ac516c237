"""A certificate as a JSON document. A published key stays for good."""

from dataclasses import asdict

from guardband.journal.run import CertificateIssue
from guardband.report import outline
from guardband.report.exports.export import (
    FORMAT,
    Json,
    circumstances_json,
    result_json,
    settings_json,
)
from guardband.report.exports.lot_export import outcome_json, plans_json
from guardband.report.papers import method
from guardband.report.papers.certificate import Certificate
from guardband.report.wording import iso_time


def certificate_json(certificate: Certificate) -> Json:
    dossier, record = certificate.dossier, certificate.dossier.record
    inspection = asdict(dossier.run.header.inspection)
    inspection |= {"received": dossier.received, "condition": dossier.condition}
    return {
        "format": FORMAT,
        "certificate": _issue(certificate.issue),
        "replaces": _issue(certificate.replaces),
        "simulated": certificate.simulated,
        "lot": dossier.main.lot or None,
        **outcome_json(dossier),
        "inspection": {name: None if told == "" else told for name, told in inspection.items()},
        "plan": plans_json(dossier.plans),
        "extent": method.extent(dossier),
        "results": [_result(row, dossier.main.run) for row in certificate.unit.rows],
        "other_results": [_result(row, dossier.main.run) for row in certificate.others.rows],
        "runs": [
            {
                "run": each.run,
                "lot": each.lot or None,
                "status": each.status,
                "set_aside": each.set_aside is not None,
            }
            for each in (*record.inspections, *record.elsewhere)
        ],
    }


def _issue(issue: CertificateIssue | None) -> Json | None:
    if issue is None:
        return None
    return {"number": issue.number, "issue": issue.issue, "time": iso_time(issue.time)}


def _result(row: outline.Row, main: str) -> Json:
    """Of a repeated check, the gravest round. Budgets are in the run's own document."""
    plan = row.point.plan
    figures = result_json(row.result)
    del figures["budget"]
    return {
        "run": row.run or main,
        "step": plan.step,
        "point": settings_json(plan.axes | plan.marks),
        "round": plan.round or None,
        **figures,
        "verdict": row.verdict.value,
        **circumstances_json(row.point),
    }
