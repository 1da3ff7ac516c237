"""Where a real instrument is less tidy than it looks: what it remembers, and how long it takes."""

import pytest
from support.buses import bus, needs_pty
from support.wire import pair

from guardband.config.document import Section
from guardband.errors import InputError, InstrumentError, ReferenceLost, WrongInstrument
from guardband.instruments.station import read_station

TONE = {"frequency": 1e3, "amplitude": 1.0}
EXTERNAL = {"reference": "external", "timebase_error": "0.01 ppb"}


def as_another_program(bench, name, message):
    """On a link of its own, which is never initialised."""
    other = bench.open(name)
    reply = other.ask(message if "?" in message else f"{message};*OPC?")
    bench.drivers.pop(name).close()
    return reply


def locked(bench, name):
    with bench.twins.twin(name) as twin:
        return twin.panel_locked


def test_a_53131a_gives_a_period_as_a_period():
    with pair() as bench:
        bench.set_up("period", **TONE)
        assert bench["meter"].take_reading() == pytest.approx(1e-3, rel=1e-4)


def test_a_53131a_gives_a_frequency_after_another_program_has_measured_a_period():
    with pair() as bench:
        as_another_program(bench, "meter", ":CONF:PER")
        bench.set_up("frequency", **TONE)
        assert bench["meter"].take_reading() == pytest.approx(1e3, rel=1e-4)


@pytest.mark.parametrize("frequency", [1e3, 1.0, 0.2])
def test_a_slow_pre_measurement_is_no_missing_signal(frequency):
    with pair(simulate={"pre_measurement": "2.5 s"}) as bench:
        bench.set_up("frequency", measure={"gate": 1.0}, frequency=frequency, amplitude=4.0)
        assert bench["meter"].take_reading() == pytest.approx(frequency, rel=1e-2)
        assert bench.clock.monotonic() > 3.5 + 2 / frequency
        assert not any("EXP" in text for _, text in bench.sent)


@pytest.mark.parametrize(
    ("meter", "name", "before", "query"),
    [
        ("keysight_53230a", "meter", ":SYST:TIM 3", ":SYST:TIM?"),
        ("keysight_53230a", "meter", ":ROSC:SOUR:AUTO ON", ":ROSC:SOUR:AUTO?"),
        ("keysight_53230a", "meter", ":ROSC:SOUR EXT", ":ROSC:SOUR?;:ROSC:SOUR:AUTO?"),
        ("agilent_53131a", "meter", ":ROSC:SOUR:AUTO ON", ":ROSC:SOUR:AUTO?"),
        ("agilent_53131a", "gen", "OUTP:LOAD 75", "OUTP:LOAD?"),
    ],
)
def test_what_outlasts_a_run_is_left_as_it_was_found(meter, name, before, query):
    with pair(meter) as bench:
        found = as_another_program(bench, name, f"{before};:{query.lstrip(':')}")
        for quantity in ("frequency", "period"):
            bench.set_up(quantity, **TONE)
        assert bench[name].ask(query) != found
        bench[name].make_safe()
        assert as_another_program(bench, name, query) == found
        assert as_another_program(bench, name, "SYST:ERR?") == '+0,"No error"'


def test_the_53230as_lasting_settings_are_written_only_where_they_differ():
    def written():
        return [t for _, t in bench.sent if "?" not in t and ("SYST:TIM" in t or "ROSC" in t)]

    with pair("keysight_53230a") as bench:
        for quantity in ("frequency", "period", "frequency"):
            bench.set_up(quantity, **TONE)
        assert len(written()) == 2
    with pair("keysight_53230a") as bench:
        as_another_program(bench, "meter", ":SYST:TIM INF;:ROSC:SOUR INT")
        bench.sent.clear()
        bench.set_up("frequency", **TONE)
        bench["meter"].close()
        assert written() == []


def test_what_a_broken_link_could_not_put_back_the_last_link_does():
    with pair("keysight_53230a", faults=[{"kind": "disconnect", "at": "10 s"}]) as bench:
        bench.set_up("frequency", **TONE)
        bench.clock.sleep(20)
        with pytest.raises(InstrumentError):
            bench["meter"].verify()
        bench.open("meter").make_safe()
        assert float(as_another_program(bench, "meter", ":SYST:TIM?")) == 1
        assert not locked(bench, "meter")


def test_nothing_is_put_back_on_an_instrument_that_was_only_identified():
    with pair() as bench:
        bench.set_up("frequency", **TONE)
        stranger = bench.open("gen", bench.twins.resources["meter"])
        bench.sent.clear()
        with pytest.raises(WrongInstrument):
            stranger.identify()
        stranger.close()
        assert {text for _, text in bench.sent} == {"*IDN?"}


@pytest.mark.parametrize(
    ("generator", "name"),
    [("agilent_33220a", "gen"), ("keysight_33500b", "gen"), ("agilent_33220a", "meter")],
)
def test_the_panel_is_locked_until_the_end(generator, name):
    with pair("keysight_53230a", generator) as bench:
        bench[name].initialise()  # a second time, as after a run that was killed
        bench.set_up("frequency", **TONE)
        assert locked(bench, name)
        bench[name].close()
        assert not locked(bench, name)


