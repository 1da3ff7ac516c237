"""Simulated nights with random faults.

On most nights the bad generator is 0.8 ppm outside its limit. Measured cold, or against the
counter's internal time base, it would pass: so an unnoticed power cut or lost reference shows as a
wrong pass. On the others its only flaw is a harmonic, or the operator's answer.
"""

import faulthandler
import math
import random
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path

from shares import in_shares

from guardband.errors import GuardbandError
from guardband.journal.journal import Journal
from guardband.journal.run import Inspection
from guardband.report.dossier import Dossiers
from guardband.workflow.planning import load_plan
from guardband.workflow.run import Options, Session
from guardband.workflow.verification import verify_journal

SEQUENCE = """\
warm_up: 1 h
early_stop: {early}
steps:
  - name: Housing
    sweep: {{generator: all}}
    ask: {{question: "Is the housing undamaged?", expect: yes}}
  - name: Current
    sweep: {{generator: all}}
    ask: {{reading: Read the mains current., unit: A, u: 5 mA}}
    evaluate: {{use: limit, limits: {{max: 0.3 A}}}}
  - name: Purity
    sweep: {{generator: all}}
    set: {{frequency: 100 kHz, amplitude: 1 Vpp}}
    settle: 40 s
    measure: {{quantity: trace, readings: 2, blocks: 2}}
    evaluate: {{use: harmonics, limits: {{max: -30 dBc}}}}
  - name: Frequency
    sweep: {{generator: all, frequency: [100 kHz, 10 MHz]}}
    set: {{amplitude: 1 Vpp}}
    settle: 2 s
    measure: {{quantity: frequency, gate: 5 s, readings: 4, blocks: 6}}
    evaluate: {{use: frequency_error, limits: ±20 ppm}}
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
  scope: {{driver: keysight_dsox1102g, timeout: 0.5 s, simulate: {{faults: [{scope}]}}}}
  good:
    driver: agilent_33220a
    wired_to: [counter.1, scope.1]
    timeout: 0.5 s
    simulate: {{offset: 5 ppm, warm_up_drift: -3 ppm, faults: [{good}]}}
  bad:
    driver: agilent_33220a
    wired_to: [counter.2, scope.2]
    timeout: 0.5 s
    simulate: {{{flaw}, warm_up_drift: -3 ppm, faults: [{bad}]}}
"""
GOOD = 5e-6
# By the step that must not pass: the bad generator's frequency error, and its other true values.
FLAWS = {
    "Frequency": (20.8e-6, ""),
    "Purity": (-11e-6, ", harmonics: {3: -29.5 dBc}"),
    "Housing": (-11e-6, ", answers: {Housing: no}"),
}
_ANYWHERE = ("timeout", "late_reply", "garbled", "disconnect", "power_cycle", "no_signal")
KINDS = {
    "counter": (*_ANYWHERE, "reference_lost"),
    "scope": _ANYWHERE,
    "good": (*_ANYWHERE, "swapped", "stuck_output", "front_panel"),
    "bad": (*_ANYWHERE, "swapped", "stuck_output", "front_panel"),
}
FAILURES = (
    "nights that ended in an unexpected error",
    "wrong passes",
    "bad units accepted",
    "good units rejected",
    "journals whose seals do not verify",
    "verdicts further than 2 U from the truth",
    "readings under the wrong point",
    "outputs left on without an alarm",
    "outputs left on that could be reached",
)


def draw_faults(draw: random.Random) -> dict[str, list[tuple[str, float, float]]]:
    faults: dict[str, list[tuple[str, float, float]]] = {name: [] for name in KINDS}
    for _ in range(draw.randint(1, 4)):
        name = draw.choice(list(KINDS))
        kind = draw.choice(KINDS[name])
        at = draw.uniform(5, 3600) if draw.random() < 0.1 else draw.uniform(3600, 4150)
        lasts = 0 if kind == "swapped" else draw.choice([0, 2, 20, 80, 600])
        faults[name].append((kind, at, lasts))
    return faults


