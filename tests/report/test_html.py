"""What the report of a run says."""

import errno
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from support.journals import (
    AWKWARD,
    BAD,
    BORDERLINE,
    GOOD,
    Recording,
    amend,
    inspect,
    point,
    read_page,
    result,
)

from guardband.errors import GuardbandError, Notice, departure
from guardband.journal.database import FILE_NAME
from guardband.journal.journal import Journal
from guardband.journal.plot import Axis, Guide, Plot, Series
from guardband.journal.procedure import Procedure
from guardband.journal.result import MonteCarloSummary
from guardband.journal.run import (
    Answer,
    Circumstances,
    DataSource,
    Laboratory,
    PlannedCheck,
    PlannedPoint,
)
from guardband.report import html
from guardband.report.drawing import chart
from guardband.report.files import write_page
from guardband.report.html import write_report
from guardband.verdict import Verdict

MEGABYTE = 1_000_000


def report_path(out):
    with Journal(out) as journal:
        return write_report(journal, journal.find("latest"))


def report(out):
    return read_page(report_path(out))


def heights(path):
    """Of the corners or dots of a drawn path, as shares of the frame from its top."""
    return np.array([float(y) for y in re.findall(r"[\d.]+ ([\d.]+)", path["d"])]) / chart.HEIGHT


def test_each_generators_verdict_comes_first(out):
    with Recording(out, {"gen1": "S-1", "gen2": "S-2"}, lot="L-9") as run:
        run.measure(point(), result(GOOD))
        run.measure(point(30.0, "gen2"), result(BAD))
        run.measure(point(20e6, "gen2"), result(BAD))
        run.end()
    top = report(out).text.partition("Results")[0]
    assert "PASS gen1 · Maker G1 · serial S-1 1 passed" in top
    assert "FAIL gen2 · Maker G1 · serial S-2 2 failed" in top
    assert "Frequency error fails at 30 Hz and 20 MHz." in top
    for fact in ("Lot L-9", "The supplier", "QA inspector", "23 °C, 45 %", "guardband 1.2.3"):
        assert fact in top


def test_a_result_comes_with_all_that_backs_it(out):
    inspect(out, GOOD)
    page = report(out)
    for expected in (
        "Frequency error 1 kHz -10.35 ± 0.23 ppm 2.00 ±20 ppm PASS",
        "Acceptance limits ±19.77 ppm",
        "Probability of conformance > 99.99 %",
        "Test uncertainty ratio 86.2:1",
        "time base B rectangular 0 0.116 ppm 1 0.116 ppm ∞",
        "Expanded uncertainty U (k = 2.00, for 95.45 % coverage) 0.232 ppm",
        "Decision rule guard_band. A result passes when value ± U lies inside the limits",
        "Maker C1 CNT-7 Calibrated: 2026-01-15, certificate K-114",
        "3 readings",
        "load infinite",
    ):
        assert expected in page.text
    assert len(page.all("svg", "gauge")) == len(page.all("figure")) == 2
    assert "SIMULATED" not in page.text
    assert "Incomplete" not in page.text


def test_the_rules_own_wording_stands_beside_the_verdict_unless_overruled(out):
    doubt = Notice("false_triggers", "The counter has triggered on noise.")
    with Recording(out) as run:
        run.measure(point(), result(BORDERLINE, rule="ilac_g8_four_way"))
        doubted = result(GOOD, rule="iso_14253_1", verdict=Verdict.INCONCLUSIVE, warnings=(doubt,))
        run.measure(point(2e3), doubted)
        run.end()
    text = report(out).text
    assert "INCONCLUSIVE conditional pass" in text
    assert "INCONCLUSIVE conforming" not in text
    assert "conforming; the warnings overrule it" in text
    assert "Warnings The counter has triggered on noise. (Frequency, gen1, 2 kHz)" in text


