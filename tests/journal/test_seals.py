"""Whatever is done to a sealed record shows, and no document hides it."""

import math
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import runs
from support.full_journal import edit, fill, tables
from support.journals import BAD, GOOD, Recording, amend, inspect, point, read_page, result

from guardband.errors import InputError
from guardband.journal import records, seals
from guardband.journal.audit import Audit
from guardband.journal.journal import Journal
from guardband.journal.packing import pack, unpack


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    out = tmp_path_factory.mktemp("full")
    return out, fill(out)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results"


@pytest.fixture
def names(full, out):
    shutil.copytree(full[0], out)
    return full[1]


def in_memory(out):
    copy = sqlite3.connect(":memory:", isolation_level=None)
    with closing(sqlite3.connect(out / "journal.sqlite")) as db:
        db.backup(copy)
    copy.execute("PRAGMA ignore_check_constraints = ON")
    return closing(copy)


def is_noticed(out, table, column, nth, change):
    """None if SQLite itself refuses the edit."""
    with in_memory(out) as db:
        key = "block, number" if table == "readings" else "rowid"
        rows = db.execute(f"SELECT {key}, {column} FROM {table}").fetchall()
        *where, old = rows[nth % len(rows)]
        row = f"({key}) = ({', '.join(map(str, where))})"
        try:
            db.execute(f"UPDATE {table} SET {column} = ? WHERE {row}", (change(old),))
        except sqlite3.IntegrityError:
            return None
        unchanged = db.execute(f"SELECT {key}, {column} FROM {table}").fetchall() == rows
        return None if unchanged else bool(Audit(db).findings())


def least_change(value):
    if isinstance(value, float):
        return math.nextafter(value, math.inf)
    if isinstance(value, bytes):
        return value[:-1] + bytes([value[-1] ^ 1])
    return 1 if value is None else value + (1000 if isinstance(value, int) else " ")


def test_every_table_belongs_to_a_record(full):
    with in_memory(full[0]) as db:
        assert set(tables(db)) == {*records.parts_of_a_run(), *records.ADDITIONS, "seals"}


def test_the_least_change_to_any_column_is_found(full):
    with in_memory(full[0]) as db:
        assert Audit(db).findings() == []
        columns = [(table, column) for table, its in tables(db).items() for column in its]
        empty = [
            (t, c)
            for t, c in columns
            if not db.execute(f"SELECT count({c}) FROM {t}").fetchone()[0]
        ]
    assert empty == [], "give these a value in support/full_journal.py"
    assert [each for each in columns if not is_noticed(full[0], *each, -1, least_change)] == []


VALUES = st.none() | st.integers(-3, 12) | st.floats(allow_nan=False) | st.text() | st.binary()


@given(st.data(), st.integers(0, 100), VALUES)
def test_any_change_to_any_one_value_is_found(full, data, nth, value):
    with in_memory(full[0]) as db:
        columns = [(table, column) for table, its in tables(db).items() for column in its]
    for table, column in data.draw(st.lists(st.sampled_from(columns), min_size=4, max_size=4)):
        assert is_noticed(full[0], table, column, nth, lambda old: value) is not False


@given(st.lists(st.tuples(VALUES, st.floats(allow_nan=False), st.none()), min_size=1))
def test_rows_come_back_as_they_were_packed(rows):
    ((table, columns),) = unpack(b"".join(pack("t", "abc", rows)))
    back = zip(*(columns.get(name, [None] * len(rows)) for name in "abc"), strict=True)
    assert (table, repr(list(back))) == ("t", repr(rows))


FORGED = "INSERT INTO amendments VALUES (9, 2, 0, 'gen1', 'set_aside', '', 'Me', 'No', NULL, NULL)"


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("UPDATE results SET data = replace(data, '\"fail\"', '\"pass\"')", "Run {1} was changed"),
        ("UPDATE readings SET value = value + 1", "Run {0} was changed"),
        ("DROP TABLE results", "Not all records can be read"),
        ("DELETE FROM events", "Run {0} was changed"),
        ("DELETE FROM runs WHERE id = 2", "Run {1} was removed"),
        ("DELETE FROM amendments WHERE kind = 'serial'", "Amendment 1 of run {2} was removed"),
        (FORGED, "Amendment 9 of run {1} was inserted"),
        ("UPDATE plans SET data = data || ' '", "Plan 1 of lot l-1 was changed"),
        ("DELETE FROM seals WHERE number = 3", "The record before seal 4"),
        ("INSERT INTO readings VALUES (99, 1, 0, 0, 0)", "The table 'readings' has rows"),
        ("UPDATE headers SET data = CAST(x'ff' AS TEXT)", "Run {0} was changed"),
    ],
)
def test_verify_names_the_first_record(cli, out, names, sql, words):
    assert cli("verify").code == 0
    edit(out, sql)
    told = cli("verify")
    assert (told.code, words.format(*names) in told.out, "Whole" in told.out) == (1, True, False)
    if "inserted" not in words and "seal 4" not in words:
        assert told.out.startswith(words.format(*names))


