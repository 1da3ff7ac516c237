import allantools
import numpy as np
import pytest
from allantools import ci
from hypothesis import given
from hypothesis import strategies as st
from support.noise import NBS_9, NBS_1000, power_law_noise

from guardband.evaluation._time_series import allan, dead_time

VARIANTS = ("plain", "overlapping", "modified")


def deviation(y, m, variant):
    return allan.variance(allan.phase(np.asarray(y, dtype=float)), m, variant) ** 0.5


def test_the_1000_point_set_is_the_published_one():
    assert NBS_1000[1] * 2147483647 == pytest.approx(395529916, abs=1e-3)
    assert (NBS_1000.mean(), NBS_1000.std(ddof=1)) == pytest.approx((0.4897745, 0.2884664), 2e-7)


@pytest.mark.parametrize(
    ("variant", "published"),
    [
        ("plain", (91.22945, 115.8082, 0.2922319, 0.09965736, 0.03897804)),
        ("overlapping", (91.22945, 85.95287, 0.2922319, 0.09159953, 0.03241343)),
        ("modified", (91.22945, 74.78849, 0.2922319, 0.06172376, 0.02170921)),
    ],
)
def test_nist_sp_1065(variant, published):
    cases = [(NBS_9, 1), (NBS_9, 2), (NBS_1000, 1), (NBS_1000, 10), (NBS_1000, 100)]
    assert [deviation(y, m, variant) for y, m in cases] == pytest.approx(published, rel=5e-7)


@pytest.mark.parametrize("variant", VARIANTS)
def test_linear_drift(variant):
    assert deviation(np.arange(1000) * 1e-12, 10, variant) * 1e12 == pytest.approx(7.0711, abs=5e-5)


@given(st.sampled_from(VARIANTS), st.integers(-2, 2), st.integers(12, 20_000), st.floats(0, 0.24))
def test_random_series_agree_with_allantools(variant, alpha, count, share):
    y = power_law_noise(np.random.default_rng(count), count, alpha)
    m = max(1, int(share**2 * 4 * count))
    oracle = {
        "plain": allantools.adev,
        "overlapping": allantools.oadev,
        "modified": allantools.mdev,
    }
    _, (expected,), _, (terms,) = oracle[variant](y, data_type="freq", taus=[m])
    assert deviation(y, m, variant) == pytest.approx(expected, rel=1e-8)
    assert allan.term_count(count, m, variant) == terms


def test_greenhall_degrees_of_freedom_with_a_filter_of_one_reading():
    found = [allan.degrees_of_freedom(1000, m, "overlapping", 0, m) for m in (1, 10, 100)]
    assert found == pytest.approx([782.0, 135.1, 12.8], abs=0.12)
    assert allan.degrees_of_freedom(1000, 1, "overlapping", -1, 1) == pytest.approx(895, abs=0.5)


def test_degrees_of_freedom_agree_with_the_simple_formulas():
    white = [allan.degrees_of_freedom(1000, m, "overlapping", 0) for m in (1, 10, 100)]
    assert white == pytest.approx([665.78, 146.18, 13.00], rel=0.015)
    assert allan.degrees_of_freedom(1000, 1, "overlapping", -1) == pytest.approx(868.8, rel=0.02)
    white_phase = 1002 * (1001 - 20) / (2 * (1001 - 10))
    assert allan.degrees_of_freedom(1000, 10, "overlapping", 2) == pytest.approx(white_phase, 0.03)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("alpha", range(-2, 3))
@pytest.mark.parametrize("m", [40, 150])
def test_degrees_of_freedom_agree_with_allantools(variant, alpha, m):
    expected = ci.edf_greenhall(
        alpha, 2, m, 2001, overlapping=variant != "plain", modified=variant == "modified"
    )
    assert allan.degrees_of_freedom(2000, m, variant, alpha) == pytest.approx(expected, rel=0.03)


def test_confidence_interval():
    interval = allan.confidence_interval(0.09159953, 146.18, 0.683)
    assert interval == pytest.approx((0.086678, 0.097467), abs=1e-6)


@pytest.mark.parametrize("alpha", range(-2, 3))
def test_noise_is_identified_in_spite_of_drift(alpha):
    y = power_law_noise(np.random.default_rng(5), 2000, alpha) + np.arange(2000) * 0.05
    assert allan.identify_noise(allan.phase(y), 1) == alpha
    assert allan.identify_noise(allan.phase(y), 100) is None


@pytest.mark.parametrize("r", [2, 4, 16])
def test_the_bias_of_dead_time_is_barnes_b2(r):
    """B2 compares with the variance at the gate time, and `bias` with that at r gates."""
    flicker = sum(w * t * t * np.log(t) for w, t in ((1, r + 1), (1, r - 1), (-2, r))) / np.log(16)
    assert dead_time.bias(0, 1, 1 / r, "plain") / r == pytest.approx(1)
    assert dead_time.bias(-1, 1, 1 / r, "plain") == pytest.approx(flicker)
    assert dead_time.bias(-2, 1, 1 / r, "plain") * r == pytest.approx((3 * r - 1) / 2)


def test_dead_time_inflates_a_random_walk():
    """With gaps as long as the gate, the variance is 2.5 times too high: hence the warning."""
    walk = np.cumsum(np.random.default_rng(6).standard_normal(1_000_000))
    gates = walk.reshape(-1, 20).mean(axis=1)
    ratio = (deviation(gates[::2], 1, "plain") / deviation(gates, 1, "plain")) ** 2
    assert ratio == pytest.approx(2.5, rel=0.04)


@pytest.mark.parametrize(("span", "ratio"), [(1, 1.33), (2, 0.50)])
def test_a_triangular_gate_gives_another_variance(span, ratio):
    white = np.random.default_rng(7).standard_normal(800_000)
    triangle = np.bartlett(20 * span + 1)
    weighted = np.convolve(white, triangle / triangle.sum(), "valid")[::20]
    found = (deviation(weighted, 1, "plain") / deviation(white, 20, "plain")) ** 2
    assert found == pytest.approx(ratio, rel=0.04)
