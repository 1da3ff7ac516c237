"""docs/sequences.md, "Steps for the operator" and "Running a part"."""

import os
import select
import subprocess
import sys

import pytest
from support.procedures import AT_THE_TERMINAL, FREQUENCY, RECEIVING, Scripted
from support.runs import StopAt, fault, files, resume, run, sequence, station

from guardband.journal.run import Inspection

ASKING = station(head=AT_THE_TERMINAL)
FILES = "sequence.yaml", "--station", "station.yaml", "--lot", "L"


@pytest.fixture(autouse=True)
def _included(write):
    write("frequency.yaml", FREQUENCY)


@pytest.fixture
def outcomes(cli):
    return lambda: [unit["outcome"] for unit in cli("lot", "L", "--json").json["units"]]


@pytest.mark.parametrize(
    ("answers", "verdicts", "outcome"),
    [
        ("", ["pass", "pass"], "accepted"),
        ("Housing: no", ["fail", "pass"], "rejected"),
        ("Current: 450 mA", ["pass", "fail"], "rejected"),
        ("Current: 0.295", ["pass", "inconclusive"], "undecided"),
    ],
)
def test_answers_are_requirements(cli, tmp_path, outcomes, answers, verdicts, outcome):
    files(tmp_path, RECEIVING, station(gen1=f"answers: {{{answers}}}"))
    results = cli("run", *FILES, "--json").json["results"]
    assert [result["verdict"] for result in results] == [*verdicts, "pass", "pass", "pass"]
    assert (results[0]["evaluator"], results[0]["value"]) == ("question", None)
    assert results[1]["expanded_uncertainty"] == pytest.approx(0.01, rel=1e-3)
    assert outcomes() == [outcome]


def test_a_no_stays_on_record(cli, tmp_path, outcomes):
    files(tmp_path, RECEIVING, station(gen1="answers: {Housing: no}"))
    cli("run", *FILES)
    files(tmp_path, RECEIVING, station())
    assert cli("run", *FILES, "--only", "Housing").code == 0
    assert outcomes() == ["undecided"]


def test_parts_add_up_but_not_with_another_parameter(cli, tmp_path, outcomes):
    files(tmp_path, RECEIVING, station(gen2=""))
    cli("run", *FILES, "--only", "Housing", "--only", "Current", "--only", "Table")
    cli("run", *FILES, "--only", "Frequency", "--param", "tolerance=±50 ppm")
    assert outcomes() == ["undecided", "undecided"]
    cli("run", *FILES, "--only", "Frequency", "--generator", "gen2")
    assert outcomes() == ["undecided", "accepted"]


def test_a_question_without_a_sweep_is_asked_once_and_counts_for_every_unit(tmp_path):
    text = sequence(frequencies="1 kHz") + "  - ask: {question: Is the seal whole?, expect: yes}\n"
    operator = Scripted("no")
    outcome = run(tmp_path, text, station(gen2="", head=AT_THE_TERMINAL), operator=operator)
    assert [request for request, _ in operator.asked] == ["Is the seal whole?"]
    assert outcome.run.generators == {"gen1": "fail", "gen2": "fail"}


def test_the_operator_answers_and_goes_home(tmp_path):
    operator, who = Scripted("yes", "0,16", ""), Inspection(operator="QA 2")
    outcome = run(tmp_path, RECEIVING, ASKING, operator=operator, unattended=True, inspection=who)
    assert outcome.verdicts == ["pass"] * 5
    assert "gen1 (33220A, S1): Is the housing undamaged?" in operator.asked[0][0]
    assert operator.asked[-1][1] - outcome.run.started < 60
    answer = outcome.run.points[1].circumstances.answer
    assert (answer.text, answer.by, answer.time) == ("160 mA", "QA 2", operator.asked[1][1])
    assert outcome.run.points[2].started - outcome.run.started == pytest.approx(3630, abs=3)


