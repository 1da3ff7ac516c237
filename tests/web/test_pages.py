"""The pages of `guardband serve`, without a socket."""

import socket
import sqlite3
import time
from contextlib import closing
from urllib.parse import quote

import pytest
from support.journals import AWKWARD, BAD, GOOD, Page, Recording, inspect, point, result

from guardband.journal.events import Progress
from guardband.web.hosts import Hosts
from guardband.web.serve.app import create_app


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results"


@pytest.fixture
def client(out):
    return create_app(out, Hosts()).test_client()


@pytest.fixture
def see(client):
    def get(url):
        reply = client.get(url)
        assert reply.status_code == 200, url
        return Page(reply.text)

    return get


def test_it_waits_for_the_first_run_and_makes_nothing(see, out):
    assert "No runs yet" in see("/").text
    assert not out.exists()


def test_a_running_run_shows_progress_readings_and_verdicts_so_far(see, out):
    with Recording(out, started=time.time() - 600) as run:
        run.measure(point(), result(GOOD))
        second, _ = run.writer.plan([point(2e3, blocks=10), point(3e3)])
        run.read(second, [2000.25, 2000.5], block=4)
        run.writer.expect_end(time.time() + 5400)
        page = see("/")
    for words in (
        "still running",
        "1 of 3 points measured, about 1 h 30 min left",
        "2.0005 kHz Frequency, gen1, 2 kHz, block 4 of 10",
        "So far: 1 passed",
        "-10.35 ± 0.23 ppm",
    ):
        assert words in page.text
    assert float(page.all("progress")[0]["value"]) == pytest.approx(0.1, abs=0.01)
    assert "ERROR" not in page.text
    assert page.all("div", "card pass") == []  # it has not passed yet
    assert "Incomplete: the run died" in see("/").text


def test_a_simulated_runs_time_left_is_by_its_own_clock(see, out):
    with Recording(out, simulated=True) as run:
        run.writer.hear(Progress("", 0, 0, True, time=run.time + 60))
        run.writer.expect_end(run.time + 180)
        text = see("/").text
    assert "about 2 min 0 s left" in text
    assert "SIMULATED" in text


def test_a_prompt_shows_until_it_is_answered(see, out):
    with Recording(out) as run:
        run.event("info", "prompt", "Move the cable.")
        assert "Waiting for the operator. Move the cable." in see("/").text
        run.event("info", "operator", "Confirmed.")
        assert "Waiting for the operator" not in see("/").text


def test_an_older_run_that_is_still_going_stays_in_view(see, out):
    with Recording(out, title="Night") as run:
        run.writer.plan([point()])
        inspect(out, GOOD, title="Quick")
        assert see("/").text.count("still running Night") == 1


def test_past_runs_are_found_and_compared(see, client, out):
    inspect(out, GOOD, "A", lot="L1")
    inspect(out, BAD, "A", lot="L2")
    inspect(out, GOOD, "B", lot="L2")
    assert "+45.35 ppm, more than U explains" in see("/runs?serial=A").text
    assert "No run matches" in see("/runs?serial=B&verdict=fail").text
    assert "1 accepted 1 rejected" in see("/lots").text
    assert client.get("/runs?since=soon").status_code == 400
    assert client.get("/runs?verdict=good").status_code == 400


@pytest.mark.parametrize("text", AWKWARD)
def test_every_link_works_keeps_text_as_text_and_writes_nothing(see, out, text):
    inspect(out, GOOD, text, lot=text)
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    waiting, pages = ["/"], {}
    while waiting:
        url = waiting.pop()
        pages[url] = page = see(url)
        waiting += {a["href"] for a in page.all("a") if a["href"][0] == "/"} - {*pages, *waiting}
        assert page.all("script") in ([], [{"src": "/static/live.js", "defer": None}])
        assert text in page.text
    assert len(pages) == 9
    assert {path: path.read_bytes() for path in before} == before
    assert list(out.rglob("*.html")) == []


def test_no_address_reaches_a_file(client, out, tmp_path):
    name = inspect(out, GOOD)
    (tmp_path / "private.txt").write_text("private", encoding="utf-8")
    for url in (
        "/journal.sqlite",
        "/../private.txt",
        f"/runs/{quote('../private.txt', safe='')}",
        "/runs/../report",
        f"/runs/{name}/running.lock",
        "/static/../app.py",
        "/lot?name=../private.txt",
        f"/runs/{name}/certificate?generator=../x",
    ):
        assert client.get(url).status_code == 404, url


@pytest.mark.parametrize("method", ["POST", "PUT", "DELETE"])
def test_it_is_read_only(client, method):
    assert client.open("/runs", method=method).status_code == 405


def test_a_foreign_host_header_gets_nothing(client, out):
    inspect(out, GOOD)
    for url in ("/", "/static/live.js"):
        reply = client.get(url, headers={"Host": "other.example:8750"})
        assert (reply.status_code, "S-1" in reply.text) == (400, False)


@pytest.mark.parametrize(
    ("header", "on_loopback", "on_the_network"),
    [
        ("localhost:8750", True, True),
        ("127.0.0.1:8750", True, True),
        ("[::1]:8750", True, True),
        ("Bench.Lab:8750", True, True),
        ("192.0.2.7:8750", False, True),
        ("this-computer", False, True),
        ("localhost.other.example", False, False),
        ("127.0.0.1.other.example", False, False),
        ("other.example@localhost", False, False),
        ("localhost/other.example", False, False),
        ("[", False, False),
        ("", False, False),
    ],
)
def test_which_hosts_are_answered(monkeypatch, header, on_loopback, on_the_network):
    monkeypatch.setattr(socket, "gethostname", lambda: "This-Computer")
    assert Hosts("127.0.0.1", ["bench.lab"]).allow(header) == on_loopback
    assert Hosts("0.0.0.0", ["bench.lab"]).allow(header) == on_the_network


def test_a_broken_journal_is_said_plainly(client, out):
    out.mkdir()
    (out / "journal.sqlite").write_bytes(b"not a database" * 100)
    reply = client.get("/")
    assert (reply.status_code, "cannot be opened" in reply.text) == (503, True)


def test_a_port_in_use_gets_one_message(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("serve", "--port", taken.getsockname()[1])
    assert outcome.code == 2
    assert "Choose another --port" in outcome.err


def test_without_the_extra_it_says_what_to_install(cli, monkeypatch):
    monkeypatch.setattr("guardband.cli.serve.find_spec", lambda name: None)
    outcome = cli("serve")
    assert outcome.code == 2
    assert "pip install flask waitress" in outcome.err


def test_a_runs_page_says_that_its_record_was_changed(see, out):
    with Recording(out) as run:
        run.measure(point(), result(BAD))
        run.end()
    assert "SEAL BROKEN" not in see(f"/runs/{run.name}").text
    with closing(sqlite3.connect(out / "journal.sqlite")) as db, db:
        db.execute("UPDATE readings SET value = value + 1")
    assert "SEAL BROKEN" in see(f"/runs/{run.name}").text
