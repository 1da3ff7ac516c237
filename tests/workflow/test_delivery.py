"""docs/lots.md: a delivery from the first prompt to the lot report."""

import io
import os
import sys

import pytest
from support.runs import sequence, station

from guardband.config.shipped import shipped
from guardband.journal.journal import Journal
from guardband.journal.run import Header, Inspection

SHORT = sequence("name: Incoming\nwarm_up: 1 h", limits="spec")
GIVEN = (
    *("--lot", "L-1", "--supplier", "Supplier", "--operator", "QA"),
    *("--temperature", "23", "--humidity", "40", "--warm-since", "2h"),
)


def outcomes(cli, lot="L-1"):
    return {unit["serial"]: unit["outcome"] for unit in cli("lot", lot, "--json").json["units"]}


@pytest.fixture
def inspect(cli, write, monkeypatch):
    write("q.yaml", SHORT)

    def call(*typed, bench="simulated-lot", options=()):
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in typed)))
        return cli("inspect", "q.yaml", "--station", bench, *GIVEN, *options)

    return call


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_lot_of_twelve_through_a_real_terminal(cli, write, tmp_path):
    import pexpect

    # The shipped inspection with fewer readings.
    text = shipped("sequence")["inspection"].read_text(encoding="utf-8")
    write("q.yaml", text.replace("blocks: 10", "blocks: 3").replace("[min, ", "["))
    command = ["-m", "guardband", "inspect", "q.yaml", "--station", "simulated-lot"]
    child = pexpect.spawn(sys.executable, command, cwd=tmp_path, encoding="utf-8", timeout=120)

    def answer(question, reply):
        child.expect(f"{question}[^:\r\n]*(:30[^:]*)?: ")
        child.sendline(reply)

    with child:
        child.delaybeforesend = None
        answer("Lot number", "2026/12")
        answer("Supplier", "Žluťoučký s.r.o.")
        answer("Your name", "")
        answer("Your name", "QA inspector")
        answer("Room temperature", "23,5")
        answer("Relative humidity", "41 %")
        answer("All on since", "now")
        for number in range(1, 13):
            answer("Serial number", f"SIM-{number:02}" if number % 2 else "")
            if number == 6:
                answer("SIM-06 is undecided", "accept")
                answer("Your reason", "Used at ±50 ppm only")
            elif number == 8:
                answer("SIM-08 is undecided", "r")
                answer("Your reason", "No output")
            elif number == 11:
                answer("SIM-11 is undecided", "")
        answer("Serial number", "done")
        child.expect("8 accepted, 3 rejected, 1 undecided")
        child.expect(pexpect.EOF)
    assert child.exitstatus == 1

    found = outcomes(cli, "2026/12")
    assert list(found) == [f"SIM-{number:02}" for number in range(1, 13)]
    assert {serial: outcome for serial, outcome in found.items() if outcome != "accepted"} == {
        "SIM-03": "rejected", "SIM-08": "rejected", "SIM-09": "rejected", "SIM-11": "undecided"
    }  # fmt: skip
    (page,) = (path.read_text("utf-8") for path in tmp_path.glob("results/**/lot*.html"))
    for words in ("Žluťoučký s.r.o.", "Used at ±50 ppm only", "QA inspector"):
        assert words in page
    assert len(list(tmp_path.glob("results/*/certificate*.html"))) == 12


def test_a_plain_delivery_takes_the_keystrokes_of_the_first_release(cli, write, monkeypatch):
    """Six answers for the lot, one Enter for each unit, and `done`."""
    write("q.yaml", SHORT)
    typed = io.StringIO("L-1\nSupplier\nQA\n23\n40\nnow\n\n\ndone\n")
    monkeypatch.setattr("sys.stdin", typed)
    outcome = cli("inspect", "q.yaml", "--station", "simulated-lot")
    assert (outcome.code, typed.read(), "error" in outcome.err) == (0, "", False)
    assert outcomes(cli) == {"SIM-01": "accepted", "SIM-02": "accepted"}


@pytest.mark.parametrize(
    ("truth", "options", "advice", "offer"),
    [
        ("dead: yes", (), "Check the cables", "inspect, reject,"),
        ("offset: 20 ppm", (), "Decide, and say why", "accept, reject, inspect,"),
        ("", ("--temperature", "35"), "A repeat would end the same", "accept, reject, inspect,"),
        ("offset: 35 ppm", ("--temperature", "35"), "would end the same", "reject, inspect,"),
    ],
)
def test_an_undecided_unit_comes_with_its_next_step(write, inspect, truth, options, advice, offer):
    write("s.yaml", station(gen1=truth))
    outcome = inspect("", "", "done", bench="s.yaml", options=options)
    assert advice in outcome.err
    assert f"S1 is undecided. Type {offer} or Enter" in outcome.err


def test_a_weaker_sequence_is_told_which_one_completes_the_unit(write, inspect):
    inspect("SIM-01", "done")
    write("q.yaml", SHORT.replace("[1 kHz, 1 MHz]", "1 kHz").replace("Incoming", "Quick"))
    outcome = inspect("SIM-02", "", "done")
    assert outcome.err.index("cannot accept") < outcome.err.index("Serial number")
    assert "This sequence cannot complete it. Inspect it with Incoming (" in outcome.err