def test_a_hand_at_a_locked_panel_changes_nothing():
    with pair(truth={"faults": [{"kind": "front_panel"}]}) as bench:
        bench.set_up("frequency", **TONE)
        assert bench["meter"].take_reading() == pytest.approx(1e3, rel=1e-5)
        bench["gen"].ask("SYST:LOC;*OPC?")
        assert bench["meter"].take_reading() == pytest.approx(1001, rel=1e-5)


def test_a_key_press_that_a_meter_reports_is_a_doubt_for_that_block_alone():
    with pair() as bench:
        bench.set_up("frequency", **TONE)
        with bench.twins.twin("meter") as twin:
            twin.status.events |= 64
        bench["meter"].take_reading()
        assert [(n.code, n.kind) for n in bench["meter"].notices()] == [("front_panel", "doubt")]
        bench["meter"].take_reading()
        assert not bench["meter"].notices()


@pytest.mark.parametrize("generator", ["agilent_33220a", "keysight_33500b"])
def test_a_generator_that_has_locked_to_a_reference_by_itself_is_refused(generator):
    with (
        pair(generator=generator, truth={"external_reference": "yes"}) as bench,
        pytest.raises(InstrumentError, match="locked to an external reference"),
    ):
        bench["gen"]


def test_a_53230a_that_lacks_its_reference_says_which_frequency_it_expects():
    with pair("keysight_53230a", faults=[{"kind": "reference_lost"}], **EXTERNAL) as bench:
        as_another_program(bench, "meter", ":ROSC:EXT:FREQ 5E6")
        bench.set_up("frequency", **TONE)
        with pytest.raises(ReferenceLost, match="expects 5 MHz"):
            bench["meter"].take_reading()


def test_the_twins_keep_what_the_manuals_say_they_keep():
    with pair("keysight_53230a") as bench:
        assert bench["meter"].ask(":FREQ:MODE REC;:CONF:FREQ;:FREQ:MODE?") == "REC"
    with pair("hp_34401a") as bench:
        assert bench["meter"].ask("SAMP:COUN 513;:INIT;:SYST:ERR?").startswith("+531")
        assert bench["meter"].ask("SYST:REM;:SYST:ERR?").startswith("+514")


def test_a_33220a_takes_its_data_sheets_time_to_change_function():
    with pair() as bench:
        bench["gen"].ask("FUNC SQU;VOLT 1;*OPC?")
        assert bench.clock.monotonic() == pytest.approx(0.111 + 0.030)


def test_a_high_impedance_load_is_put_back_by_its_keyword():
    with pair() as bench:
        as_another_program(bench, "gen", "OUTP:LOAD INF")
        bench["gen"].close()
        assert bench.sent[-2:] == [("gen", "OUTP:LOAD INF"), ("gen", "SYST:COMM:RLST LOC")]


@needs_pty
def test_a_34401a_on_a_serial_port_is_made_remote_and_given_back():
    with pair("hp_34401a") as bench, bus("serial") as line:
        address = line.plug(bench.twins.serve("meter", "serial"))
        line.keep_up_with(bench.clock)
        meter = bench.open("meter", address, backend="py")
        meter.identify()
        meter.initialise()
        bench.set_up("ac_voltage", **TONE)
        assert meter.take_reading() == pytest.approx(0.35355, rel=3e-3)
        assert locked(bench, "meter")
        meter.close()
        assert bench.open("meter", address, backend="py").ask("READ?;:SYST:ERR?")[:4] == "+550"


@pytest.mark.parametrize("driver", ["agilent_53131a", "agilent_33220a"])
def test_a_serial_address_is_refused_for_a_model_that_takes_no_commands_there(driver):
    keys = {"instruments": {"unit": {"driver": driver, "resource": "ASRL1::INSTR"}}}
    with pytest.raises(InputError, match="no commands over a serial port"):
        read_station(Section.from_data(keys, "station.yaml"))


@pytest.mark.parametrize("generator", ["agilent_33220a", "keysight_33500b"])
def test_a_bad_unit_on_a_stated_reference_is_measured_and_not_accepted(cli, write, generator):
    station = f"""
instruments:
  counter: {{driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: yes}}
  gen1:
    driver: {generator}
    wired_to: counter.1
    reference: external
    simulate: {{offset: 300 ppm}}
"""
    sequence = """
warm_up: 1 h
steps:
  - set: {frequency: 1 MHz, amplitude: 1 Vpp}
    measure: {quantity: frequency, gate: 1 s, readings: 5, blocks: 3}
    evaluate: {use: frequency_error, limits: ±20 ppm}
"""
    files = write("q.yaml", sequence), "--station", write("s.yaml", station)
    [result] = cli("run", *files, "--lot", "L", "--json").json["results"]
    assert result["verdict"] == "pass"
    [unit] = cli("lot", "L", "--json").json["units"]
    assert unit["outcome"] == "undecided"
    assert [each["code"] for each in unit["departures"]] == ["external_reference"]
