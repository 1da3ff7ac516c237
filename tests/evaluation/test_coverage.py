"""A small share of benchmarks/coverage_study.py, with room for its sampling error."""

import coverage_study
import numpy as np
import waveform_study


def test_value_and_u_cover_the_truth_and_few_bad_units_pass():
    shares = coverage_study.study(0.2e-6, inspections=150)
    error, _, stability, passed_on_error, passed_on_stability = np.array([*shares.values()]).T
    assert error.min() >= 0.91
    assert 0.93 <= stability.mean() <= 0.985  # more would mean that U is padded
    assert passed_on_error.max() <= 0.05
    assert 0 < passed_on_stability.mean() <= 0.05


def test_the_evaluators_of_waveform_quality_cover_the_truth():
    shares = waveform_study.study(trials=30)
    assert len(shares) == 10
    assert min(each[:2].min() for each in shares.values()) >= 0.9
    assert np.mean([each[0] for each in shares.values()]) >= waveform_study.LEAST_COVERAGE
    assert 0.2 < shares["harmonics, trace"][2] < 0.8  # the truths lie on both sides of the floor
