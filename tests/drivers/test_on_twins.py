"""The drivers, through VISA, against twins that were written from the manuals."""

import math
import re
from functools import partial
from statistics import fmean

import pytest
from support.wire import pair, rig

from guardband.errors import (
    BadReply,
    InstrumentError,
    NoAnswer,
    NoSignal,
    PowerCycled,
    ReferenceLost,
    SettingsLost,
    WrongInstrument,
)

COUNTERS = ["agilent_53131a", "keysight_53230a"]
GENERATORS = ["agilent_33220a", "keysight_33500b"]
EXTERNAL = {"reference": "external", "timebase_error": "0.01 ppb"}
TONE = {"frequency": 1e3, "amplitude": 1.0}


@pytest.mark.parametrize(("meter", "generator"), list(zip(COUNTERS, GENERATORS, strict=True)))
def test_frequency_and_period_over_the_range(meter, generator):
    with pair(meter, generator, truth={"offset": "100 ppm"}) as bench:
        for frequency in (20e6, 30.0, 1e3, 1.0, 500e3):
            for quantity, power in (("frequency", 1), ("period", -1)):
                bench.set_up(quantity, measure={"gate": 10.0}, frequency=frequency, amplitude=2.0)
                found = fmean(bench["meter"].take_reading() ** power for _ in range(5))
                assert found / frequency - 1 == pytest.approx(100e-6, abs=15e-6)
                bench["meter"].verify()
                bench["gen"].verify()


@pytest.mark.parametrize("generator", GENERATORS)
def test_from_any_corner_of_the_settings_to_any_other(generator):
    corners = [
        {"frequency": 20e6, "amplitude": 20.0, "load": math.inf},
        {"frequency": 1e-6, "amplitude": 0.01, "offset": -4.99},
        {"waveform": "ramp", "frequency": 200e3, "amplitude": 10.0},
        {"waveform": "dc", "offset": 10.0, "load": math.inf},
        {"waveform": "square", "frequency": 20e6, "duty_cycle": 0.4, "load": 1.0, "amplitude": 0.1},
        {"waveform": "square", "frequency": 1234.567891, "duty_cycle": 0.8, "offset": 4.9},
        {"waveform": "pulse", "frequency": 5e6, "pulse_width": 20e-9},
        {"waveform": "pulse", "frequency": 0.5, "pulse_width": 1.5, "edge_time": 100e-9},
    ]
    with pair(generator=generator) as bench:
        for start in corners:
            for goal in corners:
                bench["gen"].apply(start)
                applied = bench["gen"].apply(goal)
                assert {name: applied[name] for name in goal} == pytest.approx(goal)


def test_only_a_plain_step_is_made_with_the_output_on():
    with pair() as bench:
        bench.set_up("frequency", load=50.0, **TONE)
        bench.sent.clear()
        bench["gen"].apply(TONE)
        assert bench.sent == []
        bench["gen"].apply({**TONE, "frequency": 2e3})
        assert ("gen", "OUTP 0") not in bench.sent
        bench.sent.clear()
        bench["gen"].apply({**TONE, "waveform": "square"})
        assert bench.sent[0] == ("gen", "OUTP 0")
        assert bench.twins.output_is_on("gen")
        bench["gen"].make_safe()
        assert not bench.twins.output_is_on("gen")


def test_duty_cycle_and_edges_and_back_to_frequency():
    with pair(truth={"edge_time": "40 ns", "duty_cycle_error": "2 %"}) as bench:
        for quantity, true in (
            ("duty_cycle", 0.32),
            ("rise_time", 40e-9),
            ("fall_time", 40e-9),
            ("frequency", 1e3),
        ):
            bench.set_up(quantity, waveform="square", duty_cycle=0.3, frequency=1e3, amplitude=4.0)
            found = fmean(bench["meter"].take_reading() for _ in range(20))
            assert found == pytest.approx(true, rel=0.1 if "time" in quantity else 1e-3)
            bench["meter"].verify()


def test_the_voltmeter_reads_rms_and_dc_and_twice_as_much_from_a_50_ohm_setting():
    with pair("hp_34401a", truth={"amplitude_error": "0 %"}) as bench:
        for settings, volts in (({}, 0.35355), ({"load": 50.0}, 0.70711)):
            bench.set_up("ac_voltage", **TONE, **settings)
            assert bench["meter"].take_reading() == pytest.approx(volts, rel=2e-3)
        bench.set_up("ac_voltage", frequency=10.0, amplitude=1.0)
        assert bench["meter"].take_reading() == pytest.approx(0.35355, rel=5e-3)
        bench.set_up("dc_voltage", offset=2.0, **TONE)
        assert bench["meter"].take_reading() == pytest.approx(2.0, rel=2e-3)
        bench["meter"].verify()


