"""Expected behaviour is from the counters' guides; expected values from the waves' geometry."""

import math
import re
import struct

import pytest
from support.twins import NOT_A_NUMBER, errors, generator, twin


@pytest.fixture
def rig(start):
    """1 Vpp at 1 kHz, across the counter's 1 MΩ."""
    rig = start(gen=generator(offset="-10 ppm"))
    rig["gen"].write("OUTP:LOAD INF;:APPL:SIN 1 KHZ,1,0")
    rig["counter"].write("*RST;*CLS")
    return rig


@pytest.mark.parametrize(
    "program",
    [
        [":MEASURE:FREQUENCY? 1 KHZ, 1E-7 HZ, (@1)"],
        [":CONF:FREQ DEF,DEF,(@1)", ":READ?"],
        [":func 'freq 1'", ":sens:freq:arm:stop:sour tim;tim 1", ":init", "*wai;:fetc?"],
        [":FUNC 'PER 1'", ":INIT", ":FETCH:FREQ?"],
        ["*DDT #15FETC?", ":INIT:CONT ON", ":FREQ:EXP1 1000", "*TRG"],
    ],
)
def test_each_way_to_measure(rig, program):
    for line in program[:-1]:
        rig["counter"].write(line)
    reply = rig["counter"].query(program[-1])
    assert re.fullmatch(r"\+\d\.\d+E\+002", reply)
    assert float(reply) == pytest.approx(999.99, abs=0.003)
    assert errors(rig["counter"].query) == []


def test_a_reading_takes_its_gate_time_and_shows_in_the_status(rig):
    counter = rig["counter"]
    counter.write(":FREQ:ARM:STOP:TIM 2;:STAT:OPER:PTR 0;NTR 16;ENAB 16;:INIT;*OPC;:INIT")
    rig.clock.sleep(1.9)
    assert counter.query("*ESR?;:STAT:OPER:COND?;*STB?") == "+16;+528;+0"
    rig.clock.sleep(0.1 + 2e-3)  # and two periods to estimate the frequency
    assert counter.query("*ESR?;:STAT:OPER:COND?;*STB?") == "+1;+512;+128"
    assert errors(counter.query) == [-213]


def test_a_program_that_polls_without_the_clock_gets_its_reading(rig):
    rig["counter"].write(":FREQ:ARM:STOP:TIM 100;:INIT;*OPC")
    assert [rig["counter"].query("*ESR?") for _ in range(2)] == ["+0", "+1"]
    assert rig.clock.monotonic() == pytest.approx(100 + 2e-3)  # and two periods to estimate


def test_configure_gives_up_the_timed_gate(rig):
    assert rig["counter"].query(":EVEN:LEV 0.1;:CONF:FREQ;:FREQ:ARM:STOP:SOUR?") == "DIG"
    assert rig["counter"].query(":EVEN:LEV:AUTO?") == "1"


def test_continuous_mode_gives_a_new_reading_each_time_even_after_a_week(rig):
    rig["counter"].write(":INIT:CONT ON")
    rig.clock.sleep(7 * 86400)
    first, again = rig["counter"].query(":DATA?;:DATA?").split(";")
    assert first == again != rig["counter"].query(":FETC?")


def test_there_is_no_result_before_a_measurement(rig):
    assert float(rig["counter"].query(":FETC?")) == NOT_A_NUMBER
    assert errors(rig["counter"].query) == [-230]


def test_without_a_signal_read_waits_until_there_is_one(rig):
    rig["gen"].write("OUTP OFF")
    link = rig.socket("counter")
    assert rig.exchange(link, b"READ?\n*IDN?\n") == b""
    rig["gen"].write("OUTP ON")
    assert rig.exchange(link, b"").startswith(b"+9.99")


def test_statistics_math_limits_and_binary_readings(rig):
    counter = rig["counter"]
    counter.write(":TRAC OFFS,-1000;:CALC:MATH:STAT ON;:CALC2:LIM:STAT ON;LOW -0.005;UPP 1")
    counter.write(":CALC3:AVER:COUN 50;STAT ON;:TRIG:COUN:AUTO ON;:INIT;*WAI")
    mean, deviation, low, high = counter.query_ascii_values(":CALC3:AVER:ALL?")
    assert low < mean < high
    assert mean == pytest.approx(-0.01, abs=deviation)
    assert counter.query(":CALC2:LIM:FAIL?;FCO?;:STAT:QUES?") == "1;+50;+1024"
    counter.write(":FORM REAL;:FETC?")
    block = counter.read_bytes(12)
    assert block[:3] == b"#18"
    assert struct.unpack(">d", block[3:11])[0] == pytest.approx(999.99, abs=0.01)


