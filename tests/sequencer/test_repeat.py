"""docs/runs.md, "Long runs". A round of one point takes 14 s."""

import re
import time
from datetime import datetime

import pytest
from support.runs import StopAt, fault, resume, run, sequence, station

from guardband.clock import SimulatedClock
from guardband.config.moments import coming_moment, next_time, past_moment
from guardband.errors import InputError


def repeated(repeat, head=""):
    return sequence(f"repeat: {{{repeat}}}\n{head}", frequencies="1 kHz")


@pytest.mark.parametrize(
    ("repeat", "starts"),
    [
        ("count: 3", [0, 14, 28]),
        ("count: 3, every: 1 min", [0, 60, 120]),
        ("for: 3 min, every: 1 min", [0, 60, 120]),
        ("for: 50 s", [0, 14, 28]),
        ("for: 1 s", [0]),
        ("count: 2, for: 1 h", [0, 14]),
    ],
)
def test_rounds_start_on_time_and_end_within_it(tmp_path, repeat, starts):
    outcome = run(tmp_path, repeated(repeat), station())
    assert outcome.starts() == pytest.approx(starts, abs=0.5)
    assert [point.plan.round for point in outcome.run.points] == list(range(1, len(starts) + 1))
    assert outcome.run.verdict == "pass"


def test_until_a_time_of_day(tmp_path):
    until = datetime.fromtimestamp(time.time() + 35 * 60)
    outcome = run(tmp_path, repeated(f"until: '{until:%H:%M}', every: 10 min"), station())
    assert outcome.starts() == pytest.approx([0, 600, 1200, 1800], abs=0.5)


def test_a_step_repeats_by_itself(tmp_path):
    text = sequence(step="repeat: {count: 2}", frequencies="1 kHz")
    text += sequence(frequencies="1 MHz").split("steps:\n")[1]
    plans = [point.plan for point in run(tmp_path, text, station()).run.points]
    assert [(p.axes["frequency"], p.round) for p in plans] == [(1e3, 1), (1e3, 2), (1e6, 0)]


def test_a_late_round_is_not_made_up_for(tmp_path):
    bench = station(fault("disconnect", 5, 60))
    outcome = run(tmp_path, repeated("for: 200 s, every: 30 s"), bench)
    starts = outcome.starts()
    assert starts[1] > 100
    assert [start - starts[1] for start in starts[1:]] == pytest.approx([0, 30, 60], abs=0.5)
    assert outcome.run.verdict == "pass"  # the round that no longer fitted is withdrawn


def test_outputs_are_off_between_rounds(tmp_path):
    outcome = run(tmp_path, repeated("count: 2, every: 1 min"), station(), trace=True)
    assert any(
        13.9 < time < 15 for time, _, text in outcome.traffic() if re.search("OUTP (OFF|0)", text)
    )


def test_a_run_that_ends_between_rounds_does_not_pass(tmp_path):
    text = repeated("for: 1 h, every: 10 min")
    outcome = run(tmp_path, text, station(), StopAt("Waiting for round 3"))
    assert outcome.verdicts == ["pass", "pass", "error"]
    assert outcome.run.generators == {"gen1": "error"}
    assert resume(tmp_path).verdicts == ["pass"] * 6


def test_a_stopped_generator_gets_no_more_rounds(tmp_path):
    text = repeated("count: 4", "on_fail: stop_generator")
    outcome = run(tmp_path, text, station(gen1="offset: 35 ppm", gen2=""))
    measured = [point.plan.generator for point in outcome.run.points if point.started]
    assert measured == ["gen1", *["gen2"] * 4]


def test_a_change_of_the_time_of_day_does_no_harm(tmp_path, monkeypatch):
    now = SimulatedClock.now
    monkeypatch.setattr(SimulatedClock, "now", lambda c: now(c) - 7200 * (c.monotonic() > 70))
    outcome = run(tmp_path, repeated("for: 3 min, every: 1 min", "warm_up: 1 min"), station())
    assert outcome.verdicts == ["pass"] * 3
    assert outcome.session.environment.clock.monotonic() == pytest.approx(194, abs=1)
    assert [row.elapsed for row in outcome.rows[:12]] == pytest.approx(range(3, 15), abs=0.1)


@pytest.fixture
def prague(monkeypatch):
    if not hasattr(time, "tzset"):
        pytest.skip("the time zone cannot be changed here")
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.usefixtures("prague")
def test_the_night_on_which_summer_time_ends_is_an_hour_longer():
    evening = datetime(2026, 10, 24, 18, 0).timestamp()
    assert next_time(datetime(1, 1, 1, 6, 0).time(), evening) - evening == 13 * 3600


def test_times_as_people_give_them():
    noon = datetime(2026, 6, 1, 12, 0).timestamp()
    for text in ("2 h", "2h", "2 h ago", "10:00", "2026-06-01 10:00"):
        assert past_moment(text, noon) == noon - 7200
    assert coming_moment("22:00", noon) == coming_moment("in 10 h", noon) == noon + 36000
    assert coming_moment("06:00", noon) == noon + 18 * 3600
    for wrong in ("18:00", "7.30", "-1 h", "soon"):
        with pytest.raises(InputError):
            past_moment(wrong, noon)
