"""Expected values are from IEEE 488.2 and the SCPI standard."""

from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.twins import ask, errors

from guardband.drivers.agilent_33220a.twin import Agilent33220ATwin
from guardband.drivers.agilent_53131a.twin import Agilent53131ATwin
from guardband.drivers.hp_34401a.twin import HP34401ATwin
from guardband.drivers.keysight_33500b.twin import Keysight33500BTwin
from guardband.drivers.keysight_34970a.twin import Keysight34970ATwin
from guardband.drivers.keysight_53230a.twin import Keysight53230ATwin
from guardband.simulation.parameters import parse_channels, parse_number
from guardband.simulation.scpi import ScpiError, matches, parse_message, short_form

TWINS = [
    Agilent33220ATwin,
    Agilent53131ATwin,
    HP34401ATwin,
    Keysight33500BTwin,
    Keysight34970ATwin,
    Keysight53230ATwin,
]


@pytest.fixture
def query():
    return partial(ask, Agilent33220ATwin())


def test_a_compound_message_keeps_its_path_until_a_colon():
    units = parse_message("freq:arm:stop:sour tim; *CLS ;TIM 1 ;:init;")
    assert [(unit.header, unit.parameters) for unit in units] == [
        ("FREQ:ARM:STOP:SOUR", ("tim",)),
        ("*CLS", ()),
        ("FREQ:ARM:STOP:TIM", ("1",)),
        ("INIT", ()),
    ]


def test_separators_inside_strings_lists_and_blocks_are_data():
    (unit,) = parse_message("""X 'a;b''c', "d,e" ,(@1,2), #14a;b,,5 kHz\r""")
    assert unit.parameters == ("'a;b''c'", '"d,e"', "(@1,2)", "#14a;b,", "5 kHz")


@pytest.mark.parametrize(
    ("header", "known"),
    [
        ("FREQ", True),
        ("FREQUENCY", True),
        ("SOUR:FREQ:CW", True),
        ("SOURCE1:FREQ", True),
        ("FREQU", False),
        ("FRE", False),
        ("SOUR2:FREQ", False),
        ("FREQ?", False),
    ],
)
def test_only_the_short_and_the_long_form_are_headers(header, known):
    assert matches("[SOURce[1]:]FREQuency[:CW]", header) is known


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("5 KHZ", "HZ", 5e3),
        ("1mhz", "HZ", 1e6),
        ("1 MOHM", "OHM", 1e6),
        ("100mV", "V", 0.1),
        ("20 NS", "S", 20e-9),
        (".5E+1", "", 5),
        ("-1. e -2", "", -0.01),
        ("#H1F", "", 31),
        ("#B101", "", 5),
        ("maximum", "", 7),
    ],
)
def test_numbers(text, unit, value):
    assert parse_number(text, unit, MAXimum=7) == value


def test_a_channel_list_has_ranges():
    assert parse_channels("(@111, 121:123)") == [111, 121, 122, 123]


@pytest.mark.parametrize(
    ("message", "code"),
    [
        ("TRIG:SOUR#BUS", -101),
        ("APPL:SIN ,1", -102),
        ("TRIG:SOUR,BUS", -103),
        ("APPL:SIN 1 1000", -103),
        ("FREQ 'x'", -104),
        ("APPL? 10", -108),
        ("OUTP:LOAD", -109),
        ("OUTP:SYNCHRONIZATION ON", -112),
        ("TRIGG:SOUR BUS", -113),
        ("VOLT:OFFS 0;FREQ 1000", -113),
        ("FREQ 1E34000", -123),
        ("SWE:TIME 0.5 SECS", -131),
        ("BURS:NCYC 12 CYC", -138),
        ("DISP:TEXT 'TESTING", -151),
        ("FREQ nan", -224),
    ],
)
def test_each_mistake_has_its_code(query, message, code):
    query(message)
    assert errors(query) == [code]


def test_a_command_error_drops_the_rest_and_an_execution_error_does_not(query):
    query("FREQ 2000;NONSENSE;FREQ 3000")
    assert float(query("FREQ?")) == 2000
    query("FUNC WOBBLE;FREQ 3000")
    assert float(query("FREQ?")) == 3000


def test_no_query_may_follow_the_identity(query):
    assert query("*OPC?;*IDN?;FREQ?").count(";") == 1
    assert errors(query) == [-440]


def test_the_error_queue_overflows_survives_a_reset_and_is_cleared(query):
    for _ in range(25):
        query("NONSENSE")
    query("*RST")
    assert errors(query) == [-113] * 19 + [-350]
    query("NONSENSE")
    assert query("*CLS;SYST:ERR?") == '+0,"No error"'


def test_the_event_register_shows_power_on_and_each_class_of_error(query):
    assert [int(query("*ESR?")) for _ in range(2)] == [128, 0]
    for message, bit in [("X", 32), ("FREQ 1E9", 16), ("*IDN?;*IDN?", 4), ("*OPC", 1)]:
        query(message)
        assert int(query("*ESR?")) == bit


def test_the_status_byte_sums_up_what_is_enabled(query):
    query("*CLS;*OPC")
    assert int(query("*STB?")) == 0
    assert int(query("*ESE 1;*STB?")) == 32
    assert int(query("*SRE 32;*RST;*STB?")) == 96


def test_any_text_parses_or_raises_a_command_error():
    @given(st.text() | st.text(" :;,?*#'\"()@01Ee.+-AZ\x00\u0130²"))
    def check(text):
        code = -100
        try:
            list(parse_message(text))
        except ScpiError as error:
            code = error.code
        assert -200 < code <= -100

    check()


@pytest.mark.parametrize("text", ["A:", "'a", "X 1", " ", ";*CLS", "X (", "9", '""'])
def test_a_long_run_of_anything_is_got_through(query, text):
    query("FREQ " + text * 50_000)
    query(text * 50_000)
    assert query("*OPC?") == "1"


WORDS = """
0 1 -1 2 3 50 1E-9 1E9 1E300 -1E300 1E-320 MIN MAX DEF INF ON OFF ONCE DBM VRMS SQU PULS DC
EXT BUS DIG REAL 'FREQ' 'PER' 'VOLT:AC' '' (@1) (@2) (@) (@111:124) #10 #0 3DBM 1VRMS
"""
VALUES = st.sampled_from(WORDS.split())


@pytest.mark.parametrize("kind", TWINS)
def test_no_run_of_known_commands_breaks_a_twin(kind):
    headers = sorted({short_form(header) for header, _ in kind()._commands()})

    assert all(next(parse_message(header)).header == header for header in headers)

    @settings(max_examples=20)
    @given(st.lists(st.tuples(st.sampled_from(headers), st.lists(VALUES, max_size=2)), min_size=9))
    def check(commands):
        twin = kind()
        for header, values in commands:
            next(twin.execute(f"{header} {','.join(values)}"), None)
            twin.run_until(twin.now + 0.1)
            assert -300 not in errors(partial(ask, twin)), (header, values)

    check()


@pytest.mark.parametrize("kind", TWINS)
def test_every_setting_takes_back_what_its_query_gives(kind):
    twin = kind()
    twin.bus = "serial"  # on which every command is allowed
    query = partial(ask, twin)
    query("*RST")
    headers = {short_form(header) for header, _ in twin._commands()}
    settings = {h for h in headers if f"{h}?" in headers} - {"*OPC", "CONF", "TRAC"}
    for header in sorted(h for h in settings if not h.startswith("ROUT")):
        before = query(f"{header}?")
        assert (query(f"{header} {before};*WAI"), query(f"{header}?")) == (None, before), header
        assert errors(query) == [], header
