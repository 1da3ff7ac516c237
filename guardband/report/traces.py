"""Traces as a report shows them, and as files that `guardband evaluate` reads back."""

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.journal.labels import place_text
from guardband.journal.plot import Axis, Plot, Series
from guardband.journal.run import Point, Run
from guardband.journal.thinning import thin
from guardband.report.exports.spreadsheet import Cell, write_csv
from guardband.report.files import text_file
from guardband.trace import Trace

_PERIODS = 4  # that are drawn of a trace with over twice as many
_ORDERS = 12
_FEWEST_LINES = 50
_LOWEST = -140.0  # dB
_STANDS_OUT = 30  # a line against the median of the spectrum
_PIECE = 1 << 16
# The HFT95 window (Heinzel, Rüdiger and Schilling 2002): a line has its height between bins too.
_FLAT_TOP = (1, -1.9383379, 1.3045202, -0.4028270, 0.0350665)


def trace_plots(journal: Journal, rounds: Sequence[Point], limit: int) -> list[Plot]:
    """The first trace of a place, and its spectrum."""
    stored = [journal.readings(point.id).traces for point in rounds]
    if not any(stored):
        return []
    trace, count, unit = next(filter(None, stored))[0], sum(map(len, stored)), rounds[0].plan.unit
    y = trace.samples
    lines = _spectrum(y)
    periods = int(lines.argmax())
    repeats = periods > 0 and lines[periods] > _STANDS_OUT * np.median(lines)
    title = f"Trace 1 of {count:,}" if count > 1 else "The trace"
    title += f", {len(trace):,} samples"
    if repeats and periods > 2 * _PERIODS:
        y, title = y[: _PERIODS * len(y) // periods + 1], f"{title}: its first {_PERIODS} periods"
    shown = thin(y, limit // 2)
    series = _series("Trace", trace.start + shown * trace.interval, y[shown])
    level = Axis("Voltage" if unit == "V" else "Level", unit)
    plots = [Plot(title, Axis("Time", "s"), level, (series,))]
    if repeats:
        lines = lines[: max(_ORDERS * periods, _FEWEST_LINES)]
        shown = 1 + thin(lines[1:], limit // 2)  # the mean was taken out
        decibels = 20 * np.log10(np.maximum(lines[shown] / lines.max(), 10 ** (_LOWEST / 20)))
        series = _series("Spectrum", shown / (len(trace) * trace.interval), decibels)
        axes = Axis("Frequency", "Hz"), Axis("Against the strongest line", "dB")
        plots.append(Plot("Its spectrum", *axes, (series,)))
    return plots


def _spectrum(y: NDArray[np.float64]) -> NDArray[np.float64]:
    """Line n has n periods in the trace."""
    angle = math.tau * np.arange(len(y)) / len(y)
    plain = np.abs(np.fft.rfft(y - y.mean()))
    if plain.argmax() < 2 * len(_FLAT_TOP):  # so wide a window would merge the harmonics
        window = 1 - np.cos(angle)
    else:
        window = np.polynomial.chebyshev.chebval(np.cos(angle), _FLAT_TOP)
    return np.abs(np.fft.rfft((y - np.average(y, weights=window)) * window))


def _series(label: str, x: NDArray[np.floating], y: NDArray[np.floating]) -> Series:
    return Series(label, tuple(x.tolist()), tuple(y.tolist()))


def write_traces(journal: Journal, run: Run, folder: Path, decimal_comma: bool = False) -> int:
    """Returns how many."""
    count = 0
    for name, rows in trace_files(journal, run):
        with text_file(folder / name) as file:
            write_csv(file, rows, decimal_comma)
        count += 1
    if not count:
        raise InputError(f"the run {run.name} has no traces", "Its readings come with --readings.")
    return count


def trace_files(journal: Journal, run: Run) -> Iterator[tuple[str, Iterator[list[Cell]]]]:
    """A file's name and its rows for each trace that counts, one at a time."""
    mark = "SIMULATED-" * run.header.simulated
    for place, point in enumerate(run.points, 1):
        words = "-".join(re.findall(r"[A-Za-z0-9]+", place_text(point.plan)))[:60]
        for number, trace in enumerate(journal.readings(point.id).traces, 1):
            yield f"{mark}{place:03}-{words}-{number:02}.csv", _rows(trace, point.plan.unit)


def _rows(trace: Trace, unit: str) -> Iterator[list[Cell]]:
    yield ["time [s]", f"trace [{unit}]"]
    times, samples = trace.times, trace.samples
    for start in range(0, len(trace), _PIECE):
        piece = slice(start, start + _PIECE)
        yield from np.column_stack((times[piece], samples[piece])).tolist()
