"""The outcome of a unit that other benches have inspected too, and a decision on it."""

import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from guardband.acceptance.evidence import UnitInspection
from guardband.acceptance.outcome import grounds_for
from guardband.errors import GuardbandError
from guardband.journal.events import NotSynced
from guardband.journal.journal import Journal
from guardband.journal.run import Amendment
from guardband.report.dossier import Dossier, Dossiers
from guardband.report.html import write_report
from guardband.workflow.amendments import require_signed
from guardband.workflow.documents import refresh, write_certificate
from guardband.workflow.stores import central_url, open_records


def whole_record(journal: Journal, url: str, inspection: UnitInspection) -> Dossier | None:
    """From the central database, if that knows more of this unit than the journal does."""
    place = inspection.run, inspection.instrument
    with open_records(journal.out, url, catch_up=True) as central:
        whole = Dossiers(central).at(*place)
    own = Dossiers(journal).at(*place)
    known = ((d.assessment.evidence, d.record.plan.fingerprint) for d in (own, whole))
    return whole if len(set(known)) > 1 else None


def contradicted(journal: Journal, unit: Dossier) -> tuple[Dossier, Path] | None:
    """With its certificate, if all benches together come to another outcome than this one."""
    url, place = central_url(), (unit.main.run, unit.main.instrument)
    if not url or any(event.tells(NotSynced) for event in unit.run.events):
        return None
    # A server that is down has cost the run its one warning.
    with suppress(GuardbandError), open_records(journal.out, url, "append") as central:
        if (whole := Dossiers(central).at(*place)).outcome != unit.outcome:
            return whole, write_certificate(central, whole)
    return None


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
