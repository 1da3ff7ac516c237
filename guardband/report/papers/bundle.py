"""All that a supplier needs of a lot, as one archive."""

import io
import posixpath
import re
import time
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from guardband.acceptance.evidence import UnitInspection
from guardband.journal.identity import digest, key
from guardband.journal.journal import Journal
from guardband.journal.run import Header
from guardband.report.dossier import Dossier, Lot
from guardband.report.exports.certificate_export import certificate_json
from guardband.report.exports.export import json_text
from guardband.report.exports.lot_export import lot_json
from guardband.report.exports.spreadsheet import Cell, reading_rows, result_rows, write_csv
from guardband.report.filenames import page_name
from guardband.report.papers.certificate import certificate
from guardband.report.papers.lot import lot_page
from guardband.report.papers.pdf import to_pdf
from guardband.report.papers.redaction import Redaction
from guardband.report.papers.remedies import finding
from guardband.report.traces import trace_files

_UNSAFE = re.compile(r'[<>:"|?*\x00-\x1f]')
_ABOUT = """\
{report}: the lot report. lot.json has the same for programs.
certificates/: one for each unit.
rejected/: for each inspection of a rejected unit, its results and readings in SI units, and the
procedure as it was used. To repeat one, install guardband, describe your own bench in a station
file, and give the command that is listed below.

Instruments' addresses, and whatever is on record outside this lot, are withheld.
"""


def pack(journal: Journal, lot: Lot, file: Path) -> None:
    """Its certificates must have been issued."""
    redact = Redaction(lot, {unit.lot for unit in journal.units()})
    report = page_name("lot", lot.name, ".pdf")
    document = lot_json(journal, lot, Path(report), redact)
    about = ["SIMULATED: no real instrument was measured.\n"] * lot.simulated
    seal = redact(lot.seal)
    about += filter(
        None, (seal.alarm, f"Lot {lot.name}. {lot.summary}.", lot.completeness, seal.text)
    )
    about += ["", _ABOUT.format(report=report)]
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = _mark(lot)
        archive.writestr(report, to_pdf(lot_page(journal, redact(lot)), "lot.json", document))
        archive.writestr("lot.json", json_text(document))
        for name, unit in _named(lot.units):
            copy = certificate(journal, unit, redact)
            printed = to_pdf(copy.page(), "certificate.json", certificate_json(copy))
            archive.writestr(f"certificates/certificate-{name}.pdf", printed)
            if unit.outcome == "rejected":
                unit = copy.dossier
                about.append(f"{unit.serial}: {' '.join(map(finding, unit.assessment.reasons))}")
                for each in unit.record.counted:
                    folder = f"rejected/unit-{name}/{each.run}"
                    about.append(_pack_evidence(archive, folder, journal, unit, each, redact))
        archive.writestr("README.txt", "\n".join([*about, ""]).encode("utf-8-sig", "replace"))


def is_bundle_of(lot: Lot, path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _mark(lot)
    except (OSError, zipfile.BadZipFile):
        return False


def _mark(lot: Lot) -> bytes:
    return f"guardband bundle {digest(key(lot.name))}".encode()


def _named(units: Iterable[Dossier]) -> Iterator[tuple[str, Dossier]]:
    """Two models may share a serial number."""
    seen: dict[str, int] = {}
    for unit in units:
        name = page_name("", unit.serial, "")[1:]
        seen[name] = seen.get(name, 0) + 1
        yield name if seen[name] == 1 else f"{name}_{seen[name]}", unit


def _pack_evidence(
    archive: zipfile.ZipFile,
    folder: str,
    journal: Journal,
    unit: Dossier,
    inspection: UnitInspection,
    redact: Redaction,
) -> str:
    """Returns how to repeat it."""

    def table(name: str, rows: Iterable[list[Cell]]) -> None:
        dated = zipfile.ZipInfo(f"{folder}/{name}", time.localtime()[:6])
        dated.compress_type = zipfile.ZIP_DEFLATED
        entry = archive.open(dated, "w", force_zip64=True)
        with io.TextIOWrapper(entry, "utf-8", "replace", newline="") as file:
            write_csv(file, rows)

    run = unit.runs[inspection.run]
    own = tuple(point for point in run.points if point.plan.generator == inspection.instrument)
    table("results.csv", result_rows(replace(run, points=own)))
    table("readings.csv", reading_rows(journal, replace(run, points=own)))
    for name, rows in trace_files(journal, replace(run, points=own)):
        table(f"traces/{name}", rows)
    header = run.header
    files = _procedure(header)
    for path, name in files.items():
        text = redact.file(header.files[path])
        archive.writestr(f"{folder}/procedure/{name}", text.encode("utf-8", "replace"))
    if header.sequence_file not in files:
        return f"  {folder}: its procedure is not on record."
    given = "".join(f' --param "{name}={value}"' for name, value in header.parameters.items())
    sequence = f"{folder}/procedure/{files[header.sequence_file]}"
    return f'  guardband run "{sequence}" --station YOUR-STATION.yaml{given}'


def _procedure(header: Header) -> dict[str, str]:
    """The files' names in the archive. They keep their places, so that includes are found."""
    paths = {
        path: posixpath.normpath("/" + path.replace("\\", "/").lstrip("/"))
        for path in header.files
        if path != header.station_file
    }
    if header.sequence_file not in paths:
        return {}
    home = posixpath.dirname(paths[header.sequence_file])
    # Further up, folders' names would tell of this computer.
    near = [p for p in paths.values() if not posixpath.relpath(p, home).startswith("../../../")]
    root = posixpath.commonpath(map(posixpath.dirname, near))
    return {
        path: _UNSAFE.sub(
            "_", posixpath.relpath(p, root) if p in near else f"{n}/{posixpath.basename(p)}"
        )
        for n, (path, p) in enumerate(paths.items())
    }