@pytest.mark.parametrize(
    ("status", "words"),
    [
        ("interrupted", "Incomplete: the run was interrupted. The reason."),
        ("stopped", "Incomplete: the run was stopped by its sequence. The reason."),
        (None, "lost power. It may have left outputs on."),
    ],
)
def test_an_unfinished_run_says_why_and_does_not_pass(out, status, words):
    with Recording(out) as run:
        run.measure(point(), result(GOOD))
        (second,) = run.writer.plan([point(2e3)])
        run.read(second, [2000.1, 2000.2, 2000.3, 2000.4])
        if status:
            run.end(status, "The reason.")
    text = report(out).text
    assert words in text
    assert "ERROR gen1 · Maker G1 · serial S-1 1 passed, 1 not measured" in text
    assert "NOT MEASURED" in text
    assert "4 readings" in text


def test_a_running_run_has_a_report(out):
    with Recording(out) as run:
        run.writer.plan([point()])
        assert "Incomplete: the run is still going." in report(out).text


def test_a_run_that_never_started_gives_the_reason(out):
    with Recording(out, {}) as run:
        run.end("not_started", "The counter does not answer.")
    text = report(out).text
    assert "the run could not start. The counter does not answer." in text
    assert "Verdict of the run ERROR" in text


def test_interruptions_faults_and_overrides_stand_above_the_results(out):
    with Recording(out, warnings=(Notice("overdue", "The calibration has run out."),)) as run:
        (only,) = run.writer.plan([point()])
        run.read(only, [5000.0, 5000.0])
        run.writer.supersede(only)
        run.event("warning", "fault", "No answer from the counter.")
        run.event("info", "resumed", "Resumed.")
        run.writer.end_block(run.read(only, [1000.1, 1000.2, 1000.3]))
        run.writer.results(only, [result(GOOD)])
        run.end()
    top, _, rest = report(out).text.partition("Results")
    for words in (
        "has run out",
        "interrupted, and resumed on",
        "1 fault",
        "Superseded: 2 readings",
    ):
        assert words in top
    assert "Warning: No answer from the counter." in rest
    assert "3 readings" in rest


@pytest.mark.parametrize("switched_off_later", [False, True])
def test_an_output_left_on_is_the_first_thing_said(cli, out, switched_off_later):
    with Recording(out) as run:
        run.event("info", "outputs_off", "Outputs off.")
        run.measure(point(), result(GOOD))
        run.event("error", "output_on", "Switch gen1 off by hand.")
        if switched_off_later:
            run.event("info", "outputs_off", "Outputs off.")
        run.end()
    loud = "OUTPUT MAY STILL BE ON. Switch gen1 off by hand."
    assert (loud in report(out).text.partition("PASS")[0]) != switched_off_later
    assert (loud in cli("report").err) != switched_off_later


def test_amendments_are_shown_under_their_authors_name(out):
    name = inspect(out, BORDERLINE, "WRONG")
    amend(out, name, "serial", "RIGHT", "Mistyped")
    amend(out, name, "decision", "accept")
    text = report(out).text
    assert "INCONCLUSIVE gen1 · Maker G1 · serial RIGHT" in text
    assert re.search(r"corrected to RIGHT by Quality manager on 2026-06-0.*: Mistyped", text)
    assert re.search(r"Accepted by Quality manager on .*: Good enough for us", text)
    assert "first recorded as WRONG" in text


def test_recorded_data_are_named_with_their_hash_and_how_they_were_read(out):
    source = DataSource("log.csv", "ab" * 32, ("The decimal mark is a comma.",))
    with Recording(out, {}, kind="evaluate", source=source) as run:
        (only,) = run.writer.plan([PlannedPoint("log.csv", "", {}, {}, (), "frequency", "Hz")])
        run.writer.import_readings(only, None, [*np.linspace(1, 2, 99), np.nan], [100])
        run.writer.results(only, [result(GOOD)])
        run.end()
    text = report(out).text
    for words in ("log.csv", "ab" * 32, "The decimal mark is a comma.", "100 readings"):
        assert words in text


