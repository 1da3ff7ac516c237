"""docs/acceptance.md."""

import io

import inspector_study
import pytest
from support.runs import StopAt, fault, resume, run, sequence, station

from guardband.journal.run import Inspection

BAD, MARGINAL = "offset: 35 ppm", "offset: 19.99 ppm"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("name: Incoming", "name: Another"),
        ("name: F", "name: G  # renamed"),
        ("[1 kHz, 1 MHz]", "[1000 kHz, 0.001 MHz]"),
        ("±20 ppm", "{min: -0.002 %, max: 0.002 %}"),
        ("1 Vpp", "1000 mVpp, waveform: sine"),
        ("steps:", "retries: 2\non_fail: stop_run\nsteps:"),
    ],
)
def test_a_requirement_is_known_by_its_meaning(desk, old, new):
    text = desk.book.replace("spec", "±20 ppm")
    desk.cli("plan", "L-1", "--use", *desk.files(text=text), *desk.signed)
    other_bench = station(wired=("2", "1")).replace("gen1", "dut").replace("0.2 ppm", "0.5 ppm")
    assert old in text
    files = desk.files(text=text.replace(old, new), bench=other_bench)
    assert desk.cli("check", *files, "--lot", "L-1", "--json").json["can_accept"] is True


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("spec", "spec, decision_rule: simple"),
        ("spec", "spec, exclude: 1"),
        ("spec", "spec, outliers: {remove: yes}"),
        ("spec", "spec, nominal: 1 kHz"),
        ("spec", "none"),
        ("1 MHz", "999 kHz"),
        ("1 Vpp", "2 Vpp"),
        ("1 Vpp", "1 Vpp, waveform: square"),
        ("gate: 1 s", "gate: 0.1 s"),
        ("gate: 1 s", "gate: 1 s, attenuation: 10"),
        ("readings: 4", "readings: 2"),
        ("blocks: 3", "blocks: 2"),
        ("settle: 2 s", "settle: 0 s"),
        ("settle: 2 s", "settle: 2 s\n    repeat: {count: 2}"),
        ("1 h", "50 min"),
    ],
)
def test_whatever_can_change_a_result_is_said_beforehand(desk, old, new):
    desk.cli("plan", "L-1", "--use", *desk.files(), *desk.signed)
    assert old in desk.book
    checked = desk.cli("check", *desk.files(text=desk.book.replace(old, new)), "--lot", "L-1")
    assert (checked.code, "falls short of the lot's plan" in checked.err) == (0, True)


@pytest.mark.parametrize(("gate", "same"), [("gate: 0.1 s, ", True), ("gate: 1 s, ", False)])
def test_a_gate_that_is_left_to_the_counter_counts_as_it_is_set(desk, gate, same):
    desk.cli(
        "plan", "L-1", "--use", *desk.files(text=desk.book.replace("gate: 1 s, ", "")), *desk.signed
    )
    files = desk.files(text=desk.book.replace("gate: 1 s, ", gate))
    assert desk.cli("check", *files, "--lot", "L-1", "--json").json["can_accept"] is same


def test_one_failed_round_rejects_a_unit_whose_other_rounds_pass(desk):
    text = sequence("warm_up: 1 h\nrepeat: {count: 2, every: 3 h}", frequencies="[1 MHz]")
    done = desk.run("offset: 15 ppm, drift: 0.001 ppm/s", text=text)
    assert [result["verdict"] for result in done.json["results"]] == ["pass", "fail"]
    assert desk.state() == ("rejected",)


def test_a_pass_for_which_the_limits_do_not_hold_answers_no_failure(desk):
    desk.run("offset: -21 ppm")
    assert desk.run("offset: -21 ppm", text=desk.book.replace("1 h", "0 s")).code == 0
    assert desk.state() == ("rejected",)
    assert desk.decide("accept", "--waive", "not_warm").code == 2


def test_check_needs_no_journal_and_leaves_none(desk, tmp_path):
    checked = desk.cli("check", *desk.files(), "--lot", "L-1", "--temperature", "31")
    assert "Departure ambient" in checked.err
    assert not (tmp_path / "results").exists()


def test_a_plan_changes_only_under_a_name_and_undoes_no_failure(desk):
    desk.run(BAD)
    wider = desk.book.replace("spec", "±50 ppm")
    files = desk.files(text=wider)
    assert desk.cli("plan", "L-1", "--use", *files, "--by", "QA").code == 2
    assert desk.cli("plan", "L-1", "--use", *files, *desk.signed).code == 0
    desk.run(BAD, text=wider)
    assert desk.state() == ("rejected",)
    (plan,) = desk.cli("lot", "L-1", "--json").json["plan"]
    assert (plan["by"], len(plan["earlier"]), len(plan["requirements"])) == ("QA lead", 1, 2)
    assert "±50 ppm" in desk.cli("plan", "l-1").out
    text = desk.certificate()
    assert "Set by QA lead" in text
    assert "(outside the plan)" in text


