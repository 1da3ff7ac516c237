"""The oscilloscope: set to suit the signal, true to its data sheet, and never a bad trace."""

import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from support.twins import ask
from support.wire import pair, rig, setup_of, sheet_of, sine

from guardband.errors import BadReply, InputError, InstrumentError, NoSignal, SettingsLost
from guardband.instruments.measurement import Signal, Terminator
from guardband.simulation.digitiser import Digitiser
from guardband.simulation.roles import Wave
from guardband.simulation.shape import LowPass, Shape, voltage
from guardband.trace import Trace

SCOPE = "keysight_dsox1102g"
TONE = {"frequency": 1e3, "amplitude": 2.0}
IDEAL = LowPass(1e12, 1.0)


def accuracy_of(measurement):
    sheet = sheet_of(SCOPE)
    return sheet.accuracy(measurement, setup_of(sheet), date(2026, 1, 1))


def levels(samples, times, frequency, orders):
    angles = [math.tau * order * frequency * times for order in orders]
    columns = [*map(np.cos, angles), *map(np.sin, angles), np.ones(len(times))]
    found = np.linalg.lstsq(np.array(columns).T, samples)[0]
    return np.hypot(found[: len(orders)], found[len(orders) : -1])


def test_any_signal_arrives_whole_and_as_the_data_sheet_foretold():
    signals = [
        {"frequency": 20e6, "amplitude": 20.0},
        {"frequency": 3.0, "amplitude": 0.05, "offset": -1.5},
        {"waveform": "ramp", "frequency": 777.0, "amplitude": 1.0, "offset": 9.0},
        {"waveform": "square", "frequency": 1e5, "amplitude": 2.0, "duty_cycle": 0.2},
        {"waveform": "pulse", "frequency": 1e5, "amplitude": 1.0, "pulse_width": 50e-9},
        {"waveform": "dc", "offset": -7.0},
    ]
    with pair(SCOPE) as bench:
        for settings in signals:
            measurement = bench.set_up("trace", **settings)
            trace, accuracy = bench["meter"].take_reading(), accuracy_of(measurement)
            bench["meter"].verify()
            bound = math.sqrt(3) * sum(term.absolute for term in accuracy.terms)
            middle, half = settings.get("offset", 0.0), settings.get("amplitude", 0.0) / 2
            ends = trace.samples.min(), trace.samples.max()
            assert ends == pytest.approx((middle - half, middle + half), abs=1.4 * bound)
            assert trace.interval <= accuracy.trace.interval * (1 + 1e-6)
            assert len(trace) >= accuracy.trace.samples
            assert len(trace) * trace.interval * settings.get("frequency", 1e3) >= 2 - 1e-6


def test_the_true_harmonics_and_flatness_show_in_a_trace():
    truth = {"harmonics": {"2": "-20 dBc", "5": "-26 dBc"}, "flatness": {"100 kHz": "-2 dB"}}
    with pair(SCOPE, truth=truth) as bench:
        found = {}
        for frequency in (1e3, 1e4, 1e6):
            bench.set_up("trace", frequency=frequency, amplitude=2.0)
            trace = bench["meter"].take_reading()
            found[frequency] = 20 * np.log10(
                levels(trace.samples, trace.times, frequency, (1, 2, 5))
            )
    assert found[1e3][1:] - found[1e3][0] == pytest.approx([-20, -26], abs=0.5)
    assert [found[f][0] - found[1e3][0] for f in (1e4, 1e6)] == pytest.approx([-1, -2], abs=0.03)


def test_an_edge_is_the_reference_one():
    """Damping 0.7: exp(-π·0.7/sqrt(0.51)) = 4.5988 %, and the closed form rises in 13.289 ns."""
    times = np.arange(-50e-9, 200e-9, 0.01e-9)
    square = Signal("square", 1e5, 1.0, 0.5, edge_time=13.289e-9)
    found = voltage(square, Shape(overshoot=0.045988), times, IDEAL)
    decay, ringing = 0.112e9, 0.16e9 * math.sqrt(0.51)
    t = np.arange(0, 300e-9, 0.01e-9)
    exact = 1 - np.exp(-decay * t) * (np.cos(ringing * t) + decay / ringing * np.sin(ringing * t))
    half = t[np.argmax(exact >= 0.5)]
    assert found == pytest.approx(np.interp(times + half, t, exact), abs=1e-3)


def test_a_ramp_bows_by_its_nonlinearity():
    times = np.linspace(-0.4e-3, 0.4e-3, 8000)
    found = voltage(Signal("ramp", 1e3, 2.0), Shape(nonlinearity=0.03), times, IDEAL)
    left = found - np.polyval(np.polyfit(times, found, 1), times)
    assert np.abs(left.reshape(20, -1).mean(axis=1)).max() == pytest.approx(0.03, rel=1e-3)


