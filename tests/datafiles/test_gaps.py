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


def test_a_row_that_is_missing_from_a_table_of_blocks(evaluate, write):
    rows = [f"{f - 1},{f},{f + 1}" if n in KEPT else "" for n, f in enumerate(HERTZ)]
    path = write("table.csv", "\n".join(["min,mean,max", *rows, ""]))
    (drift,) = evaluate(path, "drift", "interval=60 s", "exclude=1").json["results"]
    slope = np.polyfit(60 * KEPT[1:], HERTZ[KEPT[1:]] / 1e7 - 1, 1)[0]
    assert drift["value"] / slope == pytest.approx(1, abs=1e-5)
