"""guardband evaluate, from the command line to the report."""

import csv
import hashlib
import html
import math
import random
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
from support.judging import printed

ROOT = Path(__file__).parents[2]
DATA = ROOT / "examples" / "data"
COUNTER = ("counter=agilent_53131a", "gate=1 s", "timebase_error=5.8 ppm")
NOMINAL = {"30hz": "30 Hz", "1khz": "1 kHz", "2mhz": "2 MHz", "20mhz": "20 MHz"}
BOTH = "short_term_stability frequency_error"


@pytest.fixture
def real(evaluate):
    def call(name, *pairs):
        nominal = f"nominal={NOMINAL[name.split('-')[1]]}"
        return evaluate(DATA / f"{name}.csv", BOTH, "interval=60 s", nominal, *pairs)

    return call


def codes(result):
    return {warning["code"]: warning["message"] for warning in result["warnings"]}


# S, u(S) observed and full, y, u(y); worked out without the counter's resolution terms
PUBLISHED = {
    "33220a-30hz": ("3.2179e-7 1.3619e-8 4.254e-10 -4.3292e-5 3.347e-5", "row 7"),
    "33220a-1khz": ("7.8667e-10 8.8354e-11 3.5e-13 -1.0252e-5 3.3487e-6", "row 2"),
    "33220a-20mhz": ("5.9842e-10 4.4085e-11 1.7e-13 -1.0739e-5 3.3486e-6", None),
    "200msp-1khz": ("1.0693e-3 7.7489e-5 4.7075e-5 3.8192e-2 1.9105e-3", None),
    "200msp-2mhz": ("-1.3693e-5 1.6276e-5 1.4568e-5 1.1462e-2 1.7481e-4", "rows 2 and 9"),
    "g305-1khz": ("6.8241e-6 8.2516e-7 5.5858e-7 4.5842e-4 4.6993e-4", None),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_real_tables(real, name):
    figures, impossible = PUBLISHED[name]
    s, u_s, u_full, y, u_y = figures.split()
    outcome = real(name, *COUNTER, "frequency_error.limits=±10 %")
    stability, error = outcome.json["results"]
    full = real(name, "timebase_error=5.8 ppm", "correlation=full").json["results"][0]
    assert [stability["value"], error["value"]] == [printed(s), printed(y)]
    found = [stability["standard_uncertainty"], error["standard_uncertainty"]]
    assert found == pytest.approx([float(u_s), float(u_y)], rel=0.01, abs=0)
    assert (full["standard_uncertainty"], full["k"]) == (printed(u_full), 2)
    assert "full_correlation" in codes(full)
    assert outcome.code == (3 if impossible else 0)
    assert impossible is None or impossible in codes(error)["impossible_rows"]
    assert "drift" in codes(error) or name not in ("33220a-20mhz", "g305-1khz")


@pytest.mark.parametrize(
    ("name", "rows", "figures"),
    [
        ("33220a-30hz", "7", "3.1642e-7 1.3997e-8 -9.9917e-6"),
        ("200msp-2mhz", "2,9", "2.8910e-6 6.9665e-7 1.1486e-2"),
    ],
)
def test_the_real_tables_without_their_typing_errors(real, name, rows, figures):
    document = real(name, f"exclude={rows}").json
    stability, error = document["results"]
    found = [stability["value"], stability["standard_uncertainty"], error["value"]]
    assert found == [*map(printed, figures.split())]
    assert "Left out on request" in Path(document["report"]).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("limits", "verdict", "code"),
    [("±20 ppm", "pass", 0), ("±10 ppm", "inconclusive", 3), ("±3 ppm", "fail", 1)],
)
def test_verdicts_at_20_mhz(real, limits, verdict, code):
    outcome = real("33220a-20mhz", *COUNTER, f"frequency_error.limits={limits}")
    assert (outcome.json["verdict"], outcome.code) == (verdict, code)


def test_without_limits_nothing_is_judged_and_it_exits_0(evaluate):
    outcome = evaluate(DATA / "33220a-20mhz.csv", "short_term_stability", "interval=60 s")
    assert (outcome.code, outcome.json["verdict"], outcome.json["simulated"]) == (0, "none", False)
    assert outcome.json["results"][0]["k"] == printed("2.3198")


