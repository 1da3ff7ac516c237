"""When a point may end before its last block."""

from dataclasses import replace

import early_stop_study as study
import numpy as np
import pytest
from support.judging import conditions, counter, prepared

from guardband.api.evaluator import Estimate, Evaluator, Notice, doubt, mean_of
from guardband.judging.early_stop import can_stop, expected_blocks, reason_to_stop
from guardband.judging.point import judge_point
from guardband.uncertainty import normal, propagate
from guardband.uncertainty.decision import DecisionRule
from guardband.uncertainty.stopping import after_a_stop, settled
from guardband.verdict import Limits
from guardband.workflow.planning import load_plan

TOLD = conditions(readings=60, blocks=10, accuracy=counter(noise=6e-5))
NOISE = np.random.default_rng(11).normal(0, 0.02, 600)
ERROR = {"use": "frequency_error", "limits": "±20 ppm"}
STABILITY = {"use": "short_term_stability", "limits": {"max": "1 ppm/s"}}


def budget(value, blocks, u_a=0.1, u_b=0.5):
    return propagate(normal("a", value, u_a, dof=blocks - 1, type="A") + normal("b", 0, u_b))


def checks(*entries):
    return [prepared(TOLD, **entry) for entry in entries or (ERROR, STABILITY)]


def hertz(ppm):
    return 1000 * (1 + 1e-6 * (ppm + NOISE))


def needed(ppm, *entries):
    return study.blocks_needed(checks(*entries), hertz(ppm), TOLD)


# Student's t for 0.0005 is 12.924 with 3 degrees of freedom, so the margin is 1.2924 + 1.
@pytest.mark.parametrize(
    ("value", "multiplier", "verdict"),
    [
        (17.70, 1, "pass"),
        (-17.71, 1, None),
        (22.29, 1, None),
        (-22.30, 1, "fail"),
        (15.41, 2, "pass"),
        (15.42, 2, None),
        (17.71, 0.5, None),
    ],
)
def test_the_margin(value, multiplier, verdict):
    rule = DecisionRule(multiplier=multiplier)
    assert settled(budget(value, 4), Limits(-20, 20), rule, 4) == verdict


@pytest.mark.parametrize(
    ("value", "u_a", "rule", "verdict"),
    [
        (19.5, 0.01, "guard_band", "inconclusive"),
        (19.1, 0.01, "guard_band", None),
        (19.5, 0.01, "simple", None),
        (0, 1.55, "guard_band", None),  # each end of its range lies on a limit
    ],
)
def test_what_no_number_of_blocks_could_decide(value, u_a, rule, verdict):
    assert settled(budget(value, 4, u_a), Limits(-20, 20), DecisionRule(rule), 4) == verdict


def test_u_after_a_stop():
    # Student's t for 99 % is 9.925 with 2 degrees of freedom.
    assert after_a_stop(budget(0, 3), 3).expanded == pytest.approx(np.hypot(0.9925, 1), rel=1e-4)


@pytest.mark.parametrize(
    ("ppm", "verdict", "reason"),
    [
        (5, "pass", "Frequency error, Short-term stability: clearly inside the limits."),
        (
            35,
            "fail",
            "Frequency error: clearly outside the limits. Short-term stability: clearly in",
        ),
        (19.95, "inconclusive", "Frequency error: too close to a limit for this meter"),
    ],
)
def test_a_clear_case_stops_and_says_why(ppm, verdict, reason):
    blocks = needed(ppm)
    readings = study.first_blocks(hertz(ppm), TOLD, blocks)
    assert 2 <= blocks <= 4
    assert reason_to_stop(checks(), readings, TOLD).startswith(reason)
    (error,), (stability,) = judge_point(checks(), readings, TOLD)
    assert (error.verdict, stability.verdict, error.reading_count) == (verdict, "pass", 60 * blocks)
    assert "stopped early" in stability.method


def test_all_the_blocks_are_judged_as_ever():
    readings = study.first_blocks(hertz(5), TOLD, 10)
    assert reason_to_stop(checks(), readings, TOLD) is None
    assert judge_point(checks(), readings, TOLD) == [c.run(readings, TOLD) for c in checks()]


def test_a_drift_towards_a_limit_keeps_it_going():
    long = replace(TOLD, readings=10, blocks=60)
    rising, harmless = (hertz(np.linspace(0, end, 600)) for end in (24, 10))
    assert study.blocks_needed(checks(ERROR), rising, long) == 60
    assert study.blocks_needed(checks(ERROR), harmless, long) < 10


def test_a_glitch_keeps_it_going():
    assert needed(np.where(np.arange(600) == 30, 6, 5)) == 10


@pytest.mark.parametrize("notice", [doubt("odd", "Odd.", "Look."), Notice("dropped_out", "Once.")])
def test_a_doubt_or_a_drop_out_keeps_it_going(notice):
    readings = study.first_blocks(hertz(5), TOLD, 5)
    assert reason_to_stop(checks(), readings, TOLD)
    assert reason_to_stop(checks(), replace(readings, warnings=(notice,)), TOLD) is None


@pytest.mark.parametrize(
    "other",
    [
        {"use": "drift", "limits": "none"},
        {"use": "allan_deviation"},
        {"use": "settling_time", "band": "1 Hz"},
        STABILITY | {"correlation": "full"},
        ERROR | {"exclude": "10"},
    ],
)
def test_a_check_that_needs_every_block_gets_them(other):
    assert needed(5, ERROR, other) == expected_blocks(checks(ERROR, other), TOLD) == 10


def test_excluded_blocks_do_not_count_towards_the_look():
    late = ERROR | {"exclude": "1-3"}
    assert 5 <= needed(5, late) <= 6
    assert expected_blocks(checks(late), TOLD) == 5


def test_a_check_for_information_neither_stops_a_point_nor_holds_it():
    informative = STABILITY | {"limits": "none"}
    assert (needed(5, informative), needed(5, ERROR, informative)) == (10, needed(5, ERROR))


def test_a_users_evaluator_does_not_stop_unless_it_says_so():
    class Mine(Evaluator):
        def evaluate(self, readings, conditions):
            return Estimate(propagate(mean_of(readings, conditions)))

    assert not can_stop([replace(checks(ERROR)[0], evaluator=Mine())], TOLD)


def test_the_eight_units_on_the_multiplexer_take_under_a_third_of_the_time():
    plan, random = load_plan("inspection", "simulated-mux"), np.random.default_rng(1)
    offsets = np.repeat([-10.3, 4.1, 35, -2.6, 12.8, 19.9, -27, 0.7], 3) * 1e-6
    taken = expected = 0
    for point, offset in zip(plan.points, offsets, strict=True):
        told = point.conditions
        values = study.simulate(random, told, offset, study.WARM_UP)
        taken += study.blocks_needed(point.checks, values, told)
        expected += expected_blocks(point.checks, told)
    assert taken <= 0.33 * 240
    assert expected == pytest.approx(taken, rel=0.2)


def test_a_share_of_the_study():
    slow = study.points()[0]
    spread = study.study(study.SPREAD, slow, 80)
    assert spread.blocks < 5
    assert min(spread.covered) >= 0.92
    for group in (study.JUST_OUTSIDE, study.UNSTABLE):
        found = study.study(group, slow, 25)
        assert found.passed_early <= found.passed_in_full
    for group in (study.FAR_OUTSIDE, study.DRIFTING):
        assert study.study(group, slow, 15).passed_early == 0
