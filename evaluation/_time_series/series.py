"""Readings as a series in time: what allan_deviation, drift and settling_time share."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from guardband.api.evaluator import (
    Conditions,
    Evaluator,
    InputError,
    Limits,
    Notice,
    Readings,
    Seconds,
    Section,
    Series,
    doubt,
    format_quantity,
    parse_limits,
    thin,
)

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Duration = Annotated[Seconds, Field(gt=0)]

_UNKNOWN_RESOLUTION = doubt(
    "identical_readings",
    "All readings are the same and the meter's resolution is not known, so any change could hide "
    "in the last digit.",
    "Name the meter, or record more digits.",
)
_ASSUMED_INTERVAL = Notice(
    "assumed_interval",
    "The readings have no times, so they are taken to follow each other without a pause. Give "
    "'interval', the time from one reading to the next.",
)


@dataclass(frozen=True, slots=True)
class TimeSeries:
    times: Floats  # strictly rising
    values: Floats
    digit: float  # the standard uncertainty of a reading's rounding
    assumed: tuple[Notice, ...]  # about the times
    doubts: tuple[Notice, ...]
    places: Ints | None  # of each reading among all, where some are missing


class SeriesEvaluator(Evaluator):
    steady = False
    differential = True

    interval: Duration | None = None  # from one reading to the next, where they have no times

    # The engine judges against them. Here they only say what the record has to reach.
    _limits: Limits | None = None

    @classmethod
    def from_section(cls, section: Section, also: Iterable[str] = ()) -> Self:
        evaluator = super().from_section(section, also)
        limits, unit = section.at("limits"), evaluator._limits_unit()
        if unit and limits.data is not None:
            with suppress(InputError):  # the engine reads them too, and says what is wrong
                evaluator._limits = parse_limits(limits, unit)
        return evaluator

    def _limits_unit(self) -> str:
        """Stated by those that need to know their limits."""
        return ""

    def _require(self, count: int, fewest: int) -> None:
        if 0 < count < fewest:
            raise InputError(
                f"{self.title} needs at least {fewest} readings, and there "
                f"{'is 1' if count == 1 else f'are {count}'}",
                "Take more.",
            )

    def _series(self, readings: Readings, conditions: Conditions, fewest: int) -> TimeSeries:
        """Of a recorded table, the block means."""
        table = readings.table
        values = readings.values if table is None else table.mean
        self._require(values.size, fewest)
        assumed: tuple[Notice, ...] = ()
        places = readings.positions
        if places is not None and places.size != values.size:
            places = None
        if readings.times is not None and readings.times.size == values.size:
            times = _rising(readings.times)
        else:
            step = self.interval or (conditions.gate if table is None else None)
            if not step:
                raise InputError(
                    "The readings have no times",
                    f"Give 'interval', the time from one {'block' if table else 'reading'} to "
                    "the next.",
                )
            if table is not None and (places is None or np.ptp(table.number) >= np.ptp(places)):
                places = table.number - table.number.min()
            times = np.arange(values.size, dtype=float) if places is None else places.astype(float)
            times = _rising(np.multiply(times, step, out=times))
            assumed = () if self.interval else (_ASSUMED_INTERVAL,)
        digit = _digit(values, conditions)
        doubts = () if digit else (_UNKNOWN_RESOLUTION,)
        return TimeSeries(times, values, digit, assumed, doubts, places)


def _rising(times: Floats) -> Floats:
    """Readings that share a coarse time stamp are spread evenly up to the next one."""
    if (times[1:] > times[:-1]).all() and np.isfinite(times[[0, -1]]).all():
        return times
    steps = np.diff(times)
    if not np.isfinite(times).all() or not steps.any():
        raise InputError("The readings' times are missing or all the same", "Check that column.")
    if (steps < 0).any():
        raise InputError(
            f"Time runs backwards at reading {int((steps < 0).argmax()) + 2}",
            "Put the readings in the order in which they were taken.",
        )
    firsts = np.flatnonzero(np.diff(times, prepend=-math.inf))
    stamps = times[firsts]
    tick, sizes = np.diff(stamps).min(), np.diff(firsts, append=times.size)
    pace = np.median(np.diff(stamps) / sizes[:-1])
    within = np.arange(times.size) - np.repeat(firsts, sizes)
    # A stamp that holds few readings lies next to a gap, which they must not be spread over.
    each = np.where(sizes * pace < 0.75 * tick, pace, tick / sizes)
    return np.asarray(times + within * np.repeat(each, sizes))


def _digit(values: Floats, conditions: Conditions) -> float:
    """The meter's resolution, or the grid that the readings lie on if a log rounded them more."""
    terms = conditions.accuracy.terms if conditions.accuracy else ()
    typical = float(values[-1])
    stated = math.hypot(*(t.standard_uncertainty(typical) for t in terms if t.kind == "resolution"))
    steps = np.diff(np.unique(values[:: 1 + values.size // 10_000]))
    if steps.size < 2:
        steps = np.diff(np.unique(values))
    # Two levels may be a clean step in the signal, and say nothing against a stated resolution.
    if steps.size < (2 if stated else 1):
        return stated
    multiples = steps[steps < 5.5 * steps.min()] / steps.min()
    finest = np.spacing(max(values.max(), -values.min()))
    on_a_grid = np.abs(multiples - multiples.round()).max() < 1e-5 + 8 * finest / steps.min()
    step = steps.min() if on_a_grid else finest
    return max(stated, float(step) / math.sqrt(12))


def carrier(
    values: Floats, nominal: float | None, conditions: Conditions
) -> tuple[float, list[tuple[str, str]]]:
    """What makes a change of frequency or period a relative one, and a detail that says so."""
    if conditions.quantity not in ("frequency", "period"):
        return 1.0, []
    mean = float(values.mean())
    shown = format_quantity(mean, conditions.unit, 7)
    if nominal is not None:
        stated = f"{format_quantity(nominal, 'Hz')}, as stated; the mean reading is {shown}"
        return nominal if conditions.unit == "Hz" else 1 / nominal, [("Relative to", stated)]
    if values.min() <= 0:
        raise InputError(
            f"Not every reading is above zero, as a {conditions.quantity} is",
            "For deviations from a frequency, give it as 'nominal'; 1 Hz if they are ratios.",
        )
    return mean, [("Relative to", f"the mean reading, {shown}")]


def trace(
    label: str, x: Floats, y: Floats, style: Literal["line", "points", "marked"] = "line"
) -> Series:
    shown = thin(y)
    return Series(label, tuple(x[shown].tolist()), tuple(y[shown].tolist()), style)


def seconds(time: float) -> str:
    """To three digits, in the unit that suits it."""
    for size, name in ((3600, "h"), (60, "min")):
        if time >= 2 * size:
            return f"{float(f'{time / size:.3g}'):g} {name}"
    return format_quantity(time, "s", 3)