@pytest.mark.parametrize(
    ("wave", "setup", "counts"),
    [
        ("SIN 1 KHZ,1,0", ":INP:IMP 50", False),  # AC coupling into 50 Ω begins at 1 MHz
        ("SIN 1 MHZ,1,0", ":INP:IMP 50", True),
        ("SIN 1 KHZ,1,0", ":INP:IMP 50;COUP DC", True),
        ("SIN 30,0.06,0", ":EVEN:LEV 0", True),  # the stated sensitivity, 20 mVrms
        ("SIN 0.5,0.2,0", ":EVEN:LEV 0", False),
        ("SIN 0.5,0.2,0", ":EVEN:LEV 0;:INP:COUP DC", True),
        ("SIN 20 MHZ,1,0", ":INP:FILT ON", False),
        ("SIN 1 KHZ,0.02,0", "", False),
        ("SIN 1 KHZ,0.2,0", ":INP:ATT 10", False),
        ("SIN 1 KHZ,1,0", ":EVEN:LEV 0.6", False),
        ("SIN 1 KHZ,1,2", ":EVEN:LEV 0;:INP:COUP DC", False),
        ("SIN 1 KHZ,1,2", ":INP:COUP DC", True),
        ("SIN 1 KHZ,1,2", ":EVEN:LEV 0", True),
        ("SIN 1 KHZ,1,0", ":FUNC 'FREQ 2'", False),
        ("SIN 1 KHZ,1,0", ":FREQ:ARM:STAR:SOUR EXT", False),
        ("SIN 1 KHZ,1,0", ":ROSC:SOUR EXT", False),
        ("DC DEF,DEF,1", "", False),
    ],
)
def test_the_input_must_suit_the_signal(rig, wave, setup, counts):
    rig["gen"].write(f"APPL:{wave}")
    rig["counter"].write(setup)
    assert (rig.reading() is not None) is counts


def test_auto_trigger_is_unreliable_on_a_slow_square_wave(rig):
    rig["gen"].write("APPL:SQU 5,1,0")
    assert None in [rig.reading() for _ in range(5)]
    rig["counter"].write(":EVEN:LEV 0")
    assert None not in [rig.reading() for _ in range(5)]


def test_noise_makes_false_triggers_until_the_filter_is_on(start):
    rig = start(gen=generator(voltage_noise="3.5 mV"))
    rig["gen"].write("OUTP:LOAD INF;:APPL:SIN 30,1,0")
    rig["counter"].write("*RST;:EVEN:LEV 0;:FREQ:ARM:STOP:TIM 1")
    assert rig.reading() > 40
    rig["counter"].write(":INP:FILT ON")
    assert rig.reading() == pytest.approx(30, rel=1e-4)


def test_a_gap_in_the_signal_makes_a_low_reading(start):
    rig = start(gen=generator(faults=[{"kind": "no_signal", "at": "0.25 s", "for": "0.5 s"}]))
    rig["gen"].write("APPL:SIN 1 MHZ,1,0")
    rig["counter"].write("*RST;:FREQ:ARM:STOP:TIM 1")
    assert rig.reading() == pytest.approx(5e5)


@pytest.mark.parametrize(
    ("wave", "question", "value", "tolerance"),
    [
        ("APPL:SIN", ":MEAS:PER?", 1e-3 / (1 - 1e-5), 1e-8),
        ("APPL:SQU;:FUNC:SQU:DCYC 30", ":MEAS:DCYC?", 0.3, 1e-4),
        ("APPL:SQU;:FUNC:SQU:DCYC 30", ":MEAS:NWID?", 7e-4, 1e-7),
        # A sine is above half its peak for a third of the time.
        ("APPL:SIN", ":FUNC 'DCYC 1';:EVEN:LEV 0.25;:READ?", 1 / 3, 3e-3),
        ("APPL:SIN", ":MEAS:RISE:TIME?", math.asin(0.8) / math.pi / 1e3, 3e-6),
        ("APPL:RAMP", ":MEAS:RTIM? 20,80", 6e-4, 3e-6),
        ("APPL:PULS;:FUNC:PULS:TRAN 80 NS", ":MEAS:FALL:TIME?", 80e-9, 3e-9),
        ("APPL:SIN DEF,1,0.5", ":INP:COUP DC;:MEAS:MAX?", 1.0, 0.011),
        ("OUTP:LOAD 50;:VOLT 1", ":MEAS:PTP?", 2.0, 0.011),
        ("OUTP:LOAD 50;:VOLT 1", ":INP:IMP 50;COUP DC;:MEAS:PTP?", 1.0, 0.011),
    ],
)
def test_the_other_functions(rig, wave, question, value, tolerance):
    rig["gen"].write(wave)
    assert float(rig["counter"].query(question)) == pytest.approx(value, abs=tolerance)


def test_a_fast_time_base_reads_low(start):
    rig = start(
        gen=generator(), counter=twin("agilent_53131a", {"offset": "3 ppm"}, timebase="012")
    )
    rig["gen"].write("APPL:SIN 10 MHZ,1,0")
    assert float(rig["counter"].query("READ?")) == pytest.approx(10e6 - 30, abs=0.5)
    assert rig["counter"].query("*OPT?") == "010,0"


def test_the_53230a_takes_samples_for_each_trigger(start):
    rig = start(gen=generator("counter.2"), counter=twin("keysight_53230a"))
    counter = rig["counter"]
    rig["gen"].write("APPL:SIN 5 MHZ,1,0")
    counter.write("CONF:FREQ (@2);:SENS:FREQ:GATE:TIME 0.5;:SAMP:COUN 3;:TRIG:COUN 2;SOUR BUS")
    counter.write("INIT;*TRG")
    rig.clock.sleep(10)
    assert counter.query("DATA:POIN?") == "+3"
    assert counter.query_ascii_values("*TRG;FETC?") == pytest.approx([5e6] * 6, rel=1e-7)
    assert re.fullmatch(r"#222\+\d\.\d{14}E\+006", counter.query("R? 1"))
    assert len(counter.query_ascii_values("DATA:REM? 5")) == 5
    assert errors(counter.query) == []


def test_the_53230a_gives_up_after_its_time_out_which_survives_a_reset(start):
    rig = start(counter=twin("keysight_53230a"))
    assert float(rig["counter"].query("SYST:TIM 7;*RST;:MEAS:FREQ?")) == NOT_A_NUMBER
    assert rig.clock.monotonic() == pytest.approx(7)
    assert errors(rig["counter"].query) == [321]
