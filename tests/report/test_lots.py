"""The lot report and the certificates."""

import re

import pytest
from support.journals import (
    AWKWARD,
    BAD,
    BORDERLINE,
    DAY,
    GOOD,
    NOON,
    Recording,
    amend,
    inspect,
    point,
    read_page,
    result,
)
from support.papers import told, written

from guardband.errors import Notice
from guardband.journal.run import Laboratory
from guardband.report.papers.remedies import finding
from guardband.verdict import Limits

LABORATORY = Laboratory("Receiving lab", "1 Works Road", "data:image/png;base64,AAAA")


@pytest.fixture
def runs(out):
    def unit(serial, value, **more):
        return inspect(out, value, serial, lot="L1", laboratory=LABORATORY, **more)

    names = {
        "good": unit("GOOD", GOOD),
        "bad": unit("BAD", BAD),
        "open": unit("OPEN", BORDERLINE),
        "waived": unit("WAIVED", BORDERLINE),
        "first": unit("AGAIN", BAD),
        "second": unit("AGIAN", 1e-6, started=NOON + DAY),
    }
    amend(out, names["waived"], "decision", "reject", "At first sight")
    amend(out, names["waived"], "decision", "accept")
    amend(out, names["second"], "serial", "AGAIN", "Mistyped")
    with Recording(out, {"gen1": "DEAD"}, lot="L1", laboratory=LABORATORY) as run:
        run.measure(
            point(), *point().errors((Notice("no_signal", "There is no signal."),)), values=()
        )
        run.end()
    with Recording(out, {"gen1": ""}, lot="L1") as run:
        run.writer.plan([point()])
        names["nameless"] = run.end("not_started", "No answer.")
    inspect(out, GOOD, "GOOD", lot="L2")
    return names


@pytest.mark.parametrize(
    ("size", "values", "summary", "complete"),
    [
        (4, [GOOD, GOOD, BAD], "4 delivered: 2 accepted, 1 rejected, 1 not inspected", False),
        (2, [GOOD, BAD], "2 delivered: 1 accepted, 1 rejected", True),
        (2, [GOOD, BORDERLINE], "2 delivered: 1 accepted, 1 undecided", False),
        (1, [GOOD, GOOD], "1 delivered, but 2 on record: 2 accepted", False),
        (None, [GOOD], "1 inspected: 1 accepted", None),
    ],
)
def test_a_lot_report_leads_with_how_complete_it_is(cli, out, size, values, summary, complete):
    first = told(lot_size=size, received="2026-05-30", condition="One box dented")
    for n, value in enumerate(values):
        inspect(out, value, f"S-{n}", inspection=told() if n else first)
    inspect(out, values[0], "s-0", lot="l1")  # a repeat is no further unit
    lot = cli("lot", "L1", "--json").json
    assert (lot["summary"], lot["complete"], lot["lot_size"]) == (summary, complete, size)
    text = read_page(*written(cli("lot", "L1"))).text
    assert f"Lot L1 {summary} The lot" in text
    assert ("The lot is complete" in text) == bool(complete)
    for page in (text, read_page(*written(cli("certificate", f"S-{len(values) - 1}"))).text):
        assert "Received 2026-05-30 Condition on receipt One box dented" in page


@pytest.mark.parametrize(
    ("cause", "advice"),
    [
        ("U is 0.3 ppm.", "The largest contribution is 'gate'. A longer gate would lower it."),
        ("There is no signal.", "Check the cable. If it is sound, inspect it again."),
        ("Set 2 of 3 is short. The result is an upper bound.", "More blocks would lower it."),
        ("Two were removed. With the readings that were left out, the result would fail.", ""),
        ("Incomplete: it died. Run 7 had begun. Power was lost. Set by hand.", ""),
    ],
)
def test_advice_is_told_from_findings(cause, advice):
    assert finding(f"{cause} {advice}".strip()) == cause


