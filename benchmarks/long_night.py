"""The shipped overnight sequence at one reading a second: 12 hours, and ten times that."""

import sys
import tempfile
import time
from pathlib import Path

from workload import peak_memory

_BLOCKS = 72  # of ten minutes


def night(times: int) -> dict[str, float]:
    from guardband.config.shipped import shipped
    from guardband.workflow.planning import load_plan
    from guardband.workflow.run import Options, Session

    text = shipped("sequence")["overnight"].read_text(encoding="utf-8")
    text = text.replace(f"blocks: {_BLOCKS}", f"blocks: {_BLOCKS * times}")
    start, peaks = time.perf_counter(), []
    with tempfile.TemporaryDirectory() as folder:
        sequence = Path(folder, "night.yaml")
        sequence.write_text(text.replace("generator: all", "generator: gen1"), encoding="utf-8")
        with Session(load_plan(str(sequence), "simulated"), Options(Path(folder))) as session:
            read_back = session.journal.readings

            def at_end_of_measuring(point: int) -> object:
                peaks.append(peak_memory())
                return read_back(point)

            session.journal.readings = at_end_of_measuring
            (measured,) = session.run()
        return {
            "readings": measured.results[0][0].reading_count,
            "seconds": time.perf_counter() - start,
            "MB at most while measuring": peaks[0] / 1e6,
            "MB at most with evaluation and report": peak_memory() / 1e6,
            "MB of report": session.report.stat().st_size / 1e6,
        }


if __name__ == "__main__":
    from concurrent.futures import ProcessPoolExecutor

    # A process for each, so that each has a peak of its own.
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        short, long = pool.map(night, (1, int(sys.argv[1]) if len(sys.argv) > 1 else 10))
    print(f"{'':40}{'12 h':>12}{'longer':>12}{'ratio':>8}")
    for what, value in short.items():
        print(f"{what:40}{value:12,.2f}{long[what]:12,.2f}{long[what] / value:8.2f}")
