"""Whether a point needs its remaining blocks. Pure, so that `resume` decides as the run did."""

from collections.abc import Sequence
from dataclasses import replace

from guardband.journal.result import Result
from guardband.judging import movement
from guardband.judging.check import Check
from guardband.judging.mean import sensitivity_to_readings
from guardband.judging.readings import Conditions, Readings
from guardband.uncertainty import Budget
from guardband.uncertainty.stopping import settled
from guardband.verdict import Verdict

_FEWEST_BLOCKS = 2
_GLITCH = 6.0  # standard deviations
_TYPICAL_NOISE = 1 / 3  # of a data sheet's bound, such as 350 µV of 1 mV
_MOST_FORECASTS = 40  # by then Student's t has all but stopped falling
_WORDS = {
    Verdict.PASS: "clearly inside the limits",
    Verdict.FAIL: "clearly outside the limits",
    Verdict.INCONCLUSIVE: "too close to a limit for this meter, however long it is watched",
}


def can_stop(checks: Sequence[Check], conditions: Conditions) -> bool:
    return (
        conditions.blocks > _FEWEST_BLOCKS
        and any(check.judged for check in checks)
        and all(check.evaluator.can_stop_early() for check in checks)
    )


def reason_to_stop(
    checks: Sequence[Check], readings: Readings, conditions: Conditions
) -> str | None:
    """From the whole blocks so far: a sentence for the certificate, or None to go on."""
    blocks = len(readings.sizes)
    if not (can_stop(checks, conditions) and _FEWEST_BLOCKS <= blocks < conditions.blocks):
        return None
    if any(notice.code == "dropped_out" for notice in readings.warnings):
        return None
    readings = replace(readings.read_only(), stopped_early=True)
    values = movement.series(readings)
    trend = movement.trend(values, values.size * conditions.blocks // blocks)
    titles: dict[Verdict, list[str]] = {}
    for check in checks:
        for budget, result in check.assess(readings, conditions):
            if budget is None or any(notice.kind == "doubt" for notice in result.warnings):
                return None
            if result.limits is None:
                continue
            _, slope = sensitivity_to_readings(budget)
            end, spread = budget.value + slope * trend.ahead, abs(slope) * trend.u
            if not _stands(check, budget, result, blocks, (end - spread, end + spread)):
                return None
            titles.setdefault(result.verdict, []).append(result.title)
    if not titles or movement.strays(trend.residuals, conditions, _GLITCH).any():
        return None
    return " ".join(f"{', '.join(names)}: {_WORDS[verdict]}." for verdict, names in titles.items())


def expected_blocks(checks: Sequence[Check], conditions: Conditions) -> float:
    """For a perfect unit on a typical meter. One that is noisy or near a limit takes longer."""
    if conditions.accuracy is not None and can_stop(checks, conditions):
        typical = replace(conditions.accuracy, noise=conditions.accuracy.noise * _TYPICAL_NOISE)
        for blocks in range(_FEWEST_BLOCKS, min(conditions.blocks, _MOST_FORECASTS)):
            shorter = replace(conditions, blocks=blocks, accuracy=typical)
            if all(_would_settle(check, shorter) for check in checks if check.judged):
                return blocks
    return conditions.blocks


def _stands(
    check: Check, budget: Budget, result: Result, blocks: int, heading: tuple[float, float]
) -> bool:
    if result.limits is None or result.interval is not None:  # the margin needs value ± U
        return False
    found = settled(budget, result.limits, check.rule, _blocks_used(check, blocks), heading)
    return found is result.verdict


def _would_settle(check: Check, conditions: Conditions) -> bool:
    if any(span.stop > conditions.blocks + 1 for span in check.exclude):
        return False
    blocks = _blocks_used(check, conditions.blocks)
    if check.limits is None or blocks < _FEWEST_BLOCKS:
        return False
    if any(notice.kind == "doubt" for notice in check.foreseen(conditions)):
        return False
    try:
        budget = check.evaluator.forecast(replace(conditions, blocks=blocks))
    except Exception:  # `Check.forecast` tells of a broken evaluator
        return False
    return budget is not None and settled(budget, check.limits, check.rule, blocks) is not None


def _blocks_used(check: Check, taken: int) -> int:
    return sum(not any(n in span for span in check.exclude) for n in range(1, taken + 1))
