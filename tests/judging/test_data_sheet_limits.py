"""Sums of terms, decibels and amperes. The figures are worked out by hand."""

import pytest
from support.judging import conditions, in_blocks, judged, prepared

from guardband.config.document import Section
from guardband.config.quantity import Quantity, parse_quantity
from guardband.errors import InputError
from guardband.instruments.measurement import Accuracy, Signal, Term
from guardband.journal.result import Result
from guardband.judging.limits import parse_limits
from guardband.report.figures import figures
from guardband.verdict import Limits, Verdict

CLAMP = Accuracy((Term("clamp", absolute=0.005, distribution="normal"),))
CURRENT = conditions("current", "A", 1, 1, gate=None, signal=Signal(), settings={}, accuracy=CLAMP)


def volts(waveform="sine", quantity="ac_voltage", unit="Vrms"):
    signal = Signal(waveform, 1e3, 0.2)
    return conditions(quantity, unit, signal=signal, settings={"amplitude": 0.2})


def ends(limits):
    return pytest.approx((limits.min, limits.max), rel=1e-5)


@pytest.mark.parametrize(
    ("use", "waveform", "written", "expected"),
    [
        ("amplitude_error", "sine", "±(1 % + 2 mVpp)", (-0.02, 0.02)),
        ("amplitude_error", "sine", "+/-(1% of setting+2e+0mVpp)", (-0.02, 0.02)),
        ("amplitude_error", "sine", "±1 % ±2 mVpp", (-0.02, 0.02)),
        ("amplitude_error", "square", "±(1 % + 1 mVrms)", (-0.02, 0.02)),
        ("amplitude_error", "sine", "±0.2 dB", (-0.0227628, 0.0232930)),
        ("amplitude_error", "sine", "±(0.2 dB + 2 mVpp)", (-0.0327628, 0.0332930)),
        ("amplitude_error", "sine", {"min": "-3 dB", "max": "0.2 dB"}, (-0.292054, 0.0232930)),
        ("limit", "square", "±(2 % + 2 mVpp)", (0.097, 0.103)),
        ("limit", "sine", "±(2 % + 2 mVpp)", (0.0685894, 0.0728320)),
        ("limit", "square", "1 Vpp ± (1 % + 1 mV)", (0.494, 0.506)),
        ("limit", "square", "±6.0206 dB", (0.05, 0.2)),
        ("limit", "square", {"min": "-20 dB", "max": "300 mVpp"}, (0.01, 0.15)),
    ],
)
def test_limits_on_an_amplitude_of_200_mvpp(use, waveform, written, expected):
    assert expected == ends(prepared(volts(waveform), use=use, limits=written).limits)


def test_a_share_of_no_offset_is_nothing():
    told = volts(quantity="dc_voltage", unit="V")
    assert ends(prepared(told, use="limit", limits="±(2 % + 2 mV)").limits) == (-0.002, 0.002)


@pytest.mark.parametrize(
    ("told", "use", "written", "message"),
    [
        (volts(), "amplitude_error", "±(1 % + 2 mV)", "2 mV"),
        (volts(), "amplitude_error", "±(1 % + 2)", "needs a unit"),
        (volts(), "amplitude_error", "±(1 % + )", "missing"),
        (volts(), "amplitude_error", "±(1 % + 2 % + (1 mVpp))", "not a number"),
        (volts(), "amplitude_error", "±(1 % - 1 mVpp)", "not a known unit"),
        (volts(), "amplitude_error", "±(1 % + 1 mVpp", "not a number"),
        (volts(), "amplitude_error", "±9999 dB", "past any voltage"),
        (volts("noise"), "limit", "1 V ± 2 mVpp", "rms is not known"),
        (volts(quantity="dc_voltage", unit="V"), "limit", "±2 mVpp", "wrong unit"),
        (conditions(), "frequency_error", "±0.1 dB", "wrong unit"),
        (CURRENT, "limit", {"max": "300"}, "needs a unit"),
    ],
)
def test_limits_that_cannot_be_meant(told, use, written, message):
    with pytest.raises(InputError, match=message):
        prepared(told, use=use, limits=written)


@pytest.mark.parametrize(
    ("written", "limits", "shown"),
    [
        ({"max": "-40 dBc"}, Limits(max=-40), "max -40 dB"),
        ("±0.1 dB", Limits(-0.1, 0.1), "±0.1 dB"),
        ("-45 dBc ± 3 dB", Limits(-48, -42), "-48 to -42 dB"),
    ],
)
def test_a_result_in_decibels(written, limits, shown):
    assert parse_limits(Section.from_data(written, ""), "dB") == limits
    result = Result(
        "", "", Verdict.PASS, "dB", value=-45.123, expanded_uncertainty=0.31, limits=limits
    )
    assert (figures(result).value, figures(result).limits) == ("-45.12 ± 0.31 dB", shown)


@pytest.mark.parametrize(
    "text", ["0,25 A", "250 mA", "250ma", "250000 µA", "2.5e8 nA", "0.25 amps"]
)
def test_amperes(text):
    assert parse_quantity(text) == Quantity(0.25, "A")


@pytest.mark.parametrize("text", ["250 MA", "250 Pa", "1 NA"])
def test_what_only_looks_like_amperes(text):
    with pytest.raises(InputError):
        parse_quantity(text)


@pytest.mark.parametrize(
    ("current", "verdict"),
    [
        (0.2, "pass"),
        (0.29, "pass"),
        (0.06, "pass"),
        (0.31, "inconclusive"),
        (0.04, "inconclusive"),
        (0.295, "inconclusive"),
        (0.45, "fail"),
    ],
)
def test_one_typed_reading_with_its_stated_uncertainty(current, verdict):
    limits = {"min": "0.05 A", "max": "300 mA"}
    result = judged(in_blocks([current]), CURRENT, use="limit", limits=limits)
    assert (result.verdict, result.title, result.k) == (verdict, "Current", 2)
    assert figures(result).value.endswith(" ± 10 mA")
    assert all(notice.kind == "warning" for notice in result.warnings)