def outcomes(cli):
    return {unit["serial"]: unit["outcome"] for unit in cli("lot", "L-1", "--json").json["units"]}


@pytest.mark.parametrize(
    "sql", ["UPDATE results SET data = (SELECT data FROM results LIMIT 1) WHERE point < 5", FORGED]
)
def test_a_fail_that_was_edited_away_accepts_nothing(cli, out, names, sql):
    inspect(out, GOOD, "S-2", lot="L-1")
    edit(out, sql)
    assert outcomes(cli) == {"S-1": "accepted", "S-2": "undecided", "S-3": "accepted"}
    assert "seal is broken" in cli("decide", "S-2", "accept", "--by", "Me", "--reason", "So").err
    assert "SEAL BROKEN" in cli("history", "--serial", "S-2").err
    for command in (["certificate", "S-2"], ["lot", "L-1"], ["report", names[1]]):
        page = read_page(out.parent / re.search(r"\S+\.html", cli(*command).out)[0])
        assert ("SEAL BROKEN" in page.text, "ACCEPTED" in page.text) == (True, "lot" in command)


def remove_run(out, name):
    with closing(sqlite3.connect(out / "journal.sqlite", isolation_level=None)) as db:
        for table in ("readings", "blocks", "results", "points", "instruments", "headers", "runs"):
            own = records.parts_of_a_run()[table].partition(" WHERE ")[2].partition(" ORDER")[0]
            db.execute(f"DELETE FROM {table} WHERE {own}", (name,))
        db.execute("DELETE FROM seals WHERE subject = ?", (name,))


def test_a_failure_removed_with_its_seal_leaves_a_gap_that_must_be_waived(cli, out):
    failed = inspect(out, BAD, lot="L-1")
    inspect(out, GOOD, lot="L-1")
    remove_run(out, failed)
    (unit,) = cli("lot", "L-1", "--json").json["units"]
    assert (unit["outcome"], unit["departures"][0]["code"]) == ("undecided", "chain_broken")


@pytest.mark.parametrize("as_if_killed", [False, True])
def test_a_chain_that_was_cut_short_is_given_away_by_a_report(cli, out, as_if_killed):
    inspect(out, GOOD)
    last = inspect(out, BAD)
    cli("report", last)
    if as_if_killed:
        edit(out, "DELETE FROM seals WHERE number = 4")
        edit(out, "UPDATE runs SET status = 'running' WHERE id = 2")
    else:
        remove_run(out, last)
    assert f"The seal on the report of run {last} is not on record" in cli("verify").out


def test_a_finished_run_cannot_be_given_a_second_seal(cli, out, names):
    edit(out, "UPDATE results SET data = (SELECT data FROM results LIMIT 1) WHERE point IN (3, 4)")
    with closing(sqlite3.connect(out / "journal.sqlite", isolation_level=None)) as db:
        seals.add(db, "runs", names[1], "sealed")
    assert f"Run {names[1]} was closed for good" in cli("verify").out
    assert outcomes(cli)["S-2"] == "undecided"


@pytest.mark.parametrize("form", ["html", "pdf", "dcc", "bundle", "typed"])
def test_a_rewritten_chain_is_caught_only_by_a_seal_kept_elsewhere(cli, out, names, form):
    if form == "bundle":
        assert cli("lot", "L-1", "--bundle", kept := "kept.zip").code == 0
    elif form == "typed":
        kept = cli("verify", "--json").json["seals"][0].upper()
    else:
        country = ["--country", "DE"] * (form == "dcc")
        path = cli("certificate", "S-2", "--format", form, *country).out.partition(": ")[2]
        kept = shutil.copy(path.strip(), out.parent)
    assert "is on record" in cli("verify", "--against", kept).out
    edit(out, "UPDATE readings SET value = 0")
    with closing(sqlite3.connect(out / "journal.sqlite", isolation_level=None)) as db:
        chain = seals.chain(db)
        db.execute("DELETE FROM seals")
        for entry in chain:
            seals.add(db, entry.kind, entry.subject, entry.state)
    assert cli("verify").code == 0
    told = cli("verify", "--against", kept)
    assert (told.code, "is not on record" in told.out) == (1, True)


