import numpy as np
import pytest
from support.series import COUNTER, codes, conditions, judge, prepare

from guardband.errors import InputError
from guardband.instruments.measurement import Signal
from guardband.judging.readings import Readings

STEP = np.arange(600) * 1e-4
ERROR = 1000 * np.exp(-STEP / 2e-3)
HOURS = np.arange(1, 1441) * 5.0


def settle(values, times=STEP, told=None, band="1 Hz", **options):
    (result,) = judge("settling_time", values, times, told, band=band, **options)
    return result


def warming(tau, noise=0.01, seed=1):
    """10 MHz that starts 2 ppm high."""
    return (
        1e7 + 20 * np.exp(-HOURS / tau) + np.random.default_rng(seed).normal(0, noise, HOURS.size)
    )


def test_exponential_tail():
    result = settle(1e6 + ERROR)
    assert result.value * 1e3 == pytest.approx(13.8158, abs=5e-5)
    assert result.standard_uncertainty * 1e3 == pytest.approx(0.1 / 12**0.5, rel=1e-3)
    assert result.interval[0] <= 13.8e-3 < 13.9e-3 <= result.interval[1] < 13.91e-3
    whole, close = result.plots
    assert max(whole.series[0].y) == pytest.approx(1000)
    assert max(close.series[0].y) <= 4


def test_ringing_counts_the_last_entry():
    fine = np.arange(60_000) * 1e-6
    ringing = 1e6 + 1000 * np.exp(-fine / 2e-3) * np.cos(2 * np.pi * fine / 4e-3)
    assert settle(ringing, fine, band="±1 ppm").value * 1e3 == pytest.approx(12.628, abs=1e-3)


@pytest.mark.parametrize(
    ("limit", "verdict"), [("15 ms", "pass"), ("13.85 ms", "inconclusive"), ("13 ms", "fail")]
)
def test_verdicts(limit, verdict):
    assert settle(1e6 + ERROR, limits={"max": limit}).verdict == verdict


@pytest.mark.parametrize("noise", [0.02, 0.2, 0.4])
def test_the_interval_covers_a_noisy_warm_up(noise):
    true = 600 * np.log(20 / 2)
    runs = [settle(warming(600, noise, seed), HOURS, band="0.2 ppm") for seed in range(60)]
    assert sum(r.interval[0] <= true <= r.interval[1] for r in runs) >= 56
    assert sum(r.interval[1] < true for r in runs) == 0


def test_a_unit_that_never_settles_fails():
    ramp = 1e7 + HOURS / 100 + warming(1e-3) - 1e7
    result = settle(ramp, HOURS, limits={"max": "1 h"})
    assert (result.verdict, codes(result)) == ("fail", ["not_settled"])


def test_a_slow_approach_cut_short_does_not_pass():
    slow = warming(20_000)  # it settles after 13 h
    assert settle(slow, HOURS, band="2 Hz", limits={"max": "100 min"}).verdict == "inconclusive"
    first_minutes = settle(slow[:30], HOURS[:30], band="2 Hz", limits={"max": "1 h"})
    assert (first_minutes.verdict, codes(first_minutes)[0]) == ("inconclusive", "short_record")


def test_a_late_excursion_counts_and_so_does_the_dwell():
    values = 1e6 + ERROR
    values[400] += 5
    assert settle(values).value == pytest.approx(0.04008, abs=1e-6)
    assert settle(values, limits={"max": "50 ms"}).verdict == "pass"
    assert codes(settle(values, limits={"max": "50 ms"}, dwell="30 ms")) == ["not_settled"]


def test_inside_from_the_first_reading_is_an_upper_bound():
    result = settle(warming(1e-3), HOURS, limits={"max": "1 s"})
    assert (result.value, result.interval[0], result.verdict) == (5, 0, "inconclusive")
    assert "upper_bound" in codes(result)
    assert settle(warming(1e-3), HOURS, limits={"max": "1 min"}).verdict == "pass"


def test_a_stated_final_value_brings_in_the_meter_s_error():
    told, limits = conditions(accuracy=COUNTER), {"max": "20 ms"}
    result = settle(1e6 + ERROR, told=told, final="1 MHz", limits=limits)
    delta = 0.2 / 3**0.5
    assert result.standard_uncertainty == pytest.approx(2e-3 * delta, rel=0.04)  # u ≈ τδ
    assert result.verdict == "pass"
    assert settle(1e6 + 5 + ERROR, told=told, final="1 MHz", limits=limits).verdict == "fail"


@pytest.mark.parametrize(
    ("values", "options", "code"),
    [
        (warming(600, noise=0.6), {}, "narrow_band"),
        (np.round(warming(600) / 5) * 5, {}, "narrow_band"),
        (np.full(HOURS.size, 1e7), {}, "identical_readings"),
        (warming(600), {"final": "10 MHz"}, "unknown_meter"),
        (warming(600), {"told": conditions(signal=Signal(frequency=2e7))}, "wrong_final_value"),
        (warming(600), {"times": None, "told": conditions(gate=5.0)}, "assumed_interval"),
    ],
)
def test_doubtful_data_neither_pass_nor_fail(values, options, code):
    for limit in ("1 min", "110 min"):
        result = settle(values, **{"times": HOURS, **options}, limits={"max": limit})
        assert result.verdict == "inconclusive"
        assert code in codes(result)


@pytest.mark.parametrize(
    ("band", "said"), [("5", "needs a unit"), ("1 V", "wrong unit"), ("0 Hz", "wider than zero")]
)
def test_a_bad_band_is_refused(band, said):
    with pytest.raises(InputError, match=said):
        prepare("settling_time", band=band)


def test_a_gap_after_the_entry_is_said():
    kept = (HOURS < 3000) | (HOURS > 3600)
    assert codes(settle(warming(600)[kept], HOURS[kept], band="2 Hz")) == ["gaps"]


@pytest.mark.parametrize(
    ("on_for", "options", "departs"),
    [
        (7200, {}, True),
        (600, {}, True),
        (5, {}, False),
        (None, {}, False),
        (7200, {"after": "step"}, False),
        (7200, {"limits": {"max": "30 s"}}, False),
        (7200, {"limits": {"max": "30 s"}, "after": "power_on"}, True),
    ],
)
def test_a_warm_up_cannot_be_seen_on_a_warm_unit(on_for, options, departs):
    told = conditions(accuracy=COUNTER)
    check = prepare("settling_time", told, **{"band": "2 Hz", "limits": {"max": "1 h"}} | options)
    readings = Readings(warming(tau=0.1), np.array([HOURS.size]), HOURS, on_for=on_for)
    (result,) = check.run(readings, told)
    departures = [notice.code for notice in result.warnings if notice.kind == "departure"]
    assert (result.verdict, departures) == ("pass", ["already_warm"] * departs)
