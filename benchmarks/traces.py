"""The time and memory of a sine fit on a long trace, and the memory and report of many traces.

Run: python benchmarks/traces.py [--traces 1000]
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from guardband.api.run import run
from guardband.config.document import Section
from guardband.judging.check import prepare_check
from guardband.judging.readings import Conditions, Readings
from guardband.plugins import Plugins
from guardband.trace import Trace
from guardband.uncertainty.decision import DecisionRule

SAMPLES, MOST_SECONDS, MOST_MEGABYTES = 1_000_000, 1.0, 300
MOST_GROWTH, LARGEST_REPORT = 20, 3.0  # MB
SEQUENCE = """
steps:
  - sweep: {{generator: all, frequency: [{frequencies}]}}
    set: {{waveform: sine, amplitude: 2 Vpp}}
    measure: {{quantity: trace, readings: {readings}}}
    evaluate: {{use: harmonics, limits: {{max: -35 dBc}}}}
"""


def megabytes() -> float:
    """The most that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3


def fit() -> list[float]:
    """Seconds, seconds of CPU and MB for the whole evaluator."""
    phase = 2 * np.pi * 1037.3 * np.arange(SAMPLES) / SAMPLES
    noise = np.random.default_rng(0).normal(0, 0.5, SAMPLES)
    codes = np.rint(90 * (np.sin(phase) + 0.01 * np.sin(2 * phase + 1)) + noise).astype(np.int8)
    told, readings = Conditions("trace", "V", 1, 1), Readings.of_traces([Trace(codes, 1e-6)])
    check = prepare_check(
        Section.from_data({"use": "harmonics"}, ""), Plugins(), told, DecisionRule()
    )
    wall, cpu = time.perf_counter(), time.process_time()
    (result,) = check.run(readings, told)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    assert abs((result.value or 0.0) + 40) < 0.05, result
    return [wall, cpu, megabytes()]


def many(points: int, readings: int) -> list[float]:
    """MB of memory, report and journal for a whole run."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "traces.yaml")
        frequencies = ", ".join(f"{1000 + n} Hz" for n in range(points))
        path.write_text(SEQUENCE.format(frequencies=frequencies, readings=readings), "utf-8")
        done = run(path, "simulated-scope", out=folder)
        assert [result.verdict for result in done.results] == ["pass"] * points
        journal = sum(each.stat().st_size for each in Path(folder).glob("journal.*"))
        return [megabytes(), done.report.stat().st_size / 1e6, journal / 1e6]


def apart(*arguments: int) -> list[float]:
    """In a process of its own, so that its memory is its own."""
    command = [sys.executable, __file__, "--part", *map(str, arguments)]
    return [*map(float, subprocess.check_output(command, text=True).split())]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--traces", type=int, default=1000)
    parser.add_argument("--part", type=int, nargs="*", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.part is not None:
        print(*(many(*options.part) if options.part else fit()))
        return 0
    wall, cpu, memory = apart()
    print(
        f"Ten harmonics in {SAMPLES:,} samples: {wall:.2f} s ({cpu:.2f} s of CPU), {memory:.0f} MB"
    )
    met, count = wall <= MOST_SECONDS and memory <= MOST_MEGABYTES, options.traces
    least = 0.0
    for points, readings in ((10, 10), (1, count), (count // 10, 10), (count, 1)):
        memory, report, journal = apart(points, readings)
        least = least or memory
        print(
            f"{points:5} points of {readings:4} traces: {memory:.0f} MB of memory, "
            f"a report of {report:.2f} MB, a journal of {journal:.1f} MB"
        )
        met &= memory - least <= MOST_GROWTH and report <= LARGEST_REPORT
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
