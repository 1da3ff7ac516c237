"""guardband beside its peers. Each side runs in turn, in a fresh process; medians are compared.

The peers (peers.txt) live in an environment of their own. It exits with 1 if a target is missed.
"""

import argparse
import json
import math
import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from workload import Figures
from workload_real_time import real_time

HERE = Path(__file__).resolve().parent
STEPS, FEW_STEPS = 2000, 20
REPEATS = 5

Side = Callable[[], Figures]


class Row(NamedTuple):
    work: str
    ours: float
    against: str
    theirs: float
    target: float | None  # the most that ours / theirs may be; None for a row that only informs
    unit: str = "s"

    @property
    def missed(self) -> bool:
        return self.target is not None and not self.ours / self.theirs <= self.target

    def __str__(self) -> str:
        target = "" if self.target is None else f"{self.target:g}"
        verdict = "" if self.target is None else "MISSED" if self.missed else "met"
        cells = (
            *(self.work, f"{self.ours:.4g} {self.unit}"),
            *(self.against, f"{self.theirs:.4g} {self.unit}"),
            *(f"{self.ours / self.theirs:.3f}", target, verdict),
        )
        return f"| {' | '.join(cells)} |"


@dataclass(frozen=True)
class Comparison:
    guardband: str  # the command
    peers: str  # their Python
    repeats: int

    def in_turn(self, *sides: Side, tolerance: float = 0.0) -> list[Figures]:
        """Each side's medians. The first turn only fills the caches of bytecode and files."""
        turns = [[side() for side in sides] for _ in range(self.repeats + 1)][1:]
        checks = [figures["check"] for turn in turns for figures in turn]
        if not all(c and math.isclose(c, checks[0], rel_tol=tolerance) for c in checks):
            sys.exit(f"The sides failed, or did not do the same work: {checks}")
        return [
            {key: median(turn[n][key] for turn in turns) for key in turns[0][n]}
            for n in range(len(sides))
        ]

    def ours(self, *arguments: object) -> Side:
        return partial(workload, sys.executable, "workload_ours.py", *arguments)

    def peer(self, *arguments: object) -> Side:
        return partial(workload, self.peers, "workload_peers.py", *arguments)

    def fixed_cost(self) -> Iterator[Row]:
        (times,) = self.in_turn(partial(real_time, self.guardband, 0.1, readings=5, blocks=1))
        work = "Fixed cost: a whole run of 15 readings, less its gates and settling"
        yield Row(work, times["added"], "its allowance", 1.0, 1.0)
        yield from shares(times)

    def gate(self, gate: float, blocks: int, target: float) -> Iterator[Row]:
        """Run once: nearly all of it is waiting, which does not vary."""
        times = real_time(self.guardband, gate, 60, blocks)
        work = f"A run with 180 s of {gate:g} s gates, whole process"
        needed = times["needed"]
        yield Row(work, needed + times["added"], "its gates and settling", needed, target)
        yield from shares(times)

    def steps(self, limits: str, most: float) -> Iterator[Row]:
        """What a long run takes beyond a short one, so that start-up counts for neither side.

        guardband reads and plans steps that are written alike only once, so both cases are shown.
        """
        makers = ((self.ours, "steps"), (self.peer, "openhtf"))
        sides = [make(name, count, limits) for make, name in makers for count in (STEPS, FEW_STEPS)]
        ours, ours_few, peer, peer_few = self.in_turn(*sides)
        case = f"{STEPS:,} steps with {'the same' if limits == 'same' else 'their own'} limits"
        for work, key, scale, unit, target in (
            (f"{case}: time per step, with journal and report", "seconds", 1e3, "ms", most),
            (f"{case}: peak memory added per step", "memory", 1e-3, "kB", 0.25),
        ):
            each = scale / (STEPS - FEW_STEPS)
            added = (ours[key] - ours_few[key]) * each, (peer[key] - peer_few[key]) * each
            yield Row(work, added[0], "OpenHTF with its JSON record", added[1], target, unit)

    def help(self) -> Iterator[Row]:
        ours, peer = self.in_turn(
            partial(process, self.guardband, "--help"),
            partial(process, self.peers, "-c", "import openhtf"),
        )
        yield Row("`guardband --help`", ours["seconds"], "`import openhtf`", peer["seconds"], 1.0)

    def monte_carlo(self) -> Iterator[Row]:
        names, threads = ("metrolopy", "suncal"), (self.ours("end_gauge", n) for n in (2, 1))
        two, one, *peers = self.in_turn(*threads, *map(self.peer, names), tolerance=0.01)
        faster, slower = sorted(zip((peer["seconds"] for peer in peers), names, strict=True))
        for how, ours, (seconds, name), target in (
            ("on two threads, as by default", two, faster, 0.7),
            ("on one thread", one, faster, None),
            ("on one thread", one, slower, None),
        ):
            work = f"Monte Carlo, end gauge, 10⁶ trials, {how}"
            yield Row(work, ours["seconds"], f"{name}, on one thread", seconds, target)

    def allan(self) -> Iterator[Row]:
        ours, peer = self.in_turn(self.ours("allan"), self.peer("allantools"), tolerance=1e-9)
        work = "The whole `allan_deviation` evaluator, 10⁶ points, 19 octaves"
        yield Row(work, ours["seconds"], "allantools", peer["seconds"], 0.6)

    def demo(self) -> Iterator[Row]:
        (ours,) = self.in_turn(partial(process, self.guardband, "demo"))
        yield Row("`guardband demo`, whole process", ours["seconds"], "its allowance", 5.0, 1.0)


