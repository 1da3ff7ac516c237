from datetime import datetime

import pytest
from support.journals import BAD, GOOD, Recording, inspect, point, result

from guardband.cli.printing import show_run
from guardband.errors import Notice
from guardband.journal.journal import Journal


def local(day, hour=12, minute=0):
    return datetime(2026, 6, day, hour, minute).timestamp()


@pytest.fixture
def runs(out):
    return [
        inspect(out, GOOD, "A", lot="L1", started=local(1, 23, 59)),
        inspect(out, BAD, "B", lot="L1", started=local(2, 0, 1)),
        inspect(out, GOOD + 0.3e-6, "A", lot="L2", started=local(2, 23, 59)),
        inspect(out, BAD, "A", simulated=True, started=local(3)),
        inspect(out, GOOD + 0.7e-6, "A", started=local(4)),
    ]


@pytest.mark.parametrize(
    ("arguments", "found"),
    [
        ((), [4, 3, 2, 1, 0]),
        (("--serial", "B"), [1]),
        (("--serial", "' OR 1=1 --"), []),
        (("--serial", "%"), []),
        (("--lot", "L1"), [1, 0]),
        (("--verdict", "FAIL"), [3, 1]),
        (("--since", "2026-06-02", "--until", "2.6.2026"), [2, 1]),
        (("--serial", "A", "--verdict", "pass", "--limit", "2"), [4, 2]),
    ],
)
def test_runs_are_found_newest_first(cli, runs, arguments, found):
    document = cli("history", *arguments, "--json").json
    assert [runs.index(unit["run"]) for unit in document["inspections"]] == found
    assert document["more"] == ("--limit" in arguments)


def test_a_units_movement_is_weighed_against_both_uncertainties(cli, runs):
    real = cli("history", "--serial", "A", "--json").json["movements"][0]
    steps = real["inspections"]
    assert (real["point"], real["simulated"]) == ({"frequency": 1000.0}, False)
    assert [step["change"] for step in steps] == pytest.approx([None, 0.3e-6, 0.4e-6])
    # 0.232 ppm twice, in quadrature, is 0.328 ppm.
    assert [step["significant"] for step in steps] == [False, False, True]
    text = cli("history", "--serial", "A").out
    assert "+0.30 ppm\n" in text
    assert "+0.40 ppm, more than U explains" in text


def test_the_table_marks_what_a_verdict_hides(cli, out):
    with Recording(out, {"gen1": "\x1b[2J[red]X"}, simulated=True) as run:
        run.measure(point(), result(BAD))
        run.writer.plan([point(2e3)])
    text = cli("history").out
    assert "[2J[red]X  ERROR    SIMULATED, died, has a failed result" in text
    assert "\x1b" not in text


def test_a_cut_list_and_an_empty_one_say_so(cli, runs):
    assert "These are the newest 1" in cli("history", "--limit", "1").out
    assert cli("history", "--lot", "none").out == "No run matches.\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ("--since", "soon"),
        ("--until", "0001-01-01"),
        ("--since", "2026-06-03", "--until", "2026-06-02"),
        ("--verdict", "good"),
        ("--limit", "0"),
    ],
)
def test_a_bad_search_is_refused(cli, runs, arguments):
    outcome = cli("history", *arguments)
    assert (outcome.code, outcome.out) == (2, "")


def test_the_summary_of_a_long_run_shows_its_failure(out, capsys):
    drift = (Notice("drift", "It drifts."),)
    with Recording(out) as run:
        for n in range(1, 101):
            run.measure(point(float(n)), result(BAD if n == 77 else GOOD, warnings=drift))
        run.end()
    with Journal(out) as journal:
        show_run(journal, run.name, as_json=False)
    text, warnings = capsys.readouterr()
    assert "77 Hz  Frequency error  35.00 ± 0.23 ppm" in text
    assert "80 more in the report" in text
    assert "Verdict: FAIL (1 failed, 99 passed)" in text
    assert warnings == "warning: Frequency, gen1, 1 Hz and 99 more: It drifts.\n"
