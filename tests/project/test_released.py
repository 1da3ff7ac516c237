"""Files written for commit 78f90f8 give what they gave then. Its drivers bring their own tests."""

import subprocess
import sys

import pytest
from support.surface import RELEASED


@pytest.mark.parametrize("role", ["generator", "counter", "voltmeter", "switch"])
def test_a_driver_runs_its_sequence(cli, role):
    folder = RELEASED / "drivers" / f"old_{role}"
    done = cli("run", folder / "sequence.yaml", "--station", folder / "station.yaml", "--json")
    assert {result["verdict"] for result in done.json["results"]} == {"pass"}


def test_an_evaluator_gives_the_figure_in_its_manual(cli):
    done = cli("run", RELEASED / "clock.yaml", "--station", RELEASED / "station.yaml", "--json")
    (result,) = done.json["results"]
    assert (result["value"], result["expanded_uncertainty"]) == pytest.approx(
        (6.05, 0.14), abs=0.02
    )
    assert done.code == 0


def test_hand_written_tests_pass(tmp_path):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    files = [RELEASED / "hand_written.py", "--station", RELEASED / "stations" / "simulated.yaml"]
    done = subprocess.run([*command, *files], cwd=tmp_path, capture_output=True, text=True)
    assert "2 passed" in done.stdout, done.stdout


@pytest.mark.parametrize(
    ("sequence", "station", "points"),
    [
        ("inspection", "simulated", 6),
        ("inspection", "simulated-keysight", 3),
        ("inspection", "simulated-lot", 3),
        ("inspection", "simulated-mux", 24),
        ("extended", "simulated-extended", 10),
        ("manual", "simulated-manual", 6),
        ("overnight", "simulated-bad-night", 1),
        ("watch", "simulated", 2),
        ("starter", "starter", 3),
    ],
)
def test_a_sequence_has_the_points_that_it_had(cli, sequence, station, points):
    files = RELEASED / "sequences" / f"{sequence}.yaml", RELEASED / "stations" / f"{station}.yaml"
    checked = cli("check", files[0], "--station", files[1], "--json")
    assert (checked.code, len(checked.json["points"])) == (0, points)
