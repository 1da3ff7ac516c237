"""Copying journals to a real PostgreSQL."""

import re
import shutil
import socket
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest
import sync_study
from copies import model_run
from postgres_server import PASSWORD, query
from support import runs
from support.full_journal import edit, fill, tables
from support.journals import AWKWARD, BAD, GOOD, Recording, amend, inspect, point, result

from guardband.journal import records, seals
from guardband.journal.journal import Journal
from guardband.workflow import stores

psycopg = pytest.importorskip("psycopg", reason="the central database is not tested: no psycopg")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results"


def test_every_value_of_every_table_arrives(cli, out, url):
    names = fill(out)
    assert cli("sync", "--to", url).out == (
        "Copied 4 runs, 1 postscript, 2 amendments, 1 plan and 1 certificate.\n"
    )
    assert cli("sync", "--to", url).out == "Nothing is new.\n"
    with Journal(out) as own, stores.central(url, out) as central:
        central.seal(names, lot="L-1")
        ids = records.id_columns(own._db)
        for table, columns in tables(own._db).items():
            unshifted = ", ".join(f"{c} & 0xffffffff" if c in ids else c for c in columns)
            here, there = (
                j._db.execute(f"SELECT {unshifted} FROM {table}") for j in (own, central)
            )
            assert table == "seals" or sorted(map(repr, here)) == sorted(map(repr, there)), table
    assert cli("verify", "--db", url, "--json").json == cli("verify", "--json").json


def test_kills_of_sync_and_of_the_server_lose_and_double_nothing(postgres, tmp_path):
    frequencies = "[1 kHz, 2 kHz, 3 kHz, 4 kHz, 5 kHz, 6 kHz]"
    files = runs.sequence(frequencies=frequencies), runs.station(gen2="offset: 35 ppm")
    model = model_run(tmp_path / "model", *runs.files(tmp_path, *files))
    counts = sync_study.study(postgres, model, tmp_path, kills=4)
    assert (counts["server"] > 0, counts["runs"]) == (True, 4 * counts["rounds"])


def test_a_run_is_copied_once_it_has_ended_or_died(cli, out, url):
    with Recording(out, lot="L-1") as run:
        run.measure(point(), result(BAD))
        assert cli("sync", "--to", url).out == "Nothing is new.\n"
        assert cli("history", "--db", url, "--json").json["inspections"] == []
    assert cli("sync", "--to", url).out == "Copied 1 run.\n"
    assert query(url, "SELECT status, verdict FROM guardband.inspections") == [("died", "fail")]
    assert cli("lot", "L-1", "--db", url, "--json").json["rejected"] == 1


def rewrite_chain(out, keep):
    with closing(sqlite3.connect(out / "journal.sqlite", isolation_level=None)) as db:
        chain = seals.chain(db)
        db.execute("DELETE FROM seals WHERE number > ?", (keep,))
        for entry in chain[keep:]:
            seals.add(db, entry.kind, entry.subject, entry.state)


@pytest.mark.parametrize(
    ("keep", "words"),
    [(None, "was changed"), (1, "not the one that the server holds"), (0, "under other seals")],
)
def test_a_station_whose_history_has_changed_is_refused(cli, out, url, keep, words):
    inspect(out, BAD, lot="L-1")
    cli("sync", "--to", url)
    inspect(out, GOOD, "S-2", lot="L-1")
    edit(out, "UPDATE results SET data = (SELECT data FROM results WHERE point = 4)")
    if keep is not None:
        rewrite_chain(out, keep)
    told = cli("sync", "--to", url)
    assert (told.code, words in told.err) == (1, True)
    assert query(url, "SELECT serial, outcome FROM guardband.units") == [("S-1", "rejected")]


def test_a_journal_that_was_put_back_to_an_earlier_state_is_refused(cli, out, url):
    inspect(out, GOOD)
    shutil.copytree(out, "earlier")
    inspect(out, BAD)
    cli("sync", "--to", url)
    assert (
        "ends at seal 2, and the server holds 4" in cli("sync", "--to", url, "--out", "earlier").err
    )


def test_a_record_that_was_changed_before_its_first_sync_is_not_copied(cli, out, url):
    inspect(out, BAD)
    edit(out, "UPDATE readings SET value = 0")
    assert cli("sync", "--to", url).code == 1
    assert query(url, "SELECT * FROM guardband.inspections") == []


def test_the_server_only_adds_and_an_administrators_edit_shows(cli, out, url):
    run = inspect(out, GOOD, lot="L-1")
    cli("sync", "--to", url)
    change = "UPDATE guardband_store.records SET bulk = set_byte(bulk, length(bulk) - 9, 1)"
    for sql in (change, "DELETE FROM guardband_store.records", "TRUNCATE guardband_store.records"):
        with pytest.raises(psycopg.Error, match="can only be added"):
            query(url, sql)
    query(url, f"ALTER TABLE guardband_store.records DISABLE TRIGGER add_only; {change}")
    told = cli("verify", "--db", url)
    assert (told.code, f"Run {run} was changed" in told.out) == (1, True)
    assert cli("lot", "L-1", "--db", url, "--json").json["undecided"] == 1


