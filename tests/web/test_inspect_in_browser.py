"""docs/lots.md: a delivery from a browser."""

import http.client
import io
import json
import os
import signal
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

import pytest
from playwright.sync_api import expect
from support.browser import chromium, overflow, tab
from support.journals import read_page
from support.runs import fault, sequence, station

from guardband.config.shipped import shipped
from guardband.journal.journal import Journal

HOSTILE = "Žluťoučký <b>&µΩ"
TABLET = {"width": 768, "height": 1024}
GIVEN = ("--lot", "L-1", "--operator", "QA", "--warm-since", "2h")
SHORT = sequence("name: Incoming\nwarm_up: 1 h", limits="spec")

PATIENCE = 60

expect.set_options(timeout=1000 * PATIENCE)


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        yield found


@contextmanager
def inspecting(folder, bench, *options):
    command = [sys.executable, "-m", "guardband", "inspect", "q.yaml", "--station", bench, "--web"]
    with subprocess.Popen(
        [*command, *options], cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, encoding="utf-8",
    ) as process:  # fmt: skip
        try:
            process.address = process.stdout.readline().strip()
            yield process
        finally:
            process.kill()


def outcomes(cli, lot, *options):
    units = cli("lot", lot, "--json", *options).json["units"]
    return {unit["serial"]: unit["outcome"] for unit in units}


def press(page, name):
    """By keyboard alone."""
    control = page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
    expect(control).to_be_visible()
    for _ in range(60):
        if control.evaluate("it => it === document.activeElement"):
            page.wait_for_timeout(160)  # no scanner is that slow
            return page.keyboard.press("Enter")
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {name}")


def scan(page, text):
    expect(page.get_by_label("Serial number")).to_be_focused()
    prompt = page.locator("[name=prompt]").input_value()
    page.keyboard.type(f"{text}\n")
    expect(page.locator(f"[value='{prompt}']")).to_have_count(0)


def test_a_lot_from_the_empty_form_to_the_bundle(browser, cli, write, tmp_path, monkeypatch):
    write("q.yaml", SHORT)
    serials = [f"SIM-{number:02}" for number in range(1, 13)]
    with inspecting(tmp_path, "simulated-lot") as process, tab(browser) as page:
        page.set_viewport_size(TABLET)
        page.goto(process.address)
        expect(page.get_by_label("Lot number")).to_be_focused()
        for text in ("../x", HOSTILE, "12", "today", "Dry", "", HOSTILE, "230", "41"):
            page.keyboard.type(text)
            page.keyboard.press("Tab")
        page.keyboard.type("now\n")
        expect(page.get_by_label("Room temperature")).to_be_focused()
        page.keyboard.type("23,5\n")
        for serial in serials:
            scan(page, serial if serial < "SIM-12" else "")
            if serial in ("SIM-06", "SIM-08", "SIM-11"):
                expect(page.locator(".word")).to_have_text("UNDECIDED")
                assert page.get_by_role("button", name="Accept").count() == (serial != "SIM-08")
                page.get_by_label("Your reason").press_sequentially("As agreed\n")
                page.reload()
                expect(page.get_by_label("Your reason")).to_have_value("As agreed")
                press(page, {"SIM-06": "Accept", "SIM-08": "Reject"}.get(serial, "Leave it open"))
            expect(page.locator(".outcome .serial")).to_have_text(serial)
            expect(page.locator(".simulated")).to_be_in_viewport()
            assert overflow(page) <= 0
        expect(page.locator("aside")).to_contain_text(HOSTILE)
        press(page, "No more units")
        expect(page.locator("h1")).to_have_text("12 delivered: 8 accepted, 3 rejected, 1 undecided")
        with page.expect_download(timeout=120_000) as download:
            press(page, "Bundle")
        with zipfile.ZipFile(download.value.path()) as bundle:
            assert all(any(serial in name for name in bundle.namelist()) for serial in serials)
        for link in page.locator("tr", has_text="SIM-03").get_by_role("link").all():
            reply = page.request.get(link.evaluate("it => it.href"))
            assert reply.ok
            assert reply.body().startswith(b"%PDF") or "SIMULATED" in reply.text()
        with page.expect_popup() as opened:
            press(page, "View the lot report")
        opened.value.locator("a.run").first.click()
        expect(opened.value.locator(".kind")).to_have_text("Inspection report")
        press(page, "End the inspection")
        expect(page.locator("h1")).to_have_text("The inspection has ended")
        assert process.wait(30) == 1
        assert all(url.startswith(process.address) for url in page.requests)

    decisions = {"SIM-06": "accept\nAs agreed\n", "SIM-08": "reject\nAs agreed\n", "SIM-11": "\n"}
    typed = "".join(f"{serial}\n{decisions.get(serial, '')}" for serial in serials)
    monkeypatch.setattr("sys.stdin", io.StringIO(f"../x\nS\nQA\n23,5\n41\nnow\n{typed}done\n"))
    assert cli("inspect", "q.yaml", "--station", "simulated-lot", "--out", "typed").code == 1
    assert outcomes(cli, "../x") == outcomes(cli, "../x", "--out", "typed")


