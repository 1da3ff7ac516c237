"""Ordinary ways to an ACCEPTED that a unit has not earned. Those that lie in the readings alone
are in tests/judging and tests/evaluation; here some of them are followed to the outcome."""

import io
import subprocess
import sys
from datetime import date, timedelta

import pytest
from support.runs import station

BAD = "offset: 35 ppm"
GIVEN = ("--operator", "QA", "--temperature", "23", "--humidity", "40", "--warm-since", "2h")


def faults(kind, times, lasts=2):
    listed = ", ".join(f"{{kind: {kind}, at: {at} s, for: {lasts} s}}" for at in times)
    return f"faults: [{listed}]"


def by_hand(serial="A-1", truth="", driver="newtronics_200msp"):
    return (
        "instruments:\n  counter: {driver: agilent_53131a, simulate: yes}\n"
        f"  gen1: {{driver: {driver}, serial: {serial}, wired_to: counter.1, "
        f"simulate: {{{truth}}}}}"
    )


def test_a_good_unit_is_accepted_with_no_question(desk):
    ran = desk.run("offset: 5 ppm", "--temperature", "23")
    assert (ran.code, "cannot accept" in ran.err) == (0, False)
    unit = desk.unit()
    assert (unit["outcome"], unit["model"], unit["departures"]) == ("accepted", "33220A", [])
    states = [(each["state"], each["run"]) for each in unit["requirements"]]
    assert states == [("passed", ran.json["run"])] * 2


def test_edited_limits_undo_no_failure(desk):
    desk.run(BAD)
    assert desk.run(BAD, text=desk.book.replace("spec", "±50 ppm")).code == 0
    assert desk.state() == ("rejected",)


def test_a_unit_that_gets_only_a_weaker_sequence_is_not_inspected(desk):
    desk.run()
    weaker = desk.book.replace("frequency_error, limits: spec", "limit, limits: ±1 %")
    ran = desk.run(text=weaker, bench=station(gen1=BAD).replace("S1", "S2"))
    assert (ran.code, "cannot accept gen1" in ran.err) == (0, True)
    assert [unit["outcome"] for unit in desk.units()] == ["accepted", "undecided"]
    assert "Not inspected for frequency error at 1 kHz and 1 MHz" in desk.certificate("S2")
    assert "cannot be accepted" in desk.decide(serial="S2").err


def test_a_selection_under_pytest_gives_a_partial_certificate(desk):
    command = [sys.executable, "-m", "pytest", *desk.files(), "-k", "1kHz"]
    assert subprocess.run(command, capture_output=True).returncode == 0
    text = desk.certificate()
    assert "UNDECIDED" in text
    assert "partial" in text


def test_an_inconclusive_repeat_on_a_poor_bench_undoes_no_failure(desk):
    desk.run("offset: 25 ppm")
    poor = station(gen1="offset: 25 ppm").replace("timebase_error: 0.2 ppm, ", "")
    assert desk.run(bench=poor).json["verdict"] == "inconclusive"
    assert (desk.decide().code, desk.state()) == (2, ("rejected",))


def test_a_good_unit_cannot_take_the_number_of_one_that_is_not_accepted(desk):
    text = desk.book.replace("spec", "±5 %")
    for serial, truth in (("BAD", "offset: 15 %"), ("DEAD", "dead: yes"), ("GOOD", "")):
        desk.run(text=text, bench=by_hand(serial, truth))
    for number, outcome in (("bad", "rejected"), ("DEAD", "undecided")):
        refused = desk.cli("correct-serial", "GOOD", number, "--by", "QA")
        assert (refused.code, f"a unit that is {outcome}" in refused.err) == (2, True)
    assert [unit["outcome"] for unit in desk.units()] == ["rejected", "undecided", "accepted"]


def test_a_number_that_the_unit_contradicts_is_refused(desk):
    desk.run()
    refused = desk.cli("correct-serial", "S1", "S7", "--by", "QA")
    assert (refused.code, "itself reported the serial number 'S1'" in refused.err) == (2, True)


