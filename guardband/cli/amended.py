"""What an addition to the record makes of a unit, and its pages."""

from guardband.acceptance.evidence import UnitInspection
from guardband.cli.summary import explain, say, warn
from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.report.dossier import Dossiers
from guardband.report.filenames import REPORT
from guardband.workflow.documents import write_certificate, write_lot_report
from guardband.workflow.stores import follow


def only_one(found: list[UnitInspection]) -> UnitInspection:
    """The others may be of another unit, or sound."""
    if len(found) > 1:
        cause = f"'{found[0].serial}' stands in several runs: {', '.join(i.run for i in found)}"
        raise InputError(cause, "Name one with --run.")
    return found[0]


def show_outcome(journal: Journal, inspection: UnitInspection) -> None:
    dossiers = Dossiers(journal)
    unit = dossiers.at(inspection.run, inspection.instrument)
    say(f"Report: {journal.folder(inspection.run) / REPORT}")
    say(f"Certificate: {write_certificate(journal, unit)}")
    if inspection.lot:
        say(f"Lot report: {write_lot_report(journal, dossiers.lot(inspection.lot))}")
    if problem := follow(journal.out):
        warn(problem)
    for reason in () if unit.assessment.decision else unit.assessment.reasons:
        explain(reason)
    say(f"{unit.serial or 'The unit'} is {unit.outcome}.", "bold")
