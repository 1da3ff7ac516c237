"""How many good units the doubts about readings would hold up over the shipped inspection.

The units lie anywhere within 90 % of their limit, on a counter with a time base of ±0.2 ppm.
Run: python benchmarks/doubt_study.py [--units 1000]
"""

import argparse
import sys
from collections import Counter

import numpy as np
from coverage_study import SPEC, WARM_UP
from early_stop_study import first_blocks, points, simulate

from guardband.judging.point import judge_point
from guardband.verdict import Verdict

LEAST_CLEAN = 0.99


def study(units: int) -> Counter[str]:
    """Units by what they got: "clean", a verdict other than pass, or a doubt's code."""
    random, inspection, tally = np.random.default_rng(1), points(), Counter[str]()
    for _ in range(units):
        error, found = random.uniform(-0.9, 0.9) * SPEC, set()
        for point in inspection:
            told = point.conditions
            readings = first_blocks(simulate(random, told, error, WARM_UP), told, told.blocks)
            for (result,) in judge_point(point.checks, readings, told):
                found |= {notice.code for notice in result.warnings if notice.kind != "warning"}
                found |= {str(result.verdict)} - {str(Verdict.PASS)}
        tally.update(found or ["clean"])
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=1000)
    units = parser.parse_args().units
    tally = study(units)
    for name, count in tally.most_common():
        print(f"{name}: {count} of {units}")
    return 0 if tally["clean"] >= LEAST_CLEAN * units else 1


if __name__ == "__main__":
    sys.exit(main())
