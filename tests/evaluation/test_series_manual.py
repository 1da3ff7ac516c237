import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "time-series.md"


def test_the_manual_s_sequence_finds_the_twin_s_true_values(cli, write):
    write("stability.yaml", re.search(r"```yaml\n(.+?)```", PAGE.read_text("utf-8"), re.DOTALL)[1])
    station = """
simulation: {seed: 1, speed: max}
instruments:
  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: yes}
  gen1: {driver: agilent_33220a, wired_to: counter.1, simulate: {drift: 0.02 ppm/h}}
"""
    run = cli("run", "stability.yaml", "--station", write("station.yaml", station), "--json")
    settling, drift, *allan = results = run.json["results"]
    assert [result["verdict"] for result in results] == ["pass"] * 4
    assert 900 < settling["value"] < 2700
    assert drift["value"] * 3600e6 == pytest.approx(0.02, abs=0.008)

    # The same readings as recorded data
    readings = write("readings.csv", cli("report", "latest", "--format", "csv", "--readings").out)
    for use, options, live in (("drift", [], drift), ("allan_deviation", ["tau=100 s"], allan[0])):
        pairs = [word for pair in ("where.step=Stability", *options) for word in ("--set", pair)]
        (again,) = cli("evaluate", readings, "--use", use, *pairs, "--json").json["results"]
        assert again["value"] / live["value"] == pytest.approx(1, abs=1e-6)


def test_dead_time_is_corrected_live_and_recorded(cli, write):
    sequence = """
steps:
  - name: Stability
    sweep: {generator: [gen1]}
    set: {frequency: 10 MHz, amplitude: 1 Vpp}
    measure: {quantity: frequency, gate: 1 s, readings: 100, blocks: 6}
    evaluate: [{use: allan_deviation, tau: 8 s}]
"""
    station = """
simulation: {seed: 1, speed: max}
instruments:
  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: {pre_measurement: 3 s}}
  gen1:
    driver: agilent_33220a
    wired_to: counter.1
    simulate: {white_noise: 40 ppb, flicker_noise: 0, warm_up_drift: 0}
"""
    files = write("sequence.yaml", sequence), "--station", write("station.yaml", station)
    (live,) = cli("run", *files, "--json").json["results"]
    readings = write("readings.csv", cli("report", "latest", "--format", "csv", "--readings").out)
    pairs = ("--set", "gate=1 s", "--set", "tau=8 s", "--json")
    (recorded,) = cli("evaluate", readings, "--use", "allan_deviation", *pairs).json["results"]
    for result in (live, recorded):  # without the correction, twice as much
        assert result["value"] == pytest.approx(40e-9 / 8**0.5, rel=0.15, abs=0)
        assert "dead_time" in [warning["code"] for warning in result["warnings"]]