def test_a_budget_shows_its_monte_carlo_check_and_its_model(out):
    bars = Series("Trials", (1.0, 2.0, 3.0), (0.2, 0.6, 0.2), "bars")
    histogram = Plot("Histogram", Axis("y", ""), Axis("n", "1"), (bars,), (Guide("End", "x", 3),))
    trial = MonteCarloSummary(
        1e-6, 1.2e-7, (8e-7, 1.2e-6), 10**6, False, (7e-7, 1.1e-6), "No good."
    )
    with Recording(out, {}, kind="budget", files={"m/model.yaml": "model: a + b"}) as run:
        (only,) = run.writer.plan([PlannedPoint("Model", "", {}, {}, (PlannedCheck("", "y", ""),))])
        run.writer.results(only, [result(1e-6, limits=None, monte_carlo=trial, plots=(histogram,))])
        run.end()
    page = report(out)
    for words in ("No good.", "1,000,000", "Shortest interval 0.70 to 1.10 ppm", "model: a + b"):
        assert words in page.text
    assert page.all("path", "bars")[0]["d"].count("z") == 3


def test_the_station_file_stays_out(out):
    files = {"s.yaml": "warm_up: 1 h", "b.yaml": "resource: GPIB0::3"}
    inspect(out, GOOD, files=files, sequence_file="s.yaml", station_file="b.yaml")
    text = report(out).text
    assert "warm_up: 1 h" in text
    assert "GPIB0" not in text


@pytest.mark.parametrize("text", AWKWARD)
def test_users_text_stays_text(out, text):
    laboratory = Laboratory(text, text, "https://elsewhere.invalid/logo.png")
    with Recording(out, {"gen1": text}, lot=text, title=text, laboratory=laboratory) as run:
        run.measure(point(step=text), result(GOOD, title=text, warnings=(Notice("x", text),)))
        run.event("error", "fault", text)
        run.end("interrupted", text)
    page = report(out)
    assert f"serial {text}" in page.text
    assert page.all("script") == page.all("img") == []
    assert len(page.all("style")) == 1


SPIKES = {137: 1.0, 20_001: -1.0, 20_003: 1.0, 43_199: -1.0}


@pytest.mark.parametrize("rounds", [1, 720])
def test_a_night_is_small_and_keeps_every_spike(out, rounds):
    values = 1e6 + np.random.default_rng(1).normal(0, 0.01, 43_200)
    values[list(SPIKES)] += list(SPIKES.values())
    with Recording(out) as run:
        plans = [point(round=n + 1 if rounds > 1 else 0) for n in range(rounds)]
        for n, (each, part) in enumerate(
            zip(run.writer.plan(plans), np.split(values, rounds), strict=True)
        ):
            run.read(each, [])
            run.time += len(part)
            run.writer.import_readings(each, np.arange(len(part)), part, [len(part)])
            run.writer.results(each, [result(BAD if n == 400 else GOOD + n * 1e-9)])
        run.end()
    path = report_path(out)
    page = read_page(path)
    drawn = heights(page.all("path", "line" if rounds == 1 else "points")[0])
    assert path.stat().st_size < 0.2 * MEGABYTE
    assert "43,200 readings" in page.text
    assert ((drawn < 0.2).sum(), (drawn > 0.8).sum()) == (2, 2)
    if rounds > 1:
        assert "35.00 ± 0.23 ppm worst: round 401" in page.text
        assert "720 rounds: 1 failed, 719 passed" in page.text
        assert "Frequency error, round by round" in page.text
        assert len(heights(page.all("path", "marked")[0])) == 1


def test_no_line_is_drawn_through_a_time_without_readings(out):
    with Recording(out) as run:
        (only,) = run.writer.plan([point()])
        run.writer.import_readings(only, [*range(40), *range(900, 940)], np.arange(80.0), [80])
        run.writer.results(only, [result(GOOD)])
        run.end()
    assert report(out).all("path", "line")[0]["d"].count("M") == 2


