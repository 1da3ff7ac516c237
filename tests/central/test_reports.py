"""Reports from the central database: the same as from a journal, and whole across benches."""

import io
import re
from pathlib import Path

import pytest
from postgres_server import PASSWORD, query
from support import runs
from support.full_journal import fill
from support.journals import BAD, GOOD, Page, Recording, inspect, point, read_page, result

from guardband.journal.run import Inspection
from guardband.web.hosts import Hosts
from guardband.web.serve.app import create_app


def undated(text):
    """And without the pages' own anchors, which are made from row ids."""
    return re.sub(
        r"Date of issue.*?UTC|place-\d+", "", text.replace("central/", ""), flags=re.DOTALL
    )


def test_both_stores_give_the_same_pages_and_documents(cli, tmp_path, url):
    out = tmp_path / "results"
    names = fill(out)
    cli("sync", "--to", url)
    commands = ["history", "history --serial s-3", "history --verdict fail", "history --limit 2"]
    commands += ["lot l-1", "quality", *(f"report {name}" for name in names)]
    for command in commands:
        here, there = (cli(*command.split(), "--json", "--db", db) for db in ("none", url))
        assert (here.code, undated(here.out)) == (0, undated(there.out)), command
    routes = ["/", "/runs", "/runs?serial=S-1", "/lots", "/lot?name=L-1", "/quality"]
    routes += [f"/runs/{name}{page}" for name in names for page in ("", "/report")]
    routes += [f"/runs/{name}/certificate?generator=gen1" for name in names[:3]]
    clients = [create_app(out, Hosts(), db).test_client() for db in ("", url)]
    for route in routes:
        here, there = (client.get(route) for client in clients)
        assert (here.status_code, undated(here.text)) == (200, undated(there.text)), route
        assert PASSWORD not in there.text


def test_a_run_that_is_going_shows_on_its_own_stations_page(cli, tmp_path, url):
    inspect(out := tmp_path / "results", GOOD)
    cli("sync", "--to", url)
    with Recording(out) as run:
        run.measure(point(), result(GOOD))
        for route in ("/", f"/runs/{run.name}"):
            page = Page(create_app(out, Hosts(), url).test_client().get(route).text)
            assert "still running" in page.text


@pytest.fixture
def bench(cli, tmp_path, url):
    """Inspects one unit of the lot L-1 on a bench, and copies that."""

    def measure(name, serial, offset, **sequence):
        (folder := tmp_path / name).mkdir(exist_ok=True)
        station = runs.station(gen1=f"offset: {offset} ppm").replace("S1", serial)
        runs.run(
            folder, runs.sequence("warm_up: 1 h", **sequence), station, inspection=Inspection("L-1")
        )
        assert cli("sync", "--to", url, "--out", folder / "results").code == 0

    return measure


def outcomes(cli, url):
    found = {
        u["serial"]: u["outcome"] for u in cli("lot", "L-1", "--db", url, "--json").json["units"]
    }
    assert (
        dict(query(url, "SELECT serial, outcome FROM guardband.units WHERE lot = 'L-1'")) == found
    )
    return found


def test_a_lot_on_two_benches_is_one_lot(cli, url, bench):
    bench("A", "U1", 5)
    bench("A", "U2", 35)
    bench("B", "U2", 5)
    bench("B", "U3", 5)
    assert outcomes(cli, url) == {"U1": "accepted", "U2": "undecided", "U3": "accepted"}
    assert "different plans" not in cli("lot", "L-1", "--db", url).err
    paths = [Path(cli("certificate", "U2", "--db", url).out.split(": ")[1].strip()) for _ in "12"]
    text = read_page(paths[-1]).text
    assert ("-1-C, issue 1" in text, "conflict" in text, text.count("gb1-")) == (True, True, 2)
    bench("A", "U2", 35)
    text = read_page(Path(cli("certificate", "U2", "--db", url).out.split(": ")[1].strip())).text
    assert ("REJECTED" in text, "-1-C, issue 2" in text, paths[0].exists()) == (True, True, False)
    assert cli("verify", "--db", url).code == 0


