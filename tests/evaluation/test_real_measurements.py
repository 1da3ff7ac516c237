"""Block tables of three real generators, against figures worked out independently."""

from pathlib import Path

import numpy as np
import pytest
from support.judging import conditions, counter, judged, notices, printed

from guardband.instruments.measurement import Signal
from guardband.judging.readings import BlockTable, Readings

DATA = Path(__file__).parents[2] / "examples" / "data"
NOMINAL = {"30hz": "30 Hz", "1khz": "1 kHz", "2mhz": "2 MHz", "20mhz": "20 MHz"}


def evaluate(name, use, **entry):
    number, *columns = np.loadtxt(DATA / f"{name}.csv", delimiter=",", skiprows=1).T
    table = BlockTable(number.astype(int), *columns)
    readings = Readings(np.empty(0), np.zeros(number.size, int), table=table)
    told = conditions(readings=0, blocks=10, signal=Signal(), settings={}, accuracy=counter(5.8e-6))
    if use == "frequency_error":
        return judged(readings, told, use=use, nominal=NOMINAL[name.split("-")[1]], **entry)
    return judged(readings, told, use=use, interval="60 s", **entry)


@pytest.mark.parametrize(
    "row",
    [
        "33220a-30hz 3.2179e-7 1.3619e-8 4.254e-10 -4.3292e-5 3.347e-5",
        "33220a-1khz 7.8667e-10 8.8354e-11 3.5e-13 -1.0252e-5 3.3487e-6",
        "33220a-20mhz 5.9842e-10 4.4085e-11 1.7e-13 -1.0739e-5 3.3486e-6",
        "200msp-1khz 1.0693e-3 7.7489e-5 4.7075e-5 3.8192e-2 1.9105e-3",
        "200msp-2mhz -1.3693e-5 1.6276e-5 1.4568e-5 1.1462e-2 1.7481e-4",
        "g305-1khz 6.8241e-6 8.2516e-7 5.5858e-7 4.5842e-4 4.6993e-4",
    ],
)
def test_figures(row):
    name, *expected = row.split()
    observed = evaluate(name, "short_term_stability")
    full = evaluate(name, "short_term_stability", correlation="full")
    error = evaluate(name, "frequency_error")
    found = [observed.value, observed.standard_uncertainty, full.standard_uncertainty]
    assert [*found, error.value, error.standard_uncertainty] == [*map(printed, expected)]
    assert (observed.k, full.k) == (printed("2.3198"), 2)
    assert "full_correlation" in notices(full)


@pytest.mark.parametrize(
    ("limits", "verdict"), [("±20 ppm", "pass"), ("±10 ppm", "inconclusive"), ("±3 ppm", "fail")]
)
def test_verdicts_at_20_mhz(limits, verdict):
    assert evaluate("33220a-20mhz", "frequency_error", limits=limits).verdict == verdict


@pytest.mark.parametrize(
    ("name", "rows"),
    [("33220a-30hz", "row 7"), ("33220a-1khz", "row 2"), ("200msp-2mhz", "rows 2 and 9")],
)
@pytest.mark.parametrize("rule", ["guard_band", "simple"])
def test_an_impossible_row_is_named_and_bars_a_verdict(name, rows, rule):
    result = evaluate(name, "frequency_error", limits="±10 %", decision_rule=rule)
    assert rows in notices(result)["impossible_rows"]
    assert result.verdict == "inconclusive"


@pytest.mark.parametrize(
    ("name", "rows", "expected"),
    [
        ("33220a-30hz", "7", "3.1642e-7 1.3997e-8 -9.9917e-6"),
        ("200msp-2mhz", "2,9", "2.8910e-6 6.9665e-7 1.1486e-2"),
    ],
)
def test_rows_left_out(name, rows, expected):
    stability = evaluate(name, "short_term_stability", exclude=rows)
    error = evaluate(name, "frequency_error", exclude=rows, limits="±10 %")
    found = [stability.value, stability.standard_uncertainty, error.value]
    assert found == [*map(printed, expected.split())]
    assert "excluded" in notices(error)
    assert error.verdict == "pass"


@pytest.mark.parametrize(
    ("name", "drifts"), [("33220a-20mhz", True), ("g305-1khz", True), ("33220a-30hz", False)]
)
def test_means_that_walk_one_way_are_drift(name, drifts):
    assert ("drift" in notices(evaluate(name, "frequency_error"))) == drifts


@pytest.mark.parametrize("name", ["33220a-1khz", "200msp-1khz", "200msp-2mhz", "g305-1khz"])
def test_an_unsteady_generator_is_not_taken_for_false_triggers(name):
    assert "false_triggers" not in notices(evaluate(name, "short_term_stability"))
