import allantools
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.noise import NBS_9, NBS_1000, power_law_noise
from support.series import COUNTER, codes, conditions, judge, prepare

from guardband.errors import InputError
from guardband.instruments.measurement import Accuracy, Signal, Term
from guardband.judging.readings import BlockTable, Readings

SECOND = conditions(gate=1.0)
LIVE = {"gate": 1.0, "readings": 100, "settings": {"frequency": 1e3}}


def allan(values, times=None, told=SECOND, **options):
    times = np.arange(len(values)) if times is None else times
    return judge("allan_deviation", values, times, told, **options)


def white(count, seed=1):
    """1 kHz with a deviation of 1 ppb at one reading."""
    return 1e3 + np.random.default_rng(seed).normal(0, 1e-6, count)


@pytest.mark.parametrize(
    ("variant", "published"),
    [
        ("plain", [0.2922319, 0.09965736, 0.03897804]),
        ("overlapping", [0.2922319, 0.09159953, 0.03241343]),
        ("modified", [0.2922319, 0.06172376, 0.02170921]),
    ],
)
def test_the_nist_set_by_decades(variant, published):
    results = allan(NBS_1000, nominal="1 Hz", variant=variant)
    assert [r.value for r in results] == pytest.approx(published, rel=5e-7)
    assert [r.title[-5:] for r in results] == ["t 1 s", " 10 s", "100 s"]
    assert {r.verdict for r in results} == {"none"}


def test_readings_of_no_named_quantity_are_fractional_frequencies():
    results = allan(NBS_9, told=conditions(quantity="", unit=""), tau=[1, 2])
    assert [r.value for r in results] == pytest.approx([91.22945, 85.95287], rel=5e-7)


def test_raw_hertz_lose_no_digits():
    (result,) = allan(1e7 + 1e-3 * NBS_1000, tau="100 s")
    assert result.value * 1e12 == pytest.approx(3.24134, abs=1e-5)


def test_periods_give_what_their_frequencies_give():
    periods = conditions(quantity="period", unit="s", gate=1.0)
    (expected,), (found,) = allan(white(200), tau=4), allan(1 / white(200), told=periods, tau=4)
    assert found.value / expected.value == pytest.approx(1, abs=1e-5)


@given(st.integers(-2, 2), st.integers(40, 3000), st.integers(1, 10), st.sampled_from([0.1, 1, 7]))
def test_random_series_agree_with_allantools(alpha, count, m, step):
    y = power_law_noise(np.random.default_rng(count), count, alpha) * 1e-7
    (result,) = allan(1e7 * (1 + y), np.arange(count) * step, conditions(), tau=m * step)
    (expected,) = allantools.oadev(y, 1 / step, data_type="freq", taus=[m * step])[1]
    assert result.value / expected == pytest.approx(1, abs=1e-4)
    assert result.interval[0] < result.value < result.interval[1]


@pytest.mark.parametrize(("alpha", "m"), [(2, 8), (0, 1), (0, 32), (-2, 8), (-2, 32)])
def test_the_interval_covers_the_true_deviation(alpha, m):
    true = {2: 3 / m**2, 0: 1 / m, -2: (2 * m * m + 1) / (6 * m)}[alpha] ** 0.5
    rng, hits = np.random.default_rng(m), 0
    for _ in range(150):
        (result,) = allan(power_law_noise(rng, 300, alpha), nominal="1 Hz", tau=m)
        hits += result.interval[0] <= true <= result.interval[1]
    assert hits >= 135


def test_a_mask_judges_each_tau_by_its_interval():
    mask = {"1 s": "2 ppb", "4 s": "0.5 ppb", "16 s": "0.1 ppb"}
    results = allan(white(2000), mask=mask, tau="2 s")
    assert [r.verdict for r in results] == ["pass", "none", "inconclusive", "fail"]
    assert prepare("allan_deviation", mask=mask).judged
    (plot,) = results[0].plots
    assert plot.series[-1].y == pytest.approx((2e-9, 0.5e-9, 0.1e-9), abs=1e-20)
    assert (plot.x.log, plot.y.log) == (True, True)


def test_limits_hold_at_every_stated_tau():
    results = allan(white(2000), tau=["1 s", "100 s"], limits={"max": "0.5 ppb"})
    assert [r.verdict for r in results] == ["fail", "pass"]


