"""docs/stations.md, "Generators without remote control" and "Shared inputs"."""

import io

import pytest
from support.runs import fault, run, sequence, station

from guardband.simulation.bench import SimulatedBench

SEQUENCE = sequence("warm_up: 1 h", limits="±5 %")
BY_HAND = """\
simulation: {{operator: {operator}}}
instruments:
  counter: {{driver: agilent_53131a, simulate: {{{counter}}}}}
  gen1: {{driver: newtronics_200msp, serial: A-0042, wired_to: counter.2, simulate: {{{truth}}}}}
"""


def by_hand(operator="terminal", truth="", counter=""):
    return BY_HAND.format(operator=operator, truth=truth, counter=counter)


class Operator:
    def __init__(self):
        self.asked = []

    def confirm(self, request, clock, live=None):
        self.asked.append((request, live and live()))


def test_the_operator_is_told_what_to_set_and_sees_the_reading(tmp_path):
    operator = Operator()
    outcome = run(tmp_path, SEQUENCE, by_hand(), operator=operator)
    (first, reading), (second, _) = operator.asked  # the look's setting serves the first point
    for words in ("gen1 (200MSP, A-0042)", "frequency 1 kHz", "amplitude 1 Vpp", "counter.2"):
        assert words in first
    assert "frequency 1 MHz" in second
    assert reading.endswith("Hz")
    assert outcome.verdicts == ["pass", "pass"]
    assert "set_by_hand" in outcome.warnings(0)
    recorded = " ".join(e.message for e in outcome.run.events if e.code == "operator")
    assert f"{first} Confirmed by the operator" in recorded
    assert outcome.codes[-1] == "manual_output"


def test_a_reading_far_off_is_queried_once_and_then_judged(tmp_path):
    operator = Operator()
    outcome = run(tmp_path, SEQUENCE, by_hand(truth="offset: 40 %"), operator=operator)
    assert ["Check the range" in request for request, _ in operator.asked] == [False, True] * 2
    assert outcome.verdicts == ["fail", "fail"]


def test_a_fault_at_night_calls_nobody_back(tmp_path):
    operator = Operator()
    outcome = run(
        tmp_path, SEQUENCE, by_hand(counter=fault("disconnect", 3607, 5)), operator=operator
    )
    assert ("recovered" in outcome.codes, len(operator.asked)) == (True, 2)


def test_a_shared_input_is_recabled(tmp_path):
    bench = station(
        gen2="offset: 35 ppm", wired=("1", "1"), head="simulation: {operator: terminal}"
    )
    operator = Operator()
    outcome = run(tmp_path, sequence(), bench, operator=operator)
    assert [request for request, _ in operator.asked] == [
        f"Connect the output of gen{n} (33220A, S{n}) to counter.1." for n in (2, 1, 2)
    ]
    assert outcome.verdicts == ["pass", "pass", "fail", "fail"]


def test_a_cable_left_on_a_running_generator_is_noticed(tmp_path, monkeypatch):
    plug = SimulatedBench.plug
    monkeypatch.setattr(
        SimulatedBench, "plug", lambda bench, _, port, out: plug(bench, "gen1", port)
    )
    remote = "  gen2: {driver: agilent_33220a, wired_to: counter.2, simulate: yes}\n"
    operator = Operator()
    text = sequence(frequencies="1 kHz", limits="±5 %").replace("all", "[gen2, gen1]")
    outcome = run(tmp_path, text, by_hand() + remote, operator=operator)
    assert "although gen2 is switched off" in operator.asked[-1][0]
    assert "pass" not in outcome.verdicts


def test_prompts_in_the_terminal(cli, write, monkeypatch):
    write("q.yaml", SEQUENCE)
    write("s.yaml", by_hand())
    monkeypatch.setattr("sys.stdin", io.StringIO("\n"))
    outcome = cli("run", "q.yaml", "--station", "s.yaml", "--json")
    assert "Reading: " in outcome.err
    assert (outcome.code, "input has ended" in outcome.err) == (4, True)
    assert [result["verdict"] for result in outcome.json["results"]] == ["pass", "error"]
    monkeypatch.setattr("sys.stdin", io.StringIO("\n"))
    assert cli("resume").code == 0


@pytest.mark.parametrize(
    ("bench", "task"),
    [(by_hand("simulated"), "set gen1 by hand"), (station(gen2="", wired="11"), "move the cable")],
)
def test_unattended_refuses_what_needs_an_operator(cli, write, bench, task):
    write("q.yaml", SEQUENCE)
    write("s.yaml", bench)
    assert task in cli("check", "q.yaml", "--station", "s.yaml").out
    refused = cli("run", "q.yaml", "--station", "s.yaml", "--unattended")
    assert (refused.code, task in refused.err) == (2, True)
    assert cli("run", "q.yaml", "--station", "s.yaml").code == 0  # the simulated operator does it