def test_an_overloaded_voltmeter():
    with pair("hp_34401a") as bench:
        bench.set_up("ac_voltage", **TONE)
        bench["gen"].apply({"amplitude": 10.0})
        with pytest.raises(InstrumentError, match="overloaded"):
            bench["meter"].take_reading()


@pytest.mark.parametrize("meter", [*COUNTERS, "hp_34401a"])
def test_no_signal_and_the_signal_back(meter):
    with pair(meter) as bench:
        bench.set_up("ac_voltage" if meter == "hp_34401a" else "frequency", **TONE)
        first = bench["meter"].take_reading()
        bench["gen"].switch_output(False)
        with pytest.raises(NoSignal, match="input 1 of 'meter'"):
            bench["meter"].take_reading()
        bench["gen"].switch_output(True)
        assert bench["meter"].take_reading() == pytest.approx(first, rel=1e-3)
        bench["meter"].verify()


@pytest.mark.parametrize("meter", COUNTERS)
def test_a_lost_reference_is_told_from_a_lost_signal(meter):
    fault = {"kind": "reference_lost", "at": "100 s", "for": "100 s"}
    with pair(meter, faults=[fault], **EXTERNAL) as bench:
        bench.set_up("frequency", frequency=1e6, amplitude=1.0)
        bench["gen"].switch_output(False)
        with pytest.raises(NoSignal):
            bench["meter"].take_reading()
        bench["gen"].switch_output(True)
        bench.clock.sleep(100)
        for _ in range(2):  # it must not stay on the internal one after trying it
            with pytest.raises(ReferenceLost):
                bench["meter"].take_reading()
        bench.clock.sleep(100)
        assert bench["meter"].take_reading() == pytest.approx(1e6, rel=0.5e-6)


def test_the_53230a_notices_a_reference_that_was_away_within_a_gate():
    fault = {"kind": "reference_lost", "at": "4 s", "for": "2 s"}
    with pair("keysight_53230a", faults=[fault], **EXTERNAL) as bench:
        bench.set_up("frequency", measure={"gate": 10.0}, **TONE)
        with pytest.raises(ReferenceLost):
            bench["meter"].take_reading()
        assert bench["meter"].take_reading() == pytest.approx(1e3, rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "error"), [("garbled", BadReply), ("late_reply", NoAnswer), ("disconnect", NoAnswer)]
)
def test_after_a_fault_on_the_line_a_new_link_works(kind, error):
    with pair(faults=[{"kind": kind, "at": "10 s"}]) as bench:
        measurement = bench.set_up("frequency", **TONE)
        bench.clock.sleep(10)
        with pytest.raises(error):
            bench["meter"].take_reading()
        counter = bench.open("meter")
        assert counter.identify().model == "53131A"
        assert not counter.was_power_cycled()
        counter.initialise()
        counter.configure(measurement)
        assert counter.take_reading() == pytest.approx(1e3, rel=1e-5)


def test_a_simulated_time_out_passes_on_the_simulated_clock():
    with pair(faults=[{"kind": "timeout"}]) as bench:
        with pytest.raises(NoAnswer, match="in 10 min"):
            bench.open("meter", timeout=600).identify()
        assert bench.clock.monotonic() == 600


def test_a_power_cycle_stays_known_until_the_next_initialise():
    with pair(truth={"faults": [{"kind": "power_cycle", "at": "10 s"}]}) as bench:
        assert not bench["gen"].was_power_cycled()
        bench.clock.sleep(20)
        for _ in range(2):
            assert bench.open("gen").was_power_cycled()
        with pytest.raises(PowerCycled):
            bench["gen"].verify()
        bench["gen"].initialise()
        assert not bench["gen"].was_power_cycled()


@pytest.mark.parametrize(
    ("name", "meddling"),
    [
        ("gen", "FREQ 1000.001"),
        ("gen", "OUTP OFF"),
        ("gen", "OUTP:LOAD 50"),
        ("gen", "VOLT:UNIT VRMS"),
        ("gen", "FM:STAT ON"),
        ("meter", ':FUNC "FREQ 2"'),
        ("meter", ":FREQ:ARM:STOP:TIM 0.2"),
        ("meter", ":FREQ:ARM:STOP:SOUR DIG"),
        ("meter", ":ROSC:SOUR:AUTO ON"),
        ("meter", "*RST"),
    ],
)
def test_a_change_behind_the_drivers_back_is_found(name, meddling):
    with pair() as bench:
        bench.set_up("frequency", **TONE)
        bench[name].verify()
        bench[name].write(meddling)
        with pytest.raises(SettingsLost):
            bench[name].verify()


