"""What a released version stored must open, whole, in every later one."""

import os
import sqlite3
import time

import pytest
from support.stored_journals import restore

from guardband.journal.database import FORMAT, JournalError
from guardband.journal.journal import Journal
from guardband.journal.run import Header, PlannedPoint

FORMATS = range(1, FORMAT + 1)
OUTCOMES = {
    1: [("Žluťoučký 01/2", "accepted"), ("S2", "rejected")],
    2: [("S-1", "accepted"), ("S-2", "rejected"), ("S-3", "accepted")],
}


def holds(now, then):
    """Keys may be added, and nothing else may change."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], then[key]) for key in then)
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("number", FORMATS)
def test_every_run_of_a_stored_journal_reads_as_it_did(cli, tmp_path, number):
    for name, then in restore(number, tmp_path / "results").items():
        readings = cli("report", name, "--format", "csv", "--readings").out
        assert len(readings.splitlines()) - 1 == then.pop("raw_readings")
        assert holds(cli("report", name, "--format", "json").json, then)
        cli("report", name)
        assert (tmp_path / "results" / name / "report.html").is_file()
    outcomes = [(u["serial"], u["outcome"]) for u in cli("lot", "L-1", "--json").json["units"]]
    assert outcomes == OUTCOMES[number]
    assert cli("verify").code == 0  # so what a seal is made over has not changed


@pytest.mark.parametrize("number", FORMATS)
def test_a_stored_run_can_be_resumed(cli, tmp_path, number):
    runs = restore(number, tmp_path / "results")
    (name,) = (name for name, then in runs.items() if then["status"] == "interrupted")
    assert cli("resume", name).code == 0


def test_a_newer_format_is_refused(cli, tmp_path):
    restore(1, tmp_path / "results")
    db = sqlite3.connect(tmp_path / "results" / "journal.sqlite")
    db.execute(f"PRAGMA user_version = {FORMAT + 1}")
    db.close()
    outcome = cli("history")
    assert (outcome.code, "Upgrade guardband" in outcome.err) == (2, True)


def test_a_file_that_is_no_journal_is_left_alone(cli, write):
    path = write("results/journal.sqlite", "Notes on the delivery. " * 50)
    for command in ("history", "demo"):
        assert "cannot be opened" in cli(command).err
    assert path.read_text(encoding="utf-8") == "Notes on the delivery. " * 50


def test_a_write_is_flushed_to_the_disk_while_the_run_goes_on(tmp_path, monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda file: flushed.append(os.fstat(file).st_ino))
    with Journal(tmp_path, "create") as journal:
        journal.begin(Header("run", "Night", "0"), 0.0).expect_end(1.0)
        for _ in range(1000):
            time.sleep(0 if flushed else 0.02)
        assert flushed[0] == (tmp_path / "journal.sqlite-wal").stat().st_ino


def test_a_block_cannot_count_twice(tmp_path):
    with Journal(tmp_path, "create") as journal:
        writer = journal.begin(Header("run", "", ""), 0.0)
        (point,) = writer.plan([PlannedPoint("", "", {}, {}, ())])
        writer.begin_block(point, 1, 0.0, {})
        writer.supersede(point)
        writer.end_block(writer.begin_block(point, 1, 0.0, {}))
        with pytest.raises(JournalError, match="would count twice"):
            writer.begin_block(point, 1, 0.0, {})