def test_no_difference_spans_a_gap():
    first, second = white(300, 1), white(500, 2) + 1  # it came back 1000 ppm higher
    times = np.concatenate((np.arange(300), 900 + np.arange(500)))
    (result,) = allan(np.concatenate((first, second)), times, tau=10, nominal="1 kHz")
    parts = [allantools.oadev(f / 1e3 - 1, data_type="freq", taus=[10]) for f in (first, second)]
    pooled = np.average([p[1][0] ** 2 for p in parts], weights=[p[3][0] for p in parts])
    assert result.value / pooled**0.5 == pytest.approx(1, abs=1e-6)
    assert codes(result) == ["gaps"]


def test_short_pauses_between_blocks_do_not_bar_a_long_tau():
    times = np.arange(3000) + np.arange(3000) // 60 * 2.0
    (result,) = allan(white(3000), times, tau=300, limits={"max": "1 ppb"})
    assert (result.verdict, result.title) == ("pass", "Allan deviation at 300 s")


def test_a_removed_outlier_leaves_a_gap():
    values = white(400)
    values[200] += 1
    options = {"interval": "1 s", "tau": 1, "outliers": {"remove": "yes", "significance": "0.1 %"}}
    (result,) = judge("allan_deviation", values, **options)
    assert "gaps" in codes(result)
    assert result.value * 1e9 == pytest.approx(1, rel=0.15)


def test_coarse_time_stamps_are_spread_out():
    times = np.arange(1005) // 10
    (result,) = allan(white(1005), times, conditions(gate=0.1), tau="1 s")
    assert (dict(result.details)["τ"], codes(result)) == ("10 × 0.1 s", [])


@pytest.mark.parametrize(
    ("times", "told", "warned"),
    [
        (np.arange(200) * 1.25, SECOND, "idle for 20 %"),
        (np.arange(200), conditions(), "not known"),
        (None, SECOND, "no times"),
    ],
)
def test_dead_time_is_said(times, told, warned):
    (result,) = judge("allan_deviation", white(200), times, told, tau=10)
    assert warned in result.warnings[0].message


def unbroken(y, tau):
    return allantools.oadev(y, data_type="freq", taus=[tau])[1][0]


@pytest.mark.parametrize("alpha", [0, -1, -2])
@pytest.mark.parametrize(("every", "tau"), [(2, 1), (2, 5), (10, 1), (10, 10), (10, 40)])
def test_with_dead_time_the_deviation_is_that_of_the_unbroken_record(alpha, every, tau):
    # Ten fine steps make one gate, so that each reading is a true average.
    y = power_law_noise(np.random.default_rng(1), 400_000, alpha).reshape(-1, 10).mean(axis=1)
    (result,) = allan(y[::every], np.arange(0, len(y), every), nominal="1 Hz", tau=tau)
    assert result.interval[0] < unbroken(y, tau) * 1.03
    assert result.interval[1] > unbroken(y, tau) / 1.03
    assert result.title == f"Allan deviation at {tau} s"
    if alpha != -1:  # between pauses, lag 1 may take flicker noise for white
        assert result.value == pytest.approx(unbroken(y, tau), rel=0.1)


def test_dead_time_does_not_stretch_the_tau_of_a_drift():
    times = np.arange(0, 200, 2.0)
    values = white(100) * (1 + 4e-8 * times)
    (result,) = allan(values, times, tau=5, limits={"max": 1.8e-7})
    assert result.value == pytest.approx(4e-8 * 5 / 2**0.5, rel=0.01)  # D τ / √2
    assert result.verdict == "pass"


@pytest.mark.parametrize(
    ("limit", "verdict", "kind"),
    [(0.1e-9, "fail", "warning"), (0.5e-9, "inconclusive", "doubt"), (2e-9, "pass", "warning")],
)
def test_dead_time_is_a_doubt_only_where_the_kind_of_noise_decides(limit, verdict, kind):
    told = conditions(**LIVE)
    (result,) = allan(white(200), np.arange(200) * 10, told, tau=10, limits={"max": limit})
    assert result.value * 1e9 == pytest.approx(10**-0.5, rel=0.15)
    assert (result.verdict, codes(result)[0], result.warnings[0].kind) == (
        verdict,
        "dead_time",
        kind,
    )


def test_many_short_gaps_do_not_stretch_tau():
    times = np.flatnonzero(np.arange(3000) % 5 != 4)
    (result,) = allan(1e3 * (1 + 1e-9 * times), times, tau=100)
    assert result.value == pytest.approx(1e-9 * 100 / 2**0.5, rel=0.01)