def test_a_seal_says_what_came_after_it(cli, out):
    run = inspect(out, BAD)
    (kept,) = cli("verify", "--json").json["seals"]
    amend(out, run, "set_aside", "")
    assert f"same subject: Amendment 1 of run {run}" in cli("verify", "--against", kept).out


@pytest.mark.parametrize(("given", "words"), [("gb1-12", "neither a seal"), ("a.txt", "no seal")])
def test_what_is_no_seal_is_refused(cli, names, write, given, words):
    write("a.txt", "Notes")
    told = cli("verify", "--against", given)
    assert (told.code, words in told.err) == (2, True)


def test_an_edit_that_cannot_be_read_gives_no_traceback(cli, out, names):
    edit(out, "UPDATE results SET data = '[{'")
    assert "guardband verify" in cli("lot", "L-1").err


def test_killed_resumed_and_concurrent_runs_verify(cli, out):
    with Recording(out) as one, Recording(out, {"gen1": "S-2"}) as other:
        for run in (one, other, one):
            run.measure(point(), result(GOOD))
        other.end()
        assert "Not sealed yet" in cli("verify").out
    assert cli("verify").code == 0
    with Journal(out, "append") as journal:
        assert "after its process had died" in journal.seal([one.name]).text
        writer = journal.writer(one.name)
        writer.reopen()
        writer.end("finished", 0.0)
    assert cli("verify", "--json").json["whole"]


def test_resuming_does_not_cover_up_a_change(cli, out, tmp_path):
    stop = runs.StopAt("F, gen1, 1 MHz")
    assert runs.run(tmp_path, runs.sequence(), runs.station(), stop).run.status == "interrupted"
    edit(out, "UPDATE readings SET value = -value")
    with pytest.raises(InputError, match="is broken, so it cannot be resumed"):
        raise runs.resume(tmp_path).error
    edit(out, "UPDATE readings SET value = -value")
    assert (runs.resume(tmp_path).run.status, cli("verify").code) == ("finished", 0)


def test_a_run_does_not_load_psycopg():
    code = "import sys, guardband.workflow.run, guardband.workflow.stores, guardband.cli as cli\n"
    code += "cli.build_app(); sys.exit('psycopg' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_restoring_an_older_journal_does_not_accept_a_unit_that_failed_since(cli, out, tmp_path):
    inspect(out, GOOD, lot="L-1")
    shutil.copy(out / "journal.sqlite", tmp_path / "copy")
    failed = inspect(out, BAD, lot="L-1")
    cli("report", failed)
    shutil.copy(tmp_path / "copy", out / "journal.sqlite")
    (unit,) = cli("lot", "L-1", "--json").json["units"]
    assert (unit["outcome"], unit["departures"][0]["code"]) == ("undecided", "chain_broken")
    shutil.rmtree(out / failed)
    assert cli("verify").code == 0


def test_what_is_left_of_a_deleted_record_harms_no_later_one(cli, out):
    first = inspect(out, GOOD)
    amend(out, first, "decision", "reject")
    last = inspect(out, GOOD)
    edit(out, "DELETE FROM amendments")
    edit(out, "DELETE FROM runs WHERE id = 2")
    amend(out, inspect(out, GOOD), "decision", "reject")
    assert [line for line in cli("verify", "--json").json["findings"] if "table" not in line] == [
        f"Amendment 1 of run {first} was removed.",
        f"Run {last} was removed.",
    ]


def test_the_history_and_exports_of_an_edited_run_say_so(cli, out):
    inspect(out, GOOD, lot="L-1")
    inspect(out, BAD, lot="L-1")
    edit(out, "UPDATE points SET verdict = 'PASS'")
    assert "SEAL BROKEN" in cli("history").err
    assert "SEAL BROKEN" in cli("report", "--format", "csv").err
    assert "SEAL BROKEN" in cli("report", "--format", "junit").out
    edit(out, "UPDATE runs SET lot = 'X', lot_key = 'x' WHERE id = 2")
    assert "guardband verify" in cli("lot", "L-1", "--json").err


@pytest.mark.parametrize("cut_short", [True, False])
def test_a_damaged_file_is_broken_and_blames_no_disk(cli, out, cut_short):
    inspect(out, GOOD)
    path = out / "journal.sqlite"
    if cut_short:
        path.write_bytes(path.read_bytes()[:3000])
    else:
        edit(out, "PRAGMA user_version = 0")
    assert (cli("verify").code, "from a copy" in cli("history").err) == (1, True)
