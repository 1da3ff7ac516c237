"""Readings that must not give a verdict, and their neighbours that must."""

from dataclasses import replace

import doubt_study
import numpy as np
import pytest
from support import runs
from support.judging import conditions, counter, in_blocks, judged, kinds, notices, prepared

from guardband.api.evaluator import Estimate, Evaluator, Notice, UpperBound, departure, doubt
from guardband.instruments.measurement import Signal
from guardband.judging.check import Check
from guardband.judging.point import judge_point
from guardband.judging.readings import BlockTable, Readings
from guardband.uncertainty import normal, propagate
from guardband.uncertainty.decision import RULE_NAMES, DecisionRule
from guardband.verdict import Limits

TOLD = conditions(readings=60, blocks=10)
NOISE = np.random.default_rng(7).normal(0, 0.02, 600)
ERROR = {"use": "frequency_error", "limits": "±20 ppm"}
STABILITY = {"use": "short_term_stability", "limits": {"max": "1 ppm/s"}}
DOUBT, DEPARTURE = doubt("odd", "Odd.", "Look."), departure("hot", "Hot.", "Cool it.")


def at(ppm, blocks=10):
    """1 kHz, this far off."""
    return in_blocks(1000 * (1 + 1e-6 * (ppm + NOISE)), blocks)


def with_some(ppm, places, other):
    course = np.full(600, float(ppm))
    course[places] = other
    return at(course)


def as_table(readings):
    return Readings(np.empty(0), readings.sizes, table=BlockTable(**vars(readings.blocks)))


def outcome(result):
    return (result.verdict, *(code for code, kind in kinds(result).items() if kind == "doubt"))


def stated(limits, value=0.0, rule="guard_band", **parts):
    """The result of an evaluator that gives this estimate, with u = 0.1."""

    class Stated(Evaluator):
        def evaluate(self, readings, conditions):
            return Estimate(propagate(normal("x", value, 0.1)), **parts)

    return Check("stated", "Stated", "dB", Stated(), DecisionRule(rule), limits).run(at(0), TOLD)[0]


@pytest.mark.parametrize(("notice", "verdict"), [(DOUBT, "inconclusive"), (DEPARTURE, "pass")])
def test_a_notice_acts_by_its_kind_wherever_it_comes_from(notice, verdict):
    check = prepared(TOLD, **ERROR)
    results = [
        stated(Limits(-1, 1), warnings=[notice]),
        *check.run(replace(at(5), warnings=(notice,)), TOLD),
        *check.run(at(5), replace(TOLD, accuracy=counter(warnings=(notice,)))),
        *replace(check, warnings=(notice,)).run(at(5), TOLD),
    ]
    assert [(r.verdict, r.warnings) for r in results] == [(verdict, (notice,))] * 4


def test_a_plain_notice_that_is_handed_over_as_a_doubt_is_stored_as_one():
    plain = Notice("odd", "Odd. Look.")
    by_meter = judged(at(5), conditions(accuracy=counter(doubt=plain)), **ERROR)
    for result in (stated(Limits(-1, 1), doubts=[plain]), by_meter):
        assert (result.verdict, result.warnings) == ("inconclusive", (DOUBT,))


@pytest.mark.parametrize(
    ("limits", "of_unit", "expected"),
    [({}, True, {"no_limits": "departure"}), ({}, False, {}), ({"limits": "none"}, True, {})],
)
def test_forgotten_limits_are_a_departure(limits, of_unit, expected):
    check = prepared(TOLD, use="frequency_error", **limits)
    ((result,),) = judge_point([check], at(200), TOLD, of_unit=of_unit)
    assert (result.verdict, kinds(result), check.informative) == ("none", expected, bool(limits))
    assert [notice.code for notice in check.foreseen(TOLD)] == ([] if limits else ["no_limits"])


def test_a_cold_unit_is_what_a_check_of_its_warm_up_asks_for():
    unit, meter = (departure("not_warm", "Cold.", "Wait.", voids_limits=x) for x in (True, False))
    settling = prepared(TOLD, use="settling_time", band="1 ppm", limits={"max": "5 min"})
    cold = replace(at(5), warnings=(unit, meter))
    found = judge_point([settling, prepared(TOLD, **ERROR)], cold, TOLD)
    departures = [[n for n in result.warnings if n.kind == "departure"] for (result,) in found]
    assert departures == [[meter], [unit, meter]]


def test_no_limits_do_not_go_with_a_mask():
    with pytest.raises(ValueError, match="limits: none"):
        prepared(TOLD, use="allan_deviation", mask={"1 s": "1 ppb"}, limits="none")


