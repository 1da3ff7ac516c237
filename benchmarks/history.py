"""`history` and a lot report with 10,000 runs stored: each whole command must take under 1 s.

One simulated inspection is measured, then stored again and again under other serial numbers, in
lots of twelve. The copies have its results and budgets, and none of its readings.
"""

import argparse
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from guardband.journal.journal import Journal

TARGET = 1.0
LOT_SIZE = 12
COMMANDS = (
    "history",
    "history --json",
    "history --serial SN-7",
    "history --verdict fail --since 2020-01-01",
    "lot L-3",
    "certificate SN-7 --lot L-0",
)


def guardband(command: str, out: Path) -> float:
    start = time.perf_counter()
    arguments = [sys.executable, "-m", "guardband", *command.split(), "--out", str(out)]
    subprocess.run(arguments, check=True, capture_output=True)
    return time.perf_counter() - start


def fill(out: Path, runs: int) -> None:
    guardband("demo", out)
    with Journal(out, "append") as journal:
        model = journal.run(journal.find("latest"))
    for number in range(1, runs):
        generator = "gen2" if number % 10 == 0 else "gen1"  # gen2 fails
        points = [point for point in model.points if point.plan.generator == generator]
        inspection = replace(model.header.inspection, lot=f"L-{number // LOT_SIZE}")
        started = model.started - 3600 * (runs - number)
        with Journal(out, "append") as journal:
            writer = journal.begin(replace(model.header, inspection=inspection), started)
            for instrument in model.instruments:
                if instrument.name == generator:  # each unit comes back every 2,000 runs
                    writer.instrument(replace(instrument, serial=f"SN-{number % 2000}"))
                elif instrument.role != "generator":
                    writer.instrument(instrument)
            for stored, point in zip(writer.plan(p.plan for p in points), points, strict=True):
                writer.results(stored, point.results)
            writer.end("finished", started + 1800)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="fill this folder once, and reuse it"
    )
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        out = options.keep or Path(scratch) / "results"
        if not out.exists():
            fill(out, options.runs)
        print("| Command | Median | Target |\n|---|---|---|")
        slowest = 0.0
        for command in COMMANDS:
            seconds = median(guardband(command, out) for _ in range(options.repeats))
            slowest = max(slowest, seconds)
            print(f"| `{command}` | {seconds:.2f} s | {'met' if seconds < TARGET else 'MISSED'} |")
    return int(slowest >= TARGET)


if __name__ == "__main__":
    sys.exit(main())
