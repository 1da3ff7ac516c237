"""What an addition to the record makes of a unit, and its pages."""

from guardband.acceptance.evidence import UnitInspection
from guardband.cli.printing import explain, say, warn
from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.report.filenames import REPORT
from guardband.workflow.joint_decision import certified, reported
from guardband.workflow.stores import follow


def only_one(found: list[UnitInspection]) -> UnitInspection:
    """The others may be of another unit, or sound."""
    if len(found) > 1:
        cause = f"'{found[0].serial}' stands in several runs: {', '.join(i.run for i in found)}"
        raise InputError(cause, "Name one with --run.")
    return found[0]


def show_outcome(journal: Journal, inspection: UnitInspection) -> None:
    unit, certificate = certified(journal, inspection.run, inspection.instrument)
    say(f"Report: {journal.folder(inspection.run) / REPORT}")
    say(f"Certificate: {certificate}")
    if inspection.lot:
        say(f"Lot report: {reported(journal, inspection.lot)[1]}")
    if problem := follow(journal.out):
        warn(problem)
    for reason in () if unit.assessment.decision else unit.assessment.reasons:
        explain(reason)
    say(f"{unit.serial or 'The unit'} is {unit.outcome}.", "bold")
