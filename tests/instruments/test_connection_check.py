"""`check --connect`, against twins that stand for real instruments."""

import json

import pytest
from support.runs import sequence
from support.twins import errors, generator, station, twin
from support.wire import scripted

from guardband.clock import Clock
from guardband.instruments.adapter import Connection
from guardband.instruments.locks import in_use
from guardband.instruments.station import load_station
from guardband.simulation.bench import SimulatedBench


@pytest.fixture
def bench(stack):
    twins = station(counter=twin("agilent_53131a", timebase="010"), gen=generator(serial="MY7"))
    return stack.enter_context(SimulatedBench(twins, Clock(), warm_for=3600))


@pytest.fixture
def check(cli, write, bench):
    """Each further instrument is a generator, and a map of its keys."""

    def call(*options, counter=(), **more):
        usual = {"driver": "agilent_33220a", "wired_to": "counter.1"}
        instruments = {
            "counter": {"driver": "agilent_53131a", "resource": bench.resources["counter"]}
            | dict(counter),
            **{name: usual | keys for name, keys in more.items()},
            "gen": usual | {"resource": bench.resources["gen"]},
        }
        bench_file = write("station.yaml", json.dumps({"instruments": instruments}))
        steps = write("sequence.yaml", sequence().replace("generator: all", "generator: gen"))
        return cli("check", steps, "--station", bench_file, *options)

    return call


def by_name(outcome):
    return {each["instrument"]: each for each in outcome.json["connections"]}


def test_it_says_who_answers_how_fast_and_with_which_options(check):
    outcome = check("--connect", "--json")
    counter, gen = by_name(outcome).values()
    assert outcome.code == 0
    assert (counter["state"], counter["error"], counter["simulated"]) == ("ok", None, False)
    assert (counter["identity"]["model"], counter["identity"]["options"]) == ("53131A", "010,0")
    assert gen["identity"]["serial"] == "MY7"
    assert 0 < gen["response_time"] < 5


def test_without_the_option_nothing_is_opened(check, monkeypatch):
    monkeypatch.setattr(Connection, "__init__", pytest.fail)
    assert "connections" not in check("--json").json


@pytest.mark.parametrize("name", ["simulated-extended", "simulated-keysight", "simulated-mux"])
def test_every_model_is_only_asked_who_it_is(cli, monkeypatch, name):
    sent, send = [], Connection._send
    monkeypatch.setattr(Connection, "_send", lambda c, data: (sent.append(data), send(c, data)))
    outcome = cli("check", "inspection", "--station", name, "--connect")
    assert (outcome.code, "SIMULATED" in outcome.out) == (0, True)
    assert b"*IDN?\n" in sent
    asked = {data.split()[0].lstrip(b":") for data in sent}
    assert asked <= {b"*IDN?", b"*OPT?", b"SYST:CTYP?"}


def test_an_output_that_is_on_stays_on(check, bench, link):
    gen = link(bench.resources["gen"])
    gen.write("APPL:SIN 5000,1,0")
    assert check("--connect").code == 0
    assert bench.output_is_on("gen")
    assert errors(lambda query: gen.write(query) or gen.read()) == []


def test_every_failure_has_its_cause_and_the_next_thing_to_try(check, stack):
    def at(reply):
        return {"resource": stack.enter_context(scripted(lambda line: reply))}

    outcome = check(
        "--connect",
        "--json",
        counter={"timebase": "001"},
        silent=at(None) | {"timeout": "50 ms"},
        stranger=at(b"Acme,FG-2,1,1\n"),
        other=at(b"Agilent Technologies,33220A,MY8,2\n") | {"serial": "MY9"},
        mistyped={"resource": "GPIB:10", "backend": "py"},
        manual={"driver": "hung_chang_g305"},
    )
    found = by_name(outcome)
    assert outcome.code == 4
    assert [found.pop(name)["state"] for name in ("gen", "manual")] == ["ok", "manual"]
    for each, (cause, remedy) in zip(
        found.values(),
        [
            ("should have time base 001", "Correct 'timebase'"),
            ("No answer from 'silent'", "port 5025"),
            ("answers as Acme FG-2", "address and its driver"),
            ("reports 'MY8'", "Connect the right unit"),
            ("not a VISA address", "GPIB0::3::INSTR"),
        ],
        strict=True,
    ):
        assert (each["state"], each["identity"]) == ("failed", None)
        assert cause in each["error"]["cause"]
        assert remedy in each["error"]["remedy"]


def test_one_unit_at_two_addresses_is_found_out(check, stack):
    again = stack.enter_context(scripted(lambda line: b"Agilent Technologies,33220A,MY7,2\n"))
    outcome = check("--connect", second={"resource": again})
    assert outcome.code == 4
    assert "'second' and 'gen' answer with the same serial number" in outcome.out
    assert "Of 3 links, 1 failed." in outcome.out


def test_an_instrument_that_a_run_holds_is_left_alone(check, monkeypatch):
    check()
    monkeypatch.setattr(Connection, "__init__", pytest.fail)
    with in_use(load_station("station.yaml").instruments.values(), "run 7"):
        outcome = check("--connect")
    assert outcome.code == 4
    assert "gen is in use by run 7" in outcome.out


def test_a_second_output_that_the_unit_lacks_is_found_before_a_run(check, stack):
    single = station(gen=generator(None, "keysight_33500b"))
    twins = stack.enter_context(SimulatedBench(single, Clock()))
    keys = {"driver": "keysight_33500b", "resource": twins.resources["gen"]}
    outcome = check("--connect", "--json", other=keys | {"wired_to": {"2": "counter.2"}})
    assert "33511B, which has no output 2" in str(by_name(outcome)["other"]["error"])