def test_limits_from_the_generators_data_sheet(real):
    outcome = real(
        "33220a-20mhz", *COUNTER, "generator=agilent_33220a", "frequency_error.limits=spec"
    )
    assert outcome.json["results"][1]["limits"]["max"] == pytest.approx(20e-6)


def test_an_unknown_counter_supports_no_verdict(real):
    assert real("33220a-20mhz", "frequency_error.limits=±20 ppm").code == 3


def test_the_nominal_value_never_comes_from_the_readings(evaluate):
    outcome = evaluate(DATA / "33220a-20mhz.csv", "frequency_error", *COUNTER, "limits=±20 ppm")
    assert (outcome.code, "nominal" in outcome.err) == (2, True)


def test_the_report_says_which_file_and_how_it_was_read(evaluate, write, cli):
    name = "&amp;log.csv" if sys.platform == "win32" else "<b>log.csv"  # Windows forbids <
    path = write(name, "<i>Title\nf [kHz]\n1,0001\n9.91E37\n1,0005\n")
    document = evaluate(path, "limit").json
    page = Path(document["report"]).read_text(encoding="utf-8")
    assert "<b>log" not in page
    assert "<i>Title" not in page
    for fact in (path.name, hashlib.sha256(path.read_bytes()).hexdigest(), "1 of 3 readings"):
        assert fact in html.unescape(page)
    assert all(sentence in html.unescape(page) for sentence in document["source"]["how_read"])
    assert cli("report", "latest", "--format", "json").json == document


@pytest.mark.parametrize("pairs", [("timebase_error=1 ppm",), COUNTER])
def test_numbers_that_a_spreadsheet_shortened_never_pass(evaluate, write, pairs):
    path = write("log.csv", "2.00E+07\n" * 20)
    outcome = evaluate(path, "frequency_error", "nominal=20 MHz", "limits=±20 ppm", *pairs)
    assert outcome.json["verdict"] == "inconclusive"
    assert "100 kHz" in codes(outcome.json["results"][0])["coarse_digits"]


STATION = """
plugins: {evaluation: own}
instruments:
  counter: {driver: agilent_53131a, resource: "GPIB0::3::INSTR", serial: C7, calibrated: 2020-01-01}
"""


def test_a_station_gives_the_counter_and_the_plugins(evaluate, write):
    write("own/mine.py", (ROOT / "evaluation" / "frequency_error.py").read_text(encoding="utf-8"))
    more = ("--station", write("bench.yaml", STATION), "--json")
    log = "2020-12-31 12:00:00;1000.0001\n2020-12-31 12:00:01;1000.0004\n"
    document = evaluate(write("log.csv", log), "mine", "nominal=1 kHz", more=more).json
    budget = {line["source"]: line["contribution"] for line in document["results"][0]["budget"]}
    # Aged until the readings were taken: twelve months of 0.3 ppm, and 5 ppm for temperature.
    assert budget["time base"] == pytest.approx(8.6e-6 / math.sqrt(3), rel=1e-3)
    assert document["instruments"][0]["serial"] == "C7"
    early = evaluate(write("old.csv", log.replace("2020", "2018")), "limit", more=more)
    assert (early.code, "before the calibration" in early.err) == (2, True)


def test_our_own_export_gives_the_runs_results_again(cli, evaluate, write):
    sequence = write(
        "short.yaml",
        "steps:\n- sweep: {generator: all, frequency: [1 kHz, 1 MHz]}\n"
        "  measure: {quantity: frequency, gate: 1 s, readings: 5, blocks: 3}\n"
        "  evaluate: [{use: short_term_stability}, {use: frequency_error}]\n",
    )
    live = cli("run", sequence, "--station", "simulated", "--json").json
    expected = [result["value"] for result in live["results"][-2:]]
    for flags in ((), ("--decimal-comma",)):
        path = write(
            "x.csv", cli("report", live["run"], "--format", "csv", "--readings", *flags).out
        )
        assert "where.generator=gen1" in evaluate(path, "limit").err
        where = ("where.generator=gen2", "where.set_frequency=1 MHz")
        again = evaluate(path, BOTH, *where, "nominal=1 MHz", "gate=1 s").json["results"]
        assert [result["value"] for result in again] == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_table_of_blocks_is_stored_and_exported(cli, evaluate, write):
    path = DATA / "33220a-20mhz.csv"
    first = evaluate(path, "frequency_error", "nominal=20 MHz").json
    text = cli("report", "latest", "--format", "csv", "--readings").out
    rows = csv.DictReader(text.lstrip("\ufeff").splitlines())
    table = [[float(row[name]) for name in ("block", "min", "mean", "max")] for row in rows]
    assert table == np.loadtxt(path, delimiter=",", skiprows=1).tolist()
    again = evaluate(write("x.csv", text), "frequency_error", "nominal=20 MHz").json
    assert again["results"][0]["value"] == first["results"][0]["value"]


