"""`guardband quality` and its page."""

import numpy as np
import pytest
from scipy.stats import binomtest
from support.full_journal import edit
from support.journals import (
    AWKWARD,
    BAD,
    BORDERLINE,
    DAY,
    GOOD,
    NOON,
    Page,
    Recording,
    amend,
    inspect,
    point,
    result,
)  # fmt: skip

from guardband.journal.run import Inspection
from guardband.report.trends.quality import Yield
from guardband.report.trends.quality_export import yield_cells
from guardband.web.hosts import Hosts
from guardband.web.serve.app import create_app

JUNE, JULY = [GOOD, 1e-6, 4e-6, BAD], [12e-6, BAD, BORDERLINE]


@pytest.fixture
def out(tmp_path):
    out = tmp_path / "results"
    for lot, supplier, day, values in (("A", "Acme", 0, JUNE), ("B", "ACME ", 35, JULY)):
        for number, value in enumerate(values):
            told = Inspection(lot, supplier)
            inspect(out, value, f"{lot}{number}", inspection=told, started=NOON + day * DAY)
    inspect(out, BAD, "X", inspection=Inspection("SIM", "Acme"), simulated=True)
    return out


@pytest.mark.parametrize(("passed", "judged"), [(0, 1), (3, 4), (81, 263), (20, 20), (9999, 10000)])
def test_the_interval_is_wilsons(passed, judged):
    expected = binomtest(passed, judged).proportion_ci(method="wilson")
    found = Yield("", judged, passed, 0, judged, passed)
    assert found.interval == pytest.approx(tuple(expected))
    assert (yield_cells(found)[3] == "100 %") == (passed == judged)


def counts(found):
    return found["first_pass"], found["judged"], found["units"]


def test_yields_reasons_and_spreads(cli, out):
    found = cli("quality", "--json").json
    (supplier,) = found["suppliers"]
    assert (supplier["supplier"], counts(supplier), found["left_out"]) == ("Acme", (4, 7, 7), 1)
    months = [(month["month"], month["yield"]) for month in supplier["months"]]
    assert months == [("2026-06", 3 / 4), ("2026-07", 1 / 3)]
    assert [(lot["lot"], counts(lot)) for lot in found["lots"]] == [
        ("B", (1, 3, 3)),
        ("A", (3, 4, 4)),
    ]
    assert found["reasons"] == [{"reason": "Frequency error", "units": 2}]
    check = found["checks"][0]
    for figures, values in zip([check, *check["months"]], [JUNE + JULY, JUNE, JULY], strict=True):
        mean, s = np.mean(values), np.std(values, ddof=1)
        expected = {"mean": mean, "standard_deviation": s, "ppk": (20e-6 - mean) / (3 * s)}
        assert {name: figures[name] for name in expected} == pytest.approx(expected)
    assert (check["failed"], check["min"], check["max"]) == (2, GOOD, BAD)


def test_simulated_units_never_mix_with_real_ones(cli, out):
    assert counts(cli("quality", "--simulated", "--json").json["total"]) == (0, 1, 1)
    assert "SIMULATED" in cli("quality", "--simulated").out
    assert "Left out: 1 simulated unit" in cli("quality", "--lot", "sim").out


@pytest.mark.parametrize(
    ("option", "units"),
    [("--lot a", 4), ("--since 2026-07-01", 3), ("--until 2026-06-30", 4), ("--supplier x", 0)],
)
def test_a_selection(cli, out, option, units):
    assert cli("quality", *option.split(), "--json").json["total"]["units"] == units


def test_only_what_the_unit_did_counts_against_it(cli, tmp_path):
    out = tmp_path / "results"
    amend(out, inspect(out, BAD, "cable", lot="L"), "set_aside", "")
    inspect(out, GOOD, "cable", lot="L")
    inspect(out, BORDERLINE, "repeated", lot="L")
    inspect(out, GOOD, "repeated", lot="L")
    with Recording(out, {"gen1": "half done"}, lot="L") as run:
        run.measure(point(), result(GOOD))
        run.end("interrupted")
    inspect(out, GOOD, "no lot")
    found = cli("quality", "--json").json
    assert (counts(found["total"]), found["total"]["accepted"]) == ((2, 3, 4), 3)
    assert {check["max"] for check in found["checks"]} == {BORDERLINE}


def test_a_broken_seal_is_said_and_is_no_pass(cli, out):
    edit(out, "UPDATE readings SET value = 0 WHERE block = 1")
    assert "SEAL BROKEN on the records of 1 unit" in cli("quality").out
    assert counts(cli("quality", "--json").json["total"]) == (3, 6, 7)


def test_the_terminal_fits_80_columns_and_the_page_keeps_names_as_text(cli, out):
    assert max(map(len, cli("quality").out.splitlines())) <= 80
    for name in AWKWARD:
        inspect(out, GOOD, name, inspection=Inspection(name, name))
    client = create_app(out, Hosts()).test_client()
    page = Page(client.get("/quality").text)
    assert ([name in page.text for name in AWKWARD], page.all("script")) == ([True] * 5, [])
    assert "Acme 7 2 4/7 57.1 % 25.0 to 84.2" in page.text
    link = next(a["href"] for a in page.all("a") if "supplier=%3Cscript" in a["href"])
    assert "Acme" not in Page(client.get(f"/quality{link}").text).text
    assert client.get("/quality?since=yesteryear").status_code == 400
