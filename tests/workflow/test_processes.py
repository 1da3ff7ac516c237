"""docs/runs.md, "Being stopped": real processes, in real time, on twins that outlive them."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import kill_study
import pytest
from tapped_bench import tapped_bench

from guardband.journal.journal import Journal

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

SEQUENCE = """\
steps:
  - sweep: {{frequency: [1 MHz, 2 MHz]}}
    set: {{amplitude: 1 Vpp}}
    measure: {{quantity: frequency, gate: 10 ms, readings: 10, blocks: {blocks}}}
    evaluate: {{use: frequency_error, limits: ±20 ppm}}
"""
RUN = [sys.executable, "-m", "guardband", "run", "q.yaml", "--station", "station.yaml"]


@pytest.fixture
def bench(tmp_path):
    with tapped_bench(tmp_path) as tapped:
        yield tapped


@contextmanager
def measuring(bench, *arguments, blocks=10_000, prefix=(), **popen):
    folder = bench.station.parent
    (folder / "q.yaml").write_text(SEQUENCE.format(blocks=blocks), encoding="utf-8")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL}
    with subprocess.Popen([*prefix, *RUN, *arguments], cwd=folder, **pipes | popen) as child:
        try:
            while len(bench.counter.readings()) < 4:
                assert child.poll() is None, child.communicate()
                time.sleep(0.01)
            yield child
        finally:
            child.kill()


def record(bench):
    with Journal(bench.station.parent / "results") as journal:
        run = journal.run(journal.find("latest", measured=True))
        return run, list(journal.all_readings(run.name)), journal.folder(run.name) / "report.html"


def assert_ended_safely(bench, child, reason):
    assert child.wait(60) == 4
    assert not bench.twins.output_is_on("gen1")
    run, _, report = record(bench)
    assert (run.status, run.verdict) == ("interrupted", "error")
    assert reason in run.reason
    assert reason in report.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "reason"), [("SIGINT", "Ctrl-C"), ("SIGTERM", "SIGTERM"), ("SIGHUP", "SIGHUP")]
)
def test_a_signal_ends_the_run_safely(bench, name, reason):
    def as_from_a_terminal():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    with measuring(bench, "--json", preexec_fn=as_from_a_terminal) as child:
        assert bench.twins.output_is_on("gen1")
        child.send_signal(getattr(signal, name))
        sent = len(bench.generator.lines)
        out, err = child.communicate(timeout=60)
        assert_ended_safely(bench, child, reason)
    assert json.loads(out)["complete"] is False
    assert b"Traceback" not in err
    assert b"guardband resume" in err
    after = bench.generator.lines[sent:]
    assert not [
        text for _, text in after if "FREQ " in text or "OUTP ON" in text or "OUTP 1" in text
    ]
    asked = max(index for index, (_, text) in enumerate(bench.generator.lines) if "OUTP?" in text)
    assert bench.generator.lines[asked + 1][1].split(";")[0] == "0"


def test_more_ctrl_c_does_not_skip_the_switch_off(bench):
    with measuring(bench) as child:
        bench.generator.delay = 0.2
        while child.poll() is None:
            child.send_signal(signal.SIGINT)
            time.sleep(0.02)
        assert_ended_safely(bench, child, "Ctrl-C")
        assert b"Traceback" not in child.stderr.read()


def test_a_second_ctrl_c_breaks_into_a_driver_that_never_returns(bench, write):
    stuck = write(
        "stuck.py",
        "import itertools, sys, time\n"
        "from guardband.cli import main\n"
        "from guardband.drivers.agilent_53131a.driver import Driver53131A as Counter\n"
        "take, calls = Counter.take_reading, itertools.count(1)\n"
        "Counter.take_reading = lambda c: (take(c), time.sleep(999 * (next(calls) == 4)))[0]\n"
        "main(sys.argv[4:])\n",
    )
    with measuring(bench, prefix=[sys.executable, stuck]) as child:
        while child.poll() is None:
            time.sleep(0.2)
            child.send_signal(signal.SIGINT)
        assert_ended_safely(bench, child, "Ctrl-C")


def test_a_closed_terminal_ends_the_run_safely(bench):
    import fcntl
    import pty
    import termios

    def own_terminal():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        os.setsid()
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    window, terminal = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    with measuring(bench, preexec_fn=own_terminal, **streams) as child:
        os.close(terminal)
        os.close(window)
        assert_ended_safely(bench, child, "terminal was closed")


@contextmanager
def behind_a_paused_terminal(bench, blocks):
    import pty
    import termios

    window, terminal = pty.openpty()
    termios.tcflow(terminal, termios.TCOOFF)  # as Ctrl-S does
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    try:
        with measuring(bench, blocks=blocks, **streams) as child:
            yield child
    finally:
        os.close(terminal)
        os.close(window)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_behind_a_paused_terminal_a_run_measures_to_its_end(bench):
    with behind_a_paused_terminal(bench, blocks=3):
        wait_until(lambda: record(bench)[2].is_file())
        assert record(bench)[0].verdict == "pass"
        assert not bench.twins.output_is_on("gen1")


def test_behind_a_paused_terminal_sigterm_switches_the_output_off(bench):
    with behind_a_paused_terminal(bench, blocks=10_000) as child:
        assert bench.twins.output_is_on("gen1")
        child.terminate()
        wait_until(lambda: not bench.twins.output_is_on("gen1"))
        wait_until(lambda: record(bench)[0].status == "interrupted")


def test_under_nohup_the_run_goes_on_without_its_output(bench):
    with measuring(bench, blocks=3, prefix=["nohup"]) as child:
        child.send_signal(signal.SIGHUP)
        child.stdout.close()
        child.stderr.close()
        assert child.wait(60) == 0
    assert record(bench)[0].complete


def test_a_full_disk_ends_the_run_safely_and_it_can_be_resumed(bench):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))

    with measuring(bench, blocks=6, preexec_fn=small_disk) as child:
        _, err = child.communicate(timeout=60)
    assert child.returncode == 4
    assert not bench.twins.output_is_on("gen1")
    assert b"has room" in err
    assert b"Traceback" not in err
    run, rows, report = record(bench)
    assert (run.verdict, report.is_file()) == ("error", True)
    assert [row.value for row in rows] == bench.counter.readings()[1 : len(rows) + 1]
    resumed = subprocess.run([*RUN[:3], "resume"], cwd=bench.station.parent, capture_output=True)
    assert resumed.returncode == 0


def test_a_run_holds_its_instruments_until_it_dies(bench, cli):
    with measuring(bench) as child:
        going = cli("report", "latest", "--format", "json").json
        assert (going["complete"], going["verdict"]) == (False, "error")
        second = cli("run", "q.yaml", "--station", "station.yaml", "--out", "elsewhere")
        assert second.code == 4
        assert f"in use by run {going['run']}" in second.err
        assert "still going" in cli("resume").err
        assert bench.twins.output_is_on("gen1")
        child.kill()
        child.wait()
    assert record(bench)[0].status == "died"
    assert bench.twins.output_is_on("gen1")
    assert cli("report", "latest").out
    assert "died" in record(bench)[2].read_text(encoding="utf-8")
    (bench.station.parent / "q.yaml").write_text(SEQUENCE.format(blocks=1), encoding="utf-8")
    assert cli("run", "q.yaml", "--station", "station.yaml").code == 0
    assert not bench.twins.output_is_on("gen1")


def test_a_share_of_the_kill_study():
    tally = kill_study.study(range(1, 3))
    assert tally["kills"] == 2
    assert {what: tally[what] for what in kill_study.FAILURES if tally[what]} == {}
