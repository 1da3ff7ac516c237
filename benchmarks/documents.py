"""Whole commands that write PDFs: a certificate in 2 s, and a lot of 100 in 60 s.

One simulated inspection is stored 100 times, each with 1,800 readings. Every tenth is rejected.
"""

import argparse
import os
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from copies import BAD, GOOD, model_run, store
from history import guardband

from guardband.journal.journal import Journal

UNITS = 100
TARGETS = {  # seconds
    "certificate SN-1 --format pdf": 2,
    "certificate SN-1 --format dcc --country DE": 2,
    "lot L --format pdf": 60,
    "certificate --lot L --format pdf": 60,
    "lot L --bundle lot.zip": 60,
}


def fill(out: Path) -> None:
    model = model_run(out)
    with Journal(out, "append") as journal:
        for number in range(1, UNITS + 1):
            generator, started = GOOD if number % 10 else BAD, model.started + 3600 * number
            store(journal, model, generator, f"SN-{number}", started, 1800, lot="L")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats, missed, home = parser.parse_args().repeats, False, Path.cwd()
    with TemporaryDirectory() as scratch:
        fill(out := Path(scratch) / "results")
        os.chdir(scratch)
        print("| Command | Median | CPU | Target |\n|---|---|---|---|")
        for command, target in TARGETS.items():
            before = sum(os.times()[2:4])
            seconds = median(guardband(command, out) for _ in range(repeats))
            busy = (sum(os.times()[2:4]) - before) / repeats
            missed |= seconds > target
            verdict = "MISSED" if seconds > target else "met"
            print(f"| `{command}` | {seconds:.2f} s | {busy:.2f} s | {target} s, {verdict} |")
        os.chdir(home)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
