"""docs/python.md, "Listeners"."""

import threading

import pytest
from support.runs import fault, files, run, sequence, station

from guardband.journal import events
from guardband.workflow import listeners

FAULTY = station(fault("garbled", 8))


def test_a_listener_hears_what_the_journal_keeps_and_each_result_and_the_end(tmp_path):
    heard = []
    outcome = run(tmp_path, sequence(), FAULTY, listeners=[heard.append])
    logged = [(e.time, e.level, e.code, e.message) for e in heard if isinstance(e, events.Logged)]
    assert logged == [(e.time, e.level, e.code, e.message) for e in outcome.run.events]
    assert "fault" in outcome.codes
    judged = [r for event in heard if isinstance(event, events.PointJudged) for r in event.results]
    assert [(r.value, r.verdict) for r in judged] == [(r.value, r.verdict) for r in outcome.results]
    assert (heard[-1].verdict, heard[-1].report) == (outcome.run.verdict, outcome.session.report)


@pytest.mark.parametrize("error", [ZeroDivisionError, SystemExit, KeyboardInterrupt])
def test_a_listener_that_raises_costs_one_warning(tmp_path, error):
    def broken(event):
        raise error

    heard = []
    outcome = run(tmp_path, sequence(), station(), listeners=[broken, heard.append])
    assert (outcome.run.status, outcome.verdicts) == ("finished", ["pass", "pass"])
    (warning,) = (e.message for e in outcome.run.events if e.code == "listener")
    assert f"'broken' failed: {error.__name__}" in warning
    assert isinstance(heard[-1], events.Ended)


def test_a_listener_that_blocks_holds_up_neither_the_run_nor_its_end(tmp_path, monkeypatch):
    monkeypatch.setattr(listeners, "_GRACE", 0.3)
    release = threading.Event()
    try:
        outcome = run(tmp_path, sequence(), station(), listeners=[lambda event: release.wait()])
    finally:
        release.set()
    assert (outcome.run.status, outcome.verdicts) == ("finished", ["pass", "pass"])
    assert not outcome.is_on("gen1")
    assert outcome.codes.count("listener") == 1
    assert "does not keep up" in outcome.session.report.read_text(encoding="utf-8")


def test_a_listener_that_is_behind_needs_no_more_room_than_the_limit(monkeypatch):
    monkeypatch.setattr(listeners, "_MOST_BEHIND", 5)
    release, heard = threading.Event(), []
    group = listeners.Listeners([lambda event: (release.wait(), heard.append(event.message))])
    for number in range(100):
        group.tell(events.Fault(str(number)))
    release.set()
    group.close()
    assert heard == ["0", "96", "97", "98", "99"]
    assert "has missed events" in next(group.problems())


def test_a_station_names_listeners(cli, write, tmp_path):
    code = "def listen(event):\n    print(type(event).__name__, file=open('heard', 'a'))\n"
    write("mine/log.py", code)
    paths = files(tmp_path, sequence(), station(head="plugins: {listeners: mine}"))
    assert cli("run", paths[0], "--station", paths[1]).code == 0
    heard = (tmp_path / "heard").read_text().split()
    assert (heard[0], heard.count("PointJudged"), heard[-1]) == ("Started", 2, "Ended")


@pytest.mark.parametrize("code", ["import no_such_module", "def lisen(event): pass"])
def test_a_broken_listener_fails_check_and_costs_a_run_one_warning(cli, write, tmp_path, code):
    write("mine/log.py", code)
    paths = files(tmp_path, sequence(), station(head="plugins: {listeners: mine}"))
    checked, ran = (cli(verb, paths[0], "--station", paths[1]) for verb in ("check", "run"))
    assert (checked.code, "the listener 'log'" in checked.err) == (2, True)
    assert (ran.code, ran.err.count("The listener 'log' failed")) == (0, 1)
