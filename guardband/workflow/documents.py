"""Certificates and lot reports on the disk. None stays there once the record has moved on."""

import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from guardband.acceptance.evidence import UnitInspection
from guardband.errors import GuardbandError
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.run import CertificateIssue
from guardband.report.certificate import certificate_page, content, issues
from guardband.report.dossier import Dossier, Dossiers, Lot
from guardband.report.filenames import REPORT, page_name
from guardband.report.files import write_page
from guardband.report.lot import lot_page


def write_certificate(journal: Journal, dossier: Dossier) -> Path:
    """Under a new issue number, if it would say anything else than its latest issue."""
    main, names = dossier.main, list(dossier.run.generators)
    position = names.index(main.instrument) + 1
    file = page_name(
        "certificate" if len(names) == 1 else f"certificate-{position}", dossier.serial
    )
    with journal.adding():
        earlier = issues(journal, dossier)
        if not earlier or earlier[-1].content != content(dossier):
            number = earlier[-1].number if earlier else f"{main.run}-{position}"
            journal.add_issue(
                CertificateIssue(
                    number, journal.next_issue(number), time.time(), content(dossier),
                    dossier.record.plan.fingerprint, main.run, main.instrument, file,
                )
            )  # fmt: skip
    _remove(journal, earlier)
    return write_page(journal.folder(main.run) / file, certificate_page(journal, dossier))


def write_lot_report(journal: Journal, lot: Lot) -> Path:
    path, *other_spellings = _lot_paths(journal, lot)
    for other in other_spellings:
        with suppress(OSError):
            other.unlink()
    return write_page(path, lot_page(journal, lot, lambda run: f"{run}/{REPORT}"))


def refresh(journal: Journal, inspections: Sequence[UnitInspection], final: bool = True) -> None:
    """Bring up to date whatever has been written about the units of these inspections.

    While the record is not `final`, a certificate is withdrawn: the run may be killed.
    """
    dossiers = Dossiers(journal)
    concerned = {
        (each.run, each.instrument): each
        for changed in inspections
        for serial in filter(None, (changed.serial, *changed.former_serials))
        for each in dossiers.naming(serial)
    } | {(each.run, each.instrument): each for each in inspections}
    certificates = {
        (each.unit, key(each.lot) or each.procedure.fingerprint): each
        for each in concerned.values()
    }
    if any(journal.issues(run) for run, _ in concerned):
        for dossier in map(dossiers.of, certificates.values()):
            if not (earlier := issues(journal, dossier)):
                continue
            if not final:
                _remove(journal, earlier)
            else:
                write_certificate(journal, dossier)
    if next(journal.out.glob("lot-*.html"), None):
        for name in {key(each.lot): each.lot for each in concerned.values() if each.lot}.values():
            lot = dossiers.lot(name)
            if any(path.exists() for path in _lot_paths(journal, lot)):
                write_lot_report(journal, lot)


def _remove(journal: Journal, withdrawn: Iterable[CertificateIssue]) -> None:
    for issue in withdrawn:
        path = journal.folder(issue.run) / Path(issue.file).name
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            cause = f"the outdated certificate {path} cannot be removed: {error.strerror}"
            raise GuardbandError(cause, "Close it, or remove it by hand.") from error


def _lot_paths(journal: Journal, lot: Lot) -> list[Path]:
    spellings = dict.fromkeys([lot.name, *(run.header.inspection.lot for run in lot.runs.values())])
    return [journal.out / page_name("lot", name) for name in spellings]