@pytest.mark.parametrize(
    ("accuracy", "codes"),
    [
        (counter(warnings=(Notice("note", "A note."),)), []),
        (counter(warnings=(DEPARTURE,), doubt=DOUBT), ["odd", "hot"]),
        (None, ["unknown_meter"]),
    ],
)
def test_what_is_foreseen_comes_true(accuracy, codes):
    told = replace(TOLD, accuracy=accuracy)
    foreseen = prepared(told, **ERROR).foreseen(told)
    assert [notice.code for notice in foreseen] == codes
    assert foreseen == [n for n in judged(at(5), told, **ERROR).warnings if n.kind != "warning"]


@pytest.mark.parametrize("field", ["values", "means"])
def test_no_evaluator_can_change_what_the_next_one_sees(field):
    class Meddler(Evaluator):
        def evaluate(self, readings, conditions):
            (readings.values if field == "values" else readings.blocks.mean)[:] = 1000

    checks = [Check("meddler", "", "1", Meddler(), DecisionRule()), prepared(TOLD, **ERROR)]
    assert [r.verdict for (r,) in judge_point(checks, at(35), TOLD)] == ["error", "fail"]


@pytest.mark.parametrize(
    ("use", "limits", "ppm", "expected"),
    [
        ("frequency_error", {"max": "20 ppm"}, -300, ("inconclusive", "unbounded_side")),
        ("frequency_error", {"min": "-20 ppm"}, 21, ("inconclusive", "unbounded_side")),
        ("limit", {"max": "1000.02 Hz"}, -300, ("inconclusive", "unbounded_side")),
        ("frequency_error", {"max": "20 ppm"}, -19, ("pass",)),
        ("frequency_error", {"max": "20 ppm"}, 300, ("fail",)),
        ("frequency_error", {"max": "20 ppm", "min": "none"}, -300, ("pass",)),
        ("frequency_error", {"max": "-20 ppm"}, -300, ("pass",)),
        ("limit", {"min": "999 Hz"}, 300, ("pass",)),
    ],
)
def test_a_signed_error_beyond_the_mirror_of_its_only_limit(use, limits, ppm, expected):
    assert outcome(judged(at(ppm), TOLD, use=use, limits=limits)) == expected


@pytest.mark.parametrize(
    ("present", "expected"),
    [
        (1, ("inconclusive", "missing_readings")),
        (299, ("inconclusive", "missing_readings")),
        (400, ("pass",)),
    ],
)
def test_readings_that_hold_no_data(present, expected):
    readings = replace(in_blocks(at(5).values[:present]), missing=600 - present)
    assert outcome(judged(readings, TOLD, **ERROR)) == expected


REMOVE = {"outliers": {"test": "grubbs", "remove": "yes"}}
RESTS = ("inconclusive", "rests_on_removal")


@pytest.mark.parametrize(
    ("readings", "entry", "expected"),
    [
        (with_some(5, slice(7, None, 60), 95), STABILITY | REMOVE, RESTS),
        (with_some(5, 7, -1e5), ERROR | REMOVE, RESTS),
        (with_some(30, slice(480, None), 5), ERROR | {"exclude": "1-8"}, RESTS),
        (as_table(with_some(30, slice(480, None), 5)), ERROR | {"exclude": "1-8"}, RESTS),
        (with_some(5, 7, 9), ERROR | REMOVE, ("pass",)),
        (with_some(5, slice(60), 22), ERROR | {"exclude": "1"}, ("pass",)),
        (with_some(35, 7, -1e5), ERROR | REMOVE, ("fail",)),
    ],
)
def test_a_pass_must_not_rest_on_what_was_left_out(readings, entry, expected):
    assert outcome(judged(readings, TOLD, **entry)) == expected


LEAVES = ("inconclusive", "leaves_limits")


@pytest.mark.parametrize(
    "form", [lambda ppm: at(ppm), lambda ppm: at(ppm, 1), lambda ppm: as_table(at(ppm))]
)
@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (10, 23, LEAVES),
        (-10, -23, LEAVES),
        (23, 10, LEAVES),
        (-24, 24, LEAVES),
        (5, 19, ("pass",)),
        (30, 45, ("fail",)),
        (19, 29, ("fail",)),
    ],
)
def test_a_unit_that_drifts(form, start, end, expected):
    assert outcome(judged(form(np.linspace(start, end, 600)), TOLD, **ERROR)) == expected


def test_a_drift_is_told_with_its_place_and_size():
    result = judged(at(np.linspace(10, 23, 600)), TOLD, **ERROR)
    assert "over block 10 the result is 22.3" in notices(result)["leaves_limits"]


def test_a_drift_shows_in_three_short_blocks_and_under_noise():
    few = in_blocks(at(np.linspace(8, 25, 600)).values[::50], 3)
    noisy = at(np.linspace(12, 24, 600) + 250 * NOISE)
    assert [outcome(judged(each, TOLD, **ERROR)) for each in (few, noisy)] == [LEAVES] * 2


