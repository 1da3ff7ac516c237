"""Certificates, lot reports and bundles on the disk. None stays once the record has moved on.

Pages are then written again. PDFs, DCCs and bundles are removed, and made when they are asked for.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Literal

from guardband.acceptance.evidence import UnitInspection
from guardband.errors import GuardbandError
from guardband.journal.identity import digest, key
from guardband.journal.journal import Journal
from guardband.journal.run import CertificateIssue
from guardband.report.dossier import Dossier, Dossiers, Lot
from guardband.report.exports.certificate_export import certificate_json
from guardband.report.exports.dcc import dcc_xml
from guardband.report.exports.lot_export import lot_json
from guardband.report.filenames import REPORT, SUFFIXES, Form, page_name
from guardband.report.files import drafting, remove, write_bytes, write_page
from guardband.report.html import write_report
from guardband.report.papers import bundle, pdf
from guardband.report.papers.certificate import certificate, content, issues
from guardband.report.papers.lot import lot_page

_ARCHIVES = "*.[zZ][iI][pP]"


def write_certificate(
    journal: Journal, dossier: Dossier, form: Form = "html", country: str = ""
) -> Path:
    """Under a new issue number, if it would say anything else than its latest issue."""
    if form == "pdf":
        pdf.require()
    issue = _issue(journal, dossier)
    path, says = _path(journal, issue).with_suffix(SUFFIXES[form]), certificate(journal, dossier)
    if form == "html":
        return write_page(path, says.page())
    if form == "dcc":
        write_bytes(path, dcc_xml(says, country))
    else:
        write_bytes(path, pdf.to_pdf(says.page(), "certificate.json", certificate_json(says)))
    now = Dossiers(journal).at(dossier.main.run, dossier.main.instrument)
    return _if_current(path, issue.content, content(now))


def write_lot_report(journal: Journal, lot: Lot, form: Literal["html", "pdf"] = "html") -> Path:
    def link(run: str) -> str:
        return f"{run}/{REPORT}" if (journal.folder(run) / REPORT).exists() else ""

    if form == "pdf":
        pdf.require()
    path, *other_spellings = _lot_paths(journal.out, lot, SUFFIXES[form])
    remove(other_spellings)
    _catch_up(journal, lot, exporting=form == "pdf")
    if form == "html":
        return write_page(path, lot_page(journal, lot, link))
    document = lot_json(journal, lot, Path(path.name))
    write_bytes(path, pdf.to_pdf(lot_page(journal, lot), "lot.json", document))
    return _if_current(path, _state(lot), _state(Dossiers(journal).lot(lot.name)))


def write_bundle(journal: Journal, lot: Lot, path: Path | None = None) -> Path:
    pdf.require()
    path = path or _lot_paths(journal.out, lot, ".zip")[0]
    _catch_up(journal, lot, exporting=True)
    with drafting(path) as draft:
        draft.touch()  # a place that cannot be written to is refused before anything is issued
        for unit in lot.units:
            _issue(journal, unit)
        bundle.pack(journal, lot, draft)
    return _if_current(path, _state(lot), _state(Dossiers(journal).lot(lot.name)))


def refresh(journal: Journal, inspections: Sequence[UnitInspection], final: bool = True) -> None:
    """Bring up to date whatever has been written about the units of these inspections.

    While the record is not `final`, a certificate is withdrawn: the run may be killed.
    """
    troubles = []
    for job in _outdated(journal, inspections, final):
        try:
            job()
        except GuardbandError as trouble:  # one file that is held open must not save the others
            troubles.append(trouble)
    if troubles:
        causes = "; ".join(trouble.cause for trouble in troubles)
        raise GuardbandError(causes, troubles[0].remedy) from troubles[0]


def _outdated(
    journal: Journal, inspections: Sequence[UnitInspection], final: bool
) -> Iterator[Callable[[], object]]:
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
    if (central := journal.out / "central").is_dir():  # made from the server's copy of the record
        lots = [dossiers.lot(each.lot) for each in certificates.values() if each.lot]
        folders = (central / run for run, _ in concerned)
        made = [p for each in folders for p in (*each.glob("certificate*"), *each.glob("report.*"))]
        for lot in lots:
            made += [*_exports(central, lot), *_lot_paths(central, lot, ".html")]
        yield partial(remove, made)
    if any(journal.issues(run) for run, _ in concerned):
        for dossier in map(dossiers.of, certificates.values()):
            if not (earlier := issues(journal, dossier)):
                continue
            if final:
                yield partial(write_certificate, journal, dossier)
            else:
                yield partial(_withdraw, journal, earlier)
    amended = (each.run for each in concerned.values() if each.amendments)
    for run in dict.fromkeys(amended):  # its report says whether a decision still counts
        if any(journal.folder(run).glob("report.*")):
            yield partial(write_report, journal, run)
    names = {key(each.lot): each.lot for each in concerned.values() if each.lot}
    if names and any(next(journal.out.glob(kind), None) for kind in ("lot-*", _ARCHIVES)):
        for lot in map(dossiers.lot, names.values()):
            yield partial(remove, _exports(journal.out, lot))
            if any(path.exists() for path in _lot_paths(journal.out, lot, ".html")):
                yield partial(_rewrite, journal, lot)


def _catch_up(journal: Journal, lot: Lot, exporting: bool) -> None:
    """With changes that no `refresh` has seen: other benches', and those made by stealth."""
    stamp = _lot_paths(journal.out, lot, "")[0]
    stamp = stamp.with_name(f".{stamp.name}")  # what the lot's exports were made from
    if stamp.is_file() and stamp.read_bytes() != _state(lot).encode():
        remove([*_exports(journal.out, lot), *_lot_paths(journal.out, lot, ".html")])
        remove([stamp])
    for unit in lot.units:
        if (earlier := issues(journal, unit)) and earlier[-1].content != content(unit):
            _withdraw(journal, earlier)
    if exporting:
        write_bytes(stamp, _state(lot).encode())