def one_night(seed: int, folder: Path, tally: Counter[str]) -> None:
    faults = draw_faults(draw := random.Random(seed))
    flawed, early = draw.choices(list(FLAWS), (6, 3, 1))[0], draw.choice(("yes", "no"))
    truth = {"good": GOOD, "bad": FLAWS[flawed][0]}
    flaw = f"offset: {truth['bad'] * 1e6:g} ppm{FLAWS[flawed][1]}"
    listed = {
        name: ", ".join(
            f"{{kind: {kind}, at: {at:.2f} s{f', for: {lasts} s' if lasts else ''}}}"
            for kind, at, lasts in own
        )
        for name, own in faults.items()
    }
    sequence, station = folder / "sequence.yaml", folder / "station.yaml"
    sequence.write_text(SEQUENCE.format(early=early), encoding="utf-8")
    station.write_text(STATION.format(seed=seed, flaw=flaw, **listed), encoding="utf-8")
    options = Options(folder, inspection=Inspection(lot="L-1"))
    session = Session(load_plan(str(sequence), str(station)), options)
    with suppress(GuardbandError), session:
        for _ in session.run():
            pass
    with Journal(folder) as journal:
        run = journal.run(session.name)
        rows = list(journal.all_readings(run.name))
        for unit in Dossiers(journal).lot("L-1").units:
            tally[f"{unit.main.instrument} units {unit.outcome}"] += 1
    tally["journals whose seals do not verify"] += bool(verify_journal(folder).findings)

    tally["nights"] += 1
    tally["faults injected"] += sum(map(len, faults.values()))
    tally["nights with every point measured"] += run.complete and run.verdict != "error"
    tally["nights that ended in an unexpected error"] += "unexpected" in run.reason
    for point in run.points:
        (result,) = point.results
        tally["points"] += 1
        tally["points in error"] += result.verdict == "error"
        tally["points stopped early"] += bool(point.circumstances.stopped)
        must_not_pass = (point.plan.generator, point.plan.step) == ("bad", flawed)
        tally["wrong passes"] += must_not_pass and result.verdict == "pass"
        if point.plan.step == "Frequency":
            own = [row.value for row in rows if row.point == point.id and not row.superseded]
            _audit_frequency(point, own, truth, tally)

    ended = run.ended - run.started
    for name in truth:
        if session.environment.twins.output_is_on(name):
            alarm = any(e.code == "output_on" and name in e.message for e in run.events)
            helpless = any(
                at <= ended and (at + lasts >= ended - 5 or (kind == "stuck_output" and not lasts))
                for kind, at, lasts in faults[name]
            )
            tally["outputs stuck on or out of reach, with an alarm"] += alarm and helpless
            tally["outputs left on without an alarm"] += not alarm or run.verdict != "error"
            tally["outputs left on that could be reached"] += not helpless


def _audit_frequency(point, own: list[float], truth: dict[str, float], tally: Counter[str]) -> None:
    (result,), nominal = point.results, point.plan.axes["frequency"]
    (other,) = {1e5, 1e7} - {nominal}
    # The other generator's readings lie 16 ppm away.
    foreign = [other, *(nominal * (1 + v) for k, v in truth.items() if k != point.plan.generator)]
    tally["readings under the wrong point"] += sum(
        math.isclose(value, wrong, rel_tol=1e-4 if wrong == other else 1e-6)
        for value in own
        for wrong in foreign
    )
    spoilt = any(not math.isclose(value, nominal, rel_tol=1e-4) for value in own)
    tally["points with a drop-out inside a gate"] += spoilt
    tally["wrong passes"] += spoilt and result.verdict == "pass"
    if result.verdict in ("pass", "fail"):
        off = abs(result.value - truth[point.plan.generator])
        tally["verdicts further than 2 U from the truth"] += off > 2 * result.expanded_uncertainty


def study(seeds: range, watchdog: float = 0.0) -> Counter[str]:
    tally: Counter[str] = Counter()
    for seed in seeds:
        if watchdog:
            faulthandler.dump_traceback_later(watchdog, exit=True)
        before = tally.copy()
        with tempfile.TemporaryDirectory() as folder:
            one_night(seed, Path(folder), tally)
        if wrong := [what for what in FAILURES if tally[what] > before[what]]:
            print(f"seed {seed}: {', '.join(wrong)}: {draw_faults(random.Random(seed))}")
    if watchdog:
        faulthandler.cancel_dump_traceback_later()
    return tally


if __name__ == "__main__":
    sys.exit(in_shares(partial(study, watchdog=120), 1000, FAILURES, __doc__))
