"""How far the frequency ranges within a block, relative to its mean and per second."""

import math
from itertools import combinations
from statistics import NormalDist
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from guardband.api.datasheet import Term
from guardband.api.evaluator import (
    Axis,
    Conditions,
    Estimate,
    Evaluator,
    Guide,
    InputError,
    Limits,
    Notice,
    Plot,
    Readings,
    Seconds,
    Series,
    UpperBound,
    block_plots,
    doubt,
    format_quantity,
    meter_error,
    thin,
)
from guardband.uncertainty import Budget, Input, Uncertain, normal, paired, propagate

_FULL_BLOCK = 0.9  # of the longest; a shorter one has had less time to range
_MORE_BLOCKS = "More blocks would lower it."
_QUIETER = "A longer gate, a square wave or a higher amplitude would lower the counter's noise."
_FULL_CORRELATION = Notice(
    "full_correlation",
    "With 'correlation: full' the uncertainties of min and max cancel, and U covers the true value "
    "far less often than 95 % of the time. Use it only to compare with a hand calculation.",
)
_UNRESOLVED = doubt(
    "unresolved",
    "In some blocks all readings are the same, so the last digit hides the range, and nothing is "
    "known of that digit.",
    "Name the counter, or record more digits.",
)
_METHODS = {
    "observed": "Their covariance is estimated from the blocks, as in GUM H.2. The time base "
    "scales all three alike and cancels.",
    "full": "Their combined uncertainties are taken as fully correlated, with k = 2.",
}