def test_a_failure_that_is_not_synced_yet_is_not_passed_over(cli, url, bench):
    bench("A", "U1", 5)
    station = Path("A/station.yaml")
    station.write_text(station.read_text("utf-8").replace("5 ppm", "35 ppm"), "utf-8")
    cli("run", "A/sequence.yaml", "--station", station, "--lot", "L-1", "--out", "A/results")
    (unit,) = cli("lot", "L-1", "--db", url, "--out", "A/results", "--json").json["units"]
    assert unit["outcome"] == "rejected"


def test_inspect_does_not_accept_what_another_bench_has_failed(cli, url, bench, monkeypatch):
    bench("A", "U1", 35)
    station = Path("A/station.yaml")
    station.write_text(station.read_text("utf-8").replace("35 ppm", "5 ppm"), "utf-8")
    monkeypatch.setenv("GUARDBAND_DB", url)
    monkeypatch.setattr("sys.stdin", io.StringIO("U1\ndone\n"))
    given = ["--supplier", "X", "--operator", "QA", "--temperature", "23", "--humidity", "40"]
    files = ["A/sequence.yaml", "--station", station]
    shown = cli("inspect", *files, "--lot", "L-1", *given, "--warm-since", "2 h")
    assert ("U1: UNDECIDED" in shown.out, "U1: ACCEPTED" in shown.out) == (True, False)
    assert (shown.code, list(Path("results").glob("2*/certificate*"))) == (3, [])


def test_a_unit_cannot_take_the_number_of_one_rejected_elsewhere(cli, url, tmp_path, monkeypatch):
    monkeypatch.setenv("GUARDBAND_DB", url)
    inspect(tmp_path / "A", BAD, "S-5", lot="L-1")
    cli("sync", "--out", "A")
    inspect(tmp_path / "results", GOOD, "S-55", lot="L-1")
    refused = cli("correct-serial", "S-55", "S-5", "--by", "QA")
    assert (refused.code, "a unit that is rejected" in refused.err) == (2, True)


def test_an_address_without_its_option_is_not_repeated(cli):
    refused = cli("sync", "postgresql://qa:secret@127.0.0.1:1/db")
    assert (refused.code, "secret" in refused.err) == (2, False)


def test_a_conflict_between_benches_is_decided_on_the_evidence_of_both(cli, url, bench):
    bench("A", "U1", 35)
    bench("B", "U1", 5)
    decide = ["decide", "U1", "accept", "--by", "QA", "--reason", "Loose cable", "--db", url]
    assert "U1 is accepted, on the evidence of all" in cli(*decide, "--out", "B/results").out
    assert outcomes(cli, url) == {"U1": "accepted"}
    bench("A", "U1", 35)
    assert outcomes(cli, url) == {"U1": "rejected"}
    assert "rejected by its measurements" in cli(*decide, "--out", "B/results").err


def test_nothing_is_accepted_on_the_weaker_of_two_plans(cli, url, bench, tmp_path):
    bench("A", "U1", 5, frequencies="[1 kHz]")
    assert outcomes(cli, url) == {"U1": "accepted"}
    bench("B", "U2", 5)
    assert outcomes(cli, url) == {"U1": "undecided", "U2": "accepted"}
    bench("C", "U3", 35, limits="±50 ppm")
    assert outcomes(cli, url)["U3"] == "undecided"
    told = cli("lot", "L-1", "--db", url)
    assert "held this lot to different plans" in told.err
    assert "different plans" in read_page(tmp_path / "results/central/lot-L-1.html").text
    for name in "AC":
        plan = ["--use", "B/sequence.yaml", "--station", "B/station.yaml", "--by", "QA"]
        cli("plan", "L-1", *plan, "--reason", "Agreed", "--out", f"{name}/results")
        cli("sync", "--to", url, "--out", f"{name}/results")
    assert "different plans" not in cli("lot", "L-1", "--db", url).err
    assert outcomes(cli, url) == {"U1": "undecided", "U2": "accepted", "U3": "undecided"}


def test_a_rehearsal_on_another_bench_stays_out_of_a_real_lot(cli, url, bench, tmp_path):
    bench("A", "U1", 5)
    inspect(tmp_path / "results", BAD, lot="L-1")
    cli("sync", "--to", url)
    assert outcomes(cli, url) == {"S-1": "rejected"}
    lot = cli("lot", "L-1", "--db", url, "--json").json
    assert (lot["simulated"], [plan["model"] for plan in lot["plan"]]) == (False, ["G1"])
