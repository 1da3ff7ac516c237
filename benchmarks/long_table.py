"""Planning a sequence whose table has 2,000 rows, each with its own settings and limits."""

import sys
import tempfile
import time
from pathlib import Path

from guardband.workflow.planning import load_plan

_TARGET = 1.0  # seconds for 2,000 rows
_HEAD = """\
steps:
  - name: Amplitude
    sweep: {generator: gen1}
    set: {waveform: sine}
    measure: {quantity: ac_voltage, readings: 5}
    evaluate: {use: amplitude_error}
    points:
"""


def planning(rows: int) -> tuple[float, float]:
    """Wall and CPU seconds, from the file's text to the plan with its requirements."""
    table = "".join(
        f"      - {{frequency: {1000 + n} Hz, amplitude: {100 + n} mVpp, "
        f"limits: ±({1 + n / 1e4:.4f} % + 2 mVpp)}}\n"
        for n in range(rows)
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.yaml")
        path.write_text(_HEAD + table, encoding="utf-8")
        wall, cpu = time.perf_counter(), time.process_time()
        plan = load_plan(str(path), "simulated-extended")
        taken = time.perf_counter() - wall, time.process_time() - cpu
    assert len(plan.procedures["gen1"].requirements) == rows
    return taken


if __name__ == "__main__":
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    planning(1)  # imports the drivers and the evaluator
    wall, cpu = planning(rows)
    print(f"{rows:,} rows: {wall:.2f} s, {cpu:.2f} s of CPU; the target for 2,000 is {_TARGET:g} s")
