"""The same work and the same faults on every bus, through pyvisa-py's own code for that bus."""

import random
from contextlib import suppress

import pytest
from support.buses import BUSES, DIRECT, bus
from support.twins import generator, rig, station
from support.wire import scripted

from guardband.config.shipped import shipped
from guardband.errors import BadReply, NoAnswer
from guardband.instruments.adapter import Connection
from guardband.instruments.ieee_block import block_data
from guardband.instruments.scpi.status import Status
from guardband.simulation.bench import SimulatedBench

each_bus = pytest.mark.parametrize("kind", BUSES)
each_direct_bus = pytest.mark.parametrize("kind", DIRECT)

SHORT = 0.3  # seconds, for a link that is meant to time out


def ask(connection, query):
    connection.write(query)
    return connection.read()


@pytest.fixture
def faulty(stack, link):
    """A generator whose fault begins at `rig.clock.sleep(10)`, and a way to open links to it."""

    def start(kind, fault, **more):
        faults = [{"kind": fault, "at": "5 s", **more}]
        twins = stack.enter_context(rig(station(gen=generator(None, faults=faults))))
        served = stack.enter_context(bus(kind))
        keys = served.serve(twins.bench)["gen"]
        served.keep_up_with(twins.clock)
        return twins, lambda **options: link(**keys, **options)

    return start


def identified(open_link):
    """As a run does it: a link counts once the instrument has said twice who it is."""
    for _ in range(2):
        connection = open_link()
        with suppress(BadReply):
            Status("gen", lambda query, c=connection: ask(c, query)).identity()
            return connection
        connection.close()
    pytest.fail("the link does not get back into step")


@each_bus
def test_after_a_time_out_the_output_can_still_be_switched_off(faulty, kind):
    twins, open_link = faulty(kind, "timeout")
    twins["gen"].query("OUTP ON;*OPC?")
    twins.clock.sleep(10)
    connection = open_link(timeout=SHORT)
    with pytest.raises(NoAnswer, match=r"No answer from 'unit' .* to FREQ\? in 300 ms"):
        ask(connection, "FREQ?")
    connection.write("OUTP OFF")
    twins.clock.sleep(1)
    assert not twins.bench.output_is_on("gen")


@each_bus
def test_a_late_reply_never_passes_for_another_answer(faulty, kind):
    twins, open_link = faulty(kind, "late_reply")
    twins.clock.sleep(10)
    connection = open_link(timeout=SHORT)
    with pytest.raises(NoAnswer):
        ask(connection, "FREQ?")
    with pytest.raises(NoAnswer, match="out of step"):
        ask(connection, "*CLS")  # this lets the late reply out
    twins.clock.sleep(1)
    connection.close()
    assert float(ask(open_link(), "VOLT?")) == 0.1


@each_bus
def test_a_reply_that_comes_only_after_reopening_is_found_out(faulty, kind):
    twins, open_link = faulty(kind, "late_reply")
    twins.clock.sleep(10)
    connection = open_link(timeout=SHORT)
    with pytest.raises(NoAnswer):
        ask(connection, "FREQ?")
    connection.close()
    assert float(ask(identified(open_link), "VOLT?")) == 0.1


@each_bus
def test_an_instrument_that_was_cut_off_is_found_again(faulty, kind):
    twins, open_link = faulty(kind, "disconnect", **{"for": "1 min"})
    connection = open_link(timeout=SHORT)
    connection.write("FREQ 2000")
    twins.clock.sleep(1)
    twins.clock.sleep(10)
    with pytest.raises(NoAnswer, match="switched on and connected"):
        ask(connection, "FREQ?")
    connection.close()
    twins.clock.sleep(60)
    assert float(ask(identified(open_link), "FREQ?")) == 2000


@each_direct_bus
def test_binary_blocks_and_long_replies_arrive_whole(stack, link, kind):
    data = random.Random(1).randbytes(25_000) + b"\r\n"
    replies = {"DATA?": b"#525002" + data + b"\n", "LIST?": b"1," * 11_000 + b"1\n", "A?": b"a\n"}
    served = stack.enter_context(bus(kind))
    connection = link(served.plug(stack.enter_context(scripted(replies.get))))
    connection.write("DATA?")
    assert block_data(connection.read_bytes(-1)) == data
    connection.write_bytes(b"DATA?\n")
    assert connection.read_bytes(7) == b"#525002"
    assert connection.read_bytes(25_003) == data + b"\n"
    assert len(ask(connection, "LIST?")) == 22_001
    assert ask(connection, "A?") == "a"


@each_direct_bus
def test_a_block_that_ends_too_soon_is_a_time_out(stack, link, kind):
    served = stack.enter_context(bus(kind))
    resource = stack.enter_context(scripted(lambda line: b"#19abc\n"))
    connection = link(served.plug(resource), timeout=SHORT)
    connection.write("DATA?")
    with pytest.raises(NoAnswer, match="No answer"):
        connection.read_bytes(-1)


@pytest.mark.parametrize("kind", [kind for kind in BUSES if kind != "socket"])  # the usual one
def test_the_demo_gives_the_same_verdicts(cli, write, monkeypatch, kind):
    text = shipped("sequence")["inspection"].read_text(encoding="utf-8")
    write("q.yaml", text.replace("blocks: 10", "blocks: 4"))  # more would be the same traffic
    keys, opened = {}, set()
    start, connect = SimulatedBench.__enter__, Connection.__init__

    def start_on_bus(bench):
        keys.update(served.serve(start(bench)))
        served.keep_up_with(bench._clock)
        return bench

    def connect_by_bus(connection, name, resource, options, *rest, **named):
        stated = dict(keys[name], timeout=20)
        opened.add(resource := stated.pop("resource"))
        connect(connection, name, resource, options.model_copy(update=stated), *rest, **named)

    monkeypatch.setattr(SimulatedBench, "__enter__", start_on_bus)
    monkeypatch.setattr(Connection, "__init__", connect_by_bus)
    with bus(kind) as served:
        results = cli("run", "q.yaml", "--station", "simulated", "--json").json["results"]
    assert len(opened) == 3
    # The twins are steady, 10.3 ppm slow and 35 ppm fast, and the limits are ±20 ppm.
    assert [r["verdict"] for r in results] == ["pass", "pass"] * 3 + ["fail", "pass"] * 3
    for result in results[::2]:
        truth = {"gen1": -10.3e-6, "gen2": 35e-6}[result["generator"]]
        assert result["value"] == pytest.approx(truth, abs=result["expanded_uncertainty"])