def _state(lot: Lot) -> str:
    return digest([[*map(content, lot.units)], lot.seal.values, lot.seal.alarm, [*lot.runs]])


def _if_current(path: Path, made_from: str, now: str) -> Path:
    """Printing takes long enough for the record to move on, and its `refresh` to find nothing."""
    if now != made_from:
        remove([path])
        raise GuardbandError(f"the record changed while {path.name} was made", "Ask for it again.")
    return path


def _exports(out: Path, lot: Lot) -> list[Path]:
    """Its report as PDF, and its bundles under whatever name."""
    bundles = (path for path in out.glob(_ARCHIVES) if bundle.is_bundle_of(lot, path))
    return [*_lot_paths(out, lot, ".pdf"), *bundles]


def _rewrite(journal: Journal, lot: Lot) -> None:
    remove(
        _lot_paths(journal.out, lot, ".html")
    )  # first, since a full disk would leave the old one
    write_lot_report(journal, lot)


def _issue(journal: Journal, dossier: Dossier) -> CertificateIssue:
    """The files of earlier issues go first, so that no kill leaves one beside its successor."""
    main, names = dossier.main, list(dossier.run.generators)
    position = names.index(main.instrument) + 1
    prefix = "certificate" if len(names) == 1 else f"certificate-{position}"
    with journal.adding():
        earlier = issues(journal, dossier)
        if earlier and earlier[-1].content == content(dossier):
            return earlier[-1]
        number = earlier[-1].number if earlier else f"{main.run}-{position}"
        issue = CertificateIssue(
            number, journal.next_issue(number), time.time(), content(dossier),
            dossier.record.plan.fingerprint, main.run, main.instrument,
            page_name(prefix, dossier.serial),
        )  # fmt: skip
        _withdraw(journal, [*earlier, issue])
        journal.add_issue(issue)
    return issue


def _withdraw(journal: Journal, withdrawn: Iterable[CertificateIssue]) -> None:
    paths = dict.fromkeys(_path(journal, issue) for issue in withdrawn)
    remove(path.with_suffix(suffix) for path in paths for suffix in SUFFIXES.values())


def _path(journal: Journal, issue: CertificateIssue) -> Path:
    return journal.folder(issue.run) / Path(issue.file).name


def _lot_paths(out: Path, lot: Lot, suffix: str) -> list[Path]:
    spellings = dict.fromkeys([lot.name, *(run.header.inspection.lot for run in lot.runs.values())])
    return [out / page_name("lot", name, suffix) for name in spellings]