def test_unattended_refuses_a_later_question(tmp_path):
    text = RECEIVING.replace("  - name: Cable", "  - wait: 1 s\n  - name: Cable")
    outcome = run(tmp_path, text, ASKING, unattended=True)
    assert outcome.run.status == "not_started"
    assert "needs an operator to carry out 'Cable'" in str(outcome.error)


def test_a_later_reading_waits_for_the_warm_up_even_when_selected_alone(cli, tmp_path):
    files(
        tmp_path,
        RECEIVING.replace("  - name: Current", "  - wait: 1 s\n  - name: Current"),
        station(),
    )
    events = cli("run", *FILES, "--only", "Current", "--json").json["events"]
    assert [e["code"] for e in events if e["code"] in ("warm_up", "operator")] == [
        "warm_up",
        "operator",
    ]


def test_resume_asks_nothing_twice(tmp_path):
    first = run(tmp_path, RECEIVING, ASKING, operator=Scripted("no"))
    assert (first.run.status, first.verdicts[:2]) == ("interrupted", ["fail", "error"])
    (tmp_path / "frequency.yaml").unlink()
    operator = Scripted("160 mA", "")
    assert resume(tmp_path, StopAt("Pausing"), operator).run.status == "interrupted"
    assert [request[-14:] for request, _ in operator.asked] == ["the clamp. (A)", "e short cable."]
    assert resume(tmp_path, unattended=True).verdicts == ["fail", *["pass"] * 4]


@pytest.mark.parametrize(("lasts", "status"), [(600, "finished"), (9000, "interrupted")])
def test_a_signal_is_sought_only_after_an_instruction_that_may_bring_it(tmp_path, lasts, status):
    text = RECEIVING.replace("  - name: Cable", "  - wait: 1 s\n  - name: Cable")
    outcome = run(tmp_path, text, station(gen1=fault("no_signal", 0, lasts)))
    assert outcome.run.status == status
    assert 3600 < outcome.run.ended - outcome.run.started < 3700


def test_a_damaged_unit_is_never_switched_on(tmp_path):
    text = RECEIVING.replace("revision: C", "on_fail: stop_generator")
    outcome = run(tmp_path, text, station(gen1="answers: {Housing: no}"), trace=True)
    assert outcome.verdicts == ["fail", *["error"] * 4]
    assert not [sent for _, _, sent in outcome.traffic() if "OUTP ON" in sent]
    assert outcome.run.ended - outcome.run.started < 60


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_through_the_prompts_of_a_real_terminal(tmp_path, outcomes):
    import pty

    files(tmp_path, RECEIVING, ASKING)
    window, terminal = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    child = subprocess.Popen([sys.executable, "-m", "guardband", "run", *FILES], **streams)

    def type_after(prompt, text):
        shown = b""
        while prompt.encode() not in shown:
            assert select.select([window], [], [], 60)[0], shown
            shown += os.read(window, 4096)
        os.write(window, f"{text}\n".encode())

    try:
        type_after("yes or no", "")  # a bare Enter answers nothing
        type_after("yes or no", "yes")
        type_after("Reading", "0,16 V")
        type_after("wrong unit", "1,6")
        type_after("Read as 1.6 A", "0,16")
        type_after("Read as 160 mA", "")
        type_after("Press Enter", "")
        type_after("Report", "")
        assert child.wait(60) == 0
    finally:
        child.kill()
        os.close(window)
        os.close(terminal)
    assert outcomes() == ["accepted"]


@pytest.mark.parametrize(("retries", "verdict"), [(5, "pass"), (1, "error")])
def test_a_self_test_rides_out_a_fault_as_a_block_does(tmp_path, retries, verdict):
    text = f"warm_up: 1 h\nretries: {retries}\nsteps: [{{self_test: yes}}]"
    assert run(tmp_path, text, station(gen1=fault("disconnect", 3595, 15))).verdicts == [verdict]
