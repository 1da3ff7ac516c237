"""What every evaluator shares: limits, rules, screening, forecasts and the guards on a pass."""

import math

import numpy as np
import pytest
from support.judging import conditions, counter, in_blocks, judged, notices, prepared

from guardband.errors import InputError, Notice
from guardband.instruments.measurement import Accuracy, Signal, Term
from guardband.uncertainty.decision import RULE_NAMES
from guardband.verdict import Limits

TOLD = conditions()
NOISE = np.random.default_rng(5).normal(0, 1e-4, 30)
STEADY = in_blocks(1000 + NOISE, 5)
CHECKS = [
    {"use": "frequency_error", "limits": "±20 ppm"},
    {"use": "limit", "limits": "±1 Hz"},
    {"use": "short_term_stability", "limits": {"max": "1 ppm/s"}},
]


@pytest.mark.parametrize(
    ("use", "written", "ends"),
    [
        ("frequency_error", "±20 ppm", (-2e-5, 2e-5)),
        ("frequency_error", "+-20ppm", (-2e-5, 2e-5)),
        ("frequency_error", "+/- 0,002 %", (-2e-5, 2e-5)),
        ("frequency_error", "±0.02 Hz", (-2e-5, 2e-5)),
        ("frequency_error", {"min": "-1e-5"}, (-1e-5, None)),
        ("limit", "±20 ppm", (999.98, 1000.02)),
        ("limit", "2 kHz ± 1 %", (1980, 2020)),
        ("limit", {"min": "999", "max": "1.001 kHz"}, (999, 1001)),
        ("short_term_stability", {"max": "60 ppm/min"}, (None, 1e-6)),
    ],
)
def test_limits_as_people_write_them(use, written, ends):
    limits = prepared(TOLD, use=use, limits=written).limits
    assert (limits.min, limits.max) == pytest.approx(ends)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"limits": "20 ppm"}, "which side"),
        ({"limits": None}, "which side"),
        ({"limits": "±20"}, "needs a unit"),
        ({"limits": "±0.5"}, "needs a unit"),
        ({"limits": "±2 V"}, "wrong unit"),
        ({"limits": "±0 ppm"}, "above zero"),
        ({"limits": {}}, "empty"),
        ({"limits": {"min": "2 ppm", "max": "1 ppm"}}, "not below"),
        ({"limits": {"maks": "2 ppm"}}, "nknown key"),
        ({"limits": "spec"}, "data sheet"),
        ({"limit": "±20 ppm"}, "Did you mean 'limits'"),
        ({"decision_rule": "strict"}, "Unknown decision rule"),
        ({"outliers": "dixon"}, "Unknown outlier test"),
        ({"exclude": "6"}, "no block 6"),
        ({"exclude": "1-5"}, "leaves no block"),
        ({"exclude": "first"}, "block numbers"),
    ],
)
def test_a_bad_check_is_refused_before_measuring(entry, message):
    with pytest.raises(InputError, match=message) as refusal:
        prepared(TOLD, use="frequency_error", **entry)
    assert refusal.value.file == "check"


def test_a_check_can_have_its_own_rule():
    def result(rule):
        off = in_blocks(1000.0197 + NOISE / 100, 5)  # 0.3 ppm inside, and U is 0.23 ppm
        return judged(off, TOLD, use="frequency_error", limits="±20 ppm", decision_rule=rule)

    assert result("guard_band").verdict == "pass"
    wider = result({"use": "ilac_g8_four_way", "multiplier": 1.5})
    assert (wider.verdict, wider.decision.statement) == ("inconclusive", "conditional pass")
    assert "'time base'" in notices(wider)["cannot_decide"]


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize("entry", CHECKS, ids=lambda entry: entry["use"])
class TestNoUnfoundedPass:
    def test_sound_readings_pass(self, entry, rule):
        assert judged(STEADY, TOLD, **entry, decision_rule=rule).verdict == "pass"

    @pytest.mark.parametrize("bad", [math.nan, math.inf, 9.91e37, 1e308])
    def test_a_reading_that_is_no_number(self, entry, rule, bad):
        result = judged(in_blocks([bad, *STEADY.values[1:]], 5), TOLD, **entry, decision_rule=rule)
        assert result.verdict == "error"

    def test_no_readings(self, entry, rule):
        assert judged(in_blocks([]), TOLD, **entry, decision_rule=rule).verdict == "error"

    def test_identical_readings_on_an_unknown_meter(self, entry, rule):
        told = conditions(accuracy=None)
        result = judged(in_blocks([1000.0] * 30, 5), told, **entry, decision_rule=rule)
        assert (result.verdict, "zero_uncertainty" in notices(result)) == ("inconclusive", True)

    def test_a_meter_in_doubt(self, entry, rule):
        told = conditions(accuracy=counter(doubt=Notice("too_fast", "Too fast.")))
        assert judged(STEADY, told, **entry, decision_rule=rule).verdict == "inconclusive"


