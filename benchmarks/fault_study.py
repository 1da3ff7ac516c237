"""Simulated nights with random faults. Usage: fault_study.py [NIGHTS]

The bad generator is 0.8 ppm outside its limit. Measured cold, or against the counter's internal
time base, it would pass: so an unnoticed power cut or lost reference shows as a wrong pass.
"""

import faulthandler
import math
import random
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

from guardband.errors import GuardbandError
from guardband.journal.journal import Journal
from guardband.workflow.planning import load_plan
from guardband.workflow.run import Options, Session

SEQUENCE = """\
warm_up: 1 h
steps:
  - sweep: {generator: all, frequency: [100 kHz, 10 MHz]}
    set: {amplitude: 1 Vpp}
    settle: 2 s
    measure: {quantity: frequency, gate: 10 s, readings: 4, blocks: 3}
    evaluate: {use: frequency_error, limits: ±20 ppm}
"""
STATION = """\
simulation: {{seed: {seed}, speed: max}}
instruments:
  counter:
    driver: agilent_53131a
    reference: external
    timebase_error: 0.1 ppm
    timeout: 0.5 s
    simulate: {{internal_offset: 3 ppm, faults: [{counter}]}}
  good:
    driver: agilent_33220a
    wired_to: counter.1
    timeout: 0.5 s
    simulate: {{offset: 5 ppm, warm_up_drift: -3 ppm, faults: [{good}]}}
  bad:
    driver: agilent_33220a
    wired_to: counter.2
    timeout: 0.5 s
    simulate: {{offset: 20.8 ppm, warm_up_drift: -3 ppm, faults: [{bad}]}}
"""
TRUTH = {"good": 5e-6, "bad": 20.8e-6}
_ANYWHERE = ("timeout", "late_reply", "garbled", "disconnect", "power_cycle", "no_signal")
KINDS = {
    "counter": (*_ANYWHERE, "reference_lost"),
    "good": (*_ANYWHERE, "swapped", "stuck_output"),
    "bad": (*_ANYWHERE, "swapped", "stuck_output"),
}
FAILURES = (
    "nights that ended in an unexpected error",
    "wrong passes",
    "results further than 2 U from the truth",
    "readings under the wrong point",
    "outputs left on without an alarm",
    "outputs left on that could be reached",
)


def draw_faults(draw: random.Random) -> dict[str, list[tuple[str, float, float]]]:
    faults: dict[str, list[tuple[str, float, float]]] = {name: [] for name in KINDS}
    for _ in range(draw.randint(1, 4)):
        name = draw.choice(list(KINDS))
        kind = draw.choice(KINDS[name])
        at = draw.uniform(5, 3600) if draw.random() < 0.1 else draw.uniform(3600, 4100)
        lasts = 0 if kind == "swapped" else draw.choice([0, 2, 20, 80, 600])
        faults[name].append((kind, at, lasts))
    return faults


def one_night(seed: int, folder: Path, tally: Counter[str]) -> None:
    faults = draw_faults(random.Random(seed))
    listed = {
        name: ", ".join(
            f"{{kind: {kind}, at: {at:.2f} s{f', for: {lasts} s' if lasts else ''}}}"
            for kind, at, lasts in own
        )
        for name, own in faults.items()
    }
    sequence, station = folder / "sequence.yaml", folder / "station.yaml"
    sequence.write_text(SEQUENCE, encoding="utf-8")
    station.write_text(STATION.format(seed=seed, **listed), encoding="utf-8")
    session = Session(load_plan(str(sequence), str(station)), Options(folder))
    with suppress(GuardbandError), session:
        for _ in session.run():
            pass
    with Journal(folder) as journal:
        run = journal.run(session.name)
        rows = list(journal.all_readings(run.name))

    tally["nights"] += 1
    tally["faults injected"] += sum(map(len, faults.values()))
    tally["nights with every point measured"] += run.complete and run.verdict != "error"
    tally["nights that ended in an unexpected error"] += "unexpected" in run.reason
    for point in run.points:
        (result,) = point.results
        nominal = point.plan.axes["frequency"]
        (other,) = {1e5, 1e7} - {nominal}
        own = [row.value for row in rows if row.point == point.id and not row.superseded]
        # The other generator's readings lie 16 ppm away.
        foreign = [
            other,
            *(nominal * (1 + v) for k, v in TRUTH.items() if k != point.plan.generator),
        ]
        tally["readings under the wrong point"] += sum(
            math.isclose(value, wrong, rel_tol=1e-4 if wrong == other else 1e-6)
            for value in own
            for wrong in foreign
        )
        spoilt = any(not math.isclose(value, nominal, rel_tol=1e-4) for value in own)
        tally["points with a drop-out inside a gate"] += spoilt
        tally["wrong passes"] += spoilt and result.verdict == "pass"
        tally["points"] += 1
        tally["points in error"] += result.verdict == "error"
        tally["wrong passes"] += point.plan.generator == "bad" and result.verdict == "pass"
        if result.value is not None:
            off = abs(result.value - TRUTH[point.plan.generator])
            tally["results further than 2 U from the truth"] += (
                off > 2 * result.expanded_uncertainty
            )

    ended = run.ended - run.started
    for name in TRUTH:
        if session.environment.twins.output_is_on(name):
            alarm = any(e.code == "output_on" and name in e.message for e in run.events)
            helpless = any(
                at <= ended and (at + lasts >= ended - 5 or (kind == "stuck_output" and not lasts))
                for kind, at, lasts in faults[name]
            )
            tally["outputs stuck on or out of reach, with an alarm"] += alarm and helpless
            tally["outputs left on without an alarm"] += not alarm or run.verdict != "error"
            tally["outputs left on that could be reached"] += not helpless


def study(seeds: range, watchdog: float = 0.0) -> Counter[str]:
    tally: Counter[str] = Counter()
    for seed in seeds:
        if watchdog:
            faulthandler.dump_traceback_later(watchdog, exit=True)
        start, before = time.monotonic(), sum(tally[what] for what in FAILURES)
        with tempfile.TemporaryDirectory() as folder:
            one_night(seed, Path(folder), tally)
        took = round(time.monotonic() - start)
        tally["seconds for the slowest night"] = max(tally["seconds for the slowest night"], took)
        if sum(tally[what] for what in FAILURES) > before:
            print(f"seed {seed} went wrong: {draw_faults(random.Random(seed))}")
    return tally


if __name__ == "__main__":
    found = study(range(int(sys.argv[1]) if len(sys.argv) > 1 else 200), watchdog=120)
    for what in {**found, **dict.fromkeys(FAILURES)}:
        print(f"{found[what]:8,}  {what}")
    sys.exit(any(found[what] for what in FAILURES))
