"""An inspector's additions to the record. They overwrite nothing, and no page outlives them."""

import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Literal

from guardband.acceptance.evidence import Finding, UnitInspection
from guardband.acceptance.outcome import grounds_for
from guardband.errors import InputError
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.run import Amendment, Grounds
from guardband.report.dossier import Dossier, Dossiers
from guardband.report.html import write_report
from guardband.workflow.documents import refresh
from guardband.workflow.stores import all_benches


def decide(
    journal: Journal,
    inspection: UnitInspection,
    accept: bool,
    by: str,
    reason: str,
    waived: Collection[str] = (),
) -> None:
    """On the unit of this inspection, as the record stands now."""
    with _amending(journal, inspection) as dossier:
        grounds = grounds_for(dossier.record, accept, waived)
        choice = "accept" if accept else "reject"
        _amend(journal, dossier.main, "decision", choice, by, reason, grounds)


def set_aside(journal: Journal, inspection: UnitInspection, by: str, reason: str) -> None:
    with _amending(journal, inspection):
        if inspection.set_aside:
            raise InputError(f"this inspection was set aside already, by {inspection.set_aside.by}")
        _require_ended(inspection)
        _amend(journal, inspection, "set_aside", "", by, reason)


def correct_serial(
    journal: Journal, inspection: UnitInspection, right: str, by: str, reason: str
) -> None:
    if not key(right) or right == inspection.serial:
        raise InputError("the right serial number must differ from the one on record")
    with all_benches(journal) as records, _amending(journal, inspection) as dossier:
        _require_ended(inspection)
        if key(right) != key(inspection.serial):
            _refuse_contradicted(dossier, inspection, right)
            _refuse_taken(records, inspection, right)
        _amend(journal, inspection, "serial", right, by, reason)


def _refuse_contradicted(dossier: Dossier, inspection: UnitInspection, right: str) -> None:
    """Unless several units of its run report that number, which is then nobody's own."""
    run = dossier.runs[inspection.run]
    for unit in run.instruments:
        if unit.name == inspection.instrument and unit.serial_read:
            twins = [i for i in run.instruments if (i.model, i.serial) == (unit.model, unit.serial)]
            if key(unit.serial) != key(right) and len(twins) == 1:
                raise InputError(
                    f"the unit itself reported the serial number '{unit.serial}'",
                    f"If the wrong unit was connected, inspect {right}.",
                )


def _refuse_taken(journal: Journal, inspection: UnitInspection, right: str) -> None:
    """One unit's passes must not become another's."""
    if all(e.finding in (Finding.UNMEASURED, Finding.ERROR) for e in inspection.evidence):
        return
    dossiers, (model, _, simulated) = Dossiers(journal), inspection.unit
    for other in dossiers.naming(right):
        if other.unit == (model, key(right), simulated) and not other.set_aside:
            outcome, same_lot = dossiers.of(other).outcome, key(other.lot) == key(inspection.lot)
            if outcome == "rejected" or (same_lot and outcome == "undecided"):
                raise InputError(
                    f"'{other.serial}' is the number of a unit that is {outcome} (run {other.run})",
                    "If this was that unit, set this inspection aside and inspect it again.",
                )


def _require_ended(inspection: UnitInspection) -> None:
    if inspection.status == "running":
        raise InputError(f"run {inspection.run} is still going", "Wait for it to end.")


@contextmanager
def _amending(journal: Journal, inspection: UnitInspection) -> Iterator[Dossier]:
    with journal.adding():
        dossier = Dossiers(journal).at(inspection.run, inspection.instrument)
        yield dossier
    now = Dossiers(journal).in_run(inspection.run)
    refresh(journal, [each for each in now if each.instrument == inspection.instrument])
    for run in dict.fromkeys([inspection.run, dossier.main.run]):
        write_report(journal, run)


def require_signed(by: str, reason: str) -> None:
    if not by or not reason:
        raise InputError("this goes on record with a name and a reason", "Give --by and --reason.")


def _amend(
    journal: Journal,
    inspection: UnitInspection,
    kind: Literal["decision", "serial", "set_aside"],
    value: str,
    by: str,
    reason: str,
    grounds: Grounds | None = None,
) -> None:
    require_signed(by, reason)
    amendment = Amendment(time.time(), inspection.instrument, kind, value, by, reason, grounds)
    journal.amend(inspection.run, amendment)
