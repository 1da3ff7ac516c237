"""The shipped waveform sequence on a simulated scope, from the twins to the exports."""

import math
import re
from pathlib import Path

import jsonschema
import pytest
from support.journals import Page

from guardband.api.run import run
from guardband.journal.journal import Journal
from guardband.report.drawing.plots import place_plots

STATION = """
simulation: {{seed: 1, speed: max}}
instruments:
  scope: {{driver: keysight_dsox1102g, simulate: yes}}
  dmm: {{driver: hp_34401a, simulate: yes}}
  gen1: {{driver: agilent_33220a, wired_to: [scope.1, dmm], simulate: {{{truth}}}}}
"""


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    return run("waveform", "simulated-scope", out=tmp_path_factory.mktemp("results"))


def test_a_good_unit_passes_every_check(good, cli):
    assert {result.verdict for result in good.results} == {"pass"}
    assert len({result.evaluator for result in good.results}) == 6
    jsonschema.validate(good, cli("schema", "result").json)


@pytest.mark.parametrize(
    ("truth", "failed", "value"),
    [
        ("harmonics: {3: -30 dBc}", {"harmonics", "thd"}, pytest.approx(-30, abs=1)),
        ("nonlinearity: 3 %", {"linearity"}, pytest.approx(0.03, abs=0.004)),
        ("overshoot: 16 %", {"overshoot"}, pytest.approx(0.16, abs=0.03)),
        ("offset_error: 10 mV", {"offset_error"}, pytest.approx(0.01, abs=1e-4)),
        ("flatness: {50 kHz: -0.15 dB}", {"flatness"}, pytest.approx(-0.15, abs=0.01)),
    ],
)
def test_each_true_value_beyond_its_limit_fails_its_own_check(
    write, tmp_path, truth, failed, value
):
    done = run("waveform", write("bench.yaml", STATION.format(truth=truth)), out=tmp_path)
    failures = [result for result in done.results if result.verdict == "fail"]
    assert {result.evaluator for result in failures} == failed
    assert {r.verdict for r in done.results if r.evaluator not in failed} == {"pass"}
    assert failures[0].value == value


def test_check_says_that_the_data_sheets_limit_cannot_be_passed(cli, write):
    step = (
        "{set: {frequency: 1 kHz, amplitude: 2 Vpp}, measure: {quantity: trace}, "
        "evaluate: {use: harmonics, limits: spec}}"
    )
    said = cli("check", write("s.yaml", f"steps: [{step}]"), "--station", "simulated-scope")
    assert "can fail a unit on -70 dB but never pass it" in " ".join((said.out + said.err).split())


def test_the_spectrum_shows_the_true_harmonics(good):
    with Journal(good.report.parents[1]) as journal:
        trace, spectrum = place_plots(journal, journal.run(good.name).points[:1], 1200)
    assert max(trace.series[0].y) == pytest.approx(1, abs=0.06)
    (lines,) = spectrum.series
    for frequency, level in ((5e6, 0), (10e6, -48), (15e6, -52)):
        near = [y for x, y in zip(lines.x, lines.y, strict=True) if abs(x - frequency) < 1e6]
        assert 10 ** (max(near) / 20) == pytest.approx(10 ** (level / 20), abs=0.003)
    assert Page(good.report.read_text(encoding="utf-8")).text.count("Its spectrum") == 3


def test_an_exported_trace_is_read_back(good, cli, tmp_path):
    assert cli("report", "--traces", "--to", "t", "--out", good.report.parents[1]).code == 0
    files = sorted((tmp_path / "t").iterdir())
    assert len(files) == 24
    assert all(path.name.startswith("SIMULATED-") for path in files)
    (again,) = cli("evaluate", files[0], "--use", "thd", "--json").json["results"]
    assert math.isclose(again["value"], good.results[1].value, abs_tol=0.001)