def test_each_unit_has_its_outcome_and_the_inspection_that_counts(cli, runs):
    lot = cli("lot", "L1", "--json").json
    units = {unit["serial"]: unit for unit in lot["units"]}
    assert {serial: unit["outcome"] for serial, unit in units.items()} == {
        "GOOD": "accepted",
        "BAD": "rejected",
        "OPEN": "undecided",
        "WAIVED": "accepted",
        "AGAIN": "undecided",
        "DEAD": "undecided",
    }
    assert (lot["accepted"], lot["rejected"], lot["undecided"]) == (2, 1, 3)
    assert units["AGAIN"]["counts"]["run"] == runs["second"]
    assert [other["run"] for other in units["AGAIN"]["others"]] == [runs["first"]]
    assert [unit["run"] for unit in lot["without_serial"]] == [runs["nameless"]]


def test_the_lot_report_explains_each_outcome(cli, runs):
    cli("report", runs["bad"])
    outcome = cli("lot", "L1")
    assert "2 accepted, 1 rejected, 3 undecided" in outcome.out
    page = read_page(*written(outcome))
    for words in (
        "2 accepted GOOD, WAIVED (by decision)",
        "1 rejected BAD",
        "3 undecided OPEN, AGAIN, DEAD",
        "At first sight (no longer counts) Accepted by Quality manager",
        "Serial number corrected to AGAIN by Quality manager",
        f"{runs['second']} PASS, evidence for 2 requirements {runs['first']} FAIL",
        "Frequency error at 1 kHz and 20 MHz failed and then passed, which is a conflict.",
        "Not inspected for frequency error at 20 MHz. There is no signal.",
        f"no serial number is known: gen1 in run {runs['nameless']}",
        "Serial number 1 kHz 20 MHz GOOD -10.35 ± 0.23 ppm -10.35 ± 0.23 ppm BAD",
        "BAD 35.00 ± 0.23 ppm FAIL",
        "AGAIN 1.00 ± 0.23 ppm 1.00 ± 0.23 ppm DEAD ERROR – Limits ±20 ppm ±20 ppm",
        "Receiving lab",
    ):
        assert words in page.text
    assert "SIMULATED" not in page.text
    assert [link["href"] for link in page.all("a")] == [f"{runs['bad']}/report.html"]


def test_units_with_other_limits_show_their_own(cli, out):
    inspect(out, GOOD, "A", lot="L", simulated=True)
    with Recording(out, {"gen1": "B"}, lot="L", simulated=True) as run:
        run.measure(point(), result(GOOD, limits=Limits(-50e-6, 50e-6)))
        run.end()
    text = read_page(*written(cli("lot", "L"))).text
    assert "B -10.35 ± 0.23 ppm limits ±50 ppm" in text
    assert "SIMULATED" in text


def test_a_certificate_has_what_iso_17025_asks_for(cli, runs):
    page = read_page(*written(cli("certificate", "BAD")))
    clauses = {
        "7.8.2.1 a": "Inspection certificate",
        "b": "Receiving lab 1 Works Road",
        "c": "Place Receiving lab",
        "d": f"End of inspection certificate {runs['bad']}-1, issue 1",
        "e": "Customer Production",
        "f": "y = mean / nominal − 1.",
        "g": "Item Maker G1 Serial number BAD",
        "i": "Measured from 2026-06-0",
        "j": "Date of issue 20",
        "l": "relate only to the item",
        "m": "35.00 ± 0.23 ppm",
        "n": "Departures from the method: none recorded.",
        "o": "Authorised by (name and function) Date Signature",
        "p": "None comes from an outside provider",
        "7.8.4.1 a": "coverage probability of 95.45 %",
        "7.8.4.1 b": "23 °C, 45 % relative humidity",
        "7.8.4.1 c": "CNT-7 Calibrated: 2026-01-15, certificate K-114",
        "7.8.6": "Decision rule guard_band",
    }
    assert [clause for clause, words in clauses.items() if words not in page.text] == []
    assert "REJECTED Measured verdict: FAIL" in page.text
    assert re.findall(r"\w+ accredit\w+", page.text) == ["no accreditation"]
    assert page.all("img")[0]["src"] == LABORATORY.logo


def test_a_certificate_never_passes_a_decision_off_as_a_measurement(cli, runs):
    text = read_page(*written(cli("certificate", "WAIVED"))).text
    assert "ACCEPTED by the inspector's decision Measured verdict: INCONCLUSIVE" in text


