import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.series import codes, judge

CHECKS = {
    "allan_deviation": {"tau": "1 s", "limits": {"max": "1 %"}},
    "drift": {"meter_drift": "1 ppb/h", "limits": "±1 %/s"},
    "settling_time": {"band": "1 Hz", "limits": {"max": "20 s"}},
}
GOOD = 1e3 + np.random.default_rng(1).normal(0, 1e-3, 40)
TIMES = np.arange(40.0)
each_evaluator = pytest.mark.parametrize("use", CHECKS)


@each_evaluator
def test_good_readings_pass(use):
    assert judge(use, GOOD, TIMES, **CHECKS[use])[0].verdict == "pass"


@each_evaluator
@pytest.mark.parametrize(
    ("values", "times", "said"),
    [
        (GOOD[:1], TIMES[:1], "there is 1"),
        (GOOD[:3], TIMES[:3], "there are 3"),
        (np.where(TIMES == 5, np.nan, GOOD), TIMES, "not finite"),
        (GOOD, None, "Give 'interval'"),
        (GOOD, TIMES * 0, "all the same"),
        (GOOD, np.where(TIMES == 5, np.nan, TIMES), "missing"),
        (GOOD, np.where(TIMES == 5, 1, TIMES), "backwards at reading 6"),
    ],
)
def test_unusable_readings_are_a_clear_error(use, values, times, said):
    (result,) = judge(use, values, times, **CHECKS[use])
    assert (result.verdict, codes(result)) == ("error", ["not_evaluated"])
    assert said in result.warnings[0].message


@each_evaluator
@pytest.mark.parametrize("value", [1e3, 0.0, -1.0, 1e300])
def test_identical_readings_never_pass(use, value):
    (result,) = judge(use, np.full(40, value), TIMES, **CHECKS[use])
    assert result.verdict in ("inconclusive", "error")
    assert "evaluator_failed" not in codes(result)


@each_evaluator
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 1, 1, 1, 1.2, 50]), st.sampled_from([1, 1, 1.5, 2, 1e9])),
        min_size=4,
        max_size=40,
    )
)
def test_ragged_records_break_nothing(use, rows):
    steps, values = np.array(rows).T
    for result in judge(use, values, np.cumsum(steps), **CHECKS[use]):
        assert "evaluator_failed" not in codes(result), result.warnings
        if result.interval:
            assert result.interval[0] <= result.value <= result.interval[1]