ROWS: dict[str, Callable[[Comparison], Iterator[Row]]] = {
    "help": Comparison.help,
    "allan": Comparison.allan,
    "monte-carlo": Comparison.monte_carlo,
    "steps": partial(Comparison.steps, limits="same", most=0.5),
    "varied-steps": partial(Comparison.steps, limits="own", most=0.4),
    "demo": Comparison.demo,
    "fixed-cost": Comparison.fixed_cost,
    "gate-0.1": partial(Comparison.gate, gate=0.1, blocks=10, target=1.05),
    "gate-1": partial(Comparison.gate, gate=1.0, blocks=1, target=1.01),
}


def shares(times: Figures) -> Iterator[Row]:
    added, instruments = times["added"], times["instruments"]
    for whose, seconds in (("instruments'", instruments), ("software's", added - instruments)):
        yield Row(f"The {whose} share", seconds, "all beyond gates and settling", added, None)


def execute(*command: object) -> tuple[float, str]:
    """In an empty folder. Returns the seconds and the output."""
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True)
        seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stderr.decode(errors='replace')}")
    return seconds, done.stdout.decode(errors="replace")


def process(*command: object) -> Figures:
    return {"seconds": execute(*command)[0], "check": True}


def workload(python: str, script: str, *arguments: object) -> Figures:
    return json.loads(execute(python, HERE / script, *arguments)[1].splitlines()[-1])


def machine() -> str:
    processor, listing = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    for line in listing.read_text(encoding="utf-8").splitlines() if listing.exists() else ():
        if line.startswith("model name"):
            processor = line.partition(":")[2].strip()
    load = f", load {os.getloadavg()[0]:.1f} at the start" if hasattr(os, "getloadavg") else ""
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}{load}"


def program(name: str, *folders: Path) -> str | None:
    return shutil.which(name, path=os.pathsep.join(str(folder.absolute()) for folder in folders))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"of {', '.join(ROWS)}; by default all")
    parser.add_argument("--repeats", type=int, default=REPEATS)
    parser.add_argument("--peers", type=Path, default=HERE.parent / ".venv-peers", metavar="VENV")
    given = parser.parse_args()
    if unknown := set(given.rows) - set(ROWS):
        parser.error(f"no row is called {', '.join(unknown)}; there are {', '.join(ROWS)}")
    peers = program("python", given.peers / "bin", given.peers / "Scripts")
    guardband = program("guardband", Path(sys.executable).parent)
    if not peers or not guardband or given.repeats < 1:
        parser.error(f"it needs guardband beside this Python, peers in {given.peers}, and a repeat")

    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or only the installed peers would have any
    comparison, missed = Comparison(guardband, peers, given.repeats), False
    print(f"{machine()}. Medians of {given.repeats}; a run of 180 s is made once.\n")
    print("| Work | guardband | Against | Its figure | Ratio | At most | |\n" + "|---" * 7 + "|")
    for name in given.rows or ROWS:
        for row in ROWS[name](comparison):
            print(row, flush=True)
            missed |= row.missed
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
