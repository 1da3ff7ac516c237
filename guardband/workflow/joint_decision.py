"""The outcome of a unit that other benches have inspected too, and a decision on it."""

import time
from collections.abc import Collection
from pathlib import Path

from guardband.acceptance.evidence import UnitInspection
from guardband.acceptance.outcome import grounds_for
from guardband.journal.journal import Journal
from guardband.journal.run import Amendment
from guardband.report.dossier import Dossier, Dossiers, Lot
from guardband.report.html import write_report
from guardband.workflow.amendments import require_signed
from guardband.workflow.documents import refresh, write_certificate, write_lot_report
from guardband.workflow.stores import all_benches, open_records


def whole_record(journal: Journal, url: str, inspection: UnitInspection) -> Dossier | None:
    """From the central database, if that knows more of this unit than the journal does."""
    place = inspection.run, inspection.instrument
    with open_records(journal.out, url, catch_up=True) as central:
        whole = Dossiers(central).at(*place)
    own = Dossiers(journal).at(*place)
    known = ((d.assessment.evidence, d.record.plan.fingerprint) for d in (own, whole))
    return whole if len(set(known)) > 1 else None


def certified(journal: Journal, run: str, instrument: str) -> tuple[Dossier, Path]:
    """A unit with its certificate: this bench's, unless all together come to another outcome."""
    unit = Dossiers(journal).at(run, instrument)
    with all_benches(journal) as records:
        whole = unit if records is journal else Dossiers(records).at(run, instrument)
        if whole.outcome != unit.outcome:
            return whole, write_certificate(records, whole)
    return unit, write_certificate(journal, unit)


def reported(journal: Journal, name: str) -> tuple[Lot, Path]:
    """A lot with its report, in the same way."""
    lot = Dossiers(journal).lot(name)
    with all_benches(journal) as records:
        whole = lot if records is journal else Dossiers(records).lot(name)
        if whole.tally != lot.tally:
            return whole, write_lot_report(records, whole)
    return lot, write_lot_report(journal, lot)


def decide_jointly(
    journal: Journal,
    whole: Dossier,
    inspection: UnitInspection,
    accept: bool,
    by: str,
    reason: str,
    waived: Collection[str],
) -> None:
    """It is recorded on this bench, and stands wherever all the evidence is: on the server."""
    require_signed(by, reason)
    grounds = grounds_for(whole.record, accept, waived)
    choice = "accept" if accept else "reject"
    made = Amendment(time.time(), inspection.instrument, "decision", choice, by, reason, grounds)
    journal.amend(inspection.run, made)
    refresh(journal, [inspection])
    write_report(journal, inspection.run)
