"""`guardband report`: JSON, CSV and JUnit XML."""

import csv
import io
from xml.etree import ElementTree

import jsonschema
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
    result,
)

from guardband.journal.result import MonteCarloSummary
from guardband.journal.run import DataSource


def table(text, **dialect):
    assert text.startswith("\ufeff")
    return list(csv.DictReader(io.StringIO(text[1:], newline=""), **dialect))


def junit(cli):
    return ElementTree.fromstring(cli("report", "--format", "junit").out.encode())


def test_json_has_the_published_keys_unrounded(cli, out):
    name = inspect(out, GOOD, simulated=True)
    document = cli("report", "latest", "--format", "json").json
    top = {"format": 1, "run": name, "verdict": "pass", "complete": True, "simulated": True}
    first = {
        "step": "Frequency", "point": {"generator": "gen1", "frequency": 1000.0}, "serial": "S-1",
        "evaluator": "frequency_error", "reading_count": 0, "value": -10.354e-6, "unit": "1",
        "standard_uncertainty": 0.116e-6, "dof": None, "k": 2.0, "expanded_uncertainty": 0.232e-6,
        "limits": {"min": -2e-5, "max": 2e-5}, "verdict": "pass", "warnings": [],
    }  # fmt: skip
    line = {
        "source": "time base", "type": "B", "standard_uncertainty": 0.116e-6, "sensitivity": 1.0,
        "contribution": 0.116e-6, "dof": None,
    }  # fmt: skip
    assert top.items() <= document.items()
    assert first.items() <= document["results"][0].items()
    assert line.items() <= document["results"][0]["budget"][0].items()
    assert cli("report").out.strip() == f"Report: {document['report']}"


def closed(schema):
    """The schema, changed to refuse any key that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    strict = {key: closed(part) for key, part in schema.items()}
    return strict | {"additionalProperties": False} if "required" in schema else strict


def test_the_schema_describes_every_key(cli, out):
    trial = MonteCarloSummary(1.0, 0.1, (0.8, 1.2), 100, True, (0.8, 1.2), "It holds.")
    extras = {"monte_carlo": trial, "interval": (0.0, 1.0), "correlations": (("a", "b", 0.5),)}
    with Recording(out, source=DataSource("a.csv", "0", ("Read.",))) as run:
        run.measure(point(round=1), result(BORDERLINE, **extras), result(GOOD, limits=None))
        run.writer.plan([point(round=2)])
        run.event("warning", "fault", "No answer.")
    amend(out, run.name, "decision", "accept")
    schema = cli("schema", "result").json
    jsonschema.Draft202012Validator.check_schema(schema)
    document = cli("report", "--json").json
    jsonschema.validate(document, closed(schema))
    assert (document["status"], document["verdict"], document["complete"]) == (
        "died",
        "error",
        False,
    )


@pytest.mark.parametrize("serial", AWKWARD)
def test_a_serial_number_stays_exactly_that_text(cli, out, serial):
    inspect(out, GOOD, serial)
    assert cli("report", "--json").json["results"][0]["serial"] == serial
    assert junit(cli).find(".//property[@name='serial']").get("value") == serial
    assert table(cli("report", "--format", "csv").out)[0]["serial"].lstrip("'") == serial


@pytest.mark.parametrize("extra", [(), ("--readings",), ("--decimal-comma",)])
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits(cli, out, extra):
    hostile = ["=1+1", "+1+1", "-1+1", "@SUM(1)", " =1+1", "\t=1+1", "a;=1+1", "a\n=1+1", 'a;"=1+1']
    with Recording(out, {"gen1": "=1+1"}, lot="=1+1") as run:
        for text in hostile:
            run.measure(point(step=text, axes={"waveform": text}), result(1e-6, limits=None))
        run.end()
    text = cli("report", "--format", "csv", *extra).out
    for delimiter in ";\t" if "--decimal-comma" in extra else ",;\t":
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        assert [c for row in rows for c in row if c.lstrip().startswith(tuple("=+-@"))] == []


def test_csv_has_a_row_per_result_with_plain_numbers(cli, out):
    inspect(out, GOOD)
    text = cli("report", "--format", "csv").out
    rows = table(text)
    assert text.count("\r\n") == 3
    assert [float(row["set_frequency"]) for row in rows] == [1e3, 20e6]
    assert (rows[0]["value"], rows[0]["dof"], rows[0]["verdict"]) == ("-1.0354e-05", "", "pass")
    assert None not in rows[0]
    assert float(rows[0]["acceptance_max"]) == pytest.approx(19.768e-6)
    continental = table(cli("report", "--format", "csv", "--decimal-comma").out, delimiter=";")
    assert continental[0]["value"] == "-1,0354e-05"


def test_the_readings_csv_keeps_every_digit_and_marks_superseded_readings(cli, out, tmp_path):
    with Recording(out) as run:
        (only,) = run.writer.plan([point()])
        run.read(only, [5.0])
        run.writer.supersede(only)
        run.read(only, [19999787.140000004, 0.1 + 0.2])
        run.end("interrupted", "Ctrl-C.")
    outcome = cli("report", "--format", "csv", "--readings", "--to", "all.csv")
    rows = table((tmp_path / "all.csv").read_bytes().decode())
    assert [(float(row["value"]), row["superseded"]) for row in rows] == [
        (5.0, "true"),
        (19999787.140000004, "false"),
        (0.1 + 0.2, "false"),
    ]
    assert rows[0]["time"] == "2026-06-01T12:00:01.000Z"
    assert outcome.code == 0
    assert "Incomplete" in outcome.err


def test_only_a_pass_is_green_in_junit(cli, out):
    with Recording(out, simulated=True, title="Bell\x07") as run:
        run.measure(point(), *map(result, (GOOD, BORDERLINE, BAD)), result(GOOD, limits=None))
        run.measure(point(2e3), *point().errors(()))
        run.end()
    root = junit(cli)
    outcomes = [[(e.tag, e.get("type")) for e in case[:-1]] for case in root.iter("testcase")]
    assert outcomes == [
        [],
        [("failure", "inconclusive")],
        [("failure", "fail")],
        [("skipped", None)],
        [("error", "error")],
    ]
    assert [root.get(key) for key in ("tests", "failures", "errors", "skipped")] == list("5211")
    assert root.get("name").startswith("SIMULATED")


@pytest.mark.parametrize("trouble", ["nothing judged", "interrupted", "output on"])
def test_junit_is_red_for_trouble_that_no_result_shows(cli, out, trouble):
    with Recording(out) as run:
        run.measure(point(), result(GOOD, limits=None) if "judged" in trouble else result(GOOD))
        if trouble == "output on":
            run.event("error", "output_on", "gen1 is on.")
        run.end("interrupted" if trouble == "interrupted" else "finished")
    root = junit(cli)
    assert int(root.get("failures")) + int(root.get("errors")) == 1


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (("nonsense",), 2, "no run 'nonsense'"),
        (("--out", "elsewhere"), 2, "no runs in elsewhere"),
        (("--readings",), 2, "Add --format csv"),
        (("--json", "--format", "csv"), 2, "contradict"),
        (("--to", "results/journal.sqlite"), 2, "overwrite a journal"),
        (("--to", "results"), 4, "cannot be written"),
        (("--to", "no/such/folder.html"), 4, "cannot be written"),
    ],
)
def test_bad_usage_gets_one_message(cli, out, arguments, code, message):
    inspect(out, GOOD)
    outcome = cli("report", *arguments)
    assert (outcome.code, outcome.out) == (code, "")
    assert message.lower() in outcome.err.lower()
