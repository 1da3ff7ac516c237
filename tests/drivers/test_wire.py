"""What the drivers send, and what they make of replies that no twin would give."""

import math
import subprocess
import sys
import warnings

import pytest
from pymeasure.adapters import ProtocolAdapter
from pymeasure.test import expected_protocol
from support.wire import setup_of, sheet_of, sine

from guardband.clock import SimulatedClock, Stopped
from guardband.drivers.agilent_33220a.driver import Agilent33220A
from guardband.drivers.agilent_53131a.driver import Agilent53131A
from guardband.errors import (
    BadReply,
    InputError,
    InstrumentError,
    NoSignal,
    PowerCycled,
    ReferenceLost,
    SettingsLost,
    WrongInstrument,
)
from guardband.instruments.driver_loading import DriverContext, driver_class
from guardband.plugins import Plugins

COUNTER = {
    "*IDN?": "HEWLETT-PACKARD,53131A,0,4243",
    "*OPT?": "001,0",
    "*ESE 128;*STB?": "+0",
    "SYST:ERR?": '+0,"No error"',
    "*OPC?": "1",
    "*ESR?": "+1",
    ":ROSC:SOUR?": "INT",
    ":ROSC:SOUR:AUTO?": "0",
    ":INIT:CONT?": "0",
    ":FUNC?": '"FREQ"',
    ":FREQ:ARM:STOP:SOUR?": "TIM",
    ":FREQ:ARM:STOP:TIM?": "+1.00000E-001",
    ":INP1:IMP?": "+5.00000E+001",
    ":INP1:COUP?": "AC",
    ":INP1:FILT?": "0",
    ":INP1:ATT?": "+1",
    ":EVEN1:LEV?": "+0.00000E+000",
    ":FETC:FREQ?;:FETC:FREQ?": "+9.9999987E+006;+9.9999987E+006",
}
GENERATOR = {
    "*IDN?": "Agilent Technologies,33220A,MY44000000,2.07-2.06-22-2",
    "*ESE 128;*STB?": "+0",
    "SYST:ERR?": '+0,"No error"',
    "FUNC?": "SIN",
    "FREQ?": "+1.0000000000000E+03",
    "OUTP:LOAD?": "+5.0000000000000E+01",
    "VOLT?": "+1.0000000000000E-01",
    "VOLT:OFFS?": "+0.0000000000000E+00",
    "OUTP?": "0",
    "STAT:QUES:COND?": "+0",
}


class Table(ProtocolAdapter):
    """Answers from a table. A list gives its replies in turn, and then its last for ever."""

    def __init__(self, replies):
        super().__init__()
        self.replies, self.sent = dict(replies), []

    def write(self, command):
        self.sent.append(command)

    def read(self):
        reply = self.replies[self.sent[-1]]
        if isinstance(reply, list):
            return reply.pop(0) if len(reply) > 1 else reply[0]
        return reply


def build(name, replies, **setup):
    sheet, wire = sheet_of(name), Table(replies)
    context = DriverContext("unit", sheet, setup_of(sheet, **setup), SimulatedClock(), wire)
    return driver_class(Plugins().driver(name), sheet)(context), wire


def ready_counter(replies=(), **setup):
    counter, wire = build("agilent_53131a", {**COUNTER, **dict(replies)}, **setup)
    counter.configure(counter.datasheet.plan("frequency", "1", {}, sine(10e6)))
    return counter, wire


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_33220a_class_sends_short_times_in_full_and_has_a_load():
    script = [
        ("FUNC:PULS:WIDT 2e-08", None),
        ("PULS:PER 1.5e-06", None),
        ("OUTP:LOAD INF", None),
        ("OUTP:LOAD?", "+9.9000000000000E+37"),
    ]
    with expected_protocol(Agilent33220A, script) as generator:
        generator.pulse_width, generator.pulse_period, generator.output_load = 20e-9, 1.5e-6, "INF"
        assert generator.output_load == 9.9e37


def test_the_53131a_class_is_a_pymeasure_instrument():
    script = [
        (":INP2:IMP 1000000", None),
        (":INP2:FILT?", "1"),
        (":EVEN1:LEV -0.125", None),
        (":FREQ:ARM:STOP:TIM 123.456", None),
    ]
    with expected_protocol(Agilent53131A, script) as counter:
        counter.ch_2.impedance = 1e6
        assert counter.ch_2.filter_enabled is True
        counter.ch_1.trigger_level, counter.gate_time = -0.125, 123.456


