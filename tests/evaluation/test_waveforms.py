"""The evaluators of traces. Reference values were computed with a second method each."""

import math
from dataclasses import replace

import numpy as np
import pytest

from guardband.errors import InputError
from guardband.instruments.measurement import Signal, Tolerance
from guardband.uncertainty.decision import RULE_NAMES
from tests.support.judging import (
    FROM_A_FILE,
    conditions,
    in_blocks,
    judged,
    kinds,
    notices,
    on_a_scope,
    prepared,
    printed,
    traces,
)

N = np.arange(10_000)
P = 2 * np.pi * 1037e-6 * N
SINE = 0.05 + np.sin(P + 0.3) + 0.01 * np.sin(2 * P + 1)
SINE += 0.003 * np.sin(3 * P - 0.5) + 0.001 * np.sin(5 * P + 2)
SAWTOOTH = 2 * (N / 2345.6 % 1) - 1
TRIANGLE = 2 / np.pi * np.arcsin(np.sin(P / 2))
SQUARE = np.tanh(20 * np.sin(P / 2))
SCOPE, RAMP, EDGES = on_a_scope(), on_a_scope("ramp"), on_a_scope("square")


def noisy(y, seed=0, rms=0.005):
    return y + np.random.default_rng(seed).normal(0, rms, len(y))


def distorted(dbc, order=2, seed=0):
    return noisy(np.sin(P) + 10 ** (dbc / 20) * np.sin(order * P + 1), seed)


def ringing():
    t, a, w = np.maximum(0, (np.arange(1000) - 200) * 0.5), 0.112, 0.16 * math.sqrt(0.51)
    return 1 - np.exp(-a * t) * (np.cos(w * t) + a / w * np.sin(w * t))


def nanoseconds(*samples):
    return traces(*samples, interval=0.5e-9)


@pytest.mark.parametrize(
    ("y", "orders", "thd"),
    [
        (SINE, ("-40.000", "-50.458", "-60.000"), "1.04881"),
        (np.round(SINE, 2), ("-40.043", "-50.421", "-60.541"), "1.04478"),
    ],
)
def test_the_reference_sines(y, orders, thd):
    result = judged(traces(y), FROM_A_FILE, use="harmonics")
    (each,) = result.plots[0].series
    assert (result.value, result.unit) == (printed(orders[0]), "dB")
    assert [each.y[order - 2] for order in (2, 3, 5)] == [*map(printed, orders)]
    assert dict(result.details)["Fundamental"] == "1.037 kHz"
    assert 100 * judged(traces(y), FROM_A_FILE, use="thd").value == printed(thd)


def test_noise_is_the_residual_of_the_fit():
    (noise,) = judged(traces(np.round(SINE, 2)), FROM_A_FILE, use="thd").budget
    assert noise.standard_uncertainty / math.sqrt(2 / 10_000) == printed("0.002899")


def test_a_level_is_not_the_plain_mean():
    assert SINE.mean() == printed("0.07797")
    assert judged(traces(SINE), FROM_A_FILE, use="offset_error").value == printed("0.0500000")
    for y in (SQUARE, SAWTOOTH, np.zeros(10_000)):
        level = judged(traces(noisy(y + 0.05)), FROM_A_FILE, use="offset_error").value
        assert level == pytest.approx(0.05, abs=0.001)


def test_the_reference_ramp():
    u = np.arange(10_001) / 5000 - 1
    result = judged(traces(u + 0.004 * u**2), FROM_A_FILE, use="linearity")
    assert 100 * result.value == printed("0.14596")


def test_the_reference_edge():
    edge = nanoseconds(ringing())
    assert 100 * judged(edge, FROM_A_FILE, use="overshoot").value == printed("4.5988")
    assert 1e9 * judged(edge, FROM_A_FILE, use="rise_time").value == printed("13.295")
    assert 1e9 * judged(edge, EDGES, use="rise_time").value == printed("12.319")
    assert 1e9 * judged(nanoseconds(-ringing()), EDGES, use="fall_time").value == printed("12.319")


@pytest.mark.parametrize("periods", [1.9, 2.5, 10.37, 400.1])
@pytest.mark.parametrize("volts", [1e-6, 300.0])
def test_a_sine_of_any_length_and_size_is_found(periods, volts):
    p = 2 * np.pi * periods * N / len(N)
    y = volts * (3 + np.sin(p + 2) + 0.02 * np.sin(7 * p))
    assert judged(traces(y), FROM_A_FILE, use="thd").value == pytest.approx(0.02, rel=1e-6)


