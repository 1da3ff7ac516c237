"""A run in real time, on twins that `guardband simulate` serves from another process."""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from workload import Figures

from guardband.journal.journal import Journal

FREQUENCIES = ["1 kHz", "1 MHz", "20 MHz"]
SETTLE = 2.0
INSTRUMENTS = {
    "counter": {"driver": "agilent_53131a", "timebase_error": "0.2 ppm"},
    "generator": {"driver": "agilent_33220a", "wired_to": "counter.1"},
}


def real_time(guardband: str, gate: float, readings: int, blocks: int) -> Figures:
    """In seconds. `added` is what the whole process takes beyond the `needed` gates and settling.

    The `instruments`' share of it is what the same run adds on a simulated clock, on which only
    their commands, the check for a signal and the waits for a reading take time.
    """
    with TemporaryDirectory() as folder:
        process, waited = _runs(guardband, Path(folder), gate, readings, blocks)
    needed = len(FREQUENCIES) * (SETTLE + blocks * readings * gate)  # there is no warm-up
    added, instruments = process - needed, waited - needed
    return {"needed": needed, "added": added, "instruments": instruments, "check": True}


def _runs(
    guardband: str, folder: Path, gate: float, readings: int, blocks: int
) -> tuple[float, float]:
    def write(name: str, content: object) -> str:
        (folder / name).write_text(json.dumps(content), encoding="utf-8")
        return str(folder / name)

    def run(station: str, out: Path) -> float:
        command = [guardband, "run", sequence, "--station", station, "--out", str(out)]
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True)
        seconds = time.perf_counter() - start
        if done.returncode:
            said = (done.stderr + done.stdout).decode(errors="replace")
            sys.exit(f"The run did not pass:\n{said}")
        return seconds

    step = {
        "sweep": {"frequency": FREQUENCIES},
        "set": {"waveform": "sine", "amplitude": "1 Vpp"},
        "settle": SETTLE,
        "measure": {"quantity": "frequency", "gate": gate, "readings": readings, "blocks": blocks},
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
            seconds = run(write("station.yaml", {"instruments": remote}), folder / "out")
        finally:
            server.terminate()
    run(write("rehearsal.yaml", {"instruments": twins}), folder / "rehearsal")
    with Journal(folder / "rehearsal") as journal:
        recorded = journal.run(journal.find("latest"))
    return seconds, recorded.ended - recorded.started