def test_a_unit_left_open_is_decided_without_another_run(cli, inspect):
    hot = ("--temperature", "35")
    inspect("SIM-01", "", "done", options=hot)
    outcome = inspect("SIM-01", "accept", "", "accept", "ambient", "Used there", "done")
    assert (outcome.code, outcome.err.count("Nothing is decided")) == (0, 1)
    assert len(cli("history", "--json").json["inspections"]) == 1


def test_a_lot_does_not_pass_before_all_its_units_have(inspect):
    assert inspect("", "done", options=("--lot-size", "2")).code == 3
    outcome = inspect("", "done")
    assert outcome.code == 0
    assert outcome.out.endswith("2 delivered: 2 accepted.\n")


def test_a_unit_that_was_not_swapped_is_pointed_out(write, inspect):
    write("s.yaml", station())
    assert inspect("", "", "done", bench="s.yaml").err.count("inspected before") == 1


def test_units_that_warm_up_together_wait_once(cli, write, monkeypatch):
    write("q.yaml", SHORT)
    for typed, waits in (("now", 1), ("", 2)):
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{typed}\n\n\ndone\n"))
        outcome = cli(
            "inspect", "q.yaml", "--station", "simulated-lot", *GIVEN[:-2], "--out", waits
        )
        assert (outcome.code, outcome.err.count("for the warm-up")) == (0, waits)


def test_a_repeat_is_asked_about_and_keeps_the_earlier_inspection(cli, inspect):
    outcome = inspect("SIM-01", "SIM-01", "", "SIM-01", "yes", "done")
    assert outcome.err.count("accepted already") == 2
    assert len(cli("history", "--serial", "SIM-01", "--json").json["inspections"]) == 2
    assert outcomes(cli) == {"SIM-01": "accepted"}


def test_a_number_that_the_unit_contradicts_adds_no_unit(cli, inspect):
    outcome = inspect("SIM-1", "SIM-01", "done")
    assert "should have the serial number 'SIM-1', and reports 'SIM-01'" in outcome.err
    assert outcomes(cli) == {"SIM-01": "accepted"}


def test_a_unit_that_does_not_answer_is_named_by_the_inspector(cli, write, inspect):
    write("s.yaml", station(gen1="faults: [{kind: disconnect, for: 9 h}]"))
    assert inspect("", "X-7", "reject", "Dead on arrival", "done", bench="s.yaml").code == 1
    assert outcomes(cli) == {"X-7": "rejected"}


def test_a_position_can_stay_empty(cli, write, inspect):
    write("s.yaml", station(gen2=""))
    assert inspect("-", "S2", "done", bench="s.yaml").code == 0
    assert outcomes(cli) == {"S2": "accepted"}


def test_a_delivery_that_is_broken_off_keeps_its_units_and_does_not_pass(cli, inspect):
    assert inspect("SIM-01").code == 4
    assert inspect("", "done").code == 0
    assert list(outcomes(cli)) == ["SIM-01", "SIM-02"]


def test_a_decision_is_added_only_to_an_undecided_unit(cli, inspect):
    inspect("SIM-03", "SIM-06", "", "done")
    signed = ("--by", "QA lead", "--reason", "Agreed with the user")
    refused = cli("decide", "SIM-03", "accept", *signed)
    assert (refused.code, "rejected by its measurements" in refused.err) == (2, True)
    assert cli("decide", "SIM-06", "accept", "--by", "QA lead", "--reason", " ").code == 2
    assert cli("decide", "SIM-06", "accept", *signed).code == 0
    assert outcomes(cli) == {"SIM-03": "rejected", "SIM-06": "accepted"}
    assert cli("decide", "SIM-06", "reject", *signed).code == 0
    run = cli("report", "latest", "--format", "json").json
    assert (run["verdict"], len(run["amendments"])) == ("inconclusive", 2)
    assert outcomes(cli)["SIM-06"] == "rejected"


def test_a_repeat_that_ends_in_error_undoes_no_failure(cli, write):
    write("q.yaml", SHORT)
    for truth in ("offset: 35 ppm", "dead: yes"):
        write("s.yaml", station(gen1=truth))
        cli("run", "q.yaml", "--station", "s.yaml", "--lot", "L-1", "--keep-going")
    assert outcomes(cli) == {"S1": "rejected"}


@pytest.mark.parametrize("serial", ["<script>", "=1+1", "../x", "Žluťoučký 01/2"])
def test_a_mistyped_number_is_corrected_and_stays_text(cli, write, tmp_path, serial):
    write("q.yaml", sequence("warm_up: 1 h", limits="±5 %").replace("all", "gen1"))
    cli("run", "q.yaml", "--station", "simulated-manual", "--serial", "A-l", "--lot", "L-1")
    assert cli("correct-serial", "A-l", serial, "--by", "QA").code == 0
    assert outcomes(cli) == {serial: "accepted"}
    assert cli("report", "latest", "--format", "json").json["results"][0]["serial"] == serial
    (report,) = tmp_path.glob("results/*/report.html")
    assert "A-l" in report.read_text(encoding="utf-8")
    (certificate,) = tmp_path.rglob("certificate*")
    assert certificate.parent == report.parent
    assert "<script>" not in certificate.read_text(encoding="utf-8")


def test_rehearsals_stay_out_of_a_real_lot(cli, write, tmp_path):
    with Journal(tmp_path / "results", "create") as journal:
        real = Header("run", "Incoming", "0", inspection=Inspection("L-1"))
        journal.begin(real, 0).end("finished", 1)
    outcome = cli("run", "inspection", "--station", "simulated", "--lot", "L-1")
    assert (outcome.code, "holds real runs" in outcome.err) == (2, True)
