"""docs/runs.md, "Faults". The first point is measured from 3,602 s to 3,614 s."""

import selectors
import time
from itertools import pairwise

import fault_study
import pytest
from support.runs import StopAt, fault, run, see_through, sequence, station

from guardband.instruments.roles import Driver
from guardband.plugins import Plugins
from guardband.workflow.planning import load_plan
from guardband.workflow.run import Options, Session

WARM = "warm_up: 1 h"
EXTERNAL = "reference: external"


@pytest.mark.parametrize(
    "bench",
    [
        station(fault("timeout", 3607.5)),
        station(fault("late_reply", 3607.5)),
        station(fault("garbled", 3607.5)),
        station(fault("disconnect", 3607.5, 20)),
        station(fault("reference_lost", 3607.5, 30), counter_keys=EXTERNAL),
        station(gen1=fault("no_signal", 3607.5, 30)),
        station(gen1=fault("garbled", 3607.5)),
        station(gen1=fault("disconnect", 3607.5, 20)),
    ],
    ids=lambda text: text.split("kind: ")[1].split(",")[0],
)
def test_a_passing_fault_costs_only_its_block(tmp_path, bench):
    outcome = run(tmp_path, sequence(WARM), bench)
    assert outcome.verdicts == ["pass", "pass"]
    assert [result.reading_count for result in outcome.results] == [12, 12]
    assert {row.block for row in outcome.rows if row.superseded} == {2}
    assert {"fault", "superseded", "recovered"} <= set(outcome.codes)
    assert "repeated" in outcome.warnings(0)
    assert "repeated" not in outcome.warnings(1)
    nominal = {point.id: point.plan.axes["frequency"] for point in outcome.run.points}
    for row in outcome.rows:
        assert row.superseded or row.value == pytest.approx(nominal[row.point], rel=1e-6)


def test_a_signal_that_dropped_out_is_noted_on_the_result(tmp_path):
    outcome = run(tmp_path, sequence(WARM), station(gen1=fault("no_signal", 3607.5, 30)))
    assert "dropped_out" in outcome.warnings(0)


def test_a_gap_within_one_gate_is_not_judged(tmp_path):
    outcome = run(tmp_path, sequence(WARM), station(gen1=fault("no_signal", 3621.4, 0.001)))
    assert outcome.verdicts == ["pass", "inconclusive"]


def test_the_pauses_grow_and_are_bounded(tmp_path):
    bench = station(fault("disconnect", 3607.5, 9999))
    outcome = run(tmp_path, sequence(f"{WARM}\nretries: 6", frequencies="1 kHz"), bench)
    tries = [*outcome.times("fault")[:6], *outcome.times("gave_up")]
    pauses = [after - before for before, after in pairwise(tries)]
    assert pauses == pytest.approx([1, 3, 9, 27, 60, 60], abs=0.1)


def test_a_lasting_fault_makes_the_point_an_error_and_the_run_goes_on(tmp_path):
    bench = station(gen1=fault("no_signal", 3607.5), gen2="")
    outcome = run(tmp_path, sequence(WARM), bench)
    assert outcome.verdicts == ["error", "error", "pass", "pass"]
    assert outcome.warnings(0) == ["no_signal"]
    assert outcome.run.verdict == "error"
    assert not outcome.is_on("gen1")


@pytest.mark.parametrize("at", [1800, 3607.5])
@pytest.mark.parametrize("instrument", ["counter", "gen1"])
def test_a_power_cycled_instrument_is_set_again_and_warms_up_again(tmp_path, instrument, at):
    truth = {"gen1": "offset: 21 ppm, warm_up_drift: -5 ppm, ", "counter": ""}
    truth[instrument] += fault("power_cycle", at, 5)
    outcome = run(tmp_path, sequence(WARM), station(**truth))
    assert "power_cycled" in outcome.codes
    counted = [row.time - outcome.run.started for row in outcome.rows if not row.superseded]
    assert not [time for time in counted if at < time < at + 3600]
    assert outcome.verdicts == ["fail", "fail"]  # cold, it would pass


def test_another_unit_at_the_address_is_never_measured(tmp_path):
    outcome = run(tmp_path, sequence(WARM), station(gen1=fault("swapped", 3607.5), gen2=""))
    assert outcome.verdicts == ["error", "error", "pass", "pass"]
    assert outcome.warnings(1) == ["wrong_instrument"]


