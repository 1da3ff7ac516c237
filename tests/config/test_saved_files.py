"""A station, a sequence and a model give the same result however they were typed and saved."""

import re
from pathlib import Path

import pytest

from guardband.workflow.planning import load_plan

FILES = {
    "station": """\
name: Prüfplatz
instruments:
  counter:
    driver: agilent_53131a
    resource: GPIB0::3::INSTR
    timebase: 010
    calibrated: 2020-06-01
  gen1:
    driver: agilent_33220a
    resource: GPIB0::10::INSTR
    wired_to: counter.1
""",
    "sequence": """\
name: "Prüfung"
steps:
  - sweep:
      frequency:
        - 1 kHz
        - 1.5 kHz
    set: {amplitude: 1 Vpp}
    settle: 500 µs
    measure: {quantity: frequency, gate: 1 s, readings: 10, filter: on}
    evaluate:
      - use: frequency_error
        limits: ±20 ppm
""",
    "model": """\
name: Prüfling
model: rate / 86400 + offset
inputs:
  rate:
    readings: [-1.46, -1.45, -1.44]
  offset:
    value: 2.5 ppm
    u: 0.5 ppm
limits: ±20 ppm
""",
}

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: text.encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: re.sub("(?m)^(  )+", lambda m: "\t" * (len(m[0]) // 2), text).encode(),
    "tabs after colons": lambda text: text.replace(": ", ":\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "word processor": lambda text: re.sub('"(.*)"', r"“\1”", text).replace("- ", "– ").encode(),
    "code fence": lambda text: f"```yaml\n{text}```\n".encode(),
}
TYPED = [
    ("1 kHz", "1kHz"), ("1 kHz", "1 KHz"), ("1 kHz", "1e3"), ("1 kHz", "1 000 Hz"), (".5 ", ",5 "),
    ("µ", "u"), ("±20 ppm", "+-20ppm"), ("±", "+/- "), (": on", ": Yes"), ("010", "'010'"),
    ("2020-06-01", "1.6.2020"), ("-1.4", "−1.4"),
]  # fmt: skip


@pytest.fixture
def save(tmp_path):
    def call(change=str.encode):
        for name, text in FILES.items():
            (tmp_path / f"{name}.yaml").write_bytes(change(text))

    return call


@pytest.fixture
def assert_unchanged(cli, save):
    def call(change):
        save(change)
        plan = load_plan("sequence.yaml", "station.yaml")
        setup, point = plan.station.instruments["counter"].setup, plan.points[0]
        assert (plan.title, plan.station.name) == ("Prüfung", "Prüfplatz")
        assert (setup.timebase, str(setup.calibrated)) == ("010", "2020-06-01")
        assert [each.axes["frequency"] for each in plan.points] == [1000, 1500]
        assert (point.settle, point.measurement.settings["filter"]) == (500e-6, True)
        assert point.checks[0].limits.max == 20e-6
        result = cli("budget", "model.yaml", "--json").json
        assert result["value"] == pytest.approx(-1.45 / 86400 + 2.5e-6, rel=1e-12, abs=0)
        assert (result["limits"]["max"], result["verdict"]) == (20e-6, "pass")

    return call


@pytest.mark.parametrize("name", SAVED)
def test_saved(assert_unchanged, name):
    assert_unchanged(SAVED[name])


@pytest.mark.parametrize(("old", "new"), TYPED)
def test_typed(assert_unchanged, old, new):
    assert_unchanged(lambda text: text.replace(old, new).encode())


HUGE = "frequency: {from: 1 kHz, to: 2 kHz, points: 1e9}"
SWEEP = "frequency:\n        - 1 kHz\n        - 1.5 kHz"


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "words"),
    [
        ("station", "2020-06-01", "1/6/2020", 7, "Write 2020-01-06 or 2020-06-01"),
        ("station", "calibrated", "calibarted", 7, "Did you mean 'calibrated'"),
        ("station", "timebase: 010", "timebase: 8", 6, "010"),
        ("sequence", SWEEP, "frequency: [min, 1,5 kHz]", 4, "Write 1.5 kHz"),
        ("sequence", "1.5 kHz", "1,500 kHz", 6, "Write 1500 or 1.5"),
        ("sequence", "1.5 kHz", "2 mhz", 6, "ambiguous"),
        ("sequence", "1 Vpp", "1 V", 7, "Write 1 Vpp"),
        ("sequence", "±20 ppm", "±20", 12, "needs a unit"),
        ("sequence", SWEEP, HUGE, 4, "100,000"),
        ("sequence", "readings: 10", "readings: 1e8", 9, "10,000,000"),
        ("model", "-1.46, -1.45, -1.44", "1,45, 1,46", 5, "Write 1.45"),
        ("model", "86400", "86400" + " + 0" * 500, 2, "2,000 characters"),
        ("model", "86400", "(" * 60 + "1" + ")" * 60, 2, "50"),
        ("model", "limits: ±20 ppm", "monte_carlo: {trials: 1e9}", 9, "10,000,000"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_refused(cli, save, name, old, new, line, words):
    save()
    Path(f"{name}.yaml").write_text(FILES[name].replace(old, new), encoding="utf-8")
    check = ("check", "sequence.yaml", "--station", "station.yaml")
    outcome = cli(*(("budget", "model.yaml") if name == "model" else check))
    assert outcome.code == 2
    assert f"{name}.yaml, line {line}: " in outcome.err
    assert words in outcome.err
