"""A run in real time, on twins that `guardband simulate` serves from another process."""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from guardband.journal.journal import Journal

FREQUENCIES = ["1 kHz", "1 MHz", "20 MHz"]
SETTLE = 2.0
READINGS = 60  # in a block
INSTRUMENTS = {
    "counter": {"driver": "agilent_53131a", "timebase_error": "0.2 ppm"},
    "generator": {"driver": "agilent_33220a", "wired_to": "counter.1"},
}


class Times(NamedTuple):
    needed: float  # the sum of the gate and settling times; there is no warm-up
    process: float  # from starting `guardband run` to its end, with the report written
    run: float  # the journal's: from before connecting until the outputs are off


def real_time(guardband: str, folder: Path, gate: float, blocks: int) -> Times:
    def write(name: str, content: object) -> str:
        (folder / name).write_text(json.dumps(content), encoding="utf-8")
        return str(folder / name)

    step = {
        "sweep": {"frequency": FREQUENCIES},
        "set": {"waveform": "sine", "amplitude": "1 Vpp"},
        "settle": SETTLE,
        "measure": {"quantity": "frequency", "gate": gate, "readings": READINGS, "blocks": blocks},
        "evaluate": [{"use": "frequency_error", "limits": "spec"}],
    }
    sequence = write("sequence.yaml", {"steps": [step]})
    twins = {name: {**keys, "simulate": "yes"} for name, keys in INSTRUMENTS.items()}
    served = write("twins.yaml", {"simulation": {"speed": 1}, "instruments": twins})
    serve = [guardband, "simulate", served, "--json"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            resources = json.loads(server.stdout.readline() or sys.exit(server.stderr.read()))
            remote = {name: {**INSTRUMENTS[name], "resource": resources[name]} for name in twins}
            station = write("station.yaml", {"instruments": remote})
            run = [guardband, "run", sequence, "--station", station, "--out", str(folder / "out")]
            start = time.perf_counter()
            done = subprocess.run(run, capture_output=True)
            seconds = time.perf_counter() - start
        finally:
            server.terminate()
    if done.returncode:
        sys.exit(f"The run did not pass:\n{(done.stderr + done.stdout).decode(errors='replace')}")
    with Journal(folder / "out") as journal:
        recorded = journal.run(journal.find("latest"))
    needed = len(FREQUENCIES) * (SETTLE + blocks * READINGS * gate)
    return Times(needed, seconds, recorded.ended - recorded.started)
