"""docs/runs.md, "Resuming"."""

import sqlite3
import time

import pytest
from support.runs import StopAt, fault, resume, run, sequence, station

from guardband.errors import InputError
from guardband.journal import seals
from guardband.journal.records import RUN

WARM = "warm_up: 1 h"
IN_THE_SECOND_BLOCK = StopAt("F, gen1, 1 MHz", after=7.5)


def leave_for(tmp_path, seconds):
    """Move the record into the past, so that it ended this long ago."""
    db = sqlite3.connect(tmp_path / "results" / "journal.sqlite", isolation_level=None)
    shift = db.execute("SELECT ended FROM runs").fetchone()[0] - time.time() + seconds
    for table, columns in {
        "runs": ("started", "ended", "warm_since", "heard"),
        "points": ("started",),
        "readings": ("time",),
        "events": ("time",),
    }.items():
        db.execute(f"UPDATE {table} SET {', '.join(f'{c} = {c} - {shift}' for c in columns)}")
    seals.add(db, RUN, db.execute("SELECT name FROM runs").fetchone()[0], "interrupted")
    db.close()


def test_only_the_unfinished_block_is_repeated_and_its_readings_are_kept(tmp_path):
    first = run(tmp_path, sequence(WARM), station(), IN_THE_SECOND_BLOCK)
    assert (first.run.status, first.verdicts) == ("interrupted", ["pass", "error"])
    assert len(first.rows) == 12 + 6

    second = resume(tmp_path)
    assert (second.run.name, second.run.status) == (first.run.name, "finished")
    assert second.results[0] == first.results[0]
    assert [row.value for row in second.rows[:18]] == [row.value for row in first.rows]
    assert [(row.block, row.superseded) for row in second.rows[12:]] == [
        *[(1, False)] * 4, *[(2, True)] * 2, *[(2, False)] * 4, *[(3, False)] * 4
    ]  # fmt: skip
    assert second.results[1].reading_count == 12
    elapsed = [row.elapsed for row in second.rows[12:]]
    assert elapsed == sorted(elapsed)


def test_the_report_shows_the_interruption(tmp_path):
    run(tmp_path, sequence(), station(), IN_THE_SECOND_BLOCK)
    page = resume(tmp_path).session.report.read_text(encoding="utf-8")
    assert "Resumed after" in page
    assert "Ctrl-C was pressed" in page


def test_the_files_come_from_the_journal(tmp_path):
    run(tmp_path, sequence(), station(gen1="offset: 35 ppm"), IN_THE_SECOND_BLOCK)
    (tmp_path / "sequence.yaml").write_text(sequence(limits="±50 ppm"), encoding="utf-8")
    (tmp_path / "station.yaml").unlink()
    assert resume(tmp_path).verdicts == ["fail", "fail"]


def test_another_instrument_is_refused(tmp_path):
    run(tmp_path, sequence(), station(gen1=fault("swapped", 100)), IN_THE_SECOND_BLOCK)
    leave_for(tmp_path, 300)
    outcome = resume(tmp_path, keep_going=True)
    assert "no. S1-B" in str(outcome.error)
    assert (outcome.run.status, len(outcome.rows)) == ("interrupted", 18)
    assert outcome.run.serial("gen1") == "S1"


@pytest.mark.parametrize(
    ("gap", "warm_since", "waits"), [(300, None, False), (900, None, True), (900, 7200, False)]
)
def test_a_long_gap_calls_for_a_new_warm_up(tmp_path, gap, warm_since, waits):
    run(tmp_path, sequence(WARM), station(), IN_THE_SECOND_BLOCK)
    leave_for(tmp_path, gap)
    outcome = resume(tmp_path, warm_since=warm_since and time.time() - warm_since)
    took = outcome.run.ended - outcome.run.started - outcome.times("resumed")[0]
    assert took == pytest.approx(3610 if waits else 10, abs=2)


def test_a_power_cycle_calls_for_a_new_warm_up(tmp_path, monkeypatch):
    run(tmp_path, sequence(WARM), station(), IN_THE_SECOND_BLOCK)
    monkeypatch.setattr("guardband.simulation.bench.POWER_ON", 0)  # the new twins keep that bit
    leave_for(tmp_path, 300)
    outcome = resume(tmp_path)
    assert outcome.run.ended - outcome.run.started > 3900 + 3600


def test_a_warm_up_that_was_cut_short_goes_on_where_it_was(tmp_path):
    run(tmp_path, sequence(WARM), station(), StopAt("Warming up", 1800))
    assert resume(tmp_path).starts()[0] == pytest.approx(3600, abs=2)


def test_what_was_stopped_stays_stopped(tmp_path):
    bench = station(gen1="offset: 35 ppm", gen2="")
    text = sequence("on_fail: stop_generator\nrepeat: {count: 2}", frequencies="1 kHz")
    run(tmp_path, text, bench, StopAt("F, gen2, 1 kHz, round 1"))
    assert resume(tmp_path).verdicts == ["fail", "pass", "error", "pass"]


def test_a_finished_run_is_not_resumed(cli, tmp_path):
    run(tmp_path, sequence(), station())
    with pytest.raises(InputError, match="has finished"):
        resume(tmp_path)
    assert cli("resume").code == 2
    assert cli("resume", "--out", "nowhere").code == 2
