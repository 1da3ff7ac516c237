"""How often value ± U covers a known truth, and how often a unit just outside its limit passes.

Each inspection is the shipped sequence on one generator. Its readings come from the twins' noise
model without the wire between; --live takes them through the drivers and twins instead.
The evaluators of waveform quality follow, from waveform_study.py.
Run: python benchmarks/coverage_study.py [--inspections 2000] [--live]
"""

import argparse
import math
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import waveform_study

from guardband.journal.result import Result
from guardband.judging.readings import Readings
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.simulation.oscillator import Oscillator
from guardband.simulation.truth import CounterTruth, GeneratorTruth
from guardband.verdict import Limits, Verdict
from guardband.workflow.planning import load_plan
from guardband.workflow.run import Options, Session

SPEC = 20e-6
JUST = 1.001  # how far outside its limit each unit lies
WARM_UP, READINGS = 3600.0, 60
INPUT_NOISE = 350e-6  # volts rms, the counter's typical figure
# The bound on the counter's time base: standard after a year, a stated one, an atomic reference.
BOUNDS = (8.6e-6, 0.2e-6, 1e-9)
LEAST_COVERAGE, MOST_PASSED = 0.93, (0.025, 0.05)
COLUMNS = ("covers offset", "covers mean", "covers stability", "error passes", "stability passes")

STATION = """
simulation: {{seed: {seed}, speed: max}}
instruments:
  counter: {{driver: agilent_53131a, timebase_error: {bound:e}, simulate: {{offset: {fast:e}}}}}
  unit: {{driver: agilent_33220a, wired_to: counter.1, simulate: {{offset: {offset:e}}}}}
"""


def plan_for(folder: Path, bound: float, fast: float = 0, offset: float = 0, seed: int = 0) -> Plan:
    path = folder / "station.yaml"
    text = STATION.format(bound=bound, fast=fast, offset=offset, seed=seed)
    path.write_text(text, encoding="utf-8")
    return load_plan("inspection", str(path))


def counter_noise(frequency: float) -> float:
    """The 53131A Operating Guide's rms resolution, for a sine of 1 Vpp and a gate of 1 s."""
    trigger = INPUT_NOISE / (math.pi * frequency)
    if frequency < 100:
        return math.sqrt(650e-12**2 + 2 * trigger**2)
    return 4 * math.sqrt((500e-12**2 + 2 * trigger**2) / min(frequency, 200e3)) + 50e-12


def simulate(
    random: np.random.Generator, frequency: float, count: int, offset: float, fast: float
) -> tuple[np.ndarray, float]:
    """The readings, and the generator's true mean error while they were taken."""
    unit, base = (
        Oscillator(truth, WARM_UP, random).errors(WARM_UP, 1.0, count)
        for truth in (GeneratorTruth(offset=offset), CounterTruth(offset=fast))
    )
    noise = random.normal(0, counter_noise(frequency), count)
    return frequency * (1 + unit) / (1 + base) * (1 + noise), float(unit.mean())


@cache
def true_stability(frequency: float, blocks: int) -> float:
    """From the expected range of a block, counter noise included."""
    random = np.random.default_rng(0)
    runs = [simulate(random, frequency, 10 * READINGS, 0, 0)[0] for _ in range(blocks // 10)]
    return float(np.ptp(np.reshape(runs, (-1, READINGS)), axis=1).mean() / frequency / READINGS)


def measured(
    folder: Path, bound: float, inspections: int, live: bool
) -> Iterator[tuple[Point, np.ndarray, float, float]]:
    """Each point with its readings, the unit's offset, and its mean error at the time."""
    random, plan = np.random.default_rng([1, round(bound * 1e9)]), plan_for(folder, bound)
    for number in range(inspections):
        offset, fast = JUST * SPEC * (-1) ** number, random.uniform(-bound, bound)
        if live:
            seed = int(random.integers(10**9))
            with Session(plan_for(folder, bound, fast, offset, seed), Options(out=folder)) as run:
                for done in run.run():
                    yield done.point, run.journal.readings(done.id).values, offset, math.nan
            continue
        for point in plan.points:
            told = point.conditions
            count = told.readings * told.blocks
            values, mean = simulate(random, told.nominal or 0.0, count, offset, fast)
            yield point, values, offset, mean


def covers(result: Result, truth: float) -> float:
    if math.isnan(truth):
        return math.nan
    return abs((result.value or 0.0) - truth) <= (result.expanded_uncertainty or 0.0)


def study(bound: float, inspections: int, live: bool = False) -> dict[float, np.ndarray]:
    """For each frequency, the shares of COLUMNS."""
    rows: dict[float, list[list[float]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for point, values, offset, mean in measured(Path(folder), bound, inspections, live):
            told, frequency = point.conditions, point.conditions.nominal or 0.0
            readings = Readings(values, np.full(told.blocks, told.readings))
            truth = true_stability(frequency, max(10 * inspections, 5000 if live else 0))
            (error,) = point.checks[0].run(readings, told)
            tight = replace(point.checks[1], limits=Limits(max=truth / JUST))
            (stability,) = tight.run(readings, told)
            if Verdict.ERROR in (error.verdict, stability.verdict):
                raise RuntimeError(error.warnings + stability.warnings)
            covered = [covers(error, offset), covers(error, mean), covers(stability, truth)]
            passed = [result.verdict is Verdict.PASS for result in (error, stability)]
            rows.setdefault(frequency, []).append(covered + passed)
    return {frequency: np.mean(each, axis=0) for frequency, each in rows.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inspections", type=int, default=2000, help="for each time base")
    parser.add_argument("--live", action="store_true", help="for 0.2 ppm only; 3 s an inspection")
    options = parser.parse_args()
    print(f"{'time base':>10} {'frequency':>10}", *(f"{name:>17}" for name in COLUMNS))
    met = True
    for bound in BOUNDS[1:2] if options.live else BOUNDS:
        for frequency, shares in study(bound, options.inspections, options.live).items():
            cells = ("-" if math.isnan(share) else f"{share:.1%}" for share in shares)
            print(f"{bound:10g} {frequency:10g}", *(f"{cell:>17}" for cell in cells))
            # On an atomic reference the crystal's own wander shows: only its mean is defined.
            error = shares[1] if bound == BOUNDS[-1] else shares[0]
            met &= not (error < LEAST_COVERAGE or shares[2] < LEAST_COVERAGE)
            met &= shares[3] <= MOST_PASSED[0] and shares[4] <= MOST_PASSED[1]
    if not options.live:
        met &= waveform_study.report(options.inspections // 4)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
