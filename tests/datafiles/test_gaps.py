"""Every reading keeps its own place in time."""

import allantools
import numpy as np
import pytest

HERTZ = np.round(1e7 + 0.05 * np.arange(60) + np.random.default_rng(2).normal(0, 0.01, 60), 4)
KEPT = np.r_[0:20, 40:60]


@pytest.mark.parametrize(
    ("row", "missing", "pairs"),
    [
        ("{f}", '""', ()),
        ("{f}", "", ()),
        ("{f}", "9.91E37", ()),
        ("{f}", "read timed out", ("skip=22-41",)),
        ("{f},ok", ",", ()),
        ("{f}\n", "\n", ()),
        ("{n},{f}", None, ()),
    ],
)
def test_drift_and_allan_deviation_leave_gaps_open(evaluate, write, row, missing, pairs):
    rows = [row.format(f=f, n=n + 1) if n in KEPT else missing for n, f in enumerate(HERTZ)]
    lines = [row.format(f="Frequency (Hz)", n="n"), *(r for r in rows if r is not None)]
    path = write("log.csv", "\n".join([*lines, ""]))
    outcome = evaluate(path, "drift allan_deviation", "interval=60 s", "tau=60 s", *pairs)
    drift, deviation = outcome.json["results"]
    y = HERTZ / HERTZ[KEPT].mean() - 1
    halves = [allantools.oadev(part, data_type="freq", taus=[1])[1][0] for part in (y[:20], y[40:])]
    assert drift["value"] / np.polyfit(60 * KEPT, y[KEPT], 1)[0] == pytest.approx(1, abs=1e-6)
    assert deviation["value"] / np.mean(np.square(halves)) ** 0.5 == pytest.approx(1, abs=1e-6)
    for result in (drift, deviation):
        assert "gaps" in [warning["code"] for warning in result["warnings"]]


@pytest.mark.parametrize(
    "text",
    [
        "f\n\n1.5\n1.6\n1.7\n\n\n",
        "1.5\n\n1.6\n\n1.7\n\n",
        "f\n1.5\n# door\n1.6\nf\n1.7\n",
        "n,f\n10,1.5\n\n20,1.6\n30,1.7\n",
        'f,note\n1.5,"two\nlines"\n1.6,\n1.7,\n',
    ],
)
def test_what_is_no_gap(read, text):
    found = read(text).readings
    assert (found.values.tolist(), found.positions) == ([1.5, 1.6, 1.7], None)


def numbered(numbers, values=HERTZ, head="n,f\n"):
    return head + "".join(f"{n},{f}\n" for n, f in zip(numbers, values, strict=True))


def bare(values):
    return "".join(f"{value}\n" for value in values)


@pytest.mark.parametrize(
    "text",
    [
        bare([*HERTZ[:40], "# resumed", *HERTZ[40:]]),
        bare(["f", *HERTZ[:40], "f", *HERTZ[40:]]),
        numbered([*range(40), *range(20)]),
        numbered([*range(1, 60), 1], head=""),
    ],
    ids=range(4),
)
def test_what_may_mark_a_pause_brings_a_doubt_where_time_counts(evaluate, write, text):
    pairs = ["nominal=10 MHz", "interval=60 s", "timebase_error=1 ppm", "meter_drift=1 ppb/h"]
    pairs += ["drift.limits=±9 ppm/h", "frequency_error.limits=±20 ppm"]
    for more, verdict in (((), "inconclusive"), (("pauses=none",), "pass")):
        outcome = evaluate(write("log.csv", text), "drift frequency_error", *pairs, *more)
        assert [result["verdict"] for result in outcome.json["results"]] == [verdict, "pass"]


@pytest.mark.parametrize("head", ["n,f\n", ""])
def test_rows_whose_numbers_fall_are_turned_round(read, head):
    found = read(numbered(KEPT[::-1], HERTZ[KEPT[::-1]], head)).readings
    assert (found.values.tolist(), list(found.positions)) == (HERTZ[KEPT].tolist(), list(KEPT))


def test_blocks_whose_numbers_fall_are_turned_round(read):
    text = "block,min,mean,max\n3,1.1,1.7,1.9\n2,1.1,1.6,1.9\n1,1.1,1.5,1.9\n"
    assert read(text).readings.table.mean.tolist() == [1.5, 1.6, 1.7]


NOISY = np.round(1e7 + np.random.default_rng(5).normal(0, 0.1, 60), 4)


@pytest.mark.parametrize("head", ["n,f\n", "t [s],f\n"])
@pytest.mark.parametrize("again", [[7], range(60)])
def test_a_row_that_comes_twice_counts_once(read, head, again):
    rows = sorted([*range(60), *again])
    text = numbered(rows, NOISY[rows], head)
    found = read(text).readings
    assert (found.values.tolist(), found.positions) == (NOISY.tolist(), None)
    assert [warning.code for warning in found.warnings] == ["duplicates"]
    assert read(text, "duplicates=keep").readings.count == len(rows)


@pytest.mark.parametrize(
    ("values", "answer"),
    [
        (np.repeat(NOISY, 2), "duplicates=drop"),
        (np.repeat(NOISY, [1, 2, 1] * 20), "duplicates=drop"),
        (np.tile(NOISY, 2), "skip=61-120"),
    ],
)
def test_duplicates_that_only_the_values_show_are_asked_about(read, refusal, values, answer):
    assert answer[:4] in refusal(bare(values)).remedy
    assert read(bare(values), answer).readings.values.tolist() == NOISY.tolist()


@pytest.mark.parametrize("digits", [0, 1, 2])
def test_coarse_readings_with_coarse_times_are_no_duplicates(read, digits):
    text = numbered(np.arange(60) // 4, NOISY.round(digits), "t [s],f\n")
    assert read(text).readings.count == 60


def test_a_row_that_is_missing_from_a_table_of_blocks(evaluate, write):
    rows = [f"{f - 1},{f},{f + 1}" if n in KEPT else "" for n, f in enumerate(HERTZ)]
    path = write("table.csv", "\n".join(["min,mean,max", *rows, ""]))
    (drift,) = evaluate(path, "drift", "interval=60 s", "exclude=1").json["results"]
    slope = np.polyfit(60 * KEPT[1:], HERTZ[KEPT[1:]] / 1e7 - 1, 1)[0]
    assert drift["value"] / slope == pytest.approx(1, abs=1e-5)
