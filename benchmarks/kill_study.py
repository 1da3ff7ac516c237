"""Kill real guardband processes at random moments, resume them, and audit the journal.

A wiretap on the counter's line says which readings were delivered. On every other run the unit's
only flaw is the operator's answer, which no kill may lose or have asked again.
"""

import random
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from shares import in_shares
from tapped_bench import TappedBench, tapped_bench

from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.journal.readings import ReadingRow
from guardband.journal.run import Run
from guardband.report.dossier import Dossiers
from guardband.workflow.verification import verify_journal

READINGS, BLOCKS = 4, 3
QUESTION = "Is the housing undamaged?"
SEQUENCE = f"""\
steps:
  - name: Housing
    sweep: {{generator: all}}
    ask: {{question: "{QUESTION}", expect: yes}}
  - name: All blocks
    repeat: {{count: 2}}
    sweep: {{frequency: [1 kHz, 100 kHz]}}
    set: {{amplitude: 1 Vpp}}
    measure: {{quantity: frequency, gate: 10 ms, readings: {READINGS}, blocks: {BLOCKS}}}
    evaluate: {{use: frequency_error, limits: ±1000 ppm}}
  - name: Purity
    set: {{frequency: 100 kHz, amplitude: 1 Vpp}}
    measure: {{quantity: trace, readings: {READINGS}, blocks: 1}}
    evaluate: {{use: harmonics, limits: {{max: -25 dBc}}}}
  - name: Early stop
    early_stop: yes
    sweep: {{frequency: [1 MHz, 10 MHz]}}
    set: {{amplitude: 1 Vpp}}
    measure: {{quantity: frequency, gate: 10 ms, readings: {READINGS}, blocks: 10}}
    evaluate: {{use: frequency_error, limits: ±1000 ppm}}
"""
_TERMS = ("--lot", "L-1", "--operator", "QA inspector")
_START_UP = 0.1  # the share of kills that are aimed at the time before the first command
FAILURES = (
    "readings lost",
    "readings never delivered",
    "blocks counted twice or short",
    "runs not completed",
    "questions asked again",
    "wrong outcomes",
    "journals whose seals do not verify",
    "outputs left on",
)


def on_record(out: Path) -> tuple[Run | None, list[ReadingRow], str]:
    """With the unit's outcome."""
    try:
        with Journal(out) as journal:
            run = journal.run(journal.find("latest"))
            outcome = "".join(unit.outcome for unit in Dossiers(journal).lot("L-1").units)
            return run, list(journal.all_readings(run.name)), outcome
    except InputError:
        return None, [], ""


def live(bench: TappedBench, resume: bool, draw: random.Random | None, span: float) -> float | None:
    """One process, killed at a moment that `draw` picks. If it was not, how long it talked for."""
    folder, heard = bench.station.parent, len(bench.generator.lines)
    verb = ["resume"] if resume else ["run", "sequence.yaml", "--station", "station.yaml", *_TERMS]
    command = [sys.executable, "-m", "guardband", *verb, "--warm-since", "2 h"]
    with (
        (folder / "answers.txt").open("rb") as answers,
        (folder / "terminal.txt").open("wb") as shown,
        subprocess.Popen(command, cwd=folder, stdin=answers, stdout=shown, stderr=shown) as child,
    ):
        try:
            if draw is None or draw.random() > _START_UP:
                while len(bench.generator.lines) == heard and child.poll() is None:
                    time.sleep(0.002)
            began = time.monotonic()
            child.wait(120 if draw is None else draw.uniform(0, span))
            return time.monotonic() - began
        except subprocess.TimeoutExpired:
            assert draw is not None, "it hangs"
            return None
        finally:
            child.kill()


def one_run(seed: int, kills: int, span: float, tally: Counter[str]) -> float:
    """Kills come within `span` seconds. Returns how long its last process talked for."""
    draw, sound = random.Random(seed), seed % 2 == 0
    with TemporaryDirectory() as name, tapped_bench(folder := Path(name), scope=True) as bench:
        (folder / "sequence.yaml").write_text(SEQUENCE, encoding="utf-8")
        (folder / "answers.txt").write_text(("yes\n" if sound else "no\n") * 3, encoding="utf-8")
        run, rows, took = None, [], None
        while run is None or not (run.complete or took):
            heard, before = len(bench.counter.lines), _of_counter(run, rows)
            answered = run is not None and any(p.circumstances.answer for p in run.points)
            took = live(bench, run is not None, draw if kills else None, span)
            killed = took is None
            bench.counter.wait_until_idle()
            run, rows, outcome = on_record(folder / "results")
            assert killed or run is not None, (folder / "terminal.txt").read_text("utf-8")
            kills -= killed
            tally["kills"] += killed
            tally["kills before the run was on record"] += run is None
            asked = QUESTION.encode() in (folder / "terminal.txt").read_bytes()
            tally["questions asked again"] += answered and asked
            tally["wrong outcomes"] += outcome == "accepted" and not (sound and _all_done(run))
            if run is not None:
                broken = verify_journal(folder / "results").findings
                tally["journals whose seals do not verify"] += bool(broken)

            # Each process first takes one quick look, which is no measurement.
            delivered, kept = bench.counter.readings(heard)[1:], _of_counter(run, rows)
            missing = before + Counter(delivered) - kept
            in_flight = killed and missing == Counter(delivered[-1:])
            tally["replies in flight at the kill"] += bool(in_flight and missing)
            tally["readings lost"] += 0 if in_flight else missing.total()
            tally["readings never delivered"] += (kept - before - Counter(delivered)).total()

        counted = Counter((row.point, row.block) for row in rows if not row.superseded)
        tally["runs"] += 1
        tally["readings"] += len(rows)
        tally["readings superseded"] += sum(row.superseded for row in rows)
        tally["points stopped early"] += sum(bool(p.circumstances.stopped) for p in run.points)
        tally["blocks counted twice or short"] += sum(n != READINGS for n in counted.values())
        tally["runs not completed"] += not (run.complete and _all_done(run))
        tally["wrong outcomes"] += outcome != ("accepted" if sound else "rejected")
        tally["outputs left on"] += bench.twins.output_is_on("gen1")
        return took or span


def _of_counter(run: Run | None, rows: list[ReadingRow]) -> Counter[float]:
    points = {point.id for point in run.points if point.plan.meter == "counter"} if run else ()
    return Counter(row.value for row in rows if row.point in points)


def _all_done(run: Run) -> bool:
    """Each measurement passed, on as many readings as it says that it took."""
    measured = [point for point in run.points if point.plan.meter]
    return len(measured) == 7 and all(
        (result.verdict, result.reading_count)
        == ("pass", READINGS * (point.circumstances.blocks or point.plan.blocks))
        for point in measured
        for result in point.results
    )


def study(kills: range) -> Counter[str]:
    """A first run, which is not killed, shows how long one takes on this computer."""
    span, tally = one_run(0, 0, 0.0, Counter()), Counter[str]()
    while (left := len(kills) - tally["kills"]) > 0:
        one_run(kills.start + tally["runs"], min(3, left), span, tally)
    return tally


if __name__ == "__main__":
    sys.exit(in_shares(study, 1000, FAILURES, __doc__))
