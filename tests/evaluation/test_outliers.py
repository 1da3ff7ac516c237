import numpy as np
import pytest

from guardband.errors import InputError
from guardband.uncertainty.outliers import (
    display_step,
    find_outliers,
    grubbs_critical,
    irwin_critical,
)

COUNTS = (3, 5, 8, 10, 20, 30, 50, 100)
NIST = [199.31, 199.53, 200.19, 200.82, 201.92, 201.95, 202.18, 245.57]  # e-Handbook 1.3.5.17.1
both_tests = pytest.mark.parametrize("test", ["grubbs", "irwin"])


@pytest.mark.parametrize(
    ("significance", "two_sided", "table"),
    [
        (0.05, False, (1.1531, 1.6714, 2.0317, 2.1761, 2.5566, 2.7451, 2.9570, 3.2095)),
        (0.05, True, (1.1543, 1.7150, 2.1266, 2.2900, 2.7082, 2.9085, 3.1282, 3.3841)),
        (0.01, True, (1.1547, 1.7637, 2.2744, 2.4821, 3.0008, 3.2361, 3.4825, 3.7540)),
    ],
)
def test_grubbs_table(significance, two_sided, table):
    limits = [grubbs_critical(n, significance, two_sided) for n in COUNTS]
    assert limits == pytest.approx(table, abs=5e-5)


@pytest.mark.parametrize(
    ("significance", "known_sigma", "table"),
    [
        (0.05, True, (2.170, 1.771, 1.546, 1.465, 1.277, 1.195, 1.111, 1.022)),
        (0.01, True, (2.911, 2.422, 2.144, 2.043, 1.804, 1.699, 1.591, 1.474)),
        (0.05, False, (1.68, 1.65, 1.51, 1.44, 1.27, 1.19, 1.11, 1.02)),
        (0.01, False, (1.72, 1.93, 1.92, 1.88, 1.74, 1.66, 1.57, 1.47)),
    ],
)
def test_irwin_table(significance, known_sigma, table):
    limits = [irwin_critical(n, significance, known_sigma) for n in COUNTS]
    assert limits == pytest.approx(table, abs=6e-4 if known_sigma else 0.01)


def test_nist_case():
    (by_grubbs,) = find_outliers(NIST)
    assert (by_grubbs.index, by_grubbs.value) == (7, 245.57)
    assert (by_grubbs.statistic, by_grubbs.critical) == pytest.approx((2.4688, 2.1266), abs=5e-5)
    (by_irwin,) = find_outliers(NIST, "irwin")
    assert (by_irwin.index, by_irwin.statistic) == (7, pytest.approx(2.7371, abs=5e-5))
    assert grubbs_critical(7, 0.05) == pytest.approx(2.0200, abs=5e-5)
    assert find_outliers(NIST[:7]) == ()


@both_tests
def test_one_display_step_is_no_outlier(test):
    tachometer = [4000.0] * 9 + [4001.0]
    assert find_outliers(tachometer, test) == ()
    assert [o.index for o in find_outliers(tachometer, test, resolution=0.001)] == [9]
    assert [o.index for o in find_outliers([1000.0] * 9 + [2000.0], test)] == [9]


def test_the_tachometer_would_be_flagged_without_the_guard():
    (outlier,) = find_outliers([4000.0] * 9 + [4001.0], resolution=0)
    assert (outlier.statistic, outlier.critical) == pytest.approx((2.846, 2.290), abs=5e-4)


@both_tests
@pytest.mark.parametrize("values", [[], [1.0], [1.0, 99.0], [5.0] * 20, [0.0] * 20])
def test_nothing_to_test(test, values):
    assert find_outliers(values, test) == ()


@both_tests
def test_an_overload_code_does_not_hide_the_next_outlier(test):
    values = 2e7 + np.random.default_rng(1).normal(0, 1e-3, 200).round(5)
    values[[17, 150]] = 9.91e37, 2e7 - 0.02
    assert [o.index for o in find_outliers(values, test)] == [17, 150]


@both_tests
def test_false_alarms_match_the_significance(test):
    samples = np.random.default_rng(2).standard_normal((1500, 12))
    flagged = np.mean([bool(find_outliers(sample, test, resolution=0)) for sample in samples])
    assert 0.03 < flagged < 0.07


def test_many_spikes_among_many_readings():
    rng = np.random.default_rng(3)
    values = rng.standard_normal(300_000)
    spikes = rng.choice(len(values), 1000, replace=False)
    values[spikes] += 50
    assert {o.index for o in find_outliers(values)} == set(spikes)


@pytest.mark.parametrize(
    ("values", "step"),
    [
        ([4000, 4001], 1),
        ([19999785.21, 19999785.237], 1e-3),
        ([-1.46, -1.45], 0.01),
        ([2e7, 2e7 + 10], 10),
        ([1 / 3, 2 / 7], 0),
    ],
)
def test_display_step(values, step):
    assert display_step(values) == pytest.approx(step)


def test_bad_input():
    with pytest.raises(InputError, match="not finite"):
        find_outliers([1, 2, float("nan")])
    with pytest.raises(InputError, match="significance"):
        find_outliers(NIST, significance=5)