def test_building_a_driver_warns_of_nothing_and_a_misspelt_property_is_refused():
    with warnings.catch_warnings(action="error"):
        instrument = build("agilent_33220a", {})[0].instrument
    with pytest.raises(AttributeError, match="frequncy"):
        instrument.frequncy = 1e3


def test_only_pymeasures_agilent_package_loads_pandas_and_link_options_do_not_load_visa():
    code = (
        "import sys, guardband.instruments.driver_loading; assert 'pyvisa' not in sys.modules;"
        "import guardband.drivers.agilent_53131a.driver, guardband.drivers.hp_34401a.driver;"
        "assert 'pandas' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_identity():
    found = build("agilent_33220a", GENERATOR)[0].identify()
    assert (found.model, found.serial, found.firmware) == ("33220A", "MY44000000", "2.07-2.06-22-2")
    found = build("agilent_53131a", COUNTER)[0].identify()
    assert (found.serial, found.options) == ("", "001,0")


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (COUNTER["*IDN?"], WrongInstrument),
        ("+1.0E+03", BadReply),
        # One garbled reply must not pass for another model, which nobody would retry.
        (["Agilent Technologies,33228A,MY44000000,2.07", GENERATOR["*IDN?"]], BadReply),
    ],
)
def test_a_wrong_identity(reply, error):
    with pytest.raises(error):
        build("agilent_33220a", {"*IDN?": reply})[0].identify()


def test_a_time_base_that_is_stated_must_be_fitted():
    assert build("agilent_53131a", COUNTER, timebase="001")[0].identify().model == "53131A"
    with pytest.raises(WrongInstrument, match="should have time base 010"):
        build("agilent_53131a", COUNTER, timebase="010")[0].identify()
    # Option 012 answers as 010.
    build("agilent_53131a", {**COUNTER, "*OPT?": "010,030"}, timebase="012")[0].identify()


@pytest.mark.parametrize("settings", [{"frequency": 1e9}, {"amplitude": 99}, {"offset": math.nan}])
def test_a_setting_out_of_range_never_goes_out(settings):
    generator, wire = build("agilent_33220a", GENERATOR)
    with pytest.raises(InputError):
        generator.apply(settings)
    assert wire.sent == []


def test_the_load_goes_out_before_any_level_and_the_rounded_value_is_returned():
    generator, wire = build("agilent_33220a", {**GENERATOR, "VOLT?": "+1.235E+00"})
    assert generator.apply({"amplitude": 1.23456})["amplitude"] == 1.235
    assert wire.sent.index("OUTP:LOAD 50.0") < wire.sent.index("VOLT 1.234560")


def test_a_setting_that_was_not_taken():
    generator, _ = build("agilent_33220a", GENERATOR)
    with pytest.raises(SettingsLost, match=r"did not take frequency 1\.00000001 kHz.* 1 kHz"):
        generator.apply({"frequency": 1000.00001})


@pytest.mark.parametrize("reply", ["nan", "1,000", "", "1.0E+0x"])
def test_a_read_back_that_is_no_number(reply):
    with pytest.raises((BadReply, SettingsLost)):
        build("agilent_33220a", {**GENERATOR, "FREQ?": reply})[0].apply({})


def test_a_clash_on_the_way_is_forgiven_once():
    clash = '-221,"Settings conflict; offset changed due to amplitude"'
    fine = GENERATOR["SYST:ERR?"]
    generator, wire = build("agilent_33220a", {**GENERATOR, "SYST:ERR?": [clash, fine]})
    generator.apply({})
    assert wire.sent.count("VOLT 0.100000") == 2
    wire.replies["SYST:ERR?"] = [clash, fine, clash, fine]
    with pytest.raises(InstrumentError, match="-221, Settings conflict; offset changed"):
        generator.apply({"frequency": 2e3})


def test_an_error_queue_that_never_empties():
    generator, _ = build("agilent_33220a", {**GENERATOR, "SYST:ERR?": '-113,"Undefined, header"'})
    with pytest.raises(InstrumentError, match=r"error -113, Undefined, header$"):
        generator.verify()


@pytest.mark.parametrize(("reply", "error"), [("1", InstrumentError), ("7", BadReply)])
def test_an_output_is_off_only_when_it_says_so(reply, error):
    with pytest.raises(error):
        build("agilent_33220a", {"OUTP?": reply})[0].make_safe()


def test_a_generator_on_an_external_reference_cannot_be_inspected():
    build("agilent_33220a", GENERATOR)[0].verify()
    with pytest.raises(InstrumentError, match="locked to an external reference"):
        build("agilent_33220a", {**GENERATOR, "STAT:QUES:COND?": "+512"})[0].verify()


