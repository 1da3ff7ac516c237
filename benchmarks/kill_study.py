"""Kill real guardband processes at random moments, resume them, and audit the journal.

A wiretap on the counter's line says which readings were delivered. Usage: kill_study.py [KILLS]
"""

import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from tapped_bench import TappedBench, tapped_bench

from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.journal.readings import ReadingRow
from guardband.journal.run import Run

READINGS, BLOCKS, POINTS = 4, 3, 6
SEQUENCE = f"""\
repeat: {{count: 2}}
steps:
  - sweep: {{frequency: [1 kHz, 100 kHz, 10 MHz]}}
    set: {{amplitude: 1 Vpp}}
    measure: {{quantity: frequency, gate: 10 ms, readings: {READINGS}, blocks: {BLOCKS}}}
    evaluate: {{use: frequency_error, limits: ±1000 ppm}}
"""
_START_UP = 0.1  # the share of kills that are aimed at the time before the first command


def on_record(out: Path) -> tuple[Run | None, list[ReadingRow]]:
    try:
        with Journal(out) as journal:
            run = journal.run(journal.find("latest"))
            return run, list(journal.all_readings(run.name))
    except InputError:
        return None, []


def live(bench: TappedBench, folder: Path, run: Run | None, draw: random.Random | None) -> bool:
    """One process, killed at a moment that `draw` picks. Returns whether it was."""
    verb = ["resume"] if run else ["run", "sequence.yaml", "--station", bench.station.name]
    heard = len(bench.generator.lines)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-m", "guardband", *verb], cwd=folder, **quiet) as child:
        try:
            if draw is not None:
                if draw.random() > _START_UP:
                    while len(bench.generator.lines) == heard and child.poll() is None:
                        time.sleep(0.002)
                time.sleep(draw.uniform(0, 1.3))
                return child.poll() is None
            assert child.wait(120) == 0, f"exit code {child.returncode}"
            return False
        finally:
            child.kill()


def one_run(seed: int, kills: int, tally: Counter[str]) -> None:
    draw = random.Random(seed)
    with tempfile.TemporaryDirectory() as name, tapped_bench(folder := Path(name)) as bench:
        (folder / "sequence.yaml").write_text(SEQUENCE, encoding="utf-8")
        run, rows = None, []
        while run is None or not run.complete:
            heard, before = len(bench.counter.lines), rows
            killed = live(bench, folder, run, draw if kills else None)
            bench.counter.wait_until_idle()
            run, rows = on_record(folder / "results")
            kills -= killed
            tally["kills"] += killed
            tally["kills before the run was on record"] += run is None

            # Each process first takes one quick look, which is no measurement.
            delivered = bench.counter.readings(heard)[1:]
            kept = Counter(row.value for row in rows)
            earlier = Counter(row.value for row in before)
            missing = earlier + Counter(delivered) - kept
            in_flight = killed and missing == Counter(delivered[-1:])
            tally["replies in flight at the kill"] += bool(in_flight and missing)
            tally["readings lost"] += 0 if in_flight else missing.total()
            tally["readings never delivered"] += (kept - earlier - Counter(delivered)).total()

        counted = Counter((row.point, row.block) for row in rows if not row.superseded)
        results = [result for point in run.points for result in point.results]
        tally["runs"] += 1
        tally["readings"] += len(rows)
        tally["readings superseded"] += sum(row.superseded for row in rows)
        tally["blocks counted twice or short"] += sum(n != READINGS for n in counted.values())
        whole = [result.reading_count for result in results] == [READINGS * BLOCKS] * POINTS
        tally["runs not completed"] += not (whole and run.verdict == "pass")
        tally["outputs left on"] += bench.twins.output_is_on("gen1")


FAILURES = (
    "readings lost",
    "readings never delivered",
    "blocks counted twice or short",
    "runs not completed",
    "outputs left on",
)


def study(kills: int, seed: int = 0) -> Counter[str]:
    tally: Counter[str] = Counter()
    while tally["kills"] < kills:
        one_run(seed + tally["runs"], min(3, kills - tally["kills"]), tally)
    return tally


if __name__ == "__main__":
    found = study(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
    for what, count in found.items():
        print(f"{count:8,}  {what}")
    sys.exit(any(found[what] for what in FAILURES))
