"""How often the evaluators of waveform quality cover a known truth. Part of coverage_study.py.

Each trial is another generator on another scope or voltmeter, whose own errors are drawn within
its data sheet. The traces come from the twins' models, without the wire between.
Run: python benchmarks/waveform_study.py [--trials 500]
"""

import argparse
import math
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from guardband.journal.result import Result
from guardband.judging.point import judge_point
from guardband.judging.readings import Conditions, Readings
from guardband.plan.point import Point
from guardband.simulation.digitiser import Digitiser
from guardband.simulation.roles import Wave
from guardband.simulation.shape import Shape
from guardband.trace import Trace
from guardband.verdict import Verdict
from guardband.workflow.planning import load_plan

LEAST_COVERAGE = 0.94
TRACES = 2
Random = np.random.Generator
Trial = list[tuple[Result, float]]  # each result with its truth

SEQUENCE = """
steps:
  - sweep: {{generator: all, {sweep}}}
    set: {{{settings}}}
    measure: {{quantity: {quantity}, readings: 5}}
    evaluate: [{checks}]
"""


@cache
def points(quantity: str, sweep: str, settings: str, *uses: str) -> tuple[Point, ...]:
    checks = ", ".join(f"{{use: {use}, limits: none}}" for use in uses)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "study.yaml")
        text = SEQUENCE.format(quantity=quantity, sweep=sweep, settings=settings, checks=checks)
        path.write_text(text, encoding="utf-8")
        return tuple(load_plan(str(path), "simulated-scope").points)


def traced(waveform: str, frequencies: str, *uses: str) -> tuple[Point, ...]:
    settings = f"waveform: {waveform}, amplitude: 2 Vpp"
    return points("trace", f"frequency: [{frequencies}]", settings, *uses)


def capture(random: Random, point: Point, wave: Wave) -> Readings:
    sheet, centre = point.conditions.accuracy.trace, float(point.measurement.settings["centre"])
    scope, traces = Digitiser(sheet, random), []
    for _ in range(TRACES):
        times = (np.arange(sheet.samples) - sheet.samples / 2 + random.random()) * sheet.interval
        codes = scope.codes(wave, times, centre)
        traces.append(Trace(codes, sheet.interval, times[0], sheet.step, centre))
    return Readings.of_traces(traces)


def judged(point: Point, readings: Readings, *truths: float) -> Trial:
    found = judge_point(point.checks, readings, point.conditions)
    return [(result, truth) for (result,), truth in zip(found, truths, strict=True)]


def distortion(random: Random) -> Trial:
    """Three harmonics, from far below the floor to far above it."""
    point = traced("sine", "1 kHz, 5 MHz, 20 MHz", "harmonics", "thd")[random.integers(3)]
    signal, strongest = point.conditions.signal, random.uniform(-75, -22)
    orders = np.arange(2, min(10, int(70e6 / (signal.frequency or 1))) + 1)
    chosen = random.permutation(orders)[:3].tolist()
    levels = dict(zip(chosen, strongest - np.array([0, *random.uniform(0, 15, 2)]), strict=False))
    wave = Wave(signal, shape=Shape(levels, seed=int(random.integers(2**32))))
    thd = math.hypot(*(10 ** (level / 20) for level in levels.values()))
    return judged(point, capture(random, point, wave), strongest, thd)


def ramps(random: Random) -> Trial:
    point = traced("ramp", "1 kHz, 200 kHz", "linearity")[random.integers(2)]
    truth = 10 ** random.uniform(-4, -1.5)
    wave = Wave(point.conditions.signal, shape=Shape(nonlinearity=truth))
    return judged(point, capture(random, point, wave), truth)


def edges(random: Random) -> Trial:
    (point,) = traced("square", "1 MHz", "overshoot", "rise_time", "fall_time")
    overshoot, edge = random.uniform(0, 0.15), 10 ** random.uniform(-8.1, -7.5)
    wave = Wave(replace(point.conditions.signal, edge_time=edge), shape=Shape(overshoot=overshoot))
    return judged(point, capture(random, point, wave), overshoot, edge, edge)


