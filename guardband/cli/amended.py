"""The pages that an addition to the record outdates."""

from guardband.cli.summary import say
from guardband.journal.journal import Journal
from guardband.journal.run import UnitSummary
from guardband.report.certificate import write_certificate
from guardband.report.html import write_report
from guardband.report.lot import write_lot_report


def rewrite_pages(journal: Journal, unit: UnitSummary) -> None:
    say(f"Report: {write_report(journal, unit.run)}")
    say(f"Certificate: {write_certificate(journal, unit.run, unit.instrument)}")
    if unit.lot:
        say(f"Lot report: {write_lot_report(journal, unit.lot)}")
