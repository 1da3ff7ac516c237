"""Checks that compare the points of a sweep, and the flatness that is built on them."""

import math
from dataclasses import replace

import numpy as np
import pytest

from guardband.api.evaluator import Estimate, SweepEvaluator, doubt, mean_of
from guardband.errors import InputError
from guardband.instruments.measurement import Accuracy, Signal, Term
from guardband.judging.point import judge_point
from guardband.judging.sweep import bind
from guardband.uncertainty import propagate
from tests.support.judging import conditions, in_blocks, notices, on_a_scope, prepared, traces

DB = 20 / math.log(10)
METER = Accuracy((Term("meter", relative=0.001), Term("terminator", 0.005, kind="scale")))


def at(frequency, amplitude=2.0):
    return conditions(
        "ac_voltage", "Vrms", 2, 1,
        signal=Signal("sine", frequency, amplitude),
        settings={"frequency": frequency, "amplitude": amplitude},
        accuracy=METER,
    )  # fmt: skip


def planned(*sweep, **entry):
    entry = {"use": "flatness", "limits": "±0.1 dB"} | entry
    return bind({n: ([prepared(told, **entry)], told) for n, told in enumerate(sweep)})


def results(sweep, readings, checks=None):
    checks = checks or planned(*sweep)
    taken = {n: (each, sweep[n]) for n, each in enumerate(readings) if each}
    return [r for n in taken for c in judge_point(checks[n], *taken[n], sweep=taken) for r in c]


def volts(*levels):
    return [level and in_blocks([level, level]) for level in levels]


def test_each_level_is_against_the_reference_wherever_that_comes():
    found = results([at(100.0), at(1e3), at(5e4)], volts(0.707, 0.7, 0.63))
    assert [r.value for r in found] == pytest.approx([0.086427, 0.0, -0.915150], abs=1e-6)
    assert [r.verdict for r in found] == ["inconclusive", "pass", "fail"]


def test_only_what_scales_both_levels_cancels():
    _, result = results([at(1e3), at(5e4)], volts(0.7, 0.7))
    shares = {line.source: line.contribution for line in result.budget}
    assert shares["terminator"] == pytest.approx(0, abs=1e-12)
    assert shares["meter"] == shares["meter at the reference"] == pytest.approx(0.001 * DB)
    assert result.standard_uncertainty == pytest.approx(math.sqrt(2) * 0.001 * DB)


def test_each_amplitude_has_its_own_reference():
    sweep = [at(f, a) for a in (1.0, 2.0) for f in (1e3, 5e4)]
    found = results(sweep, volts(0.35, 0.35, 0.71, 0.71))
    assert [r.value for r in found] == pytest.approx([0] * 4)
    with pytest.raises(InputError, match="same other settings"):
        planned(at(1e3, 1.0), at(5e4, 2.0))


def test_a_sweep_without_the_reference_or_with_nothing_else_is_refused():
    with pytest.raises(InputError, match="no point at the reference, 1 kHz"):
        planned(at(2e3), at(5e4))
    with pytest.raises(InputError, match="another frequency"):
        planned(at(1e3))
    assert planned(at(2e3), at(5e4), reference="2 kHz")[1][0].partners == (0,)


def test_without_its_reference_a_result_is_an_error():
    (result,) = results([at(1e3), at(5e4)], volts(None, 0.7))
    assert (result.verdict, "not measured" in notices(result)["not_evaluated"]) == ("error", True)
    ((alone,),) = judge_point([prepared(at(5e4), use="flatness")], *volts(0.7), at(5e4))
    assert "here is only one" in notices(alone)["not_evaluated"]


def test_a_doubt_about_the_reference_is_one_about_every_result():
    reference, other = volts(0.7, 0.7)
    reference = replace(reference, warnings=(doubt("front_panel", "A key.", "Hands off."),))
    assert {r.verdict for r in results([at(1e3), at(5e4)], [reference, other])} == {"inconclusive"}


def test_a_scope_finds_only_gross_faults_and_says_so_beforehand():
    sweep = [on_a_scope(frequency=f) for f in (1e3, 1e4)]
    checks, t = planned(*sweep), np.arange(5000) * 1e-6
    assert "No unit can pass" in checks[1][0].forecast(sweep[1]).message
    for level, verdict in ((1.0, "inconclusive"), (0.8, "fail")):
        waves = traces(np.sin(math.tau * 1e3 * t)), traces(level * np.sin(math.tau * 1e4 * t))
        result = results(sweep, waves, checks)[1]
        assert (result.value, result.verdict) == (
            pytest.approx(DB * math.log(level), abs=1e-5),
            verdict,
        )


class Span(SweepEvaluator):
    one_result = True

    def evaluate(self, readings, conditions):
        means = sorted(map(mean_of, readings.sweep, conditions.sweep), key=lambda m: m.value)
        return Estimate(propagate(means[-1] - means[0]))


def spans(*sweep):
    check = replace(prepared(sweep[0], use="limit", limits={"max": "0.2 Vrms"}), evaluator=Span())
    return bind({n: ([check], told) for n, told in enumerate(sweep)})


def test_one_result_for_all_comes_at_the_last_point_and_means_the_whole_sweep():
    sweep = [at(1e3), at(2e3), at(3e3)]
    checks = spans(*sweep)
    assert [len(each) for each in checks.values()] == [0, 0, 1]
    (result,) = results(sweep, volts(0.7, 0.6, 0.65), checks)
    assert result.value == pytest.approx(0.1)
    assert checks[2][0].meaning != spans(*sweep[1:])[1][0].meaning
