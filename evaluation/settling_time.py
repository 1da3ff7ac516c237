"""The time until the readings enter a band about their final value for the last time."""

import math
from collections.abc import Iterator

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
_FASTER = "A shorter gate would lower it."


class SettlingTime(SeriesEvaluator):
    title = "Settling time"

    band: Text  # half its width, in the readings' unit or relative to the final value
    final: Text | None = None  # by default, the mean of the last fifth
    dwell: Duration | None = None  # how long they must stay inside; by default, that last fifth

    def _limits_unit(self) -> str:
        return "s"

    def unit(self, conditions: Conditions) -> str:
        return "s"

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
        limit = self._limits.max if self._limits else None
        too_late = limit is not None and low > limit  # whatever comes after the record
        return Estimate(
            propagate(sum(timing, start=crossing)),
            interval=(low, high),
            method="The last entry into the band, interpolated between readings. The interval is "
            "found with the band widened and narrowed by the uncertainty of its edge.",
            warnings=[*(unfinished if too_late else ()), *_unseen(times, entry)],
            doubts=doubts if too_late else [*unfinished, *doubts],
            details=[
                ("Final value", format_quantity(final, unit, 12)),
                ("Band", f"±{format_quantity(band, unit, 4)}"),
                ("Standard uncertainty of the band's edge", format_quantity(edge, unit, 2)),
                ("End of the record", seconds(times[-1])),
            ],
            plots=list(_plots(times, errors, band, entry, unit)),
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
            yield Notice(
                "not_settled",
                f"The readings did not stay in the band for the last {seconds(dwell)} of the "
                "record, so the time shown is only a lower bound. Record for longer.",
            )
        elif end - late < dwell or chance < COVERAGE:
            yield Notice(
                "barely_settled",
                "At the end of the record the readings are too near the band's edge, or still "
                "move too fast, to be sure that they stay inside. Record for longer.",
            )
        if self._limits and self._limits.max and end < self._limits.max:
            yield Notice(
                "short_record",
                f"The record ends after {seconds(end)}, before the limit of "
                f"{seconds(self._limits.max)}, and could miss a slow approach. Record for longer.",
            )

    def _unsound(
        self, final: float, band: float, noise: float, conditions: Conditions
    ) -> Iterator[Notice]:
        """Reasons to trust neither a pass nor a fail."""
        unit, nominal = conditions.unit, conditions.nominal
        if noise > band / 3:
            yield Notice(
                "narrow_band",
                f"The readings scatter or are rounded by {format_quantity(noise, unit, 2)} rms, "
                "which alone can take them out of the band. Widen it, or lengthen the gate.",
            )
        if self.final is not None and not (conditions.accuracy and conditions.accuracy.terms):
            yield Notice(
                "unknown_meter",
                "A stated final value needs the meter's own error. Name the meter, or leave "
                "'final' out.",
            )
        if self.final is None and nominal and abs(final - nominal) > max(band, 0.1 * abs(nominal)):
            yield Notice(
                "wrong_final_value",
                f"The readings end at {format_quantity(final, unit, 6)}, far from the setting of "
                f"{format_quantity(nominal, unit)}: the step may not have happened.",
            )


def _around(times: Floats, time: float) -> tuple[float, float]:
    """The times of the readings on either side."""
    after = min(max(1, int(np.searchsorted(times, time))), times.size - 1)
    return float(times[after - 1]), float(times[after])


def _unseen(times: Floats, entry: float) -> Iterator[Notice]:
    """What may have happened while nobody was reading."""
    if entry == times[0]:
        yield Notice(
            "upper_bound",
            f"The first reading, at {seconds(entry)}, was already in the band and none left it, "
            "so the time shown is an upper bound.",
        )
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