def test_any_name_stays_text(cli, out, url):
    names = [*AWKWARD, "a\0b", "50 %s\\N\t'; --", "x" * 5000]
    for name in names:
        inspect(out, GOOD, name, lot=name)
    assert cli("sync", "--to", url).code == 0
    with stores.central(url, out) as journal:
        assert [[u.lot for u in journal.units(n, n)] for n in names] == [[n] for n in names]
    assert query(url, "SELECT count(*) FROM guardband.units WHERE outcome = 'accepted'") == [(8,)]


def test_the_views_follow_a_correction_and_a_failure_in_another_lot(cli, out, url):
    run = inspect(out, GOOD, "S-9", lot="L-1")
    sql = "SELECT lot, serial, outcome FROM guardband.units ORDER BY lot"
    steps = [
        (lambda: amend(out, run, "serial", "S-1"), [("L-1", "S-1", "accepted")]),
        (lambda: inspect(out, BAD), [("", "S-1", "rejected"), ("L-1", "S-1", "undecided")]),
    ]
    cli("sync", "--to", url)
    for step, listed in steps:
        step()
        cli("sync", "--to", url)
        assert query(url, sql) == listed
    sql = "SELECT point, value, upper_limit, verdict FROM guardband.results WHERE lot = ''"
    assert sorted(query(url, sql)) == [(at, BAD, 20e-6, "fail") for at in ("1 kHz", "20 MHz")]


def test_each_run_is_followed_and_the_password_stays_out(cli, out, url, monkeypatch, tmp_path):
    monkeypatch.setenv("GUARDBAND_DB", url)
    done = runs.run(tmp_path, runs.sequence(), runs.station())
    assert query(url, "SELECT run FROM guardband.inspections") == [(done.run.name,)]
    monkeypatch.setenv("GUARDBAND_DB", f"{url}_gone")
    done = runs.run(tmp_path, runs.sequence(), runs.station())
    assert (done.session.exit_code, done.codes.count("not_synced")) == (0, 1)
    assert "--db none" in cli("history").err
    assert len(cli("history", "--db", "none", "--json").json["inspections"]) == 2
    monkeypatch.setenv("GUARDBAND_DB", url)
    assert len(cli("history", "--json").json["inspections"]) == 2  # it has caught up first
    assert not any(PASSWORD.encode() in p.read_bytes() for p in out.rglob("*") if p.is_file())


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://qa:wrong-sesame@127.0.0.1:{}/postgres",
        "postgresql://qa@127.0.0.1:{}/postgres?password=sesame",
        "postgresql://qa:open@sesame@127.0.0.1:{}/postgres",
        "postgresql://qa:sesame/x@127.0.0.1:{}/postgres",
        "postgresql://qa:%sesame@127.0.0.1:{}/postgres",
        "postgresql://qa:sesame@127.0.0.1:{}/postgres?nonsense",
        "mysql://qa:sesame@127.0.0.1:{}/postgres",
    ],
)
def test_no_message_holds_the_password(cli, out, postgres, address):
    inspect(out, GOOD)
    for command in ("sync --to", "history --db", "verify --db", "serve --db"):
        told = cli(*command.split(), address.format(postgres.port))
        assert (told.code in (2, 4), "sesame" in told.out + told.err) == (True, False)


def test_a_server_that_does_not_answer_costs_one_warning(out, monkeypatch):
    inspect(out, GOOD)
    monkeypatch.setattr(stores, "_PATIENCE", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        monkeypatch.setenv("GUARDBAND_DB", f"postgresql://127.0.0.1:{mute.getsockname()[1]}/qa")
        assert stores.follow(out).startswith("Not copied to the central database.")


def test_without_the_extra_it_says_what_to_install(cli, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("guardband.central.")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "psycopg", None)
    told = cli("sync", "--to", "postgresql://127.0.0.1:1/qa")
    assert (told.code, "extra 'postgres'" in told.err) == (2, True)


def test_an_empty_or_newer_database_is_named(cli, out, url):
    assert "no runs in the database 127.0.0.1" in cli("history", "--db", url).err
    inspect(out, GOOD)
    cli("sync", "--to", url)
    query(url, "UPDATE guardband_store.format SET number = number + 1")
    assert "Upgrade guardband" in cli("sync", "--to", url).err


def test_the_documented_rights_are_enough(cli, out, url):
    page = (Path(__file__).parents[2] / "docs" / "many-stations.md").read_text(encoding="utf-8")
    rights, example = re.findall(r"```sql\n(.*?)```", page, re.DOTALL)
    inspect(out, GOOD, lot="L-1")
    cli("sync", "--to", url)
    roles = ("station", "reader", "dashboard")
    query(url, "; ".join(f"CREATE ROLE {role} LOGIN PASSWORD '{PASSWORD}'" for role in roles))
    query(url, rights)
    station, reader, dashboard = (url.replace("//qa:", f"//{role}:") for role in roles)
    inspect(out.with_name("other"), BAD, "S-2", lot="L-1")
    assert cli("sync", "--to", station, "--out", "other").out == "Copied 1 run.\n"
    assert cli("certificate", "S-2", "--db", station).code == 0
    assert cli("lot", "L-1", "--db", reader, "--json").json["rejected"] == 1
    assert "for the rights" in cli("certificate", "S-1", "--db", reader).err
    assert [row[-1] for row in query(dashboard, example)] == [0.5]
    for view, columns in re.findall(r"^\| `(guardband\.\w+)` \|.*\| (.*) \|$", page, re.MULTILINE):
        assert query(dashboard, f"SELECT {columns.replace('`', '')} FROM {view}")
