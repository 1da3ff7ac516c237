"""The benchmarks still do the work that they name. Nothing is timed here."""

import pytest
import workload_ours
from compare import Comparison, Row


def test_the_steps_pass_and_leave_a_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert workload_ours.steps("3", "own")["check"]


def test_the_end_gauge_has_the_published_interval(monkeypatch):
    monkeypatch.setattr(workload_ours, "TRIALS", 100_000)
    monkeypatch.setattr(workload_ours, "COVERAGE", 0.9545)
    assert workload_ours.end_gauge(2)["check"] / 2 == pytest.approx(67.4, abs=0.7)


@pytest.mark.parametrize(("ours", "missed"), [(1.0, False), (1.1, True), (float("nan"), True)])
def test_a_row_says_when_its_target_is_missed(ours, missed):
    assert ("MISSED" in str(Row("work", ours, "peer", 2.0, 0.5))) == missed


def test_sides_that_disagree_are_not_compared():
    with pytest.raises(SystemExit, match="same work"):
        Comparison("", "", 1).in_turn(lambda: {"check": 1.0}, lambda: {"check": 1.1})