def volts(random: Random, told: Conditions, true: float) -> Readings:
    """Each term of the meter is anywhere within its bound, anew for each point."""
    assert told.accuracy
    bounds = [math.sqrt(3) * term.standard_uncertainty(true) for term in told.accuracy.terms]
    shown = true + float(random.uniform(-1, 1, len(bounds)) @ bounds)
    return Readings(random.normal(shown, 5e-6, told.readings), np.array([told.readings]))


def offsets(random: Random) -> Trial:
    point = points("dc_voltage", "offset: [-2 V, 0 V, 2 V]", "waveform: dc", "offset_error")[
        random.integers(3)
    ]
    truth = random.uniform(-0.05, 0.05)
    return judged(
        point, volts(random, point.conditions, point.conditions.signal.mean + truth), truth
    )


def traced_offsets(random: Random) -> Trial:
    (point,) = traced("sine", "1 kHz", "offset_error")
    truth = random.uniform(-0.05, 0.05)
    wave = Wave(replace(point.conditions.signal, offset=truth))
    return judged(point, capture(random, point, wave), truth)


def flatness(random: Random, sweep: tuple[Point, ...], read: Callable[..., Readings]) -> Trial:
    point, truth = sweep[random.integers(1, len(sweep))], random.uniform(-0.4, 0.4)
    pair = (sweep[0], 1.0), (point, 10 ** (truth / 20))
    taken = {each.index: (read(each, gain), each.conditions) for each, gain in pair}
    ((result,),) = judge_point(point.checks, *taken[point.index], sweep=taken)
    return [(result, truth)]


def levels(random: Random) -> Trial:
    def read(point: Point, gain: float) -> Readings:
        return volts(random, point.conditions, gain * (point.conditions.signal.ac_rms or 0.0))

    frequencies = "frequency: [1 kHz, 10 kHz, 50 kHz, 100 kHz]"
    return flatness(random, points("ac_voltage", frequencies, "amplitude: 2 Vpp", "flatness"), read)


def traced_levels(random: Random) -> Trial:
    """The twin's gain is the same at all frequencies. The data sheet does not promise that."""

    def read(point: Point, gain: float) -> Readings:
        return capture(random, point, Wave(replace(point.conditions.signal, amplitude=2 * gain)))

    return flatness(random, traced("sine", "1 kHz, 1 MHz, 20 MHz", "flatness"), read)


CASES = {
    distortion: "trace",
    ramps: "trace",
    edges: "trace",
    offsets: "voltmeter",
    traced_offsets: "trace",
    levels: "voltmeter",
    traced_levels: "trace",
}
COLUMNS = ("stated interval", "value ± U", "upper bounds")


def outcome(result: Result, truth: float) -> list[float]:
    """Of an upper bound, nothing but the interval is stated."""
    if result.verdict is Verdict.ERROR or result.value is None:
        raise RuntimeError(result.warnings)
    spread, bound = result.expanded_uncertainty or 0.0, result.upper_bound is not None
    low, high = result.interval or (result.value - spread, result.value + spread)
    return [low <= truth <= high, math.nan if bound else abs(result.value - truth) <= spread, bound]


def study(trials: int) -> dict[str, np.ndarray]:
    """For each evaluator and meter, the shares of COLUMNS."""
    rows: dict[str, list[list[float]]] = {}
    for number, (case, meter) in enumerate(CASES.items()):
        random = np.random.default_rng([2, number])
        for _ in range(trials):
            for result, truth in case(random):
                rows.setdefault(f"{result.evaluator}, {meter}", []).append(outcome(result, truth))
    return {name: np.nanmean(each, axis=0) for name, each in rows.items()}


def report(trials: int) -> bool:
    print(f"{'':24}", *(f"{name:>17}" for name in COLUMNS))
    found = study(trials)
    for name, shares in found.items():
        print(f"{name:24}", *(f"{share:17.1%}" for share in shares))
    return all(shares[:2].min() >= LEAST_COVERAGE for shares in found.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=500, help="for each evaluator")
    sys.exit(0 if report(parser.parse_args().trials) else 1)
