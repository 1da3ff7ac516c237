"""docs/runs.md, "The order of events"."""

import re
import time
from datetime import date, timedelta

import pytest
from support.runs import fault, files, run, sequence, station

from guardband.journal.journal import Journal
from guardband.workflow.awake import stay_awake
from guardband.workflow.planning import load_plan
from guardband.workflow.run import Options, Session

WARM = "warm_up: 1 h"


def test_files_are_checked_before_an_instrument_is_touched(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("guardband.sequencer.driver_pool.open_driver", pytest.fail)
    paths = files(tmp_path, sequence(frequencies="[1 kHz, 30 MHz]"), station())
    outcome = cli("run", paths[0], "--station", paths[1])
    assert outcome.code == 2
    assert "sequence.yaml, line 4" in outcome.err


def test_a_run_that_cannot_start_is_on_record_with_its_files(cli, tmp_path):
    paths = files(tmp_path, sequence("warmup: 1 h"), station())
    cli("run", paths[0], "--station", paths[1])
    with Journal(tmp_path / "results") as journal:
        record = journal.run(journal.find("latest"))
    assert (record.status, record.verdict) == ("not_started", "error")
    assert "Did you mean 'warm_up'" in record.reason
    assert record.header.files[paths[0]] == sequence("warmup: 1 h")
    assert cli("report", "latest", "--format", "json").json["complete"] is False


def test_generators_are_identified_and_reset_first(tmp_path):
    sent = run(tmp_path, sequence(), station(), trace=True).traffic()
    assert sent[0][1:] == ("gen1", "*IDN?")
    resets = [name for _, name, text in sent if "*RST" in text]
    assert resets[:2] == ["gen1", "counter"]


def test_the_look_comes_before_the_one_warm_up(tmp_path):
    outcome = run(tmp_path, sequence(WARM), station(gen2=""))
    assert outcome.codes == ["started", "look", "look", "warm_up", "outputs_off"]
    assert max(outcome.times("look")) < 1
    assert outcome.starts() == pytest.approx([3600, 3614, 3628, 3642], abs=1)


def test_a_loose_cable_ends_the_run_at_once(tmp_path):
    outcome = run(tmp_path, sequence(WARM), station(gen2="dead: yes"))
    assert outcome.run.status == "not_started"
    assert outcome.run.ended - outcome.run.started < 60
    assert "gen2 at counter.2" in str(outcome.error)
    assert "--keep-going" in str(outcome.error)
    assert not outcome.is_on("gen1")


@pytest.mark.parametrize("dead", ["dead: yes", fault("disconnect", 0, 99999)])
def test_keep_going_measures_the_others(tmp_path, dead):
    outcome = run(tmp_path, sequence(WARM), station(gen1=dead, gen2=""), keep_going=True)
    assert outcome.verdicts == ["error", "error", "pass", "pass"]


def test_keep_going_does_not_blame_the_units_for_a_dead_counter(tmp_path):
    outcome = run(tmp_path, sequence(), station(fault("disconnect", 0, 99999)), keep_going=True)
    assert outcome.run.status == "not_started"


def test_warm_since_shortens_the_wait_and_is_reported(tmp_path):
    outcome = run(tmp_path, sequence(WARM), station(), warm_since=time.time() - 2400)
    assert outcome.starts()[0] == pytest.approx(1200, abs=30)
    assert "as the operator stated" in outcome.session.report.read_text(encoding="utf-8")
    assert "not_warm" not in outcome.warnings(0)


def test_a_result_from_a_cold_bench_says_so(tmp_path):
    assert "not_warm" in run(tmp_path, sequence("warm_up: 10 min"), station()).warnings(0)


def test_start_at_checks_the_bench_first_and_counts_as_warm_up(tmp_path):
    outcome = run(tmp_path, sequence(WARM), station(), start_at=time.time() + 7200)
    assert outcome.times("look")[0] < 1
    assert outcome.starts()[0] == pytest.approx(7200, abs=30)


def test_only_the_measured_generator_is_on(tmp_path):
    plan = load_plan(*files(tmp_path, sequence(), station(gen2="")))
    with Session(plan, Options(tmp_path)) as session:
        on = [
            [name for name in plan.generators if session.environment.twins.output_is_on(name)]
            for _ in session.run()
        ]
    assert on == [["gen1"], ["gen1"], ["gen2"], ["gen2"]]


def test_a_level_changes_only_with_the_output_off(tmp_path):
    text = sequence().replace("frequency: [1 kHz, 1 MHz]", "amplitude: [1 Vpp, 2 Vpp]")
    outcome = run(tmp_path, text.replace("amplitude: 1 Vpp", ""), station(), trace=True)
    on, levels = False, 0
    for _, name, sent in outcome.traffic():
        for command in sent.split(";") if name == "gen1" else ():
            if switched := re.fullmatch(r":?OUTP (ON|OFF|1|0)", command):
                on = switched[1] in ("ON", "1")
            if re.match(r":?VOLT [\d.]", command):
                levels += 1
                assert not on
    assert levels >= 2


def test_readings_follow_the_settling_time_and_are_judged_from_the_journal(tmp_path):
    outcome = run(tmp_path, sequence(), station(gen1="offset: 7 ppm"))
    first = [row for row in outcome.rows if row.point == outcome.run.points[0].id]
    assert [row.block for row in first] == [1] * 4 + [2] * 4 + [3] * 4
    assert [row.elapsed for row in first] == pytest.approx(range(3, 15), abs=0.1)
    mean = sum(row.value for row in first) / 12
    assert outcome.results[0].value == pytest.approx(mean / 1000 - 1, abs=1e-12)
    assert outcome.run.points[0].applied["gen1"]["frequency"] == 1000


def test_the_run_ends_with_outputs_off_and_a_report(tmp_path):
    outcome = run(tmp_path, sequence(), station(gen2=""))
    assert not outcome.is_on("gen1")
    assert not outcome.is_on("gen2")
    assert outcome.run.complete
    assert outcome.session.report.is_file()
    assert list(outcome.run.header.files.values()) == [sequence(), station(gen2="")]


def test_an_overdue_counter_stops_the_run_unless_overridden(cli, tmp_path):
    calibrated = date.today() - timedelta(days=400)
    keys = f"calibrated: {calibrated}, calibration_interval: 12 months"
    sequence_file, station_file = files(tmp_path, sequence(), station(counter_keys=keys))
    checked = cli("check", sequence_file, "--station", station_file)
    assert (checked.code, "calibration of counter ran out" in checked.err) == (0, True)
    refused = cli("run", sequence_file, "--station", station_file)
    assert (refused.code, "--allow-overdue" in refused.err) == (4, True)
    allowed = cli("run", sequence_file, "--station", station_file, "--allow-overdue", "--json")
    assert allowed.code == 0
    assert "--allow-overdue" in (tmp_path / allowed.json["report"]).read_text(encoding="utf-8")


def test_a_wrong_serial_number_is_refused(tmp_path):
    outcome = run(tmp_path, sequence(), station(), serials={"gen1": "S9"}, keep_going=True)
    assert outcome.run.status == "not_started"
    assert "'S9', and reports 'S1'" in outcome.run.reason
    assert outcome.run.serial("gen1") == ""


def test_the_run_goes_on_if_the_computer_cannot_be_kept_awake(monkeypatch):
    monkeypatch.setattr("wakepy.keep.running", lambda **_: 1 / 0)
    warnings = []
    with stay_awake(warnings.append):
        assert "cannot be kept awake" in warnings[0]
