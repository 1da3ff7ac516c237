"""Whether a supplier is getting worse: yields, reasons for rejection and spreads, over time."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from statistics import NormalDist

from guardband.acceptance.outcome import Outcome
from guardband.journal.batches import Batch, Spread
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.run import UnitSummary
from guardband.report.dossier import Dossiers
from guardband.report.trends.first_pass import batches, pooled, without_lot
from guardband.report.trends.search import day_range

CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)


@dataclass(frozen=True, slots=True)
class Selection:
    supplier: str = ""
    model: str = ""
    lot: str = ""
    since: str = ""  # days, as typed
    until: str = ""
    simulated: bool = False


@dataclass(frozen=True, slots=True)
class Yield:
    name: str
    units: int
    accepted: int
    rejected: int
    judged: int
    first_pass: int
    months: tuple["Yield", ...] = ()

    @property
    def undecided(self) -> int:
        return self.units - self.accepted - self.rejected

    @property
    def share(self) -> float | None:
        return self.first_pass / self.judged if self.judged else None

    @property
    def interval(self) -> tuple[float, float] | None:
        """Wilson's score interval, which holds for a few units and for yields near 100 %."""
        n, k = self.judged, self.first_pass
        if not n:
            return None
        centre, half = k + _Z**2 / 2, _Z * math.sqrt(k * (n - k) / n + _Z**2 / 4)
        low, high = (centre - half) / (n + _Z**2), (centre + half) / (n + _Z**2)
        return low if k else 0.0, high if k < n else 1.0


@dataclass(frozen=True, slots=True)
class Check:
    model: str
    spread: Spread
    months: dict[str, Spread]


@dataclass(frozen=True, slots=True)
class Quality:
    simulated: bool
    total: Yield
    suppliers: list[Yield]  # by name
    models: list[Yield]
    lots: list[Yield]  # newest first
    reasons: list[tuple[str, int]]  # commonest first
    checks: list[Check]  # those nearest their limits first
    left_out: int  # units that are simulated where real ones were asked for, or the reverse
    unsealed: int


def deviation(spread: Spread) -> float | None:
    return math.sqrt(spread.squares / (spread.units - 1)) if spread.units > 1 else None


def ppk(spread: Spread) -> float | None:
    """From the mean to the nearer limit, in units of three standard deviations."""
    s = deviation(spread)
    room = [spread.high - spread.mean] if spread.high is not None else []
    room += [spread.mean - spread.low] if spread.low is not None else []
    return min(room) / (3 * s) if s and room else None


def quality(journal: Journal, selection: Selection) -> Quality:
    start, end = day_range(selection.since, selection.until)
    first, last = (date.fromtimestamp(x).isoformat() if x else "" for x in (start, end))
    known_as = cache(key)
    asked = selection.supplier, selection.model, selection.lot
    found = journal.batches([selection.lot] if selection.lot else None)
    chosen = [
        batch
        for batch in (_from_records(journal, selection.lot, start, end) if found is None else found)
        if first <= batch.day <= (last or batch.day)
        and all(
            not wanted or known_as(wanted) == known_as(its)
            for wanted, its in zip(asked, (batch.supplier, batch.model, batch.lot), strict=True)
        )
    ]
    own = [batch for batch in chosen if batch.simulated == selection.simulated]
    own.sort(key=lambda batch: (batch.day, batch.lot, batch.supplier, batch.model))

    def by(name: Callable[[Batch], str], monthly: bool) -> list[Yield]:
        groups = _grouped(own, lambda batch: known_as(name(batch))).values()
        return [_yield(name(group[0]), group, monthly) for group in groups]

    reasons: Counter[str] = Counter()
    for batch in own:
        reasons.update(batch.reasons)
    return Quality(
        selection.simulated,
        _yield("", own, monthly=True),
        sorted(by(lambda batch: batch.supplier, True), key=lambda each: key(each.name)),
        sorted(by(lambda batch: batch.model, True), key=lambda each: key(each.name)),
        by(lambda batch: batch.lot, False)[::-1],
        sorted(reasons.items(), key=lambda reason: (-reason[1], reason[0])),
        sorted(_checks(own), key=_urgency),
        sum(batch.units for batch in chosen) - sum(batch.units for batch in own),
        sum(batch.unsealed for batch in own),
    )


def tally(journal: Journal, lot: str) -> dict[Outcome, int]:
    """For a list of many lots."""
    if (found := journal.batches([lot])) is None:
        return Dossiers(journal).lot(lot).tally
    total = _yield(lot, found, monthly=False)
    return {"accepted": total.accepted, "rejected": total.rejected, "undecided": total.undecided}


def _from_records(
    journal: Journal, lot: str, start: float | None, end: float | None
) -> Iterator[Batch]:
    found = journal.units(lot=lot or None, since=start, until=end)
    for name in {key(unit.lot): unit.lot for unit in found if key(unit.lot)}.values():
        yield from batches(Dossiers(journal).lot(name).units)  # one lot in memory at a time
    serials: dict[str, list[UnitSummary]] = {}
    for unit in found:
        serials.setdefault(key(unit.serial), []).append(unit)
    for own in serials.values():
        yield from batches(without_lot(Dossiers(journal), own))


def _grouped(
    found: Iterable[Batch], by: Callable[[Batch], Hashable]
) -> dict[Hashable, list[Batch]]:
    groups: dict[Hashable, list[Batch]] = {}
    for batch in found:
        groups.setdefault(by(batch), []).append(batch)
    return groups


def _yield(name: str, own: list[Batch], monthly: bool) -> Yield:
    counts = [(b.units, b.accepted, b.rejected, b.judged, b.first_pass) for b in own] or [(0,) * 5]
    units, accepted, rejected, judged, first_pass = map(sum, zip(*counts, strict=True))
    months = _grouped(own if monthly else (), lambda batch: batch.day[:7])
    each = tuple(_yield(str(month), its, False) for month, its in months.items())
    return Yield(name, units, accepted, rejected, judged, first_pass, each)


def _checks(own: list[Batch]) -> Iterator[Check]:
    for group in _grouped(own, lambda batch: key(batch.model)).values():
        found: dict[object, dict[str, list[Spread]]] = {}
        for batch in group:
            month = batch.day[:7]
            for spread in batch.spreads:
                found.setdefault(spread[:5], {}).setdefault(month, []).append(spread)
        for parts in found.values():
            months = {month: pooled(its) for month, its in parts.items()}
            yield Check(group[0].model, pooled(list(months.values())), months)


def _urgency(check: Check) -> tuple[float, str, str, str]:
    index = ppk(check.spread)
    return math.inf if index is None else round(index, 6), check.model, *check.spread[:2]
