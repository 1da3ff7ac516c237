"""The time until the readings enter a band about their final value for the last time."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from guardband.api.evaluator import (
    Axis,
    Conditions,
    Estimate,
    Guide,
    InputError,
    Notice,
    Plot,
    Readings,
    Text,
    UpperBound,
    departure,
    doubt,
    format_quantity,
    parse_quantity,
    parse_value,
)
from guardband.uncertainty import COVERAGE, bounded, normal, propagate

from ._time_series.series import Duration, Floats, SeriesEvaluator, TimeSeries, seconds, trace
from ._time_series.settling import Approach, survival
from ._time_series.slope import fit_line

_FEWEST_READINGS = 15
_TAIL = 5  # the last fifth of the readings shows the final value and the noise
_SLOWEST_STEP = 60.0  # s: a longer limit is taken to be for a warm-up
_START_UP = 10.0  # s: about what it takes to connect and set up
_FASTER = "A shorter gate would lower it."
_LONGER = "Record for longer."
_FROM_THE_START = UpperBound(
    0.0, "The first reading was already in the band, and none left it.", _FASTER
)


class SettlingTime(SeriesEvaluator):
    title = "Settling time"

    band: Text  # half its width, in the readings' unit or relative to the final value
    final: Text | None = None  # by default, the mean of the last fifth
    dwell: Duration | None = None  # how long they must stay inside; by default, that last fifth
    after: Literal["power_on", "step"] | None = None  # by default, from the length of the limit

    def _limits_unit(self) -> str:
        return "s"

    def unit(self, conditions: Conditions) -> str:
        return "s"

    def needs_cold_start(self) -> bool:
        if self.after is not None:
            return self.after == "power_on"
        return self._longest() >= _SLOWEST_STEP

    def check(self, conditions: Conditions) -> None:
        stated = self._stated_final(conditions)
        self._band(1.0 if stated is None else stated, conditions)
        if conditions.settings:
            self._require(conditions.readings * conditions.blocks, _FEWEST_READINGS)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        if readings.table is not None:
            raise InputError(
                "Settling time needs single readings", "A block's mean hides too much."
            )
        series = self._series(readings, conditions, _FEWEST_READINGS)
        times, unit = series.times, conditions.unit
        tail = slice(-(times.size // _TAIL), None)
        final, noise, edge = self._final(series, tail, conditions)
        band, errors = self._band(final, conditions), series.values - final
        approach = Approach(times, errors)
        entry = float(approach.entry(band))
        early = approach.earliest(band, edge, noise, (1 - COVERAGE) / 2)
        late = max(entry, float(approach.entries(band, edge, (1 + COVERAGE) / 2)))

        # It entered at some time between two readings, or at any time before the first.
        before, after = _around(times, early)[0], _around(times, late)[1]
        step = float(np.diff(_around(times, entry))[0])
        timing = [bounded("time between readings", 0.0, step / 2, unit="s", remedy=_FASTER)]
        if conditions.gate:
            timing.append(bounded("gate", 0.0, conditions.gate / 2, unit="s", remedy=_FASTER))
        more = 2 * math.hypot(*(term.u for term in timing))
        low = min(entry - math.hypot(entry - early, more), before)
        high = max(entry + math.hypot(late - entry, more), after)
        low = 0.0 if early == times[0] else max(0.0, low)
        crossing = normal(
            "band edge: noise and final value",
            entry,
            (late - early) / 4,
            type="A",
            unit="s",
            remedy="A wider band or a longer record would lower it.",
        )

        unfinished = list(self._unfinished(times, tail, entry, late, survival(band, edge)))
        doubts = [*series.doubts, *series.assumed, *self._unsound(final, band, noise, conditions)]
        too_late = 0 < self._longest() < low  # whatever comes after the record
        if too_late:
            unfinished = [replace(notice, kind="warning") for notice in unfinished]
        return Estimate(
            propagate(sum(timing, start=crossing)),
            interval=(low, high),
            method="The last entry into the band, interpolated between readings. The interval is "
            "found with the band widened and narrowed by the uncertainty of its edge.",
            warnings=[*unfinished, *_gaps(times, entry), *self._already_warm(readings, high)],
            doubts=doubts,
            upper_bound=_FROM_THE_START if entry == times[0] else None,
            details=[
                ("Final value", format_quantity(final, unit, 12)),
                ("Band", f"±{format_quantity(band, unit, 4)}"),
                ("Standard uncertainty of the band's edge", format_quantity(edge, unit, 2)),
                ("End of the record", seconds(times[-1])),
            ],
            plots=list(_plots(times, errors, band, entry, unit)),
        )

    def _longest(self) -> float:
        """The upper limit, or 0."""
        return (self._limits and self._limits.max) or 0.0

    def _already_warm(self, readings: Readings, latest: float) -> Iterator[Notice]:
        on_for, limit = readings.on_for or 0.0, self._longest()
        matters = on_for > limit / 20 or latest <= limit < latest + on_for
        if limit and self.needs_cold_start() and on_for > _START_UP and matters:
            yield departure(
                "already_warm",
                f"The unit had been on for {seconds(on_for)} when this began, so the time shown "
                "leaves out that much of its warm-up.",
                "Measure each unit in a run of its own, from cold and without 'warm_up'. If this "
                "is the settling after a step, write 'after: step'.",
            )

    def _stated_final(self, conditions: Conditions) -> float | None:
        return None if self.final is None else parse_value(self.final, conditions.unit)

    def _band(self, final: float, conditions: Conditions) -> float:
        text = self.band.removeprefix("±")
        written = parse_quantity(text)
        if written.unit == "1" and conditions.unit != "1":
            band = written.value * abs(final)
        elif not written.unit and conditions.unit not in ("", "1"):
            raise InputError(
                f"The band '{self.band}' needs a unit", f"Write {text} {conditions.unit}, or ppm."
            )
        else:
            band = parse_value(text, conditions.unit, strict=True)
        if band <= 0:
            raise InputError("The band must be wider than zero", "About zero, give it a unit.")
        return band

    def _final(
        self, series: TimeSeries, tail: slice, conditions: Conditions
    ) -> tuple[float, float, float]:
        """The final value; a reading's noise; and the standard uncertainty of the band's edge."""
        times, values = series.times[tail], series.values[tail]
        line = fit_line(times, values)
        # From neighbours' differences, so that a signal that still moves does not count as noise.
        noise = max(series.digit, float(np.diff(values).std(ddof=1)) / math.sqrt(2))
        stated, accuracy = self._stated_final(conditions), conditions.accuracy
        if stated is not None:
            meter = [
                term.standard_uncertainty(stated) for term in (accuracy.terms if accuracy else ())
            ]
            shown = stated / (1 + accuracy.correction) if accuracy else stated
            return shown, noise, math.hypot(noise, *meter)
        # What still moves may go on at that rate for as long again as the record took.
        to_come = line.slope * (series.times[-1] - series.times[0]) / math.sqrt(3)
        return line.value, noise, math.hypot(noise, noise / math.sqrt(values.size), to_come)

    def _unfinished(
        self, times: Floats, tail: slice, entry: float, late: float, chance: float
    ) -> Iterator[Notice]:
        """Reasons why the true time may lie beyond the record."""
        end = float(times[-1])
        dwell = self.dwell or end - float(times[tail][0])
        if end - entry < dwell:
            yield doubt(
                "not_settled",
                f"The readings did not stay in the band for the last {seconds(dwell)} of the "
                "record, so the time shown is only a lower bound.",
                _LONGER,
            )
        elif end - late < dwell or chance < COVERAGE:
            yield doubt(
                "barely_settled",
                "At the end of the record the readings are too near the band's edge, or still "
                "move too fast, to be sure that they stay inside.",
                _LONGER,
            )
        if end < self._longest():
            yield doubt(
                "short_record",
                f"The record ends after {seconds(end)}, before the limit of "
                f"{seconds(self._longest())}, and could miss a slow approach.",
                _LONGER,
            )

    def _unsound(
        self, final: float, band: float, noise: float, conditions: Conditions
    ) -> Iterator[Notice]:
        """Reasons to trust neither a pass nor a fail."""
        unit, nominal = conditions.unit, conditions.nominal
        if noise > band / 3:
            yield doubt(
                "narrow_band",
                f"The readings scatter or are rounded by {format_quantity(noise, unit, 2)} rms, "
                "which alone can take them out of the band.",
                "Widen it, or lengthen the gate.",
            )
        if self.final is not None and not (conditions.accuracy and conditions.accuracy.terms):
            yield doubt(
                "unknown_meter",
                "A stated final value needs the meter's own error.",
                "Name the meter, or leave 'final' out.",
            )
        if self.final is None and nominal and abs(final - nominal) > max(band, 0.1 * abs(nominal)):
            yield doubt(
                "wrong_final_value",
                f"The readings end at {format_quantity(final, unit, 6)}, far from the setting of "
                f"{format_quantity(nominal, unit)}: the step may not have happened.",
                "Check the signal, or state 'final'.",
            )


def _around(times: Floats, time: float) -> tuple[float, float]:
    """The times of the readings on either side."""
    after = min(max(1, int(np.searchsorted(times, time))), times.size - 1)
    return float(times[after - 1]), float(times[after])


def _gaps(times: Floats, entry: float) -> Iterator[Notice]:
    """What may have happened while nobody was reading."""
    steps = np.diff(times[times >= entry])
    if steps.size and steps.max() > 5 * np.median(steps):
        yield Notice(
            "gaps",
            f"After the entry there are no readings for {seconds(steps.max())}, in which the "
            "signal could have left the band unseen.",
        )


def _plots(times: Floats, errors: Floats, band: float, entry: float, unit: str) -> Iterator[Plot]:
    axes = Axis("Time", "s"), Axis("Reading − final value", unit)
    guides = Guide("Band", "y", band), Guide("", "y", -band), Guide("Last entry", "x", entry)
    yield Plot("Settling", *axes, (trace("Readings", times, errors),), guides)
    near = int(Approach(times, errors).first_to_stay(4 * band))
    if np.abs(errors).max() > 20 * band and near < times.size - 1:
        close = trace("Readings", times[near:], errors[near:])
        yield Plot("Settling, close to the band", *axes, (close,), guides)