def test_a_run_that_cannot_start_sets_no_plan(desk):
    files = desk.files("dead: yes", desk.book.replace("spec", "±50 ppm"))
    assert desk.cli("run", *files, "--lot", "L-1").code == 4
    desk.run()
    assert desk.state() == ("accepted",)


def test_parts_add_up_and_the_certificate_says_which_run_showed_what(desk):
    desk.cli("plan", "L-1", "--use", *desk.files(), *desk.signed)
    first = desk.run(text=desk.book.replace("1 kHz, ", "")).json["run"]
    assert desk.state() == ("undecided",)
    second = desk.run(text=desk.book.replace(", 1 MHz", "")).json["run"]
    assert desk.state() == ("accepted",)
    assert [each["run"] for each in desk.unit()["requirements"]] == [second, first]
    text = desk.certificate()
    assert (first in text, second in text) == (True, True)


def test_a_failure_and_then_a_pass_is_for_the_inspector_until_new_evidence_comes(desk):
    desk.run(BAD)
    desk.run()
    assert {each["state"] for each in desk.unit()["requirements"]} == {"conflict"}
    assert (desk.decide().code, desk.state()) == (0, ("accepted",))
    assert "FAIL" in desk.certificate()
    desk.run()
    assert desk.state() == ("undecided",)
    desk.run(BAD)
    assert desk.state() == ("rejected",)


def test_a_unit_that_dies_after_its_pass_is_open_again(desk):
    desk.run()
    desk.run("dead: yes")
    assert desk.state() == ("undecided",)


def test_a_decision_does_not_cover_what_the_plan_asks_later(desk):
    desk.run(MARGINAL)
    assert (desk.decide().code, desk.state()) == (0, ("accepted",))
    more = desk.files(text=desk.book.replace("1 MHz", "1 MHz, 2 MHz"))
    desk.cli("plan", "L-1", "--use", *more, *desk.signed)
    assert desk.state() == ("undecided",)
    assert "(no longer counts)" in desk.certificate()


def test_an_inspection_that_is_set_aside_counts_for_nothing_and_stays_in_view(desk):
    faulty = desk.run(BAD).json["run"]
    good = desk.run().json["run"]
    assert desk.cli("set-aside", faulty, "--serial", "s1", "--by", "QA", "--reason", "").code == 2
    assert desk.cli("set-aside", faulty, "--serial", "s1", *desk.signed).code == 0
    assert desk.state() == ("accepted",)
    text = desk.certificate()
    assert ("Inspection set aside by QA lead" in text, "FAIL" in text) == (True, True)
    assert "already" in desk.cli("set-aside", faulty, *desk.signed).err
    desk.cli("set-aside", good, *desk.signed)
    assert desk.state() == ("undecided",)


@pytest.mark.parametrize("other_lot", ["L-1b", ""])
def test_a_new_lot_number_hides_no_failure(desk, other_lot):
    failed = desk.run(BAD, lot=other_lot).json["run"]
    desk.run()
    assert desk.state() == ("undecided", "failed_elsewhere")
    assert failed in desk.certificate("S1", "--lot", "L-1")
    assert desk.decide("accept", "--lot", "L-1", "--waive", "failed_elsewhere").code == 0
    assert desk.unit()["outcome"] == "accepted"


def test_a_certificate_that_changes_is_a_new_issue_and_no_old_page_stays(desk, tmp_path):
    desk.run()
    desk.cli("lot", "L-1")
    assert "issue 1 " in desk.certificate()
    assert "issue 1 " in desk.certificate()
    desk.run(BAD)
    (page,) = tmp_path.glob("results/*/certificate*")
    assert "REJECTED" in page.read_text(encoding="utf-8")
    assert "1 rejected" in (tmp_path / "results/lot-L-1.html").read_text(encoding="utf-8")
    assert "issue 2. It replaces issue 1" in desk.certificate()


def test_a_certificate_is_withdrawn_as_soon_as_its_unit_is_measured_again(desk, tmp_path):
    desk.run()
    desk.certificate()

    class Look(StopAt):
        def _arm(self, clock):
            self.there = desk.path.exists()

    look = Look("F, gen1, 1 kHz")
    run(tmp_path, desk.book, station(), look, inspection=Inspection("L-1"))
    assert look.there is False


def test_evidence_is_in_the_order_in_which_it_was_measured(desk, tmp_path):
    """A run that is resumed after a later one has the last word."""
    text = desk.book.replace("1 kHz, ", "")
    run(tmp_path, text, station(gen1=BAD), StopAt("F, gen1, 1 MHz"), inspection=Inspection("L-1"))
    interrupted = desk.unit()["counts"]["run"]
    desk.run(text=text)
    assert desk.state() == ("accepted",)
    assert desk.cli("resume", interrupted).code == 1
    assert desk.state() == ("rejected",)


