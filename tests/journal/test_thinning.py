import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from guardband.journal.thinning import thin


@given(st.integers(1, 5000), st.integers(4, 700))
def test_thinning_is_small_and_keeps_ends_and_extremes(count, limit):
    values = np.random.default_rng(count).standard_normal(count)
    kept = thin(values, limit)
    assert len(kept) <= limit
    assert (np.diff(kept) > 0).all()
    assert {0, count - 1, values.argmin(), values.argmax()} <= set(kept)


def test_every_spike_stays():
    values = np.zeros(1_000_000)
    spikes = np.arange(1234, len(values), 10_007)
    values[spikes] = np.resize([1, -2, 3], len(spikes))
    assert set(spikes) <= set(thin(values))
