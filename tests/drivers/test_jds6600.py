"""A generator without SCPI. The messages are the examples in its protocol and in sigrok's notes."""

import pytest
from pymeasure.test import expected_protocol
from support.buses import bus, needs_pty
from support.wire import pair

from guardband.drivers.juntek_jds6600.driver import JDS6600
from guardband.errors import BadReply, NoAnswer, SettingsLost, WrongInstrument

TONE = {"frequency": 1e3, "amplitude": 1.0}


def test_the_registers():
    script = [
        (":w23=25786,0.", ":ok"),
        (":r23=0.", ":r23=25786,3."),
        (":w25=30.", ":ok."),
        (":w27=1.", ":ok"),
        (":r20=0.", ":r20=0,1."),
        (":w21=0.", ":r21=103."),
    ]
    with expected_protocol(JDS6600, script) as generator:
        generator.frequency_1 = 257.86
        assert generator.frequency_1 == 0.25786
        generator.amplitude_1, generator.offset_1 = 0.03, -9.99
        assert generator.on_2 is True
        with pytest.raises(BadReply):
            generator.shape_1 = 0


def test_it_is_measured_at_the_frequency_that_it_took():
    with pair(generator="juntek_jds6600", truth={"offset": "30 ppm"}) as bench:
        bench.set_up("frequency", measure={"gate": 1.0}, frequency=1234.5678, amplitude=2.0)
        assert (
            bench["gen"].apply({"frequency": 1234.5678, "amplitude": 2.0})["frequency"] == 1234.57
        )
        assert bench["meter"].take_reading() / 1234.57 - 1 == pytest.approx(30e-6, abs=1e-6)
        assert not any("*" in text or "?" in text for name, text in bench.sent if name == "gen")


def test_a_sweep_that_was_left_running_is_stopped_and_a_new_one_noticed():
    with pair(generator="juntek_jds6600") as bench:
        for _ in range(2):
            bench["gen"].initialise()
            assert not bench.twins.output_is_on("gen")
            bench.set_up("frequency", **TONE)
            assert bench["meter"].take_reading() == pytest.approx(1e3, rel=1e-4)
            for command in (":w33=6.", ":w32=0,1,0,0."):
                bench["gen"].ask(command)
            with pytest.raises(SettingsLost):
                bench["gen"].verify()


def test_another_instrument_is_only_asked():
    with pair(generator="juntek_jds6600") as bench:
        with pytest.raises(NoAnswer):
            bench.open("gen", bench.twins.resources["meter"]).identify()
        other = bench.open("gen")
        other.status.ask_twice = lambda query: ":r00=8."
        with pytest.raises(WrongInstrument):
            other.identify()
        assert bench.sent == [("gen", ":r00=0.")]


@needs_pty
def test_on_its_serial_port():
    with pair(generator="juntek_jds6600") as bench, bus("serial") as line:
        address = line.plug(bench.twins.serve("gen", "serial"))
        generator = bench.open("gen", address, backend="py")
        assert (generator.identify().serial, generator.on_serial_port) == ("SIM-gen", True)
        generator.initialise()
        assert generator.apply({"offset": -0.25})["offset"] == -0.25
