"""frequency_error, short_term_stability and limit on readings whose answer is known."""

import math

import numpy as np
import pytest
from scipy.signal import lfilter
from support.judging import conditions, counter, in_blocks, judged, notices, prepared

from guardband.errors import InputError
from guardband.instruments.measurement import Signal, Tolerance
from guardband.judging.readings import Readings

TOLD = conditions()


def test_type_a_comes_from_the_block_means():
    values = 1000 + 1e-3 * np.array([[0, 2], [1, 3], [2, 4]]).ravel()
    result = judged(in_blocks(values, 3), TOLD, use="frequency_error")
    scatter, time_base = result.budget
    assert result.value == pytest.approx(2e-6)
    assert (scatter.type, scatter.dof) == ("A", 2)
    assert scatter.contribution == pytest.approx(1e-6 / math.sqrt(3))
    assert time_base.contribution == pytest.approx(0.2e-6 / math.sqrt(3), rel=1e-5)


def test_a_certificates_correction_is_applied():
    told = conditions(accuracy=counter(correction=3e-6))
    result = judged(in_blocks([1000.0] * 4), told, use="frequency_error")
    assert result.value == pytest.approx(3e-6)


def test_a_short_last_block_counts_for_what_it_holds():
    readings = Readings(np.array([1000.0] * 8 + [1009.0]), np.array([4, 4, 1]))
    assert judged(readings, TOLD, use="limit").value == pytest.approx(1001)


@pytest.mark.parametrize(
    ("memory", "count", "blocks", "covered"),
    [
        (0.0, 100, 10, 0.954),
        (0.5, 100, 10, 0.940),
        (0.9, 100, 10, 0.790),
        (0.9, 1000, 10, 0.945),
        (0.5, 1000, 1, 0.954),  # s/√n would cover 75 %
        (0.9, 1000, 1, 0.945),  # and here 35 %
    ],
)
def test_coverage_of_wandering_readings(memory, count, blocks, covered):
    noise = np.random.default_rng(2).standard_normal((300, count + 100))
    told = conditions("dc_voltage", "V", accuracy=None)
    check = prepared(told, use="limit")
    runs = lfilter([1], [1, -memory], noise)[:, 100:]
    results = [check.run(in_blocks(run, blocks), told)[0] for run in runs]
    share = np.mean([abs(result.value) <= result.expanded_uncertainty for result in results])
    assert share == pytest.approx(covered, abs=3 * math.sqrt(covered * (1 - covered) / 300))


def test_counter_jitter_does_not_hide_a_drift():
    jitter = np.diff(np.random.default_rng(3).standard_normal(1001))
    values = 1000 + 1e-3 * (jitter + np.linspace(0, 1, 1000))
    result = judged(in_blocks(values), TOLD, use="limit")
    assert "10 block means" in result.budget[0].source
    assert "rose" in notices(result)["drift"]


def test_stability_is_the_mean_range_per_second():
    values = 1000 + 1e-3 * np.array([[-1, 0, 1], [-2, 0, 2], [-3, 0, 3]]).ravel()
    told = conditions(readings=3, blocks=3, gate=2.0)
    result = judged(in_blocks(values, 3), told, use="short_term_stability")
    assert result.value == pytest.approx(4e-6 / 6)
    assert (result.standard_uncertainty, result.dof) == pytest.approx((2e-6 / 3**0.5 / 6, 2))


def test_a_short_block_cannot_flatter_the_stability():
    readings = Readings(1000 + 1e-3 * np.array([0, 1, 2, 0, 1, 2, 1]), np.array([3, 3, 1]))
    result = judged(readings, TOLD, use="short_term_stability")
    assert (result.value, "short_block" in notices(result)) == (pytest.approx(2e-6 / 3, 1e-5), True)


