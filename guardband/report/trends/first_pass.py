"""What each unit adds to the statistics of quality."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from guardband.acceptance.evidence import Finding, checks_of
from guardband.acceptance.standing import State
from guardband.journal.batches import Batch, Spread
from guardband.journal.identity import key
from guardband.journal.labels import point_text
from guardband.journal.run import Run, UnitSummary
from guardband.report.dossier import Dossier, Dossiers
from guardband.verdict import Verdict

_SETBACKS = (Finding.TOO_CLOSE, Finding.DOUBTED, Finding.FAILED)
_JUDGED = (Verdict.PASS, Verdict.INCONCLUSIVE, Verdict.FAIL)


def first_pass(unit: Dossier) -> bool | None:
    """Accepted, and no result of it failed, or was too close or in doubt. None: not yet known.

    A fault of the bench, or an inspection that is only incomplete, is not held against a unit.
    """
    if any(e.finding in _SETBACKS for each in unit.record.counted for e in each.evidence):
        return False
    return None if unit.outcome == "undecided" else unit.outcome == "accepted"


def first_run(unit: Dossier) -> Run:
    return unit.runs[unit.record.inspections[0].run]


def supplier(unit: Dossier) -> str:
    named = (unit.runs[each.run].header.inspection.supplier for each in unit.record.inspections)
    return next(filter(None, named), "")


def without_lot(dossiers: Dossiers, inspections: Iterable[UnitSummary]) -> list[Dossier]:
    """From inspections newest first. Each unit is held to the sequence of its latest."""
    found = {}
    for summary in inspections:
        if summary.serial and summary.instrument and not key(summary.lot):
            for each in dossiers.in_run(summary.run):
                if each.instrument == summary.instrument and each.unit not in found:
                    found[each.unit] = dossiers.of(each)
    return list(found.values())


def batches(units: Iterable[Dossier]) -> Iterator[Batch]:
    groups: dict[tuple[str, str, str, bool, str], list[Dossier]] = {}
    for unit in units:
        run = first_run(unit)
        header, day = run.header, date.fromtimestamp(run.started).isoformat()
        same = supplier(unit), unit.model, header.inspection.lot, header.simulated, day
        groups.setdefault(same, []).append(unit)
    for same, own in groups.items():
        passes, outcomes = Counter(map(first_pass, own)), Counter(unit.outcome for unit in own)
        checks: dict[object, list[Spread]] = {}
        for spread in (spread for unit in own for spread in _values(unit)):
            checks.setdefault(spread[:5], []).append(spread)
        yield Batch(
            *same,
            units=len(own),
            accepted=outcomes["accepted"],
            rejected=outcomes["rejected"],
            judged=passes[True] + passes[False],
            first_pass=passes[True],
            unsealed=sum(bool(unit.record.seal.broken) for unit in own),
            reasons=dict(Counter(reason for unit in own for reason in _reasons(unit))),
            spreads=list(map(pooled, checks.values())),
        )


def _reasons(unit: Dossier) -> list[str]:
    if unit.outcome != "rejected":
        return []
    failed = (s.requirement.title for s in unit.assessment.standings if s.state is State.FAILED)
    return list(dict.fromkeys(failed)) or ["The inspector's decision"]


def _values(unit: Dossier) -> Iterator[Spread]:
    """Repeats are left out, or bad units, which are repeated most, would count several times."""
    seen = set()
    for inspection in unit.record.counted:
        run = unit.runs[inspection.run]
        void = {e.requirement.key for e in inspection.evidence if e.finding is Finding.VOID_FAILURE}
        for point in (p for p in run.points if p.plan.generator == inspection.instrument):
            for known_as, _, results in checks_of(run, point):
                for r in () if known_as in void else results:
                    if r.value is None or r.limits is None or r.verdict not in _JUDGED:
                        continue
                    check = r.title, point_text(point.plan), r.unit, r.limits.min, r.limits.max
                    if check in seen:
                        continue
                    seen.add(check)
                    if r.upper_bound is None:  # else the value is the meter's, not the unit's
                        failed = int(r.verdict is Verdict.FAIL)
                        yield Spread(*check, 1, failed, r.value, 0.0, r.value, r.value)


def pooled(parts: Sequence[Spread]) -> Spread:
    """Of one check."""
    *_, units, failed, means, squares, least, most = zip(*parts, strict=True)
    total = sum(units)
    mean = math.fsum(n * x for n, x in zip(units, means, strict=True)) / total
    between = math.fsum(n * (x - mean) * (x - mean) for n, x in zip(units, means, strict=True))
    figures = total, sum(failed), mean, math.fsum(squares) + between, min(least), max(most)
    return Spread(*parts[0][:5], *figures)