def test_a_result_that_is_only_too_close_to_call_is_in_no_doubt():
    random = np.random.default_rng(3)
    for sigma in (0.0, 5.0):
        for _ in range(40):
            course = 19.95 + np.linspace(0, 0.1, 600) + random.normal(0, sigma, 600)
            assert outcome(judged(at(course), TOLD, **ERROR))[1:] == ()


STRAY = ("inconclusive", "stray_readings")


@pytest.mark.parametrize("rule", ["guard_band", "simple"])
@pytest.mark.parametrize("entry", [ERROR, STABILITY, ERROR | {"limits": "±5 %"}])
@pytest.mark.parametrize(
    ("places", "ppm"),
    [
        (100, -1e3),
        (100, -5e5),
        (slice(7, None, 60), -5e5),
        (slice(70, 90), 1e4),
        (slice(70, 90), -1e4),
    ],
    ids=["a missed cycle", "half", "in each block", "knob up", "knob down"],
)
def test_readings_far_from_the_frequency(places, ppm, entry, rule):
    assert outcome(judged(with_some(5, places, ppm), TOLD, **entry, decision_rule=rule)) == STRAY


def test_low_readings_show_in_a_recorded_table_and_in_a_short_record():
    table, short = as_table(with_some(5, 100, -1e3)), in_blocks(with_some(5, 2, -5e5).values[:5])
    assert "In block 2 " in notices(judged(table, TOLD, **ERROR))["stray_readings"]
    assert outcome(judged(short, TOLD, **ERROR)) == STRAY


def test_a_knob_that_was_turned_for_most_of_the_time_fails_no_unit():
    readings = in_blocks(with_some(5, slice(50, 550), 1e4).values)
    assert outcome(judged(readings, TOLD, **ERROR)) == STRAY


def test_a_stray_reading_hides_no_plain_failure():
    assert outcome(judged(with_some(35, 100, -1e3), TOLD, **ERROR)) == ("fail",)
    hopping = with_some(5, slice(7, None, 60), -90)
    assert outcome(judged(hopping, TOLD, **STABILITY)) == ("fail",)


@pytest.mark.parametrize(("volts", "expected"), [(0.5, STRAY), (1.002, ("pass",))])
def test_a_stray_voltage_matters_if_it_is_outside_the_limits(volts, expected):
    told = conditions("dc_voltage", "V", 600, 1, signal=Signal(offset=1.0))
    values = 1 + 1e-4 * NOISE
    values[100:103] = volts
    assert outcome(judged(in_blocks(values), told, use="limit", limits="±1 %")) == expected


def test_a_last_digit_that_flickers_is_no_stray():
    values = np.full(600, 1000.0)
    values[[5, 200]] = 1000.001
    assert outcome(judged(in_blocks(values, 10), TOLD, **ERROR)) == ("pass",)


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize(
    ("value", "at_least", "expected"),
    [
        (0.5, 0.0, ("pass",)),
        (9.0, 4.0, ("inconclusive", "upper_bound")),
        (1.25, 0.75, ("inconclusive", "upper_bound")),
        (2.0, 1.5, ("fail",)),
    ],
)
def test_an_upper_bound_can_pass_a_unit_and_never_fail_one(value, at_least, expected, rule):
    bound = UpperBound(at_least, "The meter is noisy.")
    assert outcome(stated(Limits(max=1), value, rule, upper_bound=bound)) == expected


def test_an_upper_bound_cannot_meet_a_lower_limit():
    result = stated(Limits(1, 3), 2, upper_bound=UpperBound(0.5, "The meter is noisy."))
    assert outcome(result) == ("inconclusive", "upper_bound")


@pytest.mark.parametrize(
    ("white_noise", "expected"), [("0", ("inconclusive", "upper_bound")), ("300 ppm", ("fail",))]
)
def test_the_counters_own_noise_fails_no_generator(tmp_path, white_noise, expected):
    sequence = """
    warm_up: 1 h
    steps:
      - set: {frequency: 30 Hz, amplitude: 250 mVpp}
        measure: {quantity: frequency, gate: 1 s, readings: 30, blocks: 4}
        evaluate: {use: short_term_stability, limits: {max: 1 ppm/s}}
    """
    station = runs.station(gen1=f"white_noise: {white_noise}, flicker_noise: 0")
    (result,) = runs.run(tmp_path, sequence, station).results
    assert (result.decision.verdict, outcome(result)) == ("fail", expected)


def test_good_units_get_no_doubt():
    assert doubt_study.study(60) == {"clean": 60}