def test_a_long_sweep_is_cut_to_its_gravest_results(out, monkeypatch):
    monkeypatch.setattr(html, "_MOST_ROWS", 100)
    with Recording(out) as run:
        for n in range(150):
            warning = Notice("drift", f"Warning {n}.")
            run.measure(
                point(10.0 * (n + 1)), result(BAD if n == 140 else GOOD, warnings=(warning,))
            )
        run.end()
    page = report(out)
    assert "1 failed, 149 passed" in page.text
    assert "1.41 kHz 35.00 ± 0.23 ppm" in page.text
    assert "exports have 50 more results" in page.text
    assert "the 12 gravest of 150 points" in page.text
    assert "gen1 (S-1) · Frequency · 1.41 kHz" in page.text
    assert "Warning 140. (Frequency, gen1, 1.41 kHz)" in page.text
    assert "90 more warnings" in page.text
    assert "Frequency: Frequency error" in page.text  # the plot against the sweep
    targets = {f"#{attributes.get('id')}" for _, attributes in page.elements}
    assert {link["href"] for link in page.all("a")} <= targets


def test_a_long_log_keeps_its_errors(out):
    with Recording(out) as run:
        for n in range(500):
            run.event("error" if n == 300 else "info", "gave_up", f"LogEntry {n}.")
        run.end()
    text = report(out).text
    assert all(f"LogEntry {n}." in text for n in (0, 300, 499))
    assert text.count("LogEntry ") == 200


def test_a_full_disk_leaves_the_earlier_report(tmp_path):
    def pieces():
        yield "half"
        raise OSError(errno.ENOSPC, "No space left on device")

    path = write_page(tmp_path / "report.html", ["whole"])
    with pytest.raises(GuardbandError, match="No space left"):
        write_page(path, pieces())
    assert [file.read_text(encoding="utf-8") for file in Path(tmp_path).iterdir()] == ["whole"]


def test_the_page_of_a_run_that_died_says_how_to_resume_it(out):
    with Recording(out) as run:
        run.measure(point(), result(GOOD))
    assert f"guardband resume {run.name}" in report(out).text
    inspect(out, GOOD, started=run.time + 60)
    assert "guardband resume" not in report(out).text


def test_it_says_what_was_asked_left_out_and_cut_short(out):
    asked = Procedure("G1", "Incoming", (), revision="C", left_out=("Ramp",), scope="No sweeps.")
    with Recording(out, procedures={"gen1": asked}, parameters={"tolerance": "±25 ppm"}) as run:
        first, second = run.writer.plan([point(blocks=10), point(2e3)])
        run.writer.end_block(run.read(first, [1000.0, 1000.1]))
        run.writer.results(first, [result(GOOD)], Circumstances(blocks=4, stopped="It was clear."))
        answer = Answer("Is it whole?", "yes", "QA lead", run.time)
        run.writer.results(second, [result(GOOD)], Circumstances(answer=answer))
        run.end()
    text = report(out).text
    for words in (
        f"revision C ({asked.fingerprint})", "tolerance = ±25 ppm", "No sweeps.", "model: Ramp",
        "4 of 10 blocks taken. It was clear.", "“Is it whole?” Answered by QA lead on 20", "Seal: ",
    ):  # fmt: skip
        assert words in text


def test_a_pass_with_a_departure_says_so_beside_its_verdict(out):
    with Recording(out) as run:
        run.measure(point(), result(GOOD, warnings=(departure("ambient", "Hot.", "Cool it."),)))
        run.end()
    assert "only with a waiver of ambient" in report(out).text.partition("Results")[0]


def test_a_broken_seal_comes_before_the_verdict(out):
    inspect(out, BAD)
    with closing(sqlite3.connect(out / FILE_NAME)) as db, db:
        for (trigger,) in db.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        ).fetchall():
            db.execute(f"DROP TRIGGER {trigger}")
        db.execute("UPDATE readings SET value = 1000")
    text = report(out).text
    assert text.index("SEAL BROKEN") < text.index("FAIL")