def test_a_lapse_and_the_rooms_temperature_are_not_forgotten_by_resuming(desk, tmp_path):
    bench = station(gen1="faults: [{kind: no_signal, at: 3605 s, for: 8 s}]")
    hot = Inspection("L-1", temperature=35)
    run(tmp_path, desk.book, bench, StopAt("F, gen1, 1 kHz", after=22), inspection=hot)
    resumed = resume(tmp_path)
    assert {"dropped_out", "ambient"} <= set(resumed.warnings(0))


def test_the_prompt_asks_for_each_waiver_by_name_and_offers_a_repeat(desk, monkeypatch):
    typed = ("", "inspect", "accept", "", "accept", "ambient", "Used in that room", "done")
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(typed) + "\n"))
    given = ("--lot", "L-1", "--supplier", "X", "--operator", "QA", "--humidity", "40")
    ran = desk.cli("inspect", *desk.files(), *given, "--temperature", "35", "--warm-since", "2h")
    assert ran.err.index("cannot accept a unit") < ran.err.index("Serial number")
    assert (ran.code, "not all that must be waived" in ran.err) == (0, True)
    unit = desk.unit()
    assert (len(unit["others"]), unit["decision"]["waived"]) == (1, ["ambient"])


def test_a_share_of_the_inspector_study():
    tally = inspector_study.study(range(25))
    assert {fault: tally[fault] for fault in inspector_study.FAULTS if tally[fault]} == {}
    assert tally["accepted unduly by the rules of format 1"] > 5
    assert tally["units accepted"] > tally["units accepted by a decision"] > 0


def test_an_output_that_stays_on_is_a_departure_of_its_own_unit(desk):
    desk.run(bench=station(gen1="", gen2=fault("stuck_output", 3650)))
    first, second = desk.units()
    assert (first["outcome"], second["outcome"]) == ("accepted", "undecided")
    assert [each["code"] for each in second["departures"]] == ["output_on"]


def two_outputs(wired, truth="outputs: {2: {dead: yes}}"):
    bench = station(gen1=truth).replace("agilent_33220a", "keysight_33500b")
    return bench.replace("wired_to: counter.1", f"wired_to: {wired}")


@pytest.mark.parametrize("dead_first", [True, False])
def test_a_dead_output_is_not_made_good_by_unplugging_it(desk, dead_first):
    text, both = desk.book.replace("spec", "±20 ppm"), "{1: counter.1, 2: counter.2}"
    for wired in (both, "counter.1")[:: 1 if dead_first else -1]:
        desk.cli("run", *desk.files(text=text, bench=two_outputs(wired)), "--lot", "L-1")
    assert desk.state() == ("undecided", "silent_output")
    desk.run(text=text, bench=two_outputs(both, truth=""))
    assert desk.state() == ("accepted",)


def test_a_loose_cable_at_the_start_leaves_no_mark_once_the_unit_is_measured(desk):
    other = desk.book.replace("1 Vpp", "2 Vpp")
    assert desk.cli("run", *desk.files("dead: yes", other), "--lot", "L-1").code == 4
    desk.run()
    assert desk.state() == ("accepted",)


@pytest.mark.parametrize(
    "step",
    [
        "measure: {quantity: frequency, gate: 1 s, readings: 9}, "
        "evaluate: {use: frequency_error, limits: spec}",
        "ask: {question: Is the display readable, expect: yes}",
    ],
)
def test_a_check_that_is_made_twice_must_pass_twice(desk, step):
    steps = [f"  - {{name: {name}, sweep: {{generator: all}}, {step}}}" for name in ("A", "B")]
    text = "\n".join(["warm_up: 1 h", "steps:", *steps])
    desk.run("", "--only", "A", text=text)
    assert [each["state"] for each in desk.unit()["requirements"]] == ["passed", "not_measured"]
    desk.run("", "--only", "B", text=text)
    assert desk.state() == ("accepted",)


def test_a_run_that_was_set_aside_is_not_resumed(desk, tmp_path):
    run(tmp_path, desk.book, station(), stop=StopAt("F, gen1, 1 MHz"))
    assert desk.cli("set-aside", "latest", *desk.signed).code == 0
    refused = desk.cli("resume")
    assert (refused.code, "was set aside" in refused.err) == (2, True)


def test_the_remedy_for_stopping_early_against_the_plan_names_the_option(desk):
    desk.cli("plan", "L-1", "--use", *desk.files(), *desk.signed)
    checked = desk.cli("check", *desk.files(), "--lot", "L-1", "--early-stop")
    assert "without --early-stop" in " ".join(checked.err.split())