def test_a_range_hidden_by_an_unknown_last_digit_is_not_judged():
    readings, told = in_blocks([1000.0] * 59 + [1000.01], 10), conditions(accuracy=None)
    result = judged(readings, told, use="short_term_stability", limits={"max": "1 ppm/s"})
    assert (result.verdict, "unresolved" in notices(result)) == ("inconclusive", True)


@pytest.mark.parametrize(
    ("quantity", "unit", "nominal"), [("dc_voltage", "V", 0.4), ("ac_voltage", "Vrms", 0.8)]
)
def test_voltage_limits_lie_about_what_the_waveform_gives(quantity, unit, nominal):
    told = conditions(quantity, unit, signal=Signal("square", 1e3, 2.0, 1.0, duty_cycle=0.2))
    assert prepared(told, use="limit", limits="±1 %").limits.max == pytest.approx(1.01 * nominal)


def test_an_interval_beyond_the_gate_times_is_refused():
    with pytest.raises(InputError, match="longer than a block's summed gate time"):
        prepared(conditions(readings=60, gate=0.1), use="short_term_stability", interval="60 s")


@pytest.mark.parametrize(("stated_noise", "warned"), [(1e-4, True), (1e-5, False)])
def test_stability_that_counter_noise_explains_is_an_upper_bound(stated_noise, warned):
    readings = in_blocks(1000 + np.random.default_rng(1).normal(0, 1e-4, 600), 10)
    told = conditions(readings=60, blocks=10, accuracy=counter(noise=stated_noise))
    assert ("upper_bound" in notices(judged(readings, told, use="short_term_stability"))) == warned


def data_sheet(figure, period):
    return {
        ("frequency", None): Tolerance(20e-6, 1e-3, source="Sheet, 1 year"),
        ("frequency", "90 days"): Tolerance(10e-6),
        ("duty_cycle", None): Tolerance(absolute=0.01),
        ("rise_time", None): Tolerance(max=13e-9),
        ("fall_time", None): Tolerance(max=14e-9),
    }[figure, period]


@pytest.mark.parametrize(
    ("use", "quantity", "unit", "written", "ends"),
    [
        ("frequency_error", "frequency", "Hz", "spec", (-21e-6, 21e-6)),
        ("frequency_error", "frequency", "Hz", "spec 3 months", (-10e-6, 10e-6)),
        ("limit", "frequency", "Hz", "spec", (999.979, 1000.021)),
        ("limit", "period", "s", "spec", (1 / 1000.021, 1 / 999.979)),
        ("limit", "duty_cycle", "1", "spec", (0.49, 0.51)),
        ("limit", "duty_cycle", "1", "±2 %", (0.48, 0.52)),
        ("limit", "rise_time", "s", "spec", (None, 13e-9)),
        ("limit", "fall_time", "s", "spec", (None, 14e-9)),
    ],
)
def test_limits_from_the_data_sheet_and_the_settings(use, quantity, unit, written, ends):
    told = conditions(quantity, unit, signal=Signal("square", 1000.0), spec=data_sheet)
    limits = prepared(told, use=use, limits=written).limits
    assert [limits.min, limits.max] == [x and pytest.approx(x, rel=1e-12, abs=0) for x in ends]


@pytest.mark.parametrize("limits", [{"max": "20"}, "10 ± 5 ns", "±5 ns"])
def test_an_edges_limits_need_a_unit_and_a_place(limits):
    with pytest.raises(InputError, match=r"needs a unit|no nominal value"):
        prepared(conditions("rise_time", "s"), use="limit", limits=limits)


@pytest.mark.parametrize("bound", ["±10 mV", "0.5 %"])
def test_a_stated_meter_error_allows_a_verdict(bound):
    told = conditions("dc_voltage", "V", accuracy=None)
    result = judged(in_blocks([2.0] * 3), told, use="limit", meter_error=bound, limits="2 V ± 1 %")
    assert (result.verdict, result.standard_uncertainty) == ("pass", pytest.approx(0.01 / 3**0.5))