@pytest.mark.parametrize(
    ("policy", "verdicts"),
    [
        ("continue", ["fail", "fail", "pass", "pass"]),
        ("stop_generator", ["fail", "error", "pass", "pass"]),
        ("stop_run", ["fail", "error", "error", "error"]),
    ],
)
def test_on_fail(tmp_path, policy, verdicts):
    bench = station(gen1="offset: 35 ppm", gen2="")
    outcome = run(tmp_path, sequence(f"on_fail: {policy}"), bench)
    assert outcome.verdicts == verdicts
    assert outcome.run.status == ("finished" if policy == "continue" else "stopped")
    assert len(outcome.rows) == 12 * (4 - verdicts.count("error"))


def test_on_error_of_a_step_comes_before_the_sequences(tmp_path):
    text = sequence("on_error: continue\nretries: 0", "on_error: stop_run")
    outcome = run(tmp_path, text, station(gen1=fault("no_signal", 5), gen2=""))
    assert [outcome.warnings(n) for n in (0, 3)] == [["no_signal"], ["skipped"]]
    assert "on_error: stop_run" in outcome.run.reason


def test_an_output_that_stays_on_is_said_loudly(cli, write):
    write("q.yaml", sequence())
    write("s.yaml", station(gen1=fault("stuck_output", 10)))
    outcome = cli("run", "q.yaml", "--station", "s.yaml", "--json")
    assert outcome.code == 4
    assert outcome.json["verdict"] == "error"
    assert "OUTPUT MAY STILL BE ON" in outcome.err


def test_the_switch_off_reconnects(tmp_path):
    bench = station(gen1=fault("disconnect", 4, 4))
    outcome = run(tmp_path, sequence(), bench, StopAt("F, gen1, 1 kHz", 5))
    assert not outcome.is_on("gen1")
    assert outcome.codes[-1] == "outputs_off"


def test_an_evaluator_that_raises_costs_only_its_result(cli, write):
    write(
        "mine/broken.py",
        "from guardband.api.evaluator import Evaluator\n"
        "class Broken(Evaluator):\n"
        "    def evaluate(self, readings, conditions):\n"
        "        readings.values[:] = 0\n",
    )
    write("s.yaml", station(head="plugins: {evaluation: mine}"))
    checks = "[{use: broken}, {use: frequency_error, limits: ±20 ppm}]"
    write("q.yaml", sequence().replace("{use: frequency_error, limits: ±20 ppm}", checks))
    outcome = cli("run", "q.yaml", "--station", "s.yaml", "--json")
    assert outcome.code == 4
    assert [r["verdict"] for r in outcome.json["results"]] == ["error", "pass"] * 2
    assert "broken.py, line 4" in outcome.json["results"][0]["warnings"][0]["message"]
    assert "Outputs off" in outcome.err


@pytest.mark.parametrize(
    ("fails", "code"),
    [(lambda: 1 / 0, "driver_failed"), (lambda: 9.91e37, "bad_reply"), (lambda: "1", "bad_reply")],
)
def test_a_driver_that_misbehaves_costs_only_its_point(tmp_path, monkeypatch, fails, code):
    counter = Plugins().driver("agilent_53131a").load(Driver, "driver")
    take, calls = counter.take_reading, iter(range(999))
    monkeypatch.setattr(counter, "take_reading", lambda m: fails() if next(calls) == 3 else take(m))
    outcome = run(tmp_path, sequence("retries: 0"), station())
    assert outcome.verdicts == ["error", "pass"]
    assert outcome.warnings(0) == [code]
    assert not outcome.is_on("gen1")


def test_the_shipped_bad_night_is_got_over(tmp_path):
    plan = load_plan("inspection", "simulated-bad-night")
    outcome = see_through(Session(plan, Options(tmp_path)))
    assert outcome.verdicts == ["pass"] * 6
    assert outcome.codes.count("recovered") == 7


def test_a_share_of_the_fault_study():
    tally = fault_study.study(range(1, 7))
    assert tally["points"] == 60
    assert {what: tally[what] for what in fault_study.FAILURES if tally[what]} == {}


def test_a_busy_computer_is_no_fault_of_a_fast_bench(tmp_path, monkeypatch):
    """Each wait ends 20 simulated seconds late, and the twins' thread later still."""
    sleep, select = time.sleep, selectors.DefaultSelector.select

    def late(selector, timeout):
        ready = select(selector, timeout)
        sleep(0.004 if timeout else 0)
        return ready

    monkeypatch.setattr(time, "sleep", lambda seconds: sleep(seconds + 0.002))
    monkeypatch.setattr(selectors.DefaultSelector, "select", late)
    bench = station(head="simulation: {speed: 10000}")
    outcome = run(tmp_path, sequence(frequencies="[1 kHz]"), bench)
    assert (outcome.verdicts, "fault" in outcome.codes) == (["pass"], False)
