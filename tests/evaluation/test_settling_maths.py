import numpy as np
import pytest

from guardband.evaluation._time_series.settling import Approach, survival

FINE = np.arange(0, 60, 0.001)  # in ms


def decay(t):
    return 1000 * np.exp(-t / 2)


def test_exponential_tail():
    assert Approach(FINE, decay(FINE)).entry(1.0) == pytest.approx(13.8155, abs=5e-5)
    t = np.arange(400) * 0.1
    sampled = Approach(t, decay(t))
    assert t[sampled.first_to_stay(1.0)] == pytest.approx(13.9)
    assert sampled.entry(1.0) == pytest.approx(13.8158, abs=5e-5)


@pytest.mark.parametrize(
    ("delta", "bias", "deviation", "interval"),
    [(0.1, 0.0102, 0.2026, (13.458, 14.252)), (1 / 3, 0.1347, 0.8224, (12.810, 15.892))],
)
def test_uncertain_band_edge(delta, bias, deviation, interval):
    approach = Approach(FINE, decay(FINE))
    assert approach.entries(1.0, delta, [0.025, 0.975]) == pytest.approx(interval, abs=5e-4)
    times = approach.entries(1.0, delta, (np.arange(400_000) + 0.5) / 400_000)
    assert (times.mean() - 13.8155, times.std()) == pytest.approx((bias, deviation), abs=1e-4)


def test_surviving_fraction():
    deltas = (0.3236, 0.3333, 0.3594, 0.4299, 0.4869, 0.608, 0.7803)
    table = (0.9990, 0.99865, 0.9973, 0.9900, 0.9800, 0.9500, 0.9000)
    assert [survival(1.0, delta) for delta in deltas] == pytest.approx(table, abs=5e-5)


def test_ringing_counts_the_last_entry_and_jumps():
    approach = Approach(FINE, decay(FINE) * np.cos(2 * np.pi * FINE / 4))
    assert approach.entry([1.0, 0.95]) == pytest.approx([12.628, 13.886], abs=5e-4)


def test_entry_stays_within_the_record():
    approach = Approach(np.array([2.0, 3.0, 4.0]), np.array([-5.0, 0.5, 0.25]))
    assert list(approach.entry([10.0, 0.1, 1.0])) == pytest.approx([2.0, 4.0, 2 + 4 / 5.5])
    assert list(approach.first_to_stay([10.0, 0.1, 0.5])) == [0, 3, 1]
