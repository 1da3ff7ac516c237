"""An inspector's additions to the record. They overwrite nothing."""

import time
from typing import Literal

from guardband.acceptance.lot import deciding, measured_outcome
from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.journal.run import Amendment, UnitSummary


def inspections(journal: Journal, serial: str, lot: str = "", run: str = "") -> list[UnitSummary]:
    """Of one unit, newest first, all in one lot."""
    units = journal.units(serial=serial, lot=lot or None)
    if run:
        name = journal.find(run)
        units = [unit for unit in units if unit.run == name]
    if not units:
        where = f" in the lot '{lot}'" if lot else ""
        raise InputError(f"no unit '{serial}' is on record{where}", "See 'guardband history'.")
    lots = sorted({unit.lot for unit in units})
    if len(lots) > 1:
        named = ", ".join(f"'{name}'" if name else "none" for name in lots)
        raise InputError(f"'{serial}' is in several lots: {named}", "Name one with --lot or --run.")
    return units


def decide(
    journal: Journal, units: list[UnitSummary], accept: bool, by: str, reason: str
) -> UnitSummary:
    """On the inspection that counts, and only where the measurements leave it open."""
    unit = deciding(units)
    if (measured := measured_outcome(unit)) != "undecided":
        raise InputError(
            f"'{unit.serial}' was {measured} by its measurements in run {unit.run}",
            "Only an undecided unit takes a decision. To doubt the result, inspect it again.",
        )
    if unit.status == "running":
        raise InputError(f"'{unit.serial}' is still being inspected", "Wait for the run to end.")
    _amend(journal, unit, "decision", "accept" if accept else "reject", by, reason)
    return unit


def correct_serial(journal: Journal, unit: UnitSummary, right: str, by: str, reason: str) -> None:
    if not right or right == unit.serial:
        raise InputError("the right serial number must differ from the one on record")
    _amend(journal, unit, "serial", right, by, reason)


def _amend(
    journal: Journal,
    unit: UnitSummary,
    kind: Literal["decision", "serial"],
    value: str,
    by: str,
    reason: str,
) -> None:
    if not by or not reason:
        raise InputError("this goes on record with a name and a reason", "Give --by and --reason.")
    journal.amend(unit.run, Amendment(time.time(), unit.instrument, kind, value, by, reason))