NO_SINES = {
    "square": SQUARE,
    "sawtooth": SAWTOOTH,
    "triangle": TRIANGLE,
    "noise": noisy(0 * SINE),
    "flat": 0 * SINE,
    "serial data": np.repeat(np.random.default_rng(1).integers(0, 2, 100), 100) * 3.3,
    "two tones": np.sin(P) + 0.5 * np.sin(1.7 * P),
    "one period": SINE[:1000],
    "two samples": SINE[:2],
}


@pytest.mark.parametrize("name", NO_SINES)
def test_what_is_no_sine_is_refused(name):
    result = judged(traces(NO_SINES[name]), FROM_A_FILE, use="harmonics")
    assert result.verdict == "error"
    assert "no sine" in notices(result)["not_evaluated"]


def test_a_generator_that_is_set_to_a_sine_fails_however_bad_it_is():
    assert judged(traces(distorted(-14)), SCOPE, use="thd", limits={"max": "2 %"}).verdict == "fail"


def test_another_frequency_is_refused():
    result = judged(traces(SINE), on_a_scope(frequency=5e3), use="thd")
    assert "1.037 kHz, not 5 kHz" in notices(result)["not_evaluated"]


def test_an_unknown_scope_supports_no_verdict():
    result = judged(traces(distorted(-60)), FROM_A_FILE, use="harmonics", limits={"max": "-35 dBc"})
    assert (result.verdict, kinds(result)["unknown_meter"]) == ("inconclusive", "doubt")


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize(
    ("dbc", "limit", "verdict"),
    [
        (-90, -70, "inconclusive"),  # a perfect unit: never a pass
        (-55, -70, "inconclusive"),  # it may be the scope's
        (-35, -70, "fail"),
        (-47, -44, "inconclusive"),  # the bound is past the limit
        (-60, -35, "pass"),
        (-25, -35, "fail"),
    ],
)
def test_the_floor_holds_under_every_rule(rule, dbc, limit, verdict):
    entry = {"use": "harmonics", "limits": {"max": f"{limit} dBc"}, "decision_rule": rule}
    assert judged(traces(distorted(dbc)), SCOPE, **entry).verdict == verdict


def test_below_the_floor_a_result_is_the_reading_plus_the_floor():
    result = judged(traces(distorted(-54)), SCOPE, use="harmonics", limits={"max": "-35 dBc"})
    assert result.upper_bound == pytest.approx(20 * math.log10(0.002 + 0.0056), abs=0.4)
    assert "only an upper bound" in notices(result)["upper_bound"]
    assert judged(traces(distorted(-30)), SCOPE, use="harmonics").upper_bound is None


@pytest.mark.parametrize(
    ("use", "told", "below", "above"),
    [
        ("harmonics", SCOPE, "-46 dBc", "-44 dBc"),
        ("thd", SCOPE, "0.5 %", "0.6 %"),
        ("linearity", RAMP, "0.5 %", "0.6 %"),
        ("overshoot", EDGES, "2.5 %", "3 %"),
        ("rise_time", EDGES, "8 ns", "9 ns"),
    ],
)
def test_a_limit_below_the_floor_is_named_beforehand(use, told, below, above):
    hopeless, fine = (prepared(told, use=use, limits={"max": end}) for end in (below, above))
    assert "but never pass it" in hopeless.forecast(told).message
    assert [(n.code, n.kind) for n in hopeless.foreseen(told)] == [("upper_bound", "doubt")]
    assert (fine.forecast(told), fine.foreseen(told)) == (None, [])


def test_the_roll_off_is_allowed_for_and_the_orders_beyond_it_are_named():
    told = on_a_scope(bandwidth=3200.0, nonlinearity=1e-9)
    single_pole = math.hypot(1, 1037 / 3200) / math.hypot(1, 3 * 1037 / 3200)
    y = np.sin(P) + 0.05 * single_pole * np.sin(3 * P)
    result = judged(traces(y), told, use="harmonics")
    assert result.interval[1] == pytest.approx(20 * math.log10(0.05), abs=1e-3)
    assert result.title == "Strongest harmonic, up to order 3"
    with pytest.raises(InputError, match="second harmonic"):
        prepared(on_a_scope(frequency=40e6), use="thd")


