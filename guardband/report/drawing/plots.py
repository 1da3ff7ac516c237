"""The plots that a report adds to the evaluators' own: readings, trends and sweeps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from guardband.config.quantity import format_quantity
from guardband.journal.journal import Journal
from guardband.journal.plot import Axis, Guide, Plot, Series
from guardband.journal.result import Result
from guardband.journal.run import Point, Run
from guardband.journal.thinning import thin
from guardband.report.figures import coverage_interval, time_base
from guardband.report.outline import Row, Unit
from guardband.report.traces import trace_plots
from guardband.report.wording import quantity_text, time_text
from guardband.trace import QUANTITY as TRACE
from guardband.verdict import Verdict

_FEWEST_SWEPT = 5
_FEWEST_IN_A_LINE = 30
_NEAR_NOMINAL = 0.5


def place_plots(journal: Journal, rounds: Sequence[Point], limit: int) -> list[Plot]:
    """What was measured at one place in the plan, with about `limit` dots in all."""
    if rounds[0].plan.quantity == TRACE:
        return trace_plots(journal, rounds, limit)
    return list(filter(None, [readings_plot(journal, rounds, limit)]))


def readings_plot(journal: Journal, rounds: Sequence[Point], limit: int) -> Plot | None:
    """All rounds of one place in the plan, thinned to `limit` readings."""
    plan, start = rounds[0].plan, rounds[0].started
    if plan.quantity == TRACE:
        return next(iter(trace_plots(journal, rounds, limit)), None)
    xs, ys, count, timed = [], [], 0, True
    for point in rounds:
        times, values, _, positions, _ = journal.readings(point.id)
        if not len(values):
            continue
        finite = np.isfinite(values)
        if finite.all():
            shown = thin(values, limit)
        else:
            shown = np.flatnonzero(finite)[thin(values[finite], limit)]
        if times is None:
            xs.append((shown if positions is None else positions[shown]) + 1.0)
            timed = False
        elif len(rounds) == 1:
            xs.append(times[shown] - (times[0] if times[0] > 1e8 else 0.0))  # seconds since 1970
        else:
            xs.append(times[shown] + ((point.started or 0.0) - (start or 0.0)))
        ys.append(values[shown])
        count += len(values)
    if sum(map(len, ys)) < 2:
        return None
    x, y = np.concatenate(xs), np.concatenate(ys)
    shown = thin(y, limit)
    title = f"{count:,} readings"
    if len(shown) < count:
        title += ", drawn by the highest and lowest of each stretch"
    axis = Axis("Time", "s") if timed else Axis("Reading", "")
    if len(rounds) > 1 and start is not None:
        axis = _since(start)
    x, y = x[shown].astype(np.float64), y[shown]
    apart = count <= _FEWEST_IN_A_LINE or len(rounds) > 1
    series = _points(x, y) if apart else _line_with_gaps(x, y)
    return from_nominal(
        Plot(title, axis, Axis(quantity_text(plan), plan.unit), (series,)), rounds[0]
    )


def from_nominal(plot: Plot, point: Point) -> Plot:
    """Readings of a frequency or a period as deviations from the setting, where there is one."""
    plan = point.plan
    settings = {**plan.marks, **plan.axes, **point.applied.get(plan.generator, {})}
    frequency = settings.get("frequency")
    if plan.quantity not in ("frequency", "period") or not isinstance(frequency, float | int):
        return plot
    nominal = 1 / frequency if frequency and plan.quantity == "period" else frequency
    (series,) = plot.series
    if not any(abs(y - nominal) < _NEAR_NOMINAL * nominal for y in series.y):
        return plot  # a log of deviations, or not that signal at all
    deviations = replace(series, y=tuple((y - nominal) / nominal for y in series.y))
    axis = Axis(f"Deviation from {format_quantity(nominal, plan.unit, 15)}", "1")
    return replace(plot, y=axis, series=(deviations,))


def ambient_plots(journal: Journal, run: Run, limit: int = 400) -> Iterator[Plot]:
    """One for each quantity, with a line for each sensor."""
    lines: dict[tuple[str, str], list[Series]] = {}
    for log in journal.ambient(run.name):
        shown = thin(log.values, limit)
        x, y = np.array(log.times)[shown] - run.started, np.array(log.values)[shown]
        series = _line_with_gaps(x, y) if len(x) > _FEWEST_IN_A_LINE else _points(x, y)
        lines.setdefault((log.quantity, log.unit), []).append(replace(series, label=log.sensor))
    for (quantity, unit), sensors in lines.items():
        axis = Axis(quantity.replace("_", " ").capitalize(), unit)
        names = ", ".join(each.label for each in sensors)
        yield Plot(f"The room, by {names}", _since(run.started), axis, tuple(sensors))


def _points(x: NDArray[np.float64], y: NDArray[np.float64]) -> Series:
    return Series("Reading", tuple(x.tolist()), tuple(y.tolist()), "points")


def _line_with_gaps(x: NDArray[np.float64], y: NDArray[np.float64]) -> Series:
    """No line may claim readings for a time in which none was taken."""
    steps = np.diff(x)
    gaps = np.flatnonzero(steps > 8 * steps.mean()) + 1
    x, y = np.insert(x, gaps, np.nan), np.insert(y, gaps, np.nan)
    return Series("Reading", tuple(x.tolist()), tuple(y.tolist()))


def trend_plot(row: Row, limit: int) -> Plot | None:
    timed = [(point.started, result) for point, result in row.rounds if point.started is not None]
    if len(timed) < 2:
        return None
    start = timed[0][0]
    marks = [(time - start, result) for time, result in timed]
    return results_plot(f"{row.result.title}, round by round", _since(start), marks, limit)


def sweep_plots(unit: Unit, limit: int) -> Iterator[Plot]:
    """Each check against the setting, where a step sweeps just one and has enough points."""
    sweeps: dict[tuple[str, str, int], list[Row]] = {}
    for row in unit.rows:
        sweeps.setdefault((row.point.plan.step, row.result.title, row.nth), []).append(row)
    for (step, title, _), rows in sweeps.items():
        if len(rows) < _FEWEST_SWEPT:
            continue
        plans = [row.point.plan for row in rows]
        swept = [name for name in plans[0].axes if len({p.axes.get(name) for p in plans}) > 1]
        settings = [plan.axes.get(name) for plan in plans for name in swept]
        xs = [x for x in settings if isinstance(x, float) and np.isfinite(x)]
        if len(swept) != 1 or len(xs) != len(rows):
            continue
        label, log = swept[0].replace("_", " ").capitalize(), max(xs) >= 100 * min(xs) > 0
        axis = Axis(label, plans[0].units.get(swept[0], ""), log)
        marks = sorted(zip(xs, (row.result for row in rows), strict=True), key=lambda m: m[0])
        if plot := results_plot(f"{step}: {title}", axis, marks, limit):
            yield plot


def results_plot(
    title: str, x: Axis, marks: Sequence[tuple[float, Result]], limit: int
) -> Plot | None:
    """Value ± U of several results. A limit is drawn where it does not flatten them."""
    # An upper bound is drawn where it lies. What is below it is not known.
    marks = [(at, _as_bound(result)) for at, result in marks]
    valued = [(at, result.value, result) for at, result in marks if result.value is not None]
    if len(valued) < 2:
        return None
    shown = [valued[index] for index in thin([value for _, value, _ in valued], limit)]
    results = [result for _, _, result in shown]
    seconds, unit = time_base(results[0].limits, results[0].unit)
    xs = tuple(at for at, _, _ in shown)
    ys = tuple(value * seconds for _, value, _ in shown)
    ends = [coverage_interval(value, result) for _, value, result in shown]
    low, high = (tuple(pair[side] * seconds for pair in ends) for side in (0, 1))
    series = [Series(_label(results), xs, ys, "points", low, high)]
    if bad := [i for i, r in enumerate(results) if r.verdict not in (Verdict.PASS, Verdict.NONE)]:
        marked = tuple(xs[i] for i in bad), tuple(ys[i] for i in bad)
        series.append(Series("Not passed", *marked, "marked"))
    room = 4 * (max(high) - min(low))
    guides = []
    for label, side in (("Lower limit", "min"), ("Upper limit", "max")):
        stated = (getattr(result.limits, side, None) for result in results)
        limits = tuple(end * seconds for end in stated if end is not None)
        if len(limits) < len(xs) or min(limits) > max(high) + room or max(limits) < min(low) - room:
            continue
        if len(set(limits)) == 1:
            guides.append(Guide(label, "y", limits[0]))
        else:
            series.append(Series(label, xs, limits))
    return Plot(title, x, Axis(results[0].title, unit), tuple(series), tuple(guides))


def _as_bound(result: Result) -> Result:
    bound = result.upper_bound
    return result if bound is None else replace(result, value=bound, interval=(bound, bound))


def _label(results: Sequence[Result]) -> str:
    bounds = any(result.upper_bound is not None for result in results)
    return "Value ± U, or without a bar an upper bound" if bounds else "Value ± U"


def _since(start: float) -> Axis:
    return Axis(f"Time since {time_text(start)}", "s")
