"""One sine, in the forms in which oscilloscopes save it."""

import numpy as np
import pytest
from fuzz_logs import SCOPE_FORMS, scope_file

from guardband.datafiles.oscilloscope import ScopeOptions, find_screen
from guardband.trace import Trace

START, STEP, CODE = -5e-3, 4e-6, 0.012
PHASE = 2 * np.pi * 1037 * (START + STEP * np.arange(2500))
NOISE = np.random.default_rng(5).normal(0, 0.6 * CODE, PHASE.size)


def digitised(volts):
    return np.round(np.round((volts + NOISE) / CODE) * CODE, 3)


VOLTS = digitised(0.05 + np.sin(PHASE) + 0.05 * np.sin(2 * PHASE + 1))


def saved(form="Keysight", volts=VOLTS):
    return scope_file(form, volts.tolist(), START, STEP)


@pytest.mark.parametrize("form", SCOPE_FORMS)
def test_form(read, form):
    found = read(saved(form))
    (trace,) = found.readings.traces
    assert (found.quantity, found.unit, trace.samples.tolist()) == ("trace", "V", VOLTS.tolist())
    assert (trace.start, trace.interval) == pytest.approx((START, STEP), rel=1e-9)


@pytest.mark.parametrize("form", ["Rigol", "Tektronix, head beside"])
def test_saved_again_by_a_spreadsheet(read, form):
    (trace,) = read(saved(form).replace(",", ";").replace(".", ",")).readings.traces
    assert (trace.samples.tolist(), trace.interval) == (VOLTS.tolist(), pytest.approx(STEP))


TWO = [
    "x-axis,1,2\nsecond,Volt,Volt\n0,1.5,2.5\n1e-6,1.25,2.25\n",
    "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,0,1e-6\n0,1.5,2.5,\n1,1.25,2.25,\n",
    "Record Length,2,,Record Length,2\nVertical Units,A,,Vertical Units,V\nTIME,CH1,,TIME,CH2\n"
    "0,1.5,,0,2.5\n1e-6,1.25,,1e-6,2.25\n",
    "Record Length,2,,Source,CH1,CH2\nSample Interval,CH1:1e-6,,Second,Volt,Volt\n"
    "Vertical Scale,CH1:1.00,,0,1.5,2.5\n,,,1e-6,1.25,2.25\n",
    "Record Length,2,,0,1.5,,Record Length,2,,0,2.5,\n"
    "Source,CH1,,1e-6,1.25,,Source,CH2,,1e-6,2.25,\n",
]


@pytest.mark.parametrize("text", TWO, ids=range(len(TWO)))
def test_a_channel_is_chosen_by_its_name(read, refusal, text):
    assert "column=ch2" in refusal(text).remedy
    (trace,) = read(text, "column=CH2").readings.traces
    assert (trace.samples.tolist(), trace.interval) == ([2.5, 2.25], 1e-6)


def test_what_is_no_trace_of_volts(refusal):
    amperes = saved("Tektronix").replace("Vertical Units,V", "Vertical Units,A")
    assert "a trace is in volts" in refusal(amperes).cause
    off_screen = saved("Tektronix", np.where(VOLTS > 1, np.inf, VOLTS))
    assert "coarser scale" in refusal(off_screen).remedy


def test_a_voltmeters_log_is_a_trace_only_if_that_is_said(read, refusal, evaluate, write):
    text = "t [s],U [V]\n" + "".join(f"{n / 2},{v}\n" for n, v in enumerate(VOLTS[:50]))
    assert read(text).quantity == "dc_voltage"
    assert read(text, "data=trace").readings.traces[0].interval == 0.5
    assert refusal(text, "data=trace", "skip=9").line == 10
    path = write("fast.csv", saved("named"))
    assert "quantity=dc_voltage" in evaluate(path, "limit").err
    assert (
        evaluate(path, "limit", "quantity=dc_voltage").json["results"][0]["reading_count"] == 2500
    )


SQUARE = np.sign(np.sin(PHASE))


@pytest.mark.parametrize(
    ("volts", "options", "clipped"),
    [
        (VOLTS, {}, False),
        (np.round(np.sin(PHASE), 2), {}, False),
        (SQUARE, {}, False),
        (digitised(SQUARE), {}, False),
        (np.minimum(VOLTS, 0.9), {}, True),
        (np.minimum(digitised(SQUARE), 0.9), {}, True),
        (SQUARE, {"volts_per_division": 0.25}, True),
        (np.minimum(VOLTS, 0.9), {"volts_per_division": 0.5, "centre": 0.0}, False),
    ],
    ids=range(8),
)
def test_a_level_without_the_noise_of_the_rest_may_be_clipped(volts, options, clipped):
    assert bool(find_screen(Trace(volts, STEP), ScopeOptions(**options)).doubt) == clipped


def test_a_small_signal_does_not_make_the_scope_seem_better():
    screen = find_screen(Trace(digitised(0.1 * np.sin(PHASE)), STEP), ScopeOptions())
    assert screen.stated_accuracy(1e8, 0.03, 0.0).trace.step == pytest.approx(CODE)


BENCHES = [
    ("scope=keysight_dsox1102g",),
    ("bandwidth=100 MHz", "gain_error=3 %", "zero_error=20 mV"),
]


@pytest.mark.parametrize("bench", BENCHES, ids=["named", "stated"])
def test_a_trace_is_judged_with_its_scopes_errors(evaluate, write, bench):
    path = write("scope.csv", saved())
    pairs = ("thd.limits={max: 3 %}", "offset_error.limits=±1 V", "nominal=0.25 V", *bench)
    thd, offset = evaluate(path, "thd offset_error", *pairs).json["results"]
    assert (thd["value"], thd["verdict"]) == (pytest.approx(0.05, abs=1e-3), "fail")
    assert (offset["value"], offset["verdict"]) == (pytest.approx(-0.2, abs=1e-3), "pass")
    assert offset["expanded_uncertainty"] > 0.03 * 199 * CODE  # the gain's error alone


def test_no_pass_without_a_scope_below_its_floor_or_where_it_clipped(evaluate, write):
    pure = write("pure.csv", saved(volts=digitised(np.sin(PHASE))))
    assert evaluate(pure, "harmonics", "limits={max: -30 dBc}", *BENCHES[0]).code == 0
    assert evaluate(pure, "harmonics", "limits={max: -30 dBc}").code == 3
    assert evaluate(pure, "harmonics", "limits={max: -55 dBc}", *BENCHES[0]).code == 3
    cut = write("cut.csv", saved(volts=np.minimum(digitised(SQUARE), 0.9)))
    outcome = evaluate(cut, "overshoot", "limits={max: 20 %}", *BENCHES[1])
    assert (outcome.code, "may_be_clipped" in outcome.out) == (3, True)
    assert "all three" in evaluate(pure, "thd", BENCHES[1][0]).err
