"""Time and memory of the whole `guardband evaluate` command on long logs.

    python benchmarks/large_log.py [--lines 1000000 10000000] [--use frequency_error]

Exits 1 if a million lines take 3 s or 300 MB, or ten million take 600 MB or over twelve times
as long.
"""

import argparse
import gzip
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

START = 1_780_000_000
NOMINAL, OFFSET = 1e7, -3.27e-6
PIECE = 10_000


def _stamp(second: int, pattern: str) -> str:
    return datetime.fromtimestamp(START + second, UTC).strftime(pattern)


def _print_out(hertz: float) -> str:
    whole, fraction = f"{hertz / 1e6:.10f}".split(".")
    return f"{whole}.{fraction[:3]},{fraction[3:6]},{fraction[6:9]},{fraction[9]}  MHz"


FORMS: dict[str, Callable[[int, float], str]] = {
    "plain": lambda second, hertz: f"{hertz:.4f}",
    "print-out": lambda second, hertz: _print_out(hertz),
    "unix": lambda second, hertz: f"{START + second}.250 {hertz!r}",
    "iso": lambda second, hertz: f"{_stamp(second, '%Y-%m-%dT%H:%M:%S')}.250Z,{hertz:+.11E}",
    "local": lambda second, hertz: (
        f"{_stamp(second, '%d.%m.%Y %H:%M:%S')};"
        + f"{hertz:,.4f}".replace(",", "\u00a0").replace(".", ",")
    ),
    "gzip": lambda second, hertz: FORMS["iso"](second, hertz),
    "gaps": lambda second, hertz: FORMS["unix"](second, hertz if second % PIECE else 9.91e37),
    "phase": lambda second, hertz: f"{second},{_phase(second, hertz):.12f}",
    "stamps": lambda second, hertz: f"{second - _phase(second, hertz) / (1 + OFFSET):.9f} chA",
}
PHASE = ("phase", "stamps")


def _phase(second: int, hertz: float) -> float:
    return OFFSET * second + (hertz / NOMINAL - 1 - OFFSET)


def _reading_count(form: str, lines: int) -> int:
    return lines - (form in PHASE) - len(range(0, lines, PIECE)) * (form == "gaps")


def write_log(path: Path, form: str, lines: int) -> None:
    noise = random.Random(1)
    opener = partial(gzip.open, compresslevel=1) if form == "gzip" else open
    with opener(path, "wt", encoding="utf-8") as file:
        for first in range(0, lines, PIECE):
            file.writelines(
                FORMS[form](second, noise.gauss(NOMINAL * (1 + OFFSET), 0.01)) + "\n"
                for second in range(first, min(first + PIECE, lines))
            )


def evaluate(path: Path, form: str, use: str, lines: int) -> tuple[float, float, float]:
    """Seconds on the clock and of the processor, and peak megabytes; NaN where not known."""
    command = [sys.executable, "-m", "guardband", "evaluate", str(path), "--use", use, "--json"]
    command += ["--out", str(path.parent / "results")]
    for pair in ("nominal=10 MHz", "counter=agilent_53131a", "gate=1 s", "timebase_error=1 ppm"):
        command += ["--set", pair]
    command += ["--set", "data=phase", "--set", "interval=1 s"] * (form in PHASE)
    processor = megabytes = float("nan")
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        if hasattr(os, "wait4"):
            usage = os.wait4(process.pid, 0)[2]
            processor = usage.ru_utime + usage.ru_stime
            megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    seconds = time.perf_counter() - started
    result = json.loads(output)["results"][0]
    assert result["reading_count"] == _reading_count(form, lines), result
    assert use != "frequency_error" or abs(result["value"] - OFFSET) < 1e-10, result
    return seconds, processor, megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, nargs="+", default=[1_000_000, 10_000_000])
    parser.add_argument("--forms", nargs="+", choices=list(FORMS), default=list(FORMS))
    parser.add_argument("--use", nargs="+", default=["frequency_error"])
    parser.add_argument("--repeat", type=int, default=3, help="the fastest counts")
    arguments = parser.parse_args()
    missed = False
    print("| Log | Evaluator | Lines | File, MB | Time, s | Processor, s | Memory, MB |")
    print("|---|---|---|---|---|---|---|")
    for form in arguments.forms:
        times: dict[tuple[str, int], float] = {}
        for lines in sorted(arguments.lines):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "log.txt"
                write_log(path, form, lines)
                for use in arguments.use:
                    runs = [evaluate(path, form, use, lines) for _ in range(arguments.repeat)]
                    seconds, processor, megabytes = min(runs)
                    times[use, lines] = seconds
                    missed |= lines <= 1_000_000 and (seconds >= 3 or megabytes >= 300)
                    missed |= lines <= 10_000_000 and megabytes > 600
                    missed |= seconds > 12 * times.get((use, lines // 10), seconds)
                    print(
                        f"| {form} | {use} | {lines:,} | {path.stat().st_size / 1e6:.0f} | "
                        f"{seconds:.2f} | {processor:.2f} | {megabytes:.0f} |",
                        flush=True,
                    )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
