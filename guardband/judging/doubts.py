"""Doubts that depend on the verdict. Each is raised only where it undermines that verdict."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from guardband.config.quantity import format_quantity
from guardband.errors import Notice, doubt
from guardband.judging import movement
from guardband.judging.mean import sensitivity_to_readings
from guardband.judging.readings import Conditions, Readings
from guardband.judging.screening import only
from guardband.judging.symptoms import possible
from guardband.judging.wording import listing
from guardband.uncertainty import Budget
from guardband.uncertainty.stopping import type_b
from guardband.verdict import Limits, Verdict

_STRAY = 12.0  # standard deviations: far beyond any noise, whatever its shape


class Case(NamedTuple):
    """A result with limits, and what the decision rule made of it."""

    budget: Budget
    limits: Limits
    verdict: Verdict
    unit: str
    readings: Readings
    conditions: Conditions
    verdict_on: Callable[[Readings], Verdict]  # the rule's, had these been the readings


def unbounded_side(case: Case, nominal: float) -> Notice | None:
    """`nominal` is the result of a perfect unit."""
    limits, value = case.limits, case.budget.value
    end = limits.min if limits.max is None else limits.max
    if limits.one_sided or end is None or None not in (limits.min, limits.max):
        return None
    sign, side, key = (-1, "above", "max") if limits.max is None else (1, "below", "min")
    if not 0 < sign * (end - nominal) < sign * (nominal - value):
        return None
    return doubt(
        "unbounded_side",
        f"The result lies further {side} {format_quantity(nominal, case.unit)} than its only "
        "limit allows on the other side.",
        f"State both limits, or add '{key}: none' if nothing {side} is too far.",
    )


def rests_on_removal(case: Case, taken: Readings) -> Notice | None:
    """Only what helps the unit is in doubt: a fail stands."""
    if case.verdict is Verdict.FAIL or taken is case.readings:
        return None
    if taken.table is not None:  # a row that cannot be true is rightly left out
        kept = np.isin(taken.table.number, case.readings.blocks.number)
        taken = only(taken, kept | possible(taken.table))
    whole = case.verdict_on(taken)
    if whole in (Verdict.PASS, case.verdict):
        return None
    return doubt(
        "rests_on_removal",
        f"With the readings that were left out, the result would "
        f"{'fail' if whole is Verdict.FAIL else 'not pass'}.",
        "Find out what disturbed them, and measure again. To skip the start, use 'settle'.",
    )


def excursion(case: Case) -> Notice | None:
    """Readings that went somewhere the result does not tell of."""
    if case.readings.values.size == 1:
        return None
    table = case.readings.blocks
    low, high = float(table.minimum.min()), float(table.maximum.max())
    mean, slope = sensitivity_to_readings(case.budget)
    least, most = _room(case, slope)
    gross = movement.gross_error(high, case.conditions)
    if high - low < gross and mean + least <= low and high <= mean + most:
        return None
    return _strays(case, mean + least, mean + most) or _leaves_limits(case, slope, least, most)


def _room(case: Case, slope: float) -> tuple[float, float]:
    """How far the readings may move from their mean before the result is outside its limits."""
    if not slope:
        return -math.inf, math.inf
    budget, limits = case.budget, case.limits
    # A movement that the meter's own error dwarfs does not matter, even across a limit.
    slight = 2 * type_b(budget)
    down = -math.inf if limits.min is None else min(limits.min - budget.value, -slight)
    up = math.inf if limits.max is None else max(limits.max - budget.value, slight)
    return (down / slope, up / slope) if slope > 0 else (up / slope, down / slope)


def _strays(case: Case, lowest: float, highest: float) -> Notice | None:
    readings, conditions, table = case.readings, case.conditions, case.readings.blocks
    values = readings.values if readings.table is None else table.minimum
    usual = float(np.median(movement.series(readings)))
    gross = np.abs(values - usual) > movement.gross_error(usual, conditions)
    if readings.table is None:
        stray = movement.strays(values, conditions, _STRAY)
    else:  # a mean that stays near the maximum shows that few readings were low
        stray = table.mean - table.minimum > 10 * (table.maximum - table.mean)
        stray |= gross & (values < np.median(table.maximum) / 1.25)
    stray &= gross | (values < min(lowest, usual)) | (values > max(highest, usual))
    if not stray.any() or _fails_either_way(case, stray, gross):
        return None
    blocks = table.number if readings.table else np.repeat(table.number, readings.sizes)
    furthest = float(values[stray][np.abs(values[stray] - usual).argmax()])
    reach, near = (format_quantity(x, conditions.unit, 8) for x in (furthest, usual))
    return doubt(
        "stray_readings",
        f"In {listing('block', np.unique(blocks[stray]).tolist())} some readings go as far as "
        f"{reach}, while the others stay near {near}.",
        "Look for a loose cable, a signal too weak for the meter, or somebody at the front panel, "
        "and measure again. If it recurs on a sound bench, the unit is at fault.",
    )


def _fails_either_way(case: Case, stray: NDArray[np.bool_], gross: NDArray[np.bool_]) -> bool:
    if case.verdict is not Verdict.FAIL or stray.all():
        return False
    # With a knob turned for most of the time, the few are the true readings.
    far = stray & gross
    if far.any() and case.verdict_on(only(case.readings, far)) is Verdict.PASS:
        return False
    return case.verdict_on(only(case.readings, ~stray)) is Verdict.FAIL


def _leaves_limits(case: Case, slope: float, least: float, most: float) -> Notice | None:
    if case.verdict is Verdict.FAIL or not slope:
        return None
    for place, shift in movement.stretches_apart(case.readings, case.conditions):
        if not least <= shift <= most:
            digits = 8 if case.unit == case.conditions.unit else 4
            there = format_quantity(case.budget.value + slope * shift, case.unit, digits)
            return doubt(
                "leaves_limits",
                f"The readings move: over {place} the result is {there}, outside its limits.",
                "Let the unit warm up for longer, and measure again.",
            )
    return None
