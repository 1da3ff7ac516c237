"""The report of one run: a single HTML file that needs no network and prints on A4."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from guardband.journal.journal import Journal
from guardband.journal.run import Run
from guardband.report import outline, run_facts
from guardband.report.basis import basis
from guardband.report.details import Details
from guardband.report.dossier import Dossiers
from guardband.report.drawing.plots import ambient_plots, sweep_plots
from guardband.report.exports.export import run_document
from guardband.report.filenames import REPORT
from guardband.report.files import remove, write_page
from guardband.report.notes import Notes
from guardband.report.page import render
from guardband.report.papers.pdf import to_pdf

_KINDS = {
    "run": "Inspection report",
    "evaluate": "Evaluation of recorded data",
    "budget": "Uncertainty budget",
}
_MOST_ROWS = 4000
_LONGEST_FILE = 20_000  # characters
_MOST_SWEEP_PLOTS = 8  # for one generator


def write_report(journal: Journal, run: str | Run) -> Path:
    record = journal.run(run, brief=True) if isinstance(run, str) else run
    path = write_page(journal.folder(record.name) / REPORT, report_page(journal, record))
    remove([path.with_suffix(".pdf")])
    return path


def report_pdf(journal: Journal, run: Run) -> bytes:
    document = run_document(journal, run) | {"report": REPORT}  # no path of this computer
    return to_pdf(report_page(journal, run), "run.json", document)


def report_page(journal: Journal, run: Run) -> Iterator[str]:
    """The page piece by piece. The journal must stay open until the last."""
    header = run.header
    units = [_as_it_stands(journal, run, unit) for unit in outline.units(run)]
    tables = outline.gravest(units, _MOST_ROWS)
    return render(
        "report.html",
        run=run,
        kind=_KINDS[header.kind],
        units=units,
        tables=tables,
        rows_left_out=sum(len(a.rows) - len(b.rows) for a, b in zip(units, tables, strict=True)),
        seal=journal.seal([run.name]),
        facts=run_facts.run_facts(journal, run),
        small_print=run_facts.small_print,
        remarks=run_facts.remarks(journal, run),
        basis=basis(units),
        log=run_facts.log(run),
        notes=Notes([row for unit in units for row in unit.rows]),
        room=list(ambient_plots(journal, run)),
        details=Details(journal, units),
        sweeps={u.name: list(islice(sweep_plots(u, 300), _MOST_SWEEP_PLOTS)) for u in units},
        # The station file stays out: a report leaves the house, and its addresses need not.
        files=[
            (Path(path).name, text[:_LONGEST_FILE], len(text) > _LONGEST_FILE)
            for path, text in header.files.items()
            if path != header.station_file
        ],
    )


def _as_it_stands(journal: Journal, run: Run, unit: outline.Unit) -> outline.Unit:
    """Later evidence may have opened a decision again, and its "Accepted" must say so."""
    if all(amendment.kind != "decision" for amendment in unit.amendments):
        return unit
    stands = Dossiers(journal).at(run.name, unit.name).assessment.decision
    amendments = [
        replace(a, reason=f"{a.reason} (no longer counts)")
        if a.kind == "decision" and a != stands
        else a
        for a in unit.amendments
    ]
    return replace(unit, amendments=amendments)