def test_an_export_keeps_the_gaps(cli, evaluate, write):
    log = "".join("\n" if 4 < n < 9 else f"{1000 + n / 1024}\n" for n in range(20))
    evaluate(write("log.txt", log), "limit")
    path = write("x.csv", cli("report", "latest", "--format", "csv", "--readings").out)
    (drift,) = evaluate(path, "drift", "interval=1 s", "nominal=1 kHz").json["results"]
    assert drift["value"] == pytest.approx(1 / 1024 / 1000)


def test_superseded_readings_do_not_count(read):
    text = "value,unit,superseded\n5.5,Hz,true\n1.5,Hz,false\n"
    assert read(text).readings.values.tolist() == [1.5]


def test_every_other_evaluator_takes_single_readings(evaluate, write):
    noise = random.Random(1)

    def value(use, reading, *pairs):
        rows = "".join(f"{t},{reading(t) + noise.gauss(0, 1e-6):.9f}\n" for t in range(600))
        return evaluate(write("log.csv", "t [s],value\n" + rows), use, *pairs).json["results"][0][
            "value"
        ]

    write("half.yaml", "model: f / 2\n")
    assert value("drift", lambda t: 1000 + 1e-3 * t) == pytest.approx(1e-6, rel=0.01)
    assert value("allan_deviation", lambda t: 1000, "tau=1 s") == pytest.approx(1e-9, rel=0.1)
    settling = value("settling_time", lambda t: 1000 + math.exp(-t / 20), "band=0.01 Hz")
    assert settling == pytest.approx(20 * math.log(100), rel=0.01)
    assert value("model", lambda t: 1000, "file=half.yaml", "inputs.f=readings") == pytest.approx(
        500
    )
    error = value("amplitude_error", lambda t: 1.01 / math.sqrt(8), "nominal=1 Vpp")
    assert error == pytest.approx(0.01, rel=1e-3)


@pytest.mark.parametrize(
    ("uses", "pairs", "words"),
    [
        ("", (), "frequency_error"),
        ("frequncy_error", (), "Did you mean 'frequency_error'"),
        ("limit", ("colum=2",), "Did you mean 'column'"),
        ("limit", ("limit=±1 Hz",), "Did you mean 'limits'"),
        ("limit", ("limit.gate=1 s",), "unknown key 'gate'"),
        ("limit", ("column=9",), "numbered 1 to 4"),
        ("limit", ("gate",), "KEY=VALUE"),
        ("limit", ("counter=agilent_33220a",), "is a generator"),
        ("limit", ("counter=agilent_53131a", "gate=1 ns"), "gate"),
        ("limit", ("calibrated=1.6.2020",), "--set counter="),
        ("limit", ("quantity=period",), "cannot be of period"),
        ("frequency_error", ("nominal=20 mhz",), "ambiguous"),
        ("short_term_stability", (), "'interval'"),
    ],
)
def test_bad_usage_exits_2_and_records_nothing(evaluate, uses, pairs, words):
    outcome = evaluate(DATA / "33220a-20mhz.csv", uses, *pairs)
    assert (outcome.code, outcome.out, Path("results").exists()) == (2, "", False)
    assert words in outcome.err


def test_a_missing_file(evaluate):
    assert "Did you mean '33220a-20mhz.csv'" in evaluate(DATA / "33220a-20mhz.cvs", "limit").err


def test_the_manuals_commands_run(cli):
    page = (ROOT / "docs" / "recorded-data.md").read_text(encoding="utf-8").replace("\\\n", "")
    commands = re.findall(r"^guardband (evaluate examples/.*)", page, re.MULTILINE)
    assert commands
    for command in commands:
        name, path, *rest = shlex.split(command)
        assert cli(name, ROOT / path, *rest).code == 0, command
