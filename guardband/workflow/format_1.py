"""What a journal of format 1 meant and did not store. Only the migration needs this."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import groupby
from math import inf

from guardband.acceptance.outcome import Outcome
from guardband.errors import Notice
from guardband.journal.run import Circumstances, Point, Run, UnitSummary
from guardband.judging.check import NO_LIMITS
from guardband.plan import point as planned_point
from guardband.plan.conditions import departures
from guardband.verdict import Verdict

_GRAVITY: tuple[Outcome, ...] = ("accepted", "undecided", "rejected")


def outcomes(inspections: list[UnitSummary]) -> Iterator[tuple[UnitSummary, Outcome]]:
    """By its rules: each unit's inspection that counted, and its outcome. Takes the newest first.

    The latest run of each sequence's name counted, unless it ended in error after a failure.
    """
    units: dict[tuple[str, str], list[UnitSummary]] = {}
    for each in inspections:
        if each.serial:
            units.setdefault((each.lot, each.serial), []).append(each)
    for own in units.values():
        latest: dict[str, UnitSummary] = {}
        for each in [u for u in own if u.status != "not_started"] or own:
            later = latest.setdefault(each.title, each)
            if later.verdict is Verdict.ERROR and not later.failed and each.failed:
                latest[each.title] = each
        counted = max(latest.values(), key=lambda each: _GRAVITY.index(_outcome(each)))
        yield counted, _outcome(counted)


def _outcome(unit: UnitSummary) -> Outcome:
    if unit.failed:
        return "rejected"
    if unit.verdict is Verdict.PASS:
        return "accepted"
    if unit.decision is None:
        return "undecided"
    return "accepted" if unit.decision.value == "accept" else "rejected"


def circumstances(run: Run, point: Point, planned: planned_point.Point | None) -> Circumstances:
    """Its notices had no kinds, and its results did not say which check they came from."""
    notices: list[Notice] = []
    cold_start = planned and all(check.evaluator.needs_cold_start() for check in planned.checks)
    for result in point.results:
        for notice in result.warnings:
            if notice.code == "not_warm" and not cold_start:
                notices.append(replace(notice, kind="departure", voids_limits=True))
            elif notice.code == "dropped_out":
                notices.append(replace(notice, kind="departure"))
    if planned is not None:
        day, temperature = date.fromtimestamp(run.started), run.header.inspection.temperature
        notices += departures(planned, day, temperature, lambda name: inf)
    counts = _counts(point)
    judged = replace(point, circumstances=Circumstances(counts))
    for _, results in judged.by_check():
        if all(result.verdict is Verdict.NONE for result in results):
            notices.append(NO_LIMITS)
        for result in results:
            unexplained = result.decision and result.decision.verdict is not result.verdict
            if unexplained and result.warnings:  # a doubt overruled the rule, and came first
                notices.append(replace(result.warnings[0], kind="doubt"))
    return Circumstances(counts, notices=tuple(dict.fromkeys(notices)))


def _counts(point: Point) -> tuple[int, ...]:
    """Neighbouring checks with one evaluator share its results evenly."""
    if len(point.results) <= max(len(point.plan.checks), 1):
        return ()
    counts: list[int] = []
    checks = groupby(check.evaluator for check in point.plan.checks)
    results = groupby(result.evaluator for result in point.results)
    for (_, same), (_, theirs) in zip(checks, results, strict=True):
        sharing, total = len(list(same)), len(list(theirs))
        counts += [total // sharing + (n < total % sharing) for n in range(sharing)]
    return tuple(counts)