def test_scatter_alone_supports_no_verdict_on_the_mean():
    result = judged(STEADY, conditions(accuracy=None), **CHECKS[0])
    assert (result.verdict, "unknown_meter" in notices(result)) == ("inconclusive", True)


def test_identical_readings_keep_the_meters_last_digit():
    digit = Term("resolution", absolute=1e-3, kind="resolution")
    same, told = in_blocks([1000.0] * 30, 5), conditions(accuracy=Accuracy((digit,)))
    assert judged(same, told, **CHECKS[1]).standard_uncertainty == pytest.approx(1e-3)
    stability = judged(same, told, **CHECKS[2])
    assert stability.standard_uncertainty == pytest.approx(math.sqrt(2) * 1e-3 / 1000 / 6)


def test_a_single_reading_takes_the_meters_stated_noise():
    told = conditions(readings=1, blocks=1, accuracy=counter(3**0.5 * 4e-6, noise=3e-3))
    result = judged(in_blocks([1000.0]), told, **CHECKS[1])
    assert (result.verdict, result.standard_uncertainty) == ("pass", pytest.approx(5e-3))
    with pytest.raises(InputError, match="at least 2 blocks"):
        prepared(told, **CHECKS[2])


def test_false_triggers_are_named_with_their_remedy():
    values = 30 + NOISE
    values[[3, 20]] = 47, 330
    result = judged(in_blocks(values, 5), conditions(signal=Signal(frequency=30.0)), **CHECKS[2])
    assert "blocks 1 and 4" in notices(result)["false_triggers"]
    assert "filter" in notices(result)["false_triggers"]
    assert result.verdict == "inconclusive"


@pytest.mark.parametrize("test", ["grubbs", "irwin"])
def test_outliers_are_flagged_and_removed_only_on_request(test):
    nist = [199.31, 199.53, 200.19, 245.57, 200.82, 201.92, 201.95, 202.18]
    told = conditions("dc_voltage", "V", 8, 1)
    flagged = judged(in_blocks(nist), told, use="limit", outliers=test)
    assert (flagged.value, flagged.reading_count) == (pytest.approx(206.43375), 8)
    assert "reading 4" in notices(flagged)["outliers"]
    removed = judged(in_blocks(nist), told, use="limit", outliers={"test": test, "remove": True})
    assert (removed.value, removed.reading_count) == (pytest.approx(1405.9 / 7), 7)
    assert "reading 4: 245.57 V" in dict(removed.details)["Outliers removed"]


def test_outliers_keep_their_numbers_when_blocks_are_left_out():
    values = STEADY.values.copy()
    values[20] -= 0.1
    options = {"exclude": "1-2", "outliers": {"remove": True}}
    result = judged(in_blocks(values, 5), TOLD, use="limit", **options)
    assert "blocks 1 and 2" in notices(result)["excluded"]
    assert "reading 21" in notices(result)["outliers_removed"]
    assert result.reading_count == 17


def forecast(entry, **changes):
    told = conditions(readings=60, blocks=10, **changes)
    return prepared(told, **entry).forecast(told)


def test_a_bench_of_two_to_one_is_told_so_with_what_would_help():
    message = forecast(CHECKS[0], accuracy=counter(8.6e-6)).message
    for part in ("2.0:1", "9.9 ppm", "'time base'", "oven"):
        assert part in message


def test_a_bench_that_can_pass_nothing_is_told_so():
    assert "No unit can pass" in forecast(CHECKS[0], accuracy=counter(20e-6)).message


def test_counter_noise_above_a_stability_limit_is_foreseen():
    assert "longer gate" in forecast(CHECKS[2], accuracy=counter(noise=0.02)).message


@pytest.mark.parametrize("entry", CHECKS)
def test_a_good_bench_gets_no_warning(entry):
    assert forecast(entry, accuracy=counter(noise=1e-5)) is None


def test_a_check_without_limits_is_not_judged():
    result = judged(STEADY, TOLD, use="frequency_error")
    assert (result.verdict, result.limits, result.decision) == ("none", None, None)


def test_one_limit_is_enough():
    result = judged(STEADY, TOLD, use="limit", limits={"min": "1001 Hz"})
    assert (result.verdict, result.limits) == ("fail", Limits(min=1001))
