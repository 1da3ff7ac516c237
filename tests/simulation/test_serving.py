"""The server, the Prologix adapter, and `guardband simulate`."""

import json
import os
import subprocess
import sys
import time
import tracemalloc

import pytest
import pyvisa
from support.twins import errors, generator, station, twin

from guardband.clock import Clock
from guardband.simulation.bench import SimulatedBench

LINES = {"read_termination": "\n", "write_termination": "\n", "timeout": 20_000}


def test_a_message_may_arrive_in_pieces_and_end_in_cr_lf(start):
    rig = start()
    link = rig.socket("counter")
    assert rig.exchange(link, b"*ID") == b""
    assert rig.exchange(link, b"N?\r\n\n*OPC?\n") == b"HEWLETT-PACKARD,53131A,0,4243\n1\n"


def test_rubbish_and_an_endless_line_are_only_errors(start):
    rig = start()
    link = rig.socket("counter")
    link.sendall(b"\xff\xfe\n" + b"A" * 1_500_000 + b"\n*OPC?\n")
    assert link.recv(10) == b"1\n"
    assert errors(rig["counter"].query) == [-101, -363]


def test_a_new_connection_frees_a_counter_that_waits_for_ever(start):
    rig = start()
    link = rig.socket("counter")
    assert rig.exchange(link, b"*RST;READ?\n") == b""
    link.close()
    assert rig["counter"].query("ABOR;*OPC?") == "1"


def test_a_signal_ends_the_wait_of_a_counter_that_connected_first(start):
    rig = start(gen=generator())
    counter = rig.socket("counter")
    assert rig.exchange(counter, b"*RST;READ?\n") == b""
    rig.socket("gen").sendall(b"APPL:SIN 1 KHZ,1,0\n")
    counter.settimeout(20)
    assert float(counter.recv(100)) == pytest.approx(1000, rel=1e-4)


def test_memory_does_not_grow_with_the_readings(start):
    rig = start(gen=generator())
    rig["gen"].write("APPL:SIN")
    rig["counter"].query("*RST;*OPC?")
    link = rig.socket("counter")
    tracemalloc.start()
    try:
        sizes = []
        for _ in range(3):
            assert rig.exchange(link, b"INIT;*WAI;" * 500 + b"*OPC?\n") == b"1\n"
            with rig.bench.twin("counter"):  # or the server may be holding a buffer to read into
                sizes.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert sizes[2] - sizes[1] < 8 * 500


def test_on_a_real_clock_the_gate_takes_real_time():
    loaded = station(gen=generator(), counter=twin("agilent_53131a"))
    manager = pyvisa.ResourceManager("@py")
    with (
        SimulatedBench(loaded, Clock(), warm_for=3600) as bench,
        manager.open_resource(bench.resources["gen"], **LINES) as gen,
        manager.open_resource(bench.resources["counter"], **LINES) as counter,
    ):
        gen.query("APPL:SIN 1 MHZ,1,0;*OPC?")
        began = time.monotonic()
        assert float(counter.query("*RST;:FREQ:ARM:STOP:TIM 0.2;:READ?")) == pytest.approx(1e6)
        assert time.monotonic() - began >= 0.199


def test_pyvisa_reaches_instruments_behind_the_prologix_adapter(start):
    rig = start(gen=generator())
    manager = pyvisa.ResourceManager("@py")
    with (
        manager.open_resource(rig.bench.serve_prologix({3: "counter", 10: "gen"}), timeout=20_000),
        manager.open_resource("GPIB0::3::INSTR") as counter,
        manager.open_resource("GPIB0::10::INSTR") as gen,
    ):
        counter.write("*RST;:FREQ:ARM:STOP:TIM 0.01;:READ?")
        counter.clear()
        gen.write("FREQ +2E+6;OUTP ON")
        assert float(counter.query("READ?")) == pytest.approx(2e6)
        assert errors(gen.query) == []


def test_the_adapter_keeps_to_the_rules_of_the_bus(start):
    rig = start(gen=generator())
    link = rig.socket(rig.bench.serve_prologix({3: "counter", 10: "gen"}))

    def send(*lines):
        return rig.exchange(link, "".join(f"{line}\n" for line in lines).encode())

    assert send("++addr 10", "++addr", "OUTP ON;:OUTP?") == b"10\r\n"
    assert send("++spoll", "++read eoi") == b"16\r\n1\n"
    assert send("OUTP?", "*CLS;X", "++read eoi", "FREQ?", "FUNC?", "++read eoi") == b"SIN\n"
    assert errors(rig["gen"].query) == [-113, -420, -410]
    assert send("++addr 7", "*IDN?", "++read eoi") == b""
    # A reply that is slower than the adapter's time-out has to be asked for again.
    assert send("++addr 3", "++read_tmo_ms 50", "*RST;READ?", "++read eoi") == b""
    rig.clock.sleep(1)
    assert float(send("++read eoi")) == pytest.approx(1000, rel=1e-4)
    assert send("++auto 1", "*OPC?", "++nonsense") == b"1\nUnrecognized command\r\n"


def test_simulate_serves_warm_twins_to_another_process_until_stopped(tmp_path):
    command = [sys.executable, "-m", "guardband", "simulate", "simulated", "--json"]
    environment = {**os.environ, "GUARDBAND_LOCKS": str(tmp_path)}
    manager = pyvisa.ResourceManager("@py")
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        try:
            resources = json.loads(process.stdout.readline())
            with (
                manager.open_resource(resources["gen2"], **LINES) as gen,
                manager.open_resource(resources["counter"], **LINES) as counter,
            ):
                gen.query("APPL:SIN 1 MHZ,1,0;*OPC?")
                reading = counter.query(":FUNC 'FREQ 2';:FREQ:ARM:STOP:TIM 600;:READ?")
        finally:
            process.terminate()
    assert float(reading) == pytest.approx(1e6 + 35 - 0.05, abs=0.05)
    assert process.returncode == 0 or sys.platform == "win32"


def test_simulate_refuses_a_station_without_twins(cli, write):
    text = "instruments:\n  gen: {driver: agilent_33220a, resource: 'GPIB0::10::INSTR'}\n"
    outcome = cli("simulate", write("real.yaml", text))
    assert outcome.code == 2
    assert "simulate: yes" in outcome.err
