"""The main job from the command line, on the shipped files."""

import socket

import pytest
from support.runs import files, sequence, station


def verdicts(outcome, evaluator):
    results = outcome.json["results"]
    return [result["verdict"] for result in results if result["evaluator"] == evaluator]


def test_the_shipped_inspection(cli, tmp_path):
    outcome = cli("run", "inspection", "--station", "simulated", "--json")
    run = outcome.json
    assert outcome.code == 1
    assert (run["verdict"], run["complete"], run["simulated"]) == ("fail", True, True)
    assert [result["reading_count"] for result in run["results"]] == [600] * 12
    assert verdicts(outcome, "frequency_error") == ["pass"] * 3 + ["fail"] * 3
    assert verdicts(outcome, "short_term_stability") == ["pass"] * 6
    for result in run["results"][::2]:
        truth = {"SIM-0001": -10.3e-6, "SIM-0002": 35e-6}[result["serial"]]
        assert abs(result["value"] - truth) < 1.5 * result["expanded_uncertainty"]
    assert (tmp_path / run["report"]).is_file()
    assert cli("report", "latest", "--format", "json").json == run


def test_the_same_inspection_on_other_instruments(cli):
    outcome = cli("run", "inspection", "--station", "simulated-keysight", "--json")
    assert [r["point"]["frequency"] for r in outcome.json["results"][::2]][1:] == [1e3, 20e6]
    assert verdicts(outcome, "frequency_error") == ["pass"] * 3
    assert outcome.json["results"][2]["limits"]["max"] == pytest.approx(1e-6)


def test_eight_generators_behind_the_multiplexer(cli, write):
    write("short.yaml", sequence("warm_up: 1 h"))
    outcome = cli("run", "short.yaml", "--station", "simulated-mux", "--unattended", "--json")
    found = [result["value"] * 1e6 for result in outcome.json["results"][1::2]]
    assert found == pytest.approx([-10.3, 4.1, 35, -2.6, 12.8, 19.9, -27, 0.7], abs=0.2)


def test_the_extended_inspection(cli):
    results = cli("run", "extended", "--station", "simulated-extended", "--json").json["results"]
    by_step = {
        step: [r for r in results if r["step"] == step] for step in {r["step"] for r in results}
    }
    assert {r["verdict"] for r in by_step["Amplitude"] + by_step["Duty cycle"]} == {"pass"}
    assert [r["value"] for r in by_step["Duty cycle"]] == pytest.approx([0.5, 0.5], abs=0.005)
    for (edge,) in (by_step["Rising edge"], by_step["Falling edge"]):
        assert edge["verdict"] in ("pass", "inconclusive")
        assert edge["verdict"] == "pass" or edge["warnings"]


@pytest.mark.parametrize(
    ("offset", "limits", "code"),
    [("0 ppm", "±20 ppm", 0), ("35 ppm", "±20 ppm", 1), ("20 ppm", "±20 ppm", 3), ("0 ppm", "", 3)],
)
def test_exit_codes(cli, tmp_path, offset, limits, code):
    paths = files(
        tmp_path, sequence("warm_up: 1 h", limits=limits), station(gen1=f"offset: {offset}")
    )
    assert cli("run", paths[0], "--station", paths[1]).code == code


def test_a_seed_gives_the_same_figures(cli, tmp_path):
    paths = files(tmp_path, sequence(), station())
    first, second = (cli("run", paths[0], "--station", paths[1], "--json").json for _ in range(2))
    assert [r["value"] for r in first["results"]] == [r["value"] for r in second["results"]]


def test_no_station_is_assumed_and_a_missing_file_is_named(cli):
    assert cli("run", "inspection").code == 2
    outcome = cli("run", "nowhere.yaml", "--station", "simulated")
    assert (outcome.code, outcome.out) == (2, "")
    assert "no sequence file 'nowhere.yaml'" in outcome.err


@pytest.mark.parametrize("listens", [False, True])
def test_an_instrument_that_does_not_answer(cli, write, listens):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        resource = f"resource: 'TCPIP::127.0.0.1::{silent.getsockname()[1]}::SOCKET'"
        write(
            "s.yaml", station().replace("timeout: 1 s, simulate: {}", f"timeout: 0.1 s, {resource}")
        )
        write("q.yaml", sequence())
        outcome = cli("run", "q.yaml", "--station", "s.yaml")
    (message,) = (line for line in outcome.err.splitlines() if line.startswith("error:"))
    assert outcome.code == 4
    assert "'counter' at TCPIP::127.0.0.1" in message


@pytest.mark.parametrize(
    "option",
    [
        ("--warm-since", "yesterday-ish"),
        ("--start-at", "25:00"),
        ("--temperature", "230"),
        ("--humidity", "wet"),
        ("--serial", "A1"),
        ("--lot", "a\x1bb"),
    ],
)
def test_a_bad_option_is_named(cli, option):
    outcome = cli("run", "inspection", "--station", "simulated", *option)
    assert (outcome.code, outcome.err.startswith(f"error: {option[0]}: ")) == (2, True)


def test_a_results_folder_that_cannot_be_made(cli, write):
    write("taken", "")
    outcome = cli("demo", "--out", "taken")
    assert (outcome.code, "--out" in outcome.err) == (4, True)
