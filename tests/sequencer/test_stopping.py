"""docs/early-stop.md, on the bench."""

import pytest
from support.runs import StopAt, fault, files, resume, run, sequence, station

from guardband.journal.events import Progress
from guardband.journal.journal import Journal

TEN_BLOCKS = sequence("warm_up: 1 h", frequencies="1 kHz").replace("blocks: 3", "blocks: 10")
STOPPING = f"early_stop: yes\n{TEN_BLOCKS}"
FILES = "sequence.yaml", "--station", "station.yaml"


def test_eight_units_take_a_third_of_the_gate_time(cli, tmp_path):
    done = cli("run", "inspection", "--station", "simulated-mux", "--early-stop", "--json").json
    with Journal(tmp_path / "results") as journal:
        verdicts = journal.run(done["run"]).generators
        assert journal.reading_count(done["run"]) <= 0.33 * 8 * 3 * 600
    del verdicts["gen6"]  # 19.9 ppm of 20
    assert verdicts == {f"gen{n}": "fail" if n in (3, 7) else "pass" for n in (1, 2, 3, 4, 5, 7, 8)}


def test_a_stopped_point_says_when_and_why_and_the_time_left_follows(tmp_path):
    heard = []
    outcome = run(tmp_path, STOPPING, station(gen2=""), listeners=[heard.append])
    how = outcome.run.points[0].circumstances
    assert (how.blocks, how.stopped) == (2, "Frequency error: clearly inside the limits.")
    assert (outcome.run.status, len(outcome.rows)) == ("finished", 16)
    last = [event for event in heard if isinstance(event, Progress)][-1]
    assert (last.message, last.left) == ("F, gen2, 1 kHz", pytest.approx(10))


@pytest.mark.parametrize("after", [4, 8.5])
def test_resume_stops_where_the_run_would_have(tmp_path, after):
    assert run(tmp_path, STOPPING, station(), StopAt("F, gen1, 1 kHz", after)).error
    outcome = resume(tmp_path)
    assert (outcome.verdicts, outcome.run.points[0].circumstances.blocks) == (["pass"], 2)


def test_a_drop_out_keeps_a_point_going_even_after_a_resume(tmp_path):
    bench = station(gen1=fault("no_signal", 3603, 12))
    assert run(tmp_path, STOPPING, bench, StopAt("F, gen1, 1 kHz", after=35)).error
    outcome = resume(tmp_path)
    assert (outcome.results[0].reading_count, "dropped_out" in outcome.warnings(0)) == (40, True)


def test_the_options_of_a_run_hold_when_it_is_resumed(cli, tmp_path, monkeypatch):
    text = "parameters: {l: spec}\n" + TEN_BLOCKS.replace("±20 ppm", "$l")
    files(tmp_path, text, station())
    with monkeypatch.context() as patched:
        patched.setattr("guardband.sequencer.execution.judge_point", None)
        assert cli("run", *FILES, "--early-stop", "--param", "l=±50 ppm").code == 4
    (result,) = cli("resume", "--json").json["results"]
    assert (result["reading_count"], result["limits"]["max"]) == (8, pytest.approx(50e-6))


@pytest.mark.parametrize(("plan", "look", "outcome"), [(0, 1, "undecided"), (1, 0, "accepted")])
def test_a_short_look_satisfies_only_a_plan_that_allows_it(cli, tmp_path, plan, look, outcome):
    files(tmp_path, TEN_BLOCKS, station(gen2=""))
    for generator, early in (("gen1", plan), ("gen2", look)):
        cli("run", *FILES, "--lot", "L", "--generator", generator, *["--early-stop"] * early)
    units = cli("lot", "L", "--json").json["units"]
    assert [unit["outcome"] for unit in units] == ["accepted", outcome]


def test_check_gives_the_expected_and_the_longest_duration(cli, tmp_path):
    files(tmp_path, TEN_BLOCKS, station())
    shown = cli("check", *FILES, "--early-stop", "--json").json
    assert (shown["expected_duration"], shown["duration"]) == (3610, 3642)
