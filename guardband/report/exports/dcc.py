"""A certificate as a Digital Calibration Certificate, schema 3.3.0. The order is binding."""

from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element, indent, tostring

from guardband import __version__
from guardband.journal.run import CertificateIssue, Header
from guardband.report import wording
from guardband.report.basis import basis
from guardband.report.exports.dcc_elements import element, field, words
from guardband.report.exports.dcc_results import (
    identification,
    make_and_model,
    measurement_results,
    software,
)
from guardband.report.papers import method
from guardband.report.papers.certificate import NOT_RECORDED, RESERVATIONS, Certificate
from guardband.report.papers.remedies import finding

_ROOT = {"xmlns:dcc": "https://ptb.de/dcc", "xmlns:si": "https://ptb.de/si"}
_UNKNOWN_COUNTRY = "ZZ"  # ISO 3166-1 assigns it to none
_SIMULATED = "SIMULATED: no real instrument was measured. This is no evidence about any real unit."


def dcc_xml(certificate: Certificate, country: str = "") -> bytes:
    header = certificate.dossier.run.header
    lab, told = header.laboratory, header.inspection
    country = country or lab.country or _UNKNOWN_COUNTRY
    place = element("location", element("countryCode", country), words("further", lab.address))
    operators = dict.fromkeys(run.header.inspection.operator for run in certificate.runs)
    persons = (
        element("respPerson", element("person", _name(name)), element("role", "Operator"))
        for name in operators
    )
    root = element(
        "digitalCalibrationCertificate",
        element(
            "administrativeData",
            element("dccSoftware", software(__version__)),
            _core_data(certificate, country),
            element("items", _item(certificate)),
            element("calibrationLaboratory", element("contact", _name(lab.name), place)),
            element("respPersons", *persons),
            element(
                "customer",
                _name(told.customer),
                element("location", words("further", NOT_RECORDED)),
            ),
            element("statements", *_statements(certificate)),
        ),
        element("measurementResults", *measurement_results(certificate)),
        **_ROOT,
        schemaVersion="3.3.0",
    )
    indent(root)
    return bytes(tostring(root, "UTF-8", xml_declaration=True)) + b"\n"


def lacking(header: Header, country: str = "") -> list[str]:
    """What the schema requires and the record does not hold, with where it would come from."""
    wanted = {
        "the country (--country)": country or header.laboratory.country,
        "the laboratory's name (station file)": header.laboratory.name,
        "the customer (--customer of the run)": header.inspection.customer,
        "the operator (--operator of the run)": header.inspection.operator,
    }
    return [what for what, known in wanted.items() if not known]


def _name(text: str) -> Element | None:
    return words("name", text.strip() or NOT_RECORDED)


def _core_data(certificate: Certificate, country: str) -> Element:
    def identifier(issue: CertificateIssue | None) -> str:
        name = f"{issue.number}/{issue.issue}" if issue else "draft"
        return f"SIMULATED-{name}" if certificate.simulated else name

    def day(tag: str, seconds: float) -> Element:
        return element(tag, date.fromtimestamp(seconds).isoformat())

    issue, replaces, runs = certificate.issue, certificate.replaces, certificate.runs
    replaced = element(
        "reportAmendedSubstituted",
        element("typeOfChange", "substituted"),
        element("replacedUniqueIdentifier", identifier(replaces)),
    )
    return element(
        "coreData",
        element("countryCodeISO3166_1", country),
        element("usedLangCodeISO639_1", "en"),
        element("mandatoryLangCodeISO639_1", "en"),
        element("uniqueIdentifier", identifier(issue)),
        field("receiptDate", certificate.dossier.received),
        day("beginPerformanceDate", min(run.started for run in runs)),
        day("endPerformanceDate", max(max(run.started, run.ended or 0) for run in runs)),
        element("performanceLocation", "laboratory"),
        day("issueDate", issue.time) if issue else None,
        replaced if replaces else None,
    )


def _item(certificate: Certificate) -> Element:
    dossier, found = certificate.dossier, certificate.unit.instrument
    lot, supplier = dossier.main.lot, dossier.run.header.inspection.supplier
    told = {"Supplier": supplier, "Condition on receipt": dossier.condition}
    return element(
        "item",
        words("name", f"Signal generator{' (SIMULATED)' * certificate.simulated}"),
        words("description", "; ".join(f"{what}: {text}" for what, text in told.items() if text)),
        *make_and_model(found.maker if found else "", found.model if found else dossier.model),
        element(
            "identifications",
            identification("manufacturer", dossier.serial, "Serial number"),
            identification("other", lot, "Lot") if lot else None,
        ),
    )


def _statements(certificate: Certificate) -> Iterator[Element]:
    dossier, assessment = certificate.dossier, certificate.dossier.assessment
    decision, record = assessment.decision, dossier.record
    how = " by the inspector's decision, not by its measurements" if decision else ""
    outcome = [f"Outcome: {assessment.outcome}{how}.", *map(finding, assessment.reasons)]
    rules = [f"Decision rule {name}: {text}" for name, text in basis([certificate.unit]).rules]
    # A person's decision is neither a pass nor a fail.
    conformity = {"accepted": "pass", "rejected": "fail"}.get(assessment.measured, "")
    if certificate.simulated:
        yield _statement(_SIMULATED)
    if record.seal.alarm:
        yield _statement(record.seal.alarm)
    yield _statement(f"This inspection certificate is unsigned. {RESERVATIONS}")
    yield element(
        "statement",
        words("declaration", " ".join([*outcome, *rules])),
        None if decision else field("conformity", conformity),
        refType="basic_conformity",
    )
    for plan in dossier.plans:
        which = "Plan" if plan is dossier.plans[-1] else "Plan, replaced since"
        yield _statement(f"{which}: {wording.plan_text(plan)}")
    for each in (*record.inspections, *record.elsewhere):
        facts = [each.procedure.name, f"lot {each.lot or 'none'}", wording.inspection_text(each)]
        yield _statement(f"Inspection in run {each.run}: {', '.join(filter(None, facts))}.")
        for amendment in each.amendments:
            lapsed = amendment.kind == "decision" and amendment != decision
            yield _statement(wording.amendment_text(amendment) + " (no longer counts)" * lapsed)
    others = (
        *method.extent(dossier),
        *certificate.remarks,
        dossier.change_of_rules,
        record.seal.text,
    )
    yield from map(_statement, filter(None, others))


def _statement(text: str) -> Element:
    return element("statement", words("declaration", text))