def test_outputs_and_answers_fit_the_schema_and_every_export(cli, write):
    bench = """
    simulation: {speed: max}
    instruments:
      counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: yes}
      gen: {driver: keysight_33500b, wired_to: {1: counter.1, 2: counter.2}, simulate: yes}
    """
    steps = """
    steps:
      - ask: {question: "Is the housing undamaged?", expect: yes}
      - set: {frequency: 1 kHz}
        measure: {quantity: frequency, gate: 1 s, readings: 3}
        evaluate: {use: frequency_error, limits: ±20 ppm}
    """
    done = run(write("s.yaml", steps), write("b.yaml", bench))
    jsonschema.validate(done, cli("schema", "result").json)
    question, *measured = done.results
    assert (question.evaluator, question.value, question.answer.text) == ("question", None, "yes")
    assert [result.point.output for result in measured] == [1, 2]
    assert cli("report", "--format", "csv").out.splitlines()[1].endswith(",yes")
    assert ": yes" in cli("report", "--format", "junit").out


def purity(frequency, keys=""):
    return (
        f"warm_up: 1 h\nsteps: [{{set: {{frequency: {frequency}, amplitude: 2 Vpp}}, measure: "
        f"{{quantity: trace, readings: 2}}, evaluate: {{use: harmonics, limits: {{max: -30 dBc}}, "
        f"{keys}}}}}]"
    )


@pytest.mark.parametrize(
    ("frequency", "keys", "outcome"),
    [
        ("20 MHz", "", "undecided"),
        ("20 MHz", "last_order: 4", "undecided"),
        ("20 MHz", "last_order: 3", "accepted"),
        ("17.5 MHz", "last_order: 4", "rejected"),  # right at the bandwidth
        ("1 MHz", "last_order: 3", "accepted"),
    ],
)
def test_harmonics_that_were_asked_for_and_not_seen_accept_no_unit(
    cli, write, frequency, keys, outcome
):
    bench = write("b.yaml", STATION.format(truth="offset: 10 ppm, harmonics: {4: -20 dBc}"))
    files = write("s.yaml", purity(frequency, keys)), "--station", bench
    said = cli("check", *files)
    assert ("last_order: 3" in " ".join((said.out + said.err).split())) == (outcome == "undecided")
    cli("run", *files, "--lot", "L")
    (unit,) = cli("lot", "L", "--json").json["units"]
    assert unit["outcome"] == outcome


def test_an_upper_bound_comes_without_the_figures_of_its_reading(cli, write):
    bench = write("b.yaml", "laboratory: {name: Lab, country: DE}" + STATION.format(truth=""))
    done = run(write("s.yaml", purity("1 MHz")), bench, lot="L")
    page = Page(done.report.read_text(encoding="utf-8")).text
    assert ("at most -4" in page, "Acceptance limits" in page) == (True, False)
    assert f"{done.results[0].expanded_uncertainty:.0f}" not in re.findall(r"(\d+)\S* dB", page)
    path = cli("certificate", "--lot", "L", "--format", "dcc").out.split()[-1]
    dcc = Path(path).read_text(encoding="utf-8")
    assert ("toleranceLimit" in dcc, "acceptanceLimit" in dcc) == (True, False)
    assert cli("quality", "--simulated", "--json").json["checks"] == []


@pytest.mark.parametrize("quantity", ["dc_voltage", "trace"])
def test_an_offsets_figures_have_no_dust(write, quantity):
    steps = f"""
    steps:
      - sweep: {{offset: [0 V, 2 V]}}
        set: {{waveform: dc}}
        measure: {{quantity: {quantity}, readings: 1}}
        evaluate:
          - {{use: offset_error, limits: spec}}
          - {{use: offset_error, limits: ±(2 % + 4 mV)}}
    """
    done = run(write("s.yaml", steps), write("b.yaml", STATION.format(truth="")))
    assert [r.limits.max for r in done.results] == pytest.approx([0.004] * 2 + [0.044] * 2, 1e-9)
    assert re.findall(r"\d\.\d{8,} [nµm]?V", done.report.read_text(encoding="utf-8")) == []