def test_a_failure_cannot_be_renamed_away(desk):
    text = desk.book.replace("spec", "±5 %")
    failed = desk.run(text=text, bench=by_hand(truth="offset: 15 %")).json["run"]
    assert desk.cli("correct-serial", "A-1", "SCRAP", "--by", "QA").code == 0
    desk.run(text=text, bench=by_hand())
    assert [(u["serial"], u["outcome"]) for u in desk.units()] == [
        ("SCRAP", "rejected"), ("A-1", "undecided")
    ]  # fmt: skip
    assert f"It failed in run {failed}" in desk.certificate("A-1")


def test_two_units_with_one_number_are_both_undecided_until_one_is_corrected(desk):
    ran = desk.run(bench=station(gen2="").replace("S2", "S1"))
    assert "gen1 and gen2 have the same serial number" in ran.err
    assert [unit["outcome"] for unit in desk.units()] == ["undecided"] * 2
    assert "--generator" in desk.decide().err
    assert "cannot be accepted" in desk.decide("accept", "--generator", "gen1").err
    assert desk.cli("correct-serial", "S1", "S2", "--generator", "gen2", "--by", "QA").code == 0
    assert [unit["outcome"] for unit in desk.units()] == ["accepted"] * 2


def test_two_models_with_one_number_are_two_units(desk):
    desk.run(BAD)
    desk.run(bench=station().replace("agilent_33220a", "keysight_33500b"))
    found = [(unit["model"], unit["outcome"]) for unit in desk.units()]
    assert found == [("33220A", "rejected"), ("33500B", "accepted")]
    assert "--model" in desk.cli("certificate", "S1").err
    assert "REJECTED" in desk.certificate("S1", "--model", "33220a")


def test_case_and_spaces_make_no_new_lot_and_its_supplier_is_not_asked_again(desk, monkeypatch):
    desk.run(BAD, "--supplier", "Supplier Ltd", lot="a-7")
    monkeypatch.setattr("sys.stdin", io.StringIO(" s 1\nyes\ndone\n"))
    again = desk.cli("inspect", *desk.files(), "--lot", "A-7 ", *GIVEN)
    assert ("Supplier:" in again.err, "S1 is rejected already" in again.err) == (False, True)
    assert len(desk.unit("A – 7")["others"]) == 1
    assert desk.cli("report", "--json").json["inspection"]["supplier"] == "Supplier Ltd"


def test_a_dead_unit_cannot_be_accepted_at_the_prompt_or_afterwards(desk, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("S1\naccept\n\ndone\n"))
    ran = desk.cli("inspect", *desk.files("dead: yes"), "--lot", "L-1", "--supplier", "X", *GIVEN)
    assert (ran.code, "cannot be accepted" in ran.err) == (3, True)
    assert "Type inspect, reject, or Enter" in ran.err
    assert (desk.decide().code, desk.state()) == (2, ("undecided",))


def test_a_cold_pass_is_a_departure_and_a_warm_failure_then_rejects(desk):
    ran = desk.run("offset: -21 ppm", text=desk.book.replace("1 h", "0"))
    assert (ran.code, desk.state()) == (0, ("undecided", "not_warm"))
    assert ran.err.index("cannot accept a unit") < ran.err.index("There is a signal")
    desk.run("offset: -21 ppm")
    assert desk.state() == ("rejected",)


def test_a_cold_failure_rejects_nothing_and_cannot_be_waived_into_a_pass(desk):
    assert desk.run(BAD, text=desk.book.replace("1 h", "0")).code == 1
    assert desk.state() == ("undecided", "not_warm")
    assert desk.decide("accept", "--waive", "not_warm").code == 2


def test_a_shorter_warm_up_than_the_plans_is_a_departure_unless_the_bench_was_on(desk):
    longer = desk.files(text=desk.book.replace("1 h", "3 h"))
    desk.cli("plan", "L-1", "--use", *longer, *desk.signed)
    assert "The plan's warm-up of 3 h" in desk.run().err
    assert desk.state() == ("undecided", "not_warm")
    assert "cannot accept" not in desk.run("", "--warm-since", "4h").err
    assert desk.state() == ("accepted",)


