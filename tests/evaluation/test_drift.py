import numpy as np
import pytest
from support.noise import power_law_noise
from support.series import COUNTER, codes, conditions, judge, prepare

from guardband.errors import InputError
from guardband.instruments.measurement import Signal

NIGHT = np.arange(720) * 60.0
PPM_PER_HOUR = 1e-6 / 3600
STEADY_METER = {"meter_drift": "1e-20"}


def drifting(rate, noise=1e-9, alpha=0, seed=1):
    wander = power_law_noise(np.random.default_rng(seed), NIGHT.size, alpha)
    return 1e7 * (1 + rate * PPM_PER_HOUR * NIGHT + noise * wander)


def test_the_slope_is_that_of_least_squares():
    values, uneven = drifting(0.05), NIGHT + 5000 * (NIGHT > 20_000)
    (result,) = judge("drift", values, uneven)
    expected = np.polyfit(uneven, values - 1e7, 1)[0] / values.mean()
    assert (result.value / expected, result.unit) == (pytest.approx(1, abs=1e-9), "1/s")
    readings, line = result.plots[0].series
    assert len(readings.x) <= 600
    assert (line.y[1] - line.y[0]) / (line.x[1] - line.x[0]) / expected == pytest.approx(1)


@pytest.mark.parametrize("alpha", [0, -1, -2])
def test_the_uncertainty_holds_for_correlated_noise(alpha):
    runs = [judge("drift", drifting(0, alpha=alpha, seed=s), NIGHT)[0] for s in range(40)]
    assert sum(abs(r.value) <= r.expanded_uncertainty for r in runs) >= 35
    scatter = np.sqrt(np.mean([r.value**2 for r in runs]))
    assert np.median([r.standard_uncertainty for r in runs]) < 4 * scatter


def test_the_time_base_may_have_drifted_along():
    told = conditions(accuracy=COUNTER)
    (result,) = judge("drift", drifting(0), NIGHT, told, limits="±0.01 ppm/h")
    by_hand = (2 / 3) ** 0.5 * 0.2e-6 / NIGHT[-1]  # two rectangular errors, one at each end
    assert result.standard_uncertainty / by_hand == pytest.approx(1, abs=1e-3)
    assert result.verdict == "inconclusive"
    (result,) = judge(
        "drift", drifting(0), NIGHT, told, limits="±0.01 ppm/h", meter_drift="1 ppb/h"
    )
    assert result.verdict == "pass"


@pytest.mark.parametrize(
    ("rate", "verdict"), [(0.05, "pass"), (0.1, "inconclusive"), (-0.2, "fail")]
)
def test_verdicts(rate, verdict):
    told = conditions(accuracy=COUNTER)
    assert judge("drift", drifting(rate), NIGHT, told, limits="±0.1 ppm/h")[0].verdict == verdict


def test_an_unknown_meter_supports_no_verdict():
    (result,) = judge("drift", drifting(0), NIGHT, limits="±1 ppm/h")
    assert (result.verdict, codes(result)) == ("inconclusive", ["unknown_meter"])


def test_a_rise_and_fall_is_not_taken_for_standing_still():
    arch = 1e7 * (1 + 3e-6 * np.sin(np.pi * NIGHT / NIGHT[-1])) + drifting(0) - 1e7
    (result,) = judge("drift", arch, NIGHT, limits="±0.01 ppm/h", **STEADY_METER)
    assert result.verdict == "inconclusive"


def test_a_drift_hidden_in_the_last_digit_does_not_pass():
    rounded = np.round(drifting(0.0045))  # 0.54 Hz in all, logged in whole hertz
    for values in (rounded, np.full(720, 1e7)):
        (result,) = judge("drift", values, NIGHT, limits="±0.004 ppm/h", **STEADY_METER)
        assert result.verdict == "inconclusive"


def test_other_quantities_keep_their_unit():
    volts = conditions(quantity="dc_voltage", unit="V")
    values = np.arange(100) * 1e-3 + np.random.default_rng(1).normal(0, 1e-6, 100)
    options = {"interval": "1 h", "limits": "±2 mV/h", "meter_drift": "1 µV/h"}
    (result,) = judge("drift", values, told=volts, **options)
    assert (result.unit, result.verdict) == ("V/s", "pass")
    assert result.value * 3600 == pytest.approx(1e-3, rel=1e-4)


def test_check_says_that_a_short_record_cannot_decide():
    told = conditions(readings=600, gate=1.0, accuracy=COUNTER, signal=Signal(frequency=1e7))
    message = prepare("drift", told, limits="±0.1 ppm/h").forecast(told).message
    assert "No unit can pass" in message
    assert "change of the time base" in message


@pytest.mark.parametrize("bound", ["0 ppb/h", "1 Hz", "5"])
def test_a_bad_meter_drift_is_refused(bound):
    with pytest.raises(InputError):
        prepare("drift", meter_drift=bound)


def test_the_steps_of_a_clean_ramp_are_not_taken_for_a_coarse_display():
    (result,) = judge("drift", drifting(1)[::30], NIGHT[::30])
    assert result.expanded_uncertainty < 0.001 * PPM_PER_HOUR
