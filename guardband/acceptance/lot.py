"""Which inspection of a unit counts, and what became of the unit."""

from dataclasses import dataclass
from typing import Literal

from guardband.journal.journal import Journal
from guardband.journal.run import UnitSummary
from guardband.verdict import Verdict

Outcome = Literal["accepted", "undecided", "rejected"]

_GRAVITY: tuple[Outcome, ...] = ("accepted", "undecided", "rejected")


@dataclass(frozen=True)
class LotUnit:
    serial: str
    counts: UnitSummary
    earlier: tuple[UnitSummary, ...]  # all its other inspections, newest first
    outcome: Outcome


def measured_outcome(unit: UnitSummary) -> Outcome:
    """A failed result rejects a unit, even if the rest of its inspection went wrong."""
    if unit.failed:
        return "rejected"
    return "accepted" if unit.verdict is Verdict.PASS else "undecided"


def outcome(unit: UnitSummary) -> Outcome:
    """The inspector decides only what the measurements leave open."""
    measured = measured_outcome(unit)
    if measured != "undecided" or unit.decision is None:
        return measured
    return "accepted" if unit.decision.value == "accept" else "rejected"


def deciding(inspections: list[UnitSummary]) -> UnitSummary:
    """Of one unit's inspections, newest first, the one that counts.

    A repeat replaces an earlier inspection by the same sequence, but one that ended in error
    undoes no failure. Nor does passing another sequence: there the gravest outcome counts.
    """
    latest: dict[str, UnitSummary] = {}
    for unit in [u for u in inspections if u.status != "not_started"] or inspections:
        later = latest.setdefault(unit.title, unit)
        if later.verdict is Verdict.ERROR and not later.failed and unit.failed:
            latest[unit.title] = unit
    return max(latest.values(), key=lambda unit: _GRAVITY.index(outcome(unit)))


def lot_units(journal: Journal, lot: str) -> list[LotUnit]:
    """In the order of their first inspection. A unit whose serial was never learnt is left out."""
    by_serial: dict[str, list[UnitSummary]] = {}
    for unit in reversed(journal.units(lot=lot)):
        if unit.serial:
            by_serial.setdefault(unit.serial, []).insert(0, unit)
    units = []
    for serial, inspections in by_serial.items():
        counts = deciding(inspections)
        earlier = tuple(unit for unit in inspections if unit is not counts)
        units.append(LotUnit(serial, counts, earlier, outcome(counts)))
    return units
