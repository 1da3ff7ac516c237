"""Stopping early against taking all blocks, on the same readings.

Each unit gets the shipped inspection, with readings from the twins' noise model: white and flicker
noise, the counter's own, and what is left of the warm-up at a start between 20 and 90 minutes.
Run: python benchmarks/early_stop_study.py [--units 1000]
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from coverage_study import JUST, SPEC, WARM_UP, counter_noise, covers, plan_for, true_stability

from guardband.journal.result import Result
from guardband.judging.check import Check
from guardband.judging.early_stop import reason_to_stop
from guardband.judging.point import judge_point
from guardband.judging.readings import Conditions, Readings
from guardband.plan.point import Point
from guardband.simulation.oscillator import Oscillator
from guardband.simulation.truth import CounterTruth, GeneratorTruth
from guardband.verdict import Limits, Verdict

BOUND = 0.2e-6  # of the counter's time base
STARTS = (1200.0, 5400.0)
GLITCH_IN = 5  # blocks
MOST_RISE, LEAST_COVERAGE = 0.005, 0.94

Random = np.random.Generator


@dataclass(frozen=True)
class Group:
    name: str
    error: Callable[[Random, float], float]  # its size, given the U of a full measurement
    stability: float = 0.0  # over its limit, if the limit is to be moved there
    glitches: bool = False
    drift: float = 0.0  # away from zero, over all the blocks


SPREAD = Group("error from 0 to 40 ppm", lambda random, _: random.uniform(0, 2 * SPEC))
JUST_OUTSIDE = Group("error 0.1 % outside", lambda *_: JUST * SPEC)
FAR_OUTSIDE = Group("error 2 U to 4 U outside", lambda random, u: SPEC + u * random.uniform(2, 4))
UNSTABLE = Group("stability 0.1 % outside", lambda *_: SPEC / 2, stability=JUST)
VERY_UNSTABLE = Group("stability 25 % outside", lambda *_: SPEC / 2, stability=1.25)
GLITCHING = Group("a glitch in one block of 5", lambda *_: SPEC / 2, glitches=True)
DRIFTING = Group("drift from 14 to 24 ppm", lambda *_: 19e-6, drift=10e-6)
GROUPS = (SPREAD, JUST_OUTSIDE, FAR_OUTSIDE, UNSTABLE, VERY_UNSTABLE, DRIFTING, GLITCHING)


@dataclass(frozen=True)
class Shares:
    passed_early: float
    passed_in_full: float
    blocks: float
    covered: tuple[float, float]  # after a stop: the error, and the stability of a warm unit


def first_blocks(values: np.ndarray, told: Conditions, count: int) -> Readings:
    return Readings(values[: count * told.readings], np.full(count, told.readings))


def blocks_needed(checks: list[Check], values: np.ndarray, told: Conditions) -> int:
    looks = range(1, told.blocks)
    stops = (n for n in looks if reason_to_stop(checks, first_blocks(values, told, n), told))
    return next(stops, told.blocks)


def simulate(random: Random, told: Conditions, error: float, start: float) -> np.ndarray:
    """Of a unit whose mean error over all the blocks is this."""
    count, frequency = told.readings * told.blocks, told.nominal or 0.0
    counter = CounterTruth(offset=random.uniform(-BOUND, BOUND))
    unit = Oscillator(GeneratorTruth(), WARM_UP, random).errors(start, 1.0, count)
    base = Oscillator(counter, WARM_UP, random).errors(WARM_UP, 1.0, count)
    noise = random.normal(0, counter_noise(frequency), count)
    return frequency * (1 + unit - unit.mean() + error) / (1 + base) * (1 + noise)


def study(group: Group, point: Point, units: int) -> Shares:
    told, checks = point.conditions, list(point.checks)
    frequency = told.nominal or 0.0
    random = np.random.default_rng([GROUPS.index(group), round(frequency)])
    expanded = checks[0].evaluator.forecast(told).expanded
    stability = true_stability(frequency, 5 * units)
    if group.stability:
        checks[1] = replace(checks[1], limits=Limits(max=stability / group.stability))
    rows, covered = [], []
    for _ in range(units):
        error, start = (
            group.error(random, expanded) * random.choice([-1, 1]),
            random.uniform(*STARTS),
        )
        # The true stability is known for a warm unit.
        values = simulate(random, told, error, WARM_UP if group.stability else start)
        values += np.sign(error) * group.drift * frequency * np.linspace(-0.5, 0.5, values.size)
        if group.glitches:  # just large enough to take the mean range to its limit
            hit = np.flatnonzero(random.random(told.blocks) < 1 / GLITCH_IN)
            size = GLITCH_IN * (checks[1].limits.max - stability) * told.readings * frequency
            values[hit * told.readings + random.integers(told.readings, size=hit.size)] += size
        blocks = blocks_needed(checks, values, told)
        early, full = (
            [result for (result,) in judge_point(checks, first_blocks(values, told, n), told)]
            for n in (blocks, told.blocks)
        )
        rows.append((_passes(early), _passes(full), blocks))
        if blocks < told.blocks:
            covered.append((covers(early[0], error), covers(early[1], stability), start))
    stops = np.reshape(covered, (-1, 3))
    warm = stops[:, 2] >= WARM_UP
    hits = (stops[:, 0].mean(), stops[warm, 1].mean()) if warm.any() else (np.nan, np.nan)
    return Shares(*np.mean(rows, axis=0), hits)


def _passes(results: list[Result]) -> bool:
    if any(result.verdict is Verdict.ERROR for result in results):
        raise RuntimeError(results)
    return all(result.verdict is Verdict.PASS for result in results)


def points() -> list[Point]:
    with tempfile.TemporaryDirectory() as folder:
        return list(plan_for(Path(folder), BOUND).points)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=1000, help="for each row")
    units, inspection, met = parser.parse_args().units, points(), True
    print(f"{'':28}{'Hz':>8}  passed: early  in full  blocks  U covers: error  stability")
    for group in GROUPS:
        for point in inspection:
            found = study(group, point, units)
            early, full = found.passed_early, found.passed_in_full
            row = f"{group.name:28}{point.conditions.nominal:8g}{early:15.1%}{full:9.1%}"
            row += f"{found.blocks:8.2f}"
            if group is SPREAD:
                row += f"{found.covered[0]:17.1%}{found.covered[1]:11.1%}"
                met &= min(found.covered) >= LEAST_COVERAGE
            elif group in (JUST_OUTSIDE, UNSTABLE):
                met &= round(early - full, 9) <= MOST_RISE
            elif group in (FAR_OUTSIDE, VERY_UNSTABLE):
                met &= early == 0
            print(row, flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