def test_a_prompt_outlasts_its_page_and_takes_one_answer(browser, cli, write, tmp_path):
    bench = shipped("station")["simulated-manual"].read_text(encoding="utf-8")
    write("s.yaml", bench.replace("operator: simulated", "operator: terminal"))
    write("q.yaml", sequence("warm_up: 1 h", limits="±5 %").replace("all", "gen1"))
    with inspecting(tmp_path, "s.yaml", *GIVEN) as process, tab(browser) as page:
        with tab(browser) as first:
            first.goto(process.address)
            press(first, "Begin")
            scan(first, HOSTILE)
            expect(first.locator(".request")).to_contain_text(HOSTILE)
            press(first, "Done")
            expect(first.locator("#live")).to_contain_text("Hz")
        page.goto(process.address)
        with tab(browser) as stale:
            stale.goto(process.address)
            stale.route(process.address, lambda route: route.abort())
            expect(stale.locator("#lost")).to_be_visible()
            page.keyboard.type("A scanned number\n")
            assert "1 kHz" in page.locator(".request").inner_text()
            press(page, "Done")
            expect(page.locator(".request")).to_contain_text("1 MHz")
            press(stale, "Done")
            expect(stale.locator("#late")).to_contain_text("answered already")
            expect(stale.locator(".request")).to_contain_text("1 MHz")
        page.get_by_role("button", name="Stop").click()
        expect(page.locator("#notices")).to_contain_text("The stop button was pressed")
        expect(page.locator(".outcome .serial")).to_have_text(HOSTILE)
        expect(page.get_by_label("Serial number")).to_be_focused()
    assert outcomes(cli, "L-1") == {HOSTILE: "undecided"}


def test_a_departure_is_foretold_and_waived_by_its_code(browser, cli, write, tmp_path):
    write("q.yaml", SHORT)
    with inspecting(tmp_path, "simulated-lot", *GIVEN) as process, tab(browser) as page:
        page.goto(process.address)
        page.get_by_label("Room temperature").fill("32")
        press(page, "Begin")
        expect(page.locator("#notices")).to_contain_text("cannot accept a unit")
        scan(page, "SIM-01")
        press(page, "Leave it open")
        press(page, "Change the delivery's details")
        page.get_by_label("Room temperature").fill("23")
        press(page, "Begin")
        expect(page.get_by_label("Serial number")).to_be_focused()
        expect(page.locator("#notices")).to_be_empty()
        press(page, "Decide on SIM-01")
        page.get_by_label("Your reason").fill("Used in a hot room")
        page.get_by_label("Your name").fill("QA lead")
        press(page, "Accept")
        expect(page.locator(".mistake")).to_contain_text("tick")
        page.get_by_label("I waive ambient").check()
        press(page, "Accept")
        expect(page.locator(".outcome")).to_contain_text("waiving ambient, by QA lead")
    assert outcomes(cli, "L-1") == {"SIM-01": "accepted"}


def test_a_second_batch_switched_on_now_gets_its_own_warm_up(browser, write, tmp_path):
    write("q.yaml", SHORT)
    with inspecting(tmp_path, "simulated-lot", *GIVEN[2:4]) as process, tab(browser) as page:
        page.goto(process.address)
        page.get_by_label("Lot number").fill("L-1")
        for serial, typed in (("SIM-01", "now"), ("SIM-02", None), ("SIM-04", "now")):
            expect(page.get_by_label("Lot number")).to_have_value("L-1")
            if typed:
                page.get_by_label("All on since").fill(typed)
            press(page, "Begin")
            scan(page, serial)
            expect(page.locator(".outcome .serial")).to_have_text(serial)
            press(page, "Change the delivery's details")
    with Journal(tmp_path / "results") as journal:
        since = {unit.serial: journal.progress(unit.run).warm_since for unit in journal.units()}
    assert since["SIM-01"] == since["SIM-02"] < since["SIM-04"]


ASKING = """\
steps:
  - {name: Housing, sweep: {generator: all}, ask: {question: "Is the <b> whole?", expect: yes}}
  - name: Current
    sweep: {generator: all}
    ask: {reading: Read the clamp., unit: A, U: 0.01 A, k: 2}
    evaluate: {use: limit, limits: {min: 0.05 A, max: 0.3 A}}
"""