class ShortTermStability(Evaluator):
    title = "Short-term stability"
    differential = True

    interval: Annotated[Seconds, Field(gt=0)] | None = None  # a block's summed gate time
    correlation: Literal["observed", "full"] = "observed"

    def unit(self, conditions: Conditions) -> str:
        return "1/s"

    def check(self, conditions: Conditions) -> None:
        conditions.require("frequency")
        if conditions.blocks < 2 or conditions.readings == 1:
            raise InputError(
                "short_term_stability needs at least 2 blocks of at least 2 readings",
                "10 blocks of 60 are usual.",
            )
        self._interval(conditions.readings, conditions)

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        figure = conditions.spec("stability", period)
        if figure.max is not None:
            return Limits(max=figure.max)
        # A figure without a time bounds the range within a block.
        return Limits(max=figure.relative / self._interval(conditions.readings, conditions))

    def can_stop_early(self) -> bool:
        return self.correlation == "observed"  # the other hides the scatter between blocks

    def forecast(self, conditions: Conditions) -> Budget | None:
        floor = self._noise_floor(conditions.nominal, conditions.readings, conditions)
        if not floor:
            return None
        # The range of n normal readings scatters by roughly 0.55 / ln n of itself.
        u = floor * 0.55 / math.log(conditions.readings) / math.sqrt(conditions.blocks)
        dof = conditions.blocks - 1
        return propagate(normal("counter noise", floor, u, dof=dof, type="A", remedy=_QUIETER))

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        table, full = readings.blocks, readings.sizes >= _FULL_BLOCK * readings.sizes.max()
        if full.sum() < 2 or readings.sizes.max() == 1:
            raise InputError("short_term_stability needs at least 2 full blocks of readings")
        size = float(readings.sizes[full].mean()) or conditions.readings
        interval = self._interval(size, conditions)
        columns = {
            "block minima": table.minimum[full],
            "block means": table.mean[full],
            "block maxima": table.maximum[full],
        }
        inputs = paired(columns, unit="Hz", remedy=_MORE_BLOCKS)
        mean = inputs[1].value
        if mean <= 0:
            raise InputError("The mean frequency is not above zero", "Check the data's columns.")
        budget = self._budget(inputs, interval, conditions)

        warnings = [_FULL_CORRELATION] if self.correlation == "full" else []
        floor = self._noise_floor(mean, size, conditions)
        if not full.all():
            short = ", ".join(map(str, table.number[~full][:20]))
            warnings.append(Notice("short_block", f"Too short, and so left out: block {short}."))
        each = (table.maximum - table.minimum)[full] / (mean * interval)
        return Estimate(
            budget,
            method="S = (max − min) / mean / Δt, with min, mean and max each averaged over the "
            f"blocks. {_METHODS[self.correlation]}",
            warnings=warnings,
            doubts=[_UNRESOLVED] if not each.all() and not _last_digits(conditions) else [],
            upper_bound=_upper_bound(budget.value, floor),
            details=[("Δt", f"{interval:.6g} s"), ("Blocks", str(full.sum()))],
            plots=[
                *block_plots(readings, "Deviation from the mean", "1", mean, mean),
                _plot(table.number[full].astype(float), each, budget.value),
            ],
        )

    def _interval(self, size: float, conditions: Conditions) -> float:
        summed = size * (conditions.gate or 0.0)
        interval = self.interval or summed
        if summed and interval > 1.1 * summed:  # it would understate S
            raise InputError(
                f"An interval of {interval:g} s is longer than a block's summed gate time, "
                f"{size:g} readings of {conditions.gate:g} s",
                "Leave 'interval' out, or correct 'readings' or 'gate'.",
            )
        if not interval:
            raise InputError(
                "short_term_stability needs a block's summed gate time",
                "Give 'interval', such as 60 s, or both 'gate' and 'readings'.",
            )
        return interval

    def _budget(self, inputs: list[Input], interval: float, conditions: Conditions) -> Budget:
        terms = conditions.accuracy.terms if conditions.accuracy else ()
        if self.correlation == "full":
            scale = [term for term in terms if term.kind == "scale"]
            inputs = [
                normal(
                    f"{x.source}, with the time base" if scale else x.source,
                    x.value,
                    math.hypot(x.u, *(term.standard_uncertainty(x.value) for term in scale)),
                    unit="Hz",
                )
                for x in inputs
            ]
        low, mean, high = inputs
        spread: Uncertain = high - low
        # What is common to all readings drops out of max - min, but each end has its last digit.
        for term in _last_digits(conditions):
            for end in ("maxima", "minima"):
                digit = meter_error(term, mean.value, "Hz")
                digit.source = f"{term.source} of the {end}"
                spread = spread + digit if end == "maxima" else spread - digit
        stability = spread / mean / interval
        if self.correlation == "observed":
            return propagate(stability)
        together = [(a, b, 1.0) for a, b in combinations(inputs, 2)]
        return propagate(stability, correlations=together, k=2)

    def _noise_floor(self, frequency: float | None, size: float, conditions: Conditions) -> float:
        """The S that the counter's noise would give a perfect generator."""
        if conditions.accuracy is None or not frequency:
            return 0.0
        interval = self._interval(size, conditions)
        size = size or interval / (conditions.gate or interval)
        if size < 2:
            return 0.0
        # Blom's formula for the expected largest of n normal readings
        largest = NormalDist().inv_cdf((size - 0.375) / (size + 0.25))
        return 2 * largest * conditions.accuracy.noise / frequency / interval


def _last_digits(conditions: Conditions) -> list[Term]:
    terms = conditions.accuracy.terms if conditions.accuracy else ()
    return [term for term in terms if term.kind == "resolution"]


def _upper_bound(stability: float, floor: float) -> UpperBound | None:
    """The range of a sum is at most the sum of the ranges."""
    if not floor or stability <= 0:
        return None
    shown = format_quantity(floor, "1/s", 2)
    cause = f"By its data sheet, the counter's own noise can amount to {shown}."
    return UpperBound(max(0.0, stability - floor), cause, _QUIETER)


def _plot(numbers: NDArray[np.float64], each: NDArray[np.float64], mean: float) -> Plot:
    shown = thin(each, 200)
    return Plot(
        "Stability of each block",
        Axis("Block", ""),
        Axis("(max − min) / mean / Δt", "1/s"),
        (Series("Block", tuple(numbers[shown].tolist()), tuple(each[shown].tolist()), "points"),),
        (Guide("Mean", "y", mean),),
    )