def test_initialise_undoes_what_the_last_user_left():
    with pair() as bench:
        bench["gen"].write("OUTP:LOAD 75;:VOLT:UNIT VRMS;:SWE:STAT ON;:OUTP ON;:NONSENSE")
        bench["meter"].write(':FUNC "PER 2";:INP1:ATT 10;:INIT:CONT ON;:NONSENSE')
        for name in ("gen", "meter"):
            bench[name].initialise()
        assert not bench.twins.output_is_on("gen")
        bench.set_up("frequency", **TONE)
        assert bench["meter"].take_reading() == pytest.approx(1e3, rel=1e-5)


def test_a_safe_counter_takes_its_load_off_a_tee():
    with rig(
        counter={"driver": "agilent_53131a"},
        meter={"driver": "hp_34401a"},
        gen={"driver": "agilent_33220a", "wired_to": ["counter.1", "meter"]},
    ) as bench:
        bench.set_up("frequency", meter="counter", frequency=1e7, amplitude=1.0)
        bench.set_up("ac_voltage", **TONE)
        loaded = bench["meter"].take_reading()
        bench["counter"].make_safe()
        assert bench["meter"].take_reading() / loaded == pytest.approx(2, rel=1e-3)
        with pytest.raises(SettingsLost):
            bench["counter"].take_reading()


def test_the_multiplexer_routes_one_generator_of_a_bank_at_a_time():
    channels = {"a": ("111", "1", 1e3), "b": ("114", "1", 2e3), "c": ("122", "2", 3e3)}
    generators = {
        name: {"driver": "agilent_33220a", "wired_to": f"mux.{channel}"}
        for name, (channel, *_) in channels.items()
    }
    mux = {"driver": "keysight_34970a", "wired_to": {"110": "meter.1", "120": "meter.2"}}
    with rig(meter={"driver": "agilent_53131a"}, mux=mux, **generators) as bench:
        for name, (channel, input, frequency) in [*channels.items()] * 2:
            bench["mux"].route(channel)
            bench.set_up("frequency", name, input=input, frequency=frequency, amplitude=1.0)
            assert bench["meter"].take_reading() == pytest.approx(frequency, rel=1e-4)
            bench["mux"].verify()
        bench["mux"].write("ROUT:CLOS (@112)")
        with pytest.raises(SettingsLost):
            bench["mux"].verify()


def behind_prologix(bench, timeout=5.0):
    adapter = bench.twins.serve_prologix({3: "meter", 10: "gen"})

    def reopen(name, address):
        return bench.open(name, f"GPIB0::{address}::INSTR", adapter=adapter, timeout=timeout)

    for name, address in (("meter", 3), ("gen", 10)):
        reopen(name, address).identify()
        bench[name].initialise()
    return reopen


def test_two_instruments_share_one_prologix_adapter():
    with pair() as bench:
        behind_prologix(bench)
        bench.set_up("frequency", frequency=20e6, amplitude=1.0)
        assert bench["meter"].take_reading() == pytest.approx(20e6, rel=1e-6)
        bench["meter"].close()
        bench["gen"].make_safe()
        assert not bench.twins.output_is_on("gen")


def test_a_fault_behind_the_adapter_does_not_cut_off_the_other_instrument():
    with pair() as bench:
        reopen = behind_prologix(bench, timeout=0.5)
        measurement = bench.set_up("frequency", **TONE)
        bench["gen"].switch_output(False)
        with pytest.raises(NoAnswer):
            bench["meter"].ask(":READ?")  # which hangs the counter until a device clear
        counter = reopen("meter", 3)
        bench["gen"].switch_output(True)
        counter.initialise()
        counter.configure(measurement)
        assert counter.take_reading() == pytest.approx(1e3, rel=1e-5)
        with pytest.raises(NoAnswer, match="GPIB0::7"):
            reopen("meter", 7).identify()


@pytest.mark.parametrize("meter", [*COUNTERS, "hp_34401a"])
def test_one_wrong_digit_in_any_reply_gives_an_instrument_error_or_the_true_reading(meter):
    quantity, true = ("ac_voltage", 0.35355) if meter == "hp_34401a" else ("frequency", 1e3)
    replies = spoilt = caught = 0

    def read_spoilt(read):
        nonlocal replies
        replies += 1
        wrong = replies == spoilt
        return (
            re.sub(r"\w", lambda c: "7" if c[0] != "7" else "1", read(), count=1)
            if wrong
            else read()
        )

    with pair(meter, truth={"amplitude_error": "0 %"}) as bench:
        while spoilt <= replies:
            replies, spoilt = 0, spoilt + 1
            driver = bench.open("meter")
            adapter = driver.instrument.adapter
            adapter.read = partial(read_spoilt, adapter.read)
            try:
                driver.identify()
                driver.initialise()
                bench.set_up(quantity, **TONE)
                assert driver.take_reading() == pytest.approx(true, rel=3e-3)
                driver.verify()
            except WrongInstrument:
                pytest.fail(f"reply {spoilt} would end the run without a retry")
            except InstrumentError:
                caught, replies = caught + 1, spoilt + 1
    assert caught > 15