def test_a_question_has_no_default_and_a_reading_is_read_back(browser, write, tmp_path):
    write("q.yaml", ASKING)
    write("s.yaml", station(head="simulation: {operator: terminal}"))
    with inspecting(tmp_path, "s.yaml", *GIVEN) as process, tab(browser) as page:
        page.goto(process.address)
        press(page, "Begin")
        scan(page, "")
        expect(page.locator(".request")).to_contain_text("Is the <b> whole?")
        page.keyboard.press("Enter")
        press(page, "no")
        for typed, then in (("2 V", ""), ("2 A", "Type it again"), ("0,2 A", "That is right")):
            expect(page.locator("#reading")).to_be_focused()
            page.keyboard.type(f"{typed}\n")
            press(page, then) if then else expect(page.locator(".mistake")).to_be_visible()
        expect(page.locator(".word")).to_have_text("REJECTED")
        expect(page.locator(".why p")).to_have_text(["Housing fails."])
    (report,) = tmp_path.glob("results/*/report.html")
    assert "Answered by QA" in read_page(report).text


def send(address, path, form=None, **headers):
    parts = urlsplit(address)
    link = http.client.HTTPConnection(parts.netloc, timeout=30)
    headers = {"Content-Type": "application/x-www-form-urlencoded", **headers}
    try:
        link.request("POST" if form else "GET", path, form and urlencode(form), headers)
        reply = link.getresponse()
        return reply.status, reply.read().decode()
    finally:
        link.close()


def prompt_of(address):
    deadline = time.monotonic() + PATIENCE
    while True:
        assert time.monotonic() < deadline
        text = send(address, urlsplit(address).path)[1]
        if found := text.partition('name="prompt" value="')[2]:
            return found.partition('"')[0]
        time.sleep(0.05)


def start_a_run(address):
    parts = urlsplit(address)
    for _ in ("the form", "the serial number"):
        form = {"prompt": prompt_of(address)}
        send(address, f"{parts.path}answer", form, Origin=f"http://{parts.netloc}")


def test_a_request_without_the_secret_or_from_elsewhere_changes_nothing(write, tmp_path):
    write("q.yaml", SHORT)
    with inspecting(tmp_path, "simulated-lot", *GIVEN) as process:
        address, parts = process.address, urlsplit(process.address)
        assert parts.hostname == "127.0.0.1"
        own, form = f"http://{parts.netloc}", {"prompt": prompt_of(address)}
        for path, headers in (
            ("/answer", {"Origin": own}),
            (f"/{'0' * 32}/answer", {"Origin": own}),
            ("/%C5%BD/answer", {"Origin": own}),
            (f"{parts.path}answer", {}),
            (f"{parts.path}answer", {"Origin": "null"}),
            (f"{parts.path}answer", {"Origin": "http://127.0.0.1:1"}),
            (f"{parts.path}answer", {"Origin": "http://other.test", "Host": "other.test"}),
        ):
            assert send(address, path, form, **headers)[0] == 403
        assert send(address, "/")[0] == 403
        from_elsewhere = {"Sec-Fetch-Site": "cross-site"}
        assert send(address, f"{parts.path}documents/lot.html", **from_elsewhere)[0] == 403
        assert prompt_of(address) == form["prompt"]
        statuses = [send(address, f"{parts.path}answer", form, Origin=own)[0] for _ in range(2)]
        assert statuses == [303, 409]


def test_an_output_that_may_still_be_on_is_an_alarm_on_the_page(write, tmp_path):
    write("q.yaml", SHORT)
    write("s.yaml", station(gen1=fault("disconnect", 10, 90_000)))
    with inspecting(tmp_path, "s.yaml", *GIVEN) as process:
        address, parts = process.address, urlsplit(process.address)
        start_a_run(address)
        prompt_of(address)
        assert "OUTPUT MAY STILL BE ON" in send(address, parts.path)[1]


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_ends_a_run_with_its_outputs_off(cli, write, tmp_path):
    write("q.yaml", sequence("warm_up: 1 h", limits="spec"))
    write("s.yaml", station(head="simulation: {speed: 1}"))
    with inspecting(tmp_path, "s.yaml", *GIVEN) as process:
        address, parts = process.address, urlsplit(process.address)
        start_a_run(address)
        deadline = time.monotonic() + PATIENCE
        while "F, gen1" not in send(address, parts.path)[1]:
            assert time.monotonic() < deadline
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 4
    assert "outputs_off" in json.dumps(cli("report", "latest", "--format", "json").json)


def test_without_the_extra_it_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "waitress", None)
    outcome = cli("inspect", "inspection", "--station", "simulated-lot", "--web")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert "pip install" in outcome.err