def test_the_interval_is_known_where_most_readings_are_missing():
    places = np.flatnonzero(np.isin(np.arange(1500) % 15, (0, 1, 4, 8, 11)))
    places = np.union1d(places, np.arange(60))
    readings = Readings(white(len(places)), np.array([len(places)]), positions=places)
    (result,) = prepare("allan_deviation", interval="1 s", tau=1).run(readings, SECOND)
    assert (result.title, codes(result)) == ("Allan deviation at 1 s", ["gaps"])


@pytest.mark.parametrize(
    ("values", "told", "tau", "code"),
    [
        (white(50), SECOND, 1000, "tau_not_reached"),
        (white(50), SECOND, 0.01, "tau_not_reached"),
        (white(50), SECOND, 1.5, "tau_not_reached"),
        (white(50), conditions(gate=10.0), 1, "overlapping_gates"),
        (np.full(50, 1e3), SECOND, 1, "identical_readings"),
    ],
)
def test_doubtful_data_do_not_pass(values, told, tau, code):
    (result,) = allan(values, told=told, tau=tau, limits={"max": "1 ppm"})
    assert (result.verdict, codes(result)[0]) == ("inconclusive", code)


def test_what_the_last_digit_could_hide_is_in_the_interval():
    digit = Accuracy((Term.bounded("resolution", absolute=0.005, kind="resolution"),))
    coarse = conditions(gate=1.0, accuracy=digit)
    for limit, verdict in (("1 ppm", "inconclusive"), ("10 ppm", "pass")):
        (result,) = allan(np.full(500, 1e3), told=coarse, tau=1, limits={"max": limit})
        assert result.verdict == verdict
    rounded = np.where(np.arange(5000) == 77, 1000.01, 1000.0)
    assert allan(rounded, tau=1, limits={"max": "1 ppm"})[0].verdict == "inconclusive"


def test_the_counter_s_noise_is_named_before_and_after():
    noisy = Accuracy(COUNTER.terms, noise=1e-6)
    told = conditions(**LIVE, accuracy=noisy, signal=Signal(frequency=1e3))
    check = prepare("allan_deviation", told, tau=1, limits={"max": "0.5 ppb"})
    assert "own noise can amount to 1 ppb" in check.forecast(told).message
    assert "upper_bound" in codes(allan(white(100), told=told, tau=1)[0])


def test_a_recorded_table_gives_the_deviation_of_its_means():
    table = BlockTable(np.arange(1, 10), NBS_9, NBS_9, NBS_9)
    check = prepare("allan_deviation", interval="1 min", nominal="1 Hz", tau="2 min")
    (result,) = check.run(Readings(np.empty(0), np.zeros(9, int), table=table), SECOND)
    assert result.value == pytest.approx(85.95287, rel=5e-7)


@pytest.mark.parametrize(
    ("told", "options", "said"),
    [
        (conditions(), {"limits": {"max": "1 ppb"}}, "go with 'tau'"),
        (conditions(), {"tau": 1, "mask": {"1 s": "1e-9"}, "limits": {"max": "1e-9"}}, "go with"),
        (conditions(), {"mask": {"1 s": "5"}}, "needs a unit"),
        (conditions(), {"mask": {"60 s": "1 ppb", "1 min": "1 ppm"}}, "twice"),
        (conditions(), {"tau": "0 s"}, "tau"),
        (conditions(), {"variant": "hadamard"}, "overlapping"),
        (conditions(quantity="dc_voltage", unit="V"), {}, "frequency or period"),
        (conditions(**LIVE), {"tau": "2.5 s"}, "whole number"),
        (conditions(**LIVE), {"tau": "0.1 s"}, "whole number"),
        (conditions(**LIVE), {"mask": {"1 min": "1 ppb"}}, "too few"),
    ],
)
def test_refused_before_measuring(told, options, said):
    with pytest.raises(InputError, match=said) as caught:
        prepare("allan_deviation", told, **options)
    assert caught.value.file == "sequence.yaml"


@pytest.mark.parametrize(
    ("typed", "taus"),
    [("1 s, 10 s", [1, 10]), ("1s,10s", [1, 10]), ("1, 2, 4", [1, 2, 4]), ("0,5 s", [0.5])],
)
def test_tau_as_typed_on_a_command_line(typed, taus):
    assert prepare("allan_deviation", tau=typed).evaluator.tau == taus
