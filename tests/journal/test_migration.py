"""From format 1: all or nothing, whatever happens meanwhile."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from support.full_journal import tables
from support.journals import read_page
from support.stored_journals import restore

from guardband.journal import liveness
from guardband.workflow import migration

FINISHED, INTERRUPTED = "20261221-080747-a53c80", "20261221-080754-06125e"
# Ends the process at once, as a kill does, just before or just after this function.
KILLED = """
import os, sys
from guardband.cli import main
from guardband.workflow import migration
name, when = sys.argv[1:]
step = getattr(migration, name)
setattr(migration, name, lambda *a, **k: (when == "after" and step(*a, **k), os._exit(9)))
main(["history"])
"""


@pytest.fixture
def out(tmp_path):
    restore(1, tmp_path / "results")
    return tmp_path / "results"


def contents(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("PRAGMA user_version").fetchone()[0], list(db.iterdump())


def is_migrated_once(cli, out, old):
    verified = cli("verify", "--json").json
    assert (verified["whole"], verified["records"]) == (True, 5 + 2 + 1)  # runs, amendments, a plan
    assert contents(out / migration.COPY) == old
    return contents(out / "journal.sqlite")[0] == 2


def test_it_keeps_a_copy_and_every_value_and_says_when_it_sealed(cli, out):
    assert is_migrated_once(cli, out, contents(out / "journal.sqlite"))
    with (
        closing(sqlite3.connect(out / migration.COPY)) as old,
        closing(sqlite3.connect(out / "journal.sqlite")) as new,
    ):
        for table, columns in tables(old).items():
            # These two gain their requirements; test_journal.py compares what they say.
            same = set(columns) - ({"data"} if table in ("headers", "points") else set())
            sql = f"SELECT {', '.join(same)} FROM {table}"
            assert set(old.execute(sql)) == set(new.execute(sql)), table
    cli("certificate", "S2")
    (page,) = out.glob("*/certificate*.html")
    assert "sealed only at the migration" in read_page(page).text


def test_a_fault_half_way_changes_nothing(cli, out, monkeypatch):
    def full_disk(*arguments):
        raise sqlite3.OperationalError("database or disk is full")

    old = contents(out / "journal.sqlite")
    with monkeypatch.context() as patch:
        patch.setattr(migration, "_register_certificates", full_disk)
        assert "disk is full" in cli("history").err
    assert contents(out / "journal.sqlite") == old
    assert is_migrated_once(cli, out, old)


def test_it_survives_kills(cli, out):
    old = contents(out / "journal.sqlite")
    for moment in (("_add_requirements", "after"), ("_migrate", "after")):
        assert subprocess.run([sys.executable, "-c", KILLED, *moment], check=False).returncode == 9
        assert contents(out / "journal.sqlite") == old
    (out / f".{migration.COPY}").write_bytes(b"half a copy")
    assert is_migrated_once(cli, out, old)


def test_two_processes_at_once_migrate_it_once(cli, out):
    old = contents(out / "journal.sqlite")
    # Each has found the old format before either goes on.
    code = (
        "from guardband.cli import main; from guardband.workflow import migration as m\n"
        "go = m.migrated\n"
        "m.migrated = lambda *a: (print(flush=True), input(), go(*a))[-1]\n"
        "main(['history'])"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    both = [subprocess.Popen([sys.executable, "-c", code], **pipes) for _ in range(2)]
    for process in both:
        process.stdout.readline()
    for process in both:
        process.stdin.write(b"\n")
        process.stdin.flush()
    assert [FINISHED.encode() in process.communicate()[0] for process in both] == [True, True]
    assert is_migrated_once(cli, out, old)


def test_an_archive_is_read_and_left_as_it_is(cli, out):
    journal = out / "journal.sqlite"
    before = journal.read_bytes()
    journal.chmod(0o444)
    out.chmod(0o555)
    try:
        assert len(cli("history", "--lot", "l-1", "--json").json["inspections"]) == 2
        assert "Not sealed" in cli("report", FINISHED, "--json").json["seal"]["remarks"][0]
        assert "read-only" in cli("resume", INTERRUPTED).err
        assert "has no seals" in cli("verify").err
        assert (list(out.iterdir()), journal.read_bytes()) == ([journal], before)
    finally:
        out.chmod(0o755)
        journal.chmod(0o644)


def test_it_waits_for_a_run_of_the_earlier_guardband(cli, tmp_path):
    out = tmp_path / "results"
    restore(1, out, lambda sql: sql.replace("1,'interrupted','Ctrl", "1,'running','Ctrl"))
    (out / INTERRUPTED).mkdir()
    with liveness.claim(out / INTERRUPTED):
        assert "running" in cli("history").out
        assert "still going under an earlier guardband" in cli("certificate", "S2").err
        assert contents(out / "journal.sqlite")[0] == 1
    assert (cli("resume", INTERRUPTED).code, cli("verify").code) == (0, 0)


def test_it_tells_where_an_outcome_changed_and_replaces_the_old_certificate(cli, tmp_path):
    out = tmp_path / "results"
    restore(1, out, lambda sql: sql.replace('"temperature":23.0', '"temperature":35.0'))
    (out / FINISHED).mkdir()
    old = out / FINISHED / "certificate-2-S2.html"
    old.write_text("As issued by the earlier guardband", encoding="utf-8")
    told = cli("lot", "L-1").out
    assert "it was accepted. It is now undecided" in told
    assert (
        "S2: Under the rules of an earlier guardband it was rejected. It is now undecided" in told
    )
    for words in ("UNDECIDED", "issue 2", "it was rejected"):
        assert words in read_page(old).text


@pytest.mark.parametrize("folder", ["/home/qa/bench/", r"C:\\Users\\qa\\bench\\"])
def test_a_run_resumes_from_the_paths_of_either_system(cli, tmp_path, folder):
    before = restore(1, tmp_path / "results", lambda sql: sql.replace("/bench/", folder))
    assert cli("resume", INTERRUPTED).code == 0
    now = cli("report", INTERRUPTED, "--json").json
    assert now["results"][0]["value"] == before[INTERRUPTED]["results"][0]["value"]
    assert ([r["verdict"] for r in now["results"]], cli("verify").code) == (["pass"] * 2, 0)


def test_a_run_whose_driver_is_gone_keeps_its_outcomes(cli, tmp_path):
    restore(
        1, tmp_path / "results", lambda sql: sql.replace("driver: agilent_33", "driver: gone_33")
    )
    units = cli("lot", "L-1", "--json").json["units"]
    assert [unit["outcome"] for unit in units] == ["accepted", "rejected"]
