"""`history` and a lot report with 10,000 runs stored: each whole command must take under 1 s.

One simulated inspection is measured, then stored again and again under other serial numbers, in
lots of twelve. The copies have its results and budgets, and none of its readings.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from copies import BAD, GOOD, model_run, store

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
    model = model_run(out)
    for number in range(1, runs):
        generator = BAD if number % 10 == 0 else GOOD
        serial = f"SN-{number % 2000}"  # each unit comes back every 2,000 runs
        started, lot = model.started - 3600 * (runs - number), f"L-{number // LOT_SIZE}"
        with Journal(out, "append") as journal:
            store(journal, model, generator, serial, started, lot=lot)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="fill this folder once, and reuse it"
    )
    options = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed guardband has its bytecode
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