def test_a_certificate_has_the_units_whole_record_whichever_run_is_named(cli, runs):
    for which in ((), ("--run", runs["first"]), ("--run", runs["second"])):
        text = read_page(*written(cli("certificate", "AGAIN", *which))).text
        assert "issue 1 " in text
        assert "UNDECIDED Its measurements alone do not accept it" in text
        assert f"Results from run {runs['second']}" in text
        assert "Other results on record that did not pass" in text
        assert f"Frequency error run {runs['first']} 1 kHz 35.00 ± 0.23 ppm" in text


def test_a_lot_gets_a_certificate_for_each_unit_dead_or_alive(cli, runs):
    paths = written(cli("certificate", "--lot", "L1"))
    assert len(set(paths)) == 6
    assert "UNDECIDED Measured verdict: ERROR" in read_page(paths[-1]).text


def test_a_certificate_holds_only_its_own_unit_even_if_serials_repeat(cli, out):
    with Recording(out, {"gen1": "0", "gen2": "0"}) as run:
        run.measure(point(), result(GOOD))
        run.measure(point(generator="gen2"), result(BAD))
        run.end()
    first, second = (
        read_page(path).text for path in written(cli("certificate", "--run", "latest"))
    )
    assert ("35.00" in first, "-10.35" in first) == (False, True)
    assert ("35.00" in second, "-10.35" in second) == (True, False)


def test_the_certificate_under_a_mistyped_serial_goes(cli, out):
    name = inspect(out, GOOD, "WRONG")
    written(cli("certificate", "WRONG"))
    _, path = written(cli("correct-serial", "WRONG", "RIGHT", "--by", "QA"))
    assert f"{name}-1, issue 2. It replaces issue 1" in read_page(path).text
    assert [path.name for path in out.glob("*/certificate*")] == ["certificate-RIGHT.html"]


@pytest.mark.parametrize("text", AWKWARD)
def test_awkward_names_stay_text_and_inside_the_results(cli, out, text):
    inspect(out, GOOD, text, lot=text)
    for path in (*written(cli("lot", text)), *written(cli("certificate", text))):
        page = read_page(path)
        assert out in path.resolve().parents
        assert f"Lot {text}" in page.text
        assert page.all("script") == []
        assert "@bottom" not in page.text  # the style element was not closed early
    assert cli("lot", text, "--json").json["units"][0]["serial"] == text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("lot", "L9"), "no lot 'L9'"),
        (("lot", ""), "no lot ''"),
        (("certificate",), "Give a serial number"),
        (("certificate", "NOBODY"), "'NOBODY' is on record"),
        (("certificate", "GOOD"), "several lots"),
        (("certificate", "--lot", "L9"), "in the lot 'L9'"),
    ],
)
def test_what_is_not_on_record_gets_one_message(cli, runs, arguments, message):
    outcome = cli(*arguments)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_certificate_says_what_was_asked_cut_short_and_left_out(cli, write):
    steps = """
        name: Own
        revision: B
        scope: Frequency only.
        steps:
          - {name: Housing, ask: {question: "Is it whole?", expect: yes}}
          - {name: Fan, when: {model: [agilent_33220a]}, ask: {question: "Quiet?", expect: yes}}
          - name: F
            sweep: {generator: all, frequency: [1 kHz]}
            set: {amplitude: 1 Vpp}
            measure: {quantity: frequency, gate: 1 s, readings: 10, blocks: 10}
            evaluate: {use: frequency_error, limits: ±10 ppm}
        """
    bench = """
        instruments:
          counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: yes}
          unit: {driver: keysight_33500b, wired_to: counter.1, simulate: {outputs: {2: {}}}}
        """
    files = write("q.yaml", steps), "--station", write("s.yaml", bench)
    cli("run", *files, "--lot", "L1", "--early-stop")
    (page,) = written(cli("certificate", "--lot", "L1"))
    (xml,) = written(cli("certificate", "--lot", "L1", "--format", "dcc"))
    left_out = ("revision B", "Frequency only.", "this model: Fan.", "Not inspected: output 2.")
    for text in (read_page(page).text, xml.read_text(encoding="utf-8")):
        for words in (*left_out, "“Is it whole?” Answered by the simulated", "of 10 blocks taken"):
            assert words in text
    cover = read_page(*written(cli("lot", "L1"))).text.partition("Signature")[0]
    assert [words for words in left_out if words not in cover] == []