@pytest.mark.parametrize("module", ["34901A", "0"])
def test_no_relay_is_closed_on_another_module_or_an_empty_slot(module):
    mux, wire = build("keysight_34970a", {"SYST:CTYP? 200": f"HEWLETT-PACKARD,{module},0,2.3"})
    with pytest.raises(WrongInstrument, match="Slot 200 of 'unit' holds no 34905A"):
        mux.route("211")
    assert set(wire.sent) == {"SYST:CTYP? 200"}


def test_a_reading_is_three_messages_and_waits_for_the_gate_on_the_clock():
    counter, wire = ready_counter()
    wire.sent.clear()
    assert counter.take_reading() == 9999998.7
    assert wire.sent == [":INIT;*OPC", "*ESR?", ":FETC:FREQ?;:FETC:FREQ?"]
    assert counter.clock.monotonic() == 0.1


def test_polling_learns_how_long_a_reading_really_takes():
    counter, wire = ready_counter()
    clock, polls = counter.clock, []
    for _ in range(200):
        started = clock.monotonic()
        wire.read = lambda started=started: (
            COUNTER[":FETC:FREQ?;:FETC:FREQ?"]
            if wire.sent[-1] != "*ESR?"
            else str(int(clock.monotonic() - started >= 0.120))
        )
        wire.sent.clear()
        counter.take_reading()
        polls.append(wire.sent.count("*ESR?"))
    assert clock.monotonic() < 200 * 0.120 * 1.01
    assert polls[0] > 5
    assert sum(polls[100:]) < 2 * 100


@pytest.mark.parametrize(
    "reply",
    [
        "+9.9999987E+006;+9.9899987E+006",
        "+9.9999987E+006",
        "+9.9999987E+006;+9.9999987E+00",
        "+1",
        "nan;nan",
        "inf;inf",
        "1_0;1_0",
        "１;１",
        ";",
    ],
)
def test_a_garbled_or_stale_reply_never_becomes_a_reading(reply):
    counter, _ = ready_counter({":FETC:FREQ?;:FETC:FREQ?": reply})
    with pytest.raises(BadReply):
        counter.take_reading()


@pytest.mark.parametrize(
    ("code", "error", "words"),
    [
        ("+9.91E+037", NoSignal, "no signal at input 1"),
        ("+9.9E+037", InstrumentError, "overloaded"),
        ("-9.9E+037", InstrumentError, "overloaded"),
    ],
)
def test_scpi_codes_are_no_readings(code, error, words):
    counter, _ = ready_counter({":FETC:FREQ?;:FETC:FREQ?": f"{code};{code}"})
    with pytest.raises(error, match=words):
        counter.take_reading()


def test_a_reading_left_in_place_of_the_status_is_noticed():
    counter, _ = ready_counter({"*ESR?": "+9.9999987E+006"})
    with pytest.raises(BadReply):
        counter.take_reading()


def test_without_a_signal_nothing_that_blocks_is_sent():
    counter, wire = ready_counter({"*ESR?": "+0"})
    with pytest.raises(NoSignal):
        counter.take_reading()
    assert ":ABOR" in wire.sent
    assert ":FETC:FREQ?;:FETC:FREQ?" not in wire.sent
    assert 3.1 < counter.clock.monotonic() < 3.3


def test_the_power_on_bit_wins_over_a_finished_reading():
    counter, _ = ready_counter({"*ESR?": "+129"})
    with pytest.raises(PowerCycled):
        counter.take_reading()


def test_a_reading_on_the_internal_reference_is_refused_where_an_external_one_is_stated():
    replies = {":ROSC:SOUR?": "EXT", ":STAT:OPER:COND?": ["+0", "+512"]}
    counter, _ = ready_counter(replies, reference="external", timebase_error="0.01 ppb")
    assert counter.take_reading() == 9999998.7
    with pytest.raises(ReferenceLost):
        counter.take_reading()


def test_a_stop_leaves_the_gate_at_once_and_the_next_command_aborts_it():
    counter, wire = ready_counter({f":INP{n}:IMP?": ["+50", "+1E+006"][n - 1 :] for n in (1, 2)})
    counter.clock.request_stop("Ctrl-C")
    with pytest.raises(Stopped):
        counter.take_reading()
    wire.sent.clear()
    counter.make_safe()
    assert wire.sent[0] == ":ABOR"
    assert {":INP1:IMP 1000000", ":INP2:IMP 1000000"} < set(wire.sent)