def test_each_unit_has_errors_of_its_own_within_the_data_sheet():
    measurement = sheet_of(SCOPE).plan("trace", "1", {}, sine(1e3, 2.0))
    bounds, times = accuracy_of(measurement).trace, np.arange(4000) * 3.1e-6
    gains, floors = [], []
    for seed in range(60):
        codes = Digitiser(bounds, np.random.default_rng(seed)).codes(Wave(sine(1e3, 2.0)), times, 0)
        first, *others = levels(codes * bounds.step, times, 1e3, (1, 2, 3))
        gains.append(abs(first - 1))
        floors.append(20 * math.log10(max(others) / first))
    assert 0.02 < max(gains) < 0.04
    assert -56 < max(floors) < -45


@pytest.mark.parametrize(
    ("truth", "error", "said"),
    [
        ({"amplitude_error": "49 %"}, InstrumentError, "clipped"),
        ({"offset_error": "-0.6 V"}, InstrumentError, "clipped"),
        ({"offset_error": "3 V"}, NoSignal, "did not trigger"),
        ({"dead": "yes"}, NoSignal, "did not trigger"),
    ],
)
def test_a_clipped_or_untriggered_trace_is_a_fault_and_the_link_stays_usable(truth, error, said):
    with pair(SCOPE, truth=truth) as bench:
        bench.set_up("trace", **TONE)
        with pytest.raises(error, match=said):
            bench["meter"].take_reading()
        bench["meter"].verify()


def test_the_stop_key_does_not_pass_the_last_trace_off_as_a_new_one():
    with pair(SCOPE) as bench:
        bench.set_up("trace", **TONE)
        bench["meter"].take_reading()
        bench["gen"].switch_output(False)
        start = bench["meter"].start_reading
        bench["meter"].start_reading = lambda m: (start(m), bench["meter"].write(":STOP"))
        with pytest.raises(NoSignal):
            bench["meter"].take_reading()


@pytest.mark.parametrize(
    "key", [":CHAN1:BWL 1", ":CHAN1:COUP AC", ":CHAN1:INV 1", ":TRIG:SWE AUTO"]
)
def test_a_change_at_the_front_panel_is_noticed(key):
    with pair(SCOPE) as bench:
        bench.set_up("trace", **TONE)
        with bench.twins.twin("meter") as twin:
            ask(twin, key)
        with pytest.raises(SettingsLost):
            bench["meter"].verify()


@pytest.mark.parametrize("damaged", [b"#800000003abc\n", b"#800020000abc\n", b"abc\n"])
def test_a_damaged_block_is_no_trace(damaged):
    with pair(SCOPE) as bench:
        bench.set_up("trace", **TONE)
        link = bench["meter"]._adapter
        link.read_bytes = lambda count: damaged
        with pytest.raises(BadReply):
            bench["meter"].take_reading()


@pytest.mark.parametrize(
    ("settings", "signal", "said"),
    [
        ({"volts_per_division": 0.1}, sine(1e3, 2.0), "would be clipped"),
        ({"trigger_level": 1.05}, sine(1e3, 2.0), "never crosses"),
        ({"trigger": "none"}, sine(1e3, 2.0), "Only a DC level"),
        ({}, sine(1e3, 0.1, offset=3.0), "too little to trigger on"),
        ({}, sine(1e3, None), "amplitude is not known"),
        ({}, sine(100e6), "cannot measure trace at 100 MHz"),
    ],
)
def test_what_could_give_no_sound_trace_is_refused_beforehand(settings, signal, said):
    with pytest.raises(InputError, match=said):
        sheet_of(SCOPE).plan("trace", "1", settings, signal)


def test_a_terminator_halves_the_level_and_enters_the_budget():
    scope = {"driver": SCOPE, "terminators": {"1": "50 ohm ± 1 %"}}
    with rig(meter=scope, gen={"driver": "agilent_33220a", "wired_to": "meter.1"}) as bench:
        generator = bench.station.instruments["gen"]
        terminator = bench.station.terminator(generator, "1")
        assert terminator == Terminator(50.0, 0.01)
        settings = TONE | generator.datasheet.load_for(1e6, terminator)
        assert settings["load"] == 50
        signal = generator.datasheet.signal_on(settings, terminator)
        measurement = sheet_of(SCOPE).plan("trace", "1", {}, signal)
        bench["gen"].apply(settings)
        bench["gen"].switch_output(True)
        bench["meter"].configure(measurement)
        assert bench["meter"].take_reading().peak_to_peak == pytest.approx(2.0, rel=0.06)
    (term,) = (term for term in accuracy_of(measurement).terms if term.source == "terminator")
    assert term.relative * math.sqrt(3) == pytest.approx(0.005)
    assert replace(signal, terminator=None).across(1e6).amplitude == pytest.approx(4.0, rel=1e-3)


def test_a_trace_is_stored_as_its_codes():
    trace = Trace(np.arange(1000, dtype=">u2"), 1e-9, -5e-7, 0.01, -1.28)
    again = Trace.from_bytes(trace.to_bytes())
    assert (again.samples.tolist(), again.times[0]) == (trace.samples.tolist(), -5e-7)
    assert len(trace.to_bytes()) < 2100
    with pytest.raises(ValueError, match="finite"):
        Trace(np.array([0.0, math.nan]), 1.0)