def test_a_hot_room_is_a_departure_that_only_its_name_waives(desk):
    assert desk.run("", "--temperature", "35").code == 0
    assert desk.state() == ("undecided", "ambient")
    assert "--waive ambient" in desk.decide().err
    assert "Did you mean 'ambient'" in desk.decide("accept", "--waive", "ambiant").err
    assert desk.decide("accept", "--waive", "ambient").code == 0
    assert desk.state() == ("accepted", "ambient")
    assert "Accepted, waiving ambient, by QA lead" in desk.certificate()


def test_an_overdue_meter_is_a_departure_and_several_are_waived_together(desk):
    keys = f"calibrated: {date.today() - timedelta(400)}, calibration_interval: 12 months"
    desk.run("", "--allow-overdue", "--temperature", "30", bench=station(counter_keys=keys))
    assert desk.state() == ("undecided", "overdue", "ambient")
    assert "only by waiving overdue" in desk.decide("accept", "--waive", "ambient").err
    assert desk.decide("accept", "--waive", "ambient", "overdue").code == 0
    assert desk.unit()["outcome"] == "accepted"


@pytest.mark.parametrize(
    ("limits", "state"), [("", ("undecided", "no_limits")), (", limits: none", ("accepted",))]
)
def test_forgotten_limits_are_a_departure(desk, limits, state):
    checks = f"[{{use: frequency_error{limits}}}, {{use: limit, limits: ±1 %}}]"
    text = desk.book.replace("{use: frequency_error, limits: spec}", checks)
    assert (desk.run("offset: 200 ppm", text=text).code, desk.state()) == (0, state)


def test_a_doubt_is_not_too_close_to_call(desk):
    desk.run("offset: -300 ppm", text=desk.book.replace("spec", "{max: 20 ppm}"))
    assert [each["kind"] for each in desk.unit()["departures"]] == ["doubt"]
    assert (desk.decide().code, desk.unit()["outcome"]) == (2, "undecided")


FIVE = (3606, 3630, 3654, 3678, 3702)
LONG = {"readings: 4, blocks: 3": "readings: 4, blocks: 25", "[1 kHz, 1 MHz]": "[1 MHz]"}


def one_long_point(text):
    for short, long in LONG.items():
        text = text.replace(short, long)
    return text


@pytest.mark.parametrize(
    "lapses",
    [faults("no_signal", FIVE, 8), faults("power_cycle", [3610 + 3620 * n for n in range(5)])],
    ids=["drops out", "restarts"],
)
def test_a_unit_that_lapses_again_and_again_is_in_doubt(desk, lapses):
    ran = desk.run(lapses, text=one_long_point(desk.book))
    assert ran.json["verdict"] == "inconclusive"
    assert {"undecided", "intermittent"} <= set(desk.state())


def test_one_lapse_is_a_departure_that_a_clean_repeat_ends(desk):
    assert desk.run(faults("no_signal", FIVE[:1], 30)).code == 0
    assert desk.state() == ("undecided", "dropped_out")
    desk.run()
    assert desk.state() == ("accepted",)


@pytest.mark.parametrize(
    ("counter", "generator"),
    [
        (faults("disconnect", FIVE), ""),
        ("", faults("disconnect", FIVE)),
        (faults("power_cycle", (3610, 7230)),) * 2,
    ],
    ids=["counter's link", "generator's link", "power cuts"],
)
def test_the_benchs_faults_are_not_held_against_the_unit(desk, counter, generator):
    ran = desk.run(text=one_long_point(desk.book), bench=station(counter, generator))
    assert [event["code"] for event in ran.json["events"]].count("recovered") > 1
    assert desk.state() == ("accepted",)


def test_steps_that_differ_only_under_set_name_their_points(desk):
    step = desk.book.split("steps:\n")[1].replace(", frequency: [1 kHz, 1 MHz]", "")
    steps = (step.replace("1 Vpp", f"1 Vpp, frequency: {f}") for f in ("1 kHz", "2 MHz"))
    desk.run(text="warm_up: 1 h\nsteps:\n" + "".join(steps))
    assert [each["point"] for each in desk.unit()["requirements"]] == ["1 kHz", "2 MHz"]
    text = desk.certificate()
    assert ("error 1 kHz" in text, "error 2 MHz" in text) == (True, True)
