"""No document outlives the outcome that it states."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from support.journals import BAD, BORDERLINE, GOOD, inspect, read_page
from support.papers import sheets, written
from support.runs import sequence, station

from guardband.report.papers import pdf

SIGNED = ("--by", "QA lead", "--reason", "Agreed")


def write_all(cli, serial):
    paths = [
        p
        for f in ("html", "pdf", "dcc")
        for p in written(cli("certificate", serial, "--format", f))
    ]
    paths += written(cli("lot", "L1")) + written(cli("report", "--format", "pdf"))
    return paths + written(cli("lot", "L1", "--format", "pdf", "--bundle", "results/any name.ZIP"))


def on_disk(out):
    return sorted(p.suffix for p in out.rglob("*.*") if p.suffix in (".pdf", ".xml", ".ZIP"))


def test_formats_of_one_issue_stand_side_by_side_and_go_together(cli, out):
    name = inspect(out, GOOD, lot="L1")
    inspect(out, GOOD, "OTHER", lot="L2")
    (others,) = written(cli("lot", "L2", "--bundle", "results/other.zip"))[1:]
    assert cli("report", name, "--format", "pdf").code == 0
    paths = write_all(cli, "S-1")
    assert all(path.exists() for path in paths)
    assert "issue 1 " in sheets(paths[1])[0]
    cli("set-aside", name, *SIGNED)
    assert on_disk(out) == [".pdf"]  # the report of the other lot's run
    assert others.exists()
    assert "UNDECIDED" in read_page(paths[0]).text


def test_a_later_failure_takes_every_acceptance_off_the_disk(cli, out, write):
    def run(offset):
        bench = write("s.yaml", station(gen1=f"offset: {offset} ppm"))
        cli("run", write("q.yaml", sequence("warm_up: 1 h")), "--station", bench, "--lot", "L1")

    run(20)
    assert cli("decide", "S1", "accept", *SIGNED).code == 0
    write_all(cli, "S1")
    run(35)
    assert on_disk(out) == []
    for text in (read_page(path).text for path in out.rglob("*.html")):
        assert "ACCEPTED" not in text
        assert text.count("Accepted by") == text.count("Agreed (no longer counts)")


def test_one_file_that_cannot_be_removed_saves_no_other(cli, out, monkeypatch):
    name = inspect(out, GOOD, lot="L1")
    held, unlink = write_all(cli, "S-1")[1], Path.unlink

    def refuse(path, **options):
        if path.name == held.name:
            raise PermissionError(13, "It is in use")
        unlink(path, **options)

    monkeypatch.setattr(Path, "unlink", refuse)
    assert f"{held} cannot be removed" in cli("set-aside", name, *SIGNED).err
    assert (on_disk(out), held.exists()) == ([".pdf"], True)
    assert "ACCEPTED" not in " ".join(read_page(path).text for path in out.rglob("*.html"))
    monkeypatch.setattr(Path, "unlink", unlink)
    written(cli("certificate", "S-1"))
    assert on_disk(out) == []


@pytest.mark.parametrize("value", [GOOD, BORDERLINE])
def test_a_broken_seal_is_in_every_format(cli, out, value):
    inspect(out, value, lot="L1")
    before = write_all(cli, "S-1") if value == GOOD else []
    with closing(sqlite3.connect(out / "journal.sqlite")) as db, db:
        db.execute("UPDATE runs SET ended = ended + 1")
    assert "SEAL BROKEN" in cli("lot", "L1").err
    assert not any(path.exists() for path in before[-2:])
    page, printed, xml, lot, _, printed_lot, _ = write_all(cli, "S-1")
    texts = [read_page(page).text, sheets(printed)[0], read_page(lot).text, sheets(printed_lot)[0]]
    for text in (*texts, xml.read_text(encoding="utf-8")):
        assert ("SEAL BROKEN" in text, "ACCEPTED" in text, ">pass<" in text) == (True, False, False)


@pytest.mark.parametrize(
    "command", ["certificate S-1 --format pdf", "lot L1 --format pdf", "lot L1 --bundle b.zip"]
)
def test_what_is_outdated_by_the_time_that_it_is_printed_goes(cli, out, monkeypatch, command):
    inspect(out, GOOD, lot="L1")
    printed = pdf._printed

    def meanwhile(html):
        monkeypatch.setattr(pdf, "_printed", printed)
        inspect(out, BAD, lot="L1")
        return printed(html)

    monkeypatch.setattr(pdf, "_printed", meanwhile)
    assert "the record changed" in cli(*command.split()).err
    assert (on_disk(out), Path("b.zip").exists()) == ([], False)
