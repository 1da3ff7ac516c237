"""The one route from a point's readings to its results: live, recorded or hand-written."""

from collections.abc import Sequence
from dataclasses import replace

from guardband.errors import InputError
from guardband.journal.result import Result
from guardband.judging.check import NO_LIMITS, Check
from guardband.judging.early_stop import can_stop
from guardband.judging.readings import Conditions, Readings
from guardband.judging.sweep import Sweep, with_partners
from guardband.verdict import Verdict


def judge_point(
    checks: Sequence[Check],
    readings: Readings,
    conditions: Conditions,
    *,
    of_unit: bool = True,
    sweep: Sweep | None = None,
) -> list[list[Result]]:
    """The results of each check. Never raises.

    `of_unit` says that they count towards a unit's outcome, where forgotten limits matter.
    Fewer blocks than the conditions plan are those of a point that stopped early.
    `sweep` has those of the checks' partners that were measured.
    """
    readings = readings.read_only()  # no evaluator may change what the next one sees
    if len(readings.sizes) < conditions.blocks and can_stop(checks, conditions):
        readings = replace(readings, stopped_early=True)
    found = []
    for check in checks:
        results = _run(check, readings, conditions, sweep or {})
        if of_unit and check.lacks_limits and all(r.verdict is Verdict.NONE for r in results):
            results = [replace(r, warnings=(NO_LIMITS, *r.warnings)) for r in results]
        found.append(results)
    return found


def _run(check: Check, readings: Readings, conditions: Conditions, sweep: Sweep) -> list[Result]:
    if check.compares:
        try:
            readings, conditions = with_partners(check, readings, conditions, sweep)
        except InputError as error:
            return [check.failed(error, readings)]
    return check.run(_for(check, readings), conditions)


def _for(check: Check, readings: Readings) -> Readings:
    """A cold unit is no departure for a check of its warm-up. A cold meter still is."""
    if not (readings.warnings and check.evaluator.needs_cold_start()):
        return readings
    kept = (n for n in readings.warnings if not (n.code == "not_warm" and n.voids_limits))
    return replace(readings, warnings=tuple(kept))