def test_one_bad_trace_is_not_averaged_away():
    readings = traces(*(distorted(-30 if n == 6 else -80, seed=n) for n in range(20)))
    result = judged(readings, SCOPE, use="harmonics", limits={"max": "-35 dBc"})
    assert result.verdict == "inconclusive"
    assert "Trace 7" in notices(result)["stray_readings"]


def test_an_excluded_block_takes_its_traces_along():
    readings = replace(traces(distorted(-20), distorted(-30)), sizes=np.array([1, 1]))
    result = judged(readings, replace(SCOPE, blocks=2), use="harmonics", exclude="1")
    assert result.value == pytest.approx(-30, abs=0.1)


@pytest.mark.parametrize("ramp", [SAWTOOTH, -SAWTOOTH, TRIANGLE], ids=["up", "down", "triangle"])
def test_a_repeated_ramp_gives_what_a_single_one_does(ramp):
    result = judged(traces(noisy(ramp + 0.04 * ramp**2, rms=0.001)), RAMP, use="linearity")
    assert result.value == pytest.approx(0.014596, rel=0.05)


def test_a_ramp_that_sticks_fails_and_a_square_is_no_ramp():
    entry = {"use": "linearity", "limits": {"max": "2 %"}}
    assert judged(traces(noisy(SAWTOOTH.clip(max=0.5))), RAMP, **entry).verdict == "fail"
    assert "no ramp" in notices(judged(traces(noisy(SQUARE)), RAMP, **entry))["not_evaluated"]


def test_the_worse_edge_counts():
    slow = np.clip((np.arange(1000) - 200) / 30, 0, 1)
    y = np.tile(np.concatenate([slow, 1 - ringing()]), 3)
    result = judged(nanoseconds(y), EDGES, use="overshoot")
    assert 100 * result.value == printed("4.5988")
    assert result.plots[0].title.startswith("Falling edge")


def test_an_edge_that_the_samples_miss_supports_no_verdict():
    y = noisy(np.sign(np.sin(P / 2)))
    result = judged(traces(y), EDGES, use="overshoot", limits={"max": "10 %"})
    assert (result.verdict, kinds(result)["too_slow"]) == ("inconclusive", "doubt")
    coarse = on_a_scope("square", interval=1e-8)
    with pytest.raises(InputError, match="Raise the frequency"):
        prepared(replace(coarse, signal=replace(coarse.signal, edge_time=1e-8)), use="overshoot")


def test_an_edge_nearly_as_fast_as_the_scope_is_at_most_what_it_shows():
    result = judged(nanoseconds(ringing()), on_a_scope("square", bandwidth=40e6), use="rise_time")
    assert 13.295e-9 < result.upper_bound < 14e-9


@pytest.mark.parametrize("y", [SINE, SAWTOOTH, noisy(0 * SINE), 0 * SINE, SINE[:3]])
def test_what_has_no_edges_is_refused(y):
    assert "not_evaluated" in notices(judged(traces(y), FROM_A_FILE, use="overshoot"))


@pytest.mark.parametrize(
    ("use", "told", "words"),
    [
        ("thd", EDGES, "needs a sine"),
        ("linearity", SCOPE, "needs a ramp"),
        ("overshoot", RAMP, "needs a square"),
        ("harmonics", conditions(), "oscilloscope's traces"),
        ("overshoot", replace(EDGES, signal=Signal("square", 20e6, edge_time=13e-9)), "too short"),
        ("limit", SCOPE, "takes numbers"),
    ],
)
def test_a_step_that_cannot_feed_it_is_refused(use, told, words):
    with pytest.raises(InputError, match=words):
        prepared(told, use=use)


def test_the_limits_of_an_offset_lie_about_zero():
    told = conditions(
        "dc_voltage", "V",
        signal=Signal("dc", amplitude=0.0, offset=-2.0, load=1e7),
        settings={"load": math.inf},
        spec=lambda figure, period: {"offset": Tolerance(0.02, 0.002)}[figure],
    )  # fmt: skip
    for limits in ("spec", "±(2 % + 2 mV)"):
        result = judged(in_blocks([-2.0501, -2.0499]), told, use="offset_error", limits=limits)
        assert (result.limits.min, result.limits.max) == pytest.approx((-0.042, 0.042))
        assert (result.value, result.verdict) == (pytest.approx(-0.05), "fail")
