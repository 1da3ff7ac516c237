"""What a meter's floor means for a verdict, under every decision rule."""

from guardband.config.quantity import format_quantity
from guardband.errors import Notice, doubt
from guardband.judging.evaluator import Estimate, Floor
from guardband.verdict import Limits


def out_of_reach(floor: Floor | None, limits: Limits | None, unit: str) -> Notice | None:
    """For a limit that no result can pass."""
    if floor is None or limits is None or limits.max is None or limits.max >= floor.level:
        return None
    limit = format_quantity(limits.max, unit, 3)
    return doubt(
        "upper_bound",
        f"This bench can fail a unit on {limit} but never pass it. {_stated(floor, unit)}",
        floor.remedy,
    )


def upper_bound(estimate: Estimate) -> float | None:
    """Of a value at or below its floor."""
    if estimate.floor is None or estimate.budget.value > estimate.floor.level:
        return None
    return float(_ends(estimate)[1])


def floor_notices(estimate: Estimate, limits: Limits | None, unit: str) -> list[Notice]:
    """A result that is beyond its limit whatever the meter added keeps its fail."""
    if estimate.floor is None:
        return []
    floor, (low, high), limits = estimate.floor, _ends(estimate), limits or Limits()
    fails = limits.max is not None and low > limits.max
    if not fails and (notice := out_of_reach(floor, limits, unit)):
        return [notice]
    if upper_bound(estimate) is None:
        return []
    only, why = "The result is only an upper bound", _stated(floor, unit)
    beyond = limits.max is not None and high > limits.max and not fails
    if beyond or (limits.min is not None and low < limits.min):
        return [doubt("upper_bound", f"{only}, and cannot decide. {why}", floor.remedy)]
    return [Notice("upper_bound", f"{only}. {why}")]


def _ends(estimate: Estimate) -> tuple[float, float]:
    value, expanded = estimate.budget.value, estimate.budget.expanded
    return estimate.interval or (value - expanded, value + expanded)


def _stated(floor: Floor, unit: str) -> str:
    return f"{floor.cause} sets a floor of {format_quantity(floor.level, unit, 2)}."
