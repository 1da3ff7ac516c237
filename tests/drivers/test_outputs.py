"""A generator with two outputs, a DC level, and the self-test."""

import pytest
from support.twins import ask
from support.wire import pair, rig, sheet_of

from guardband.errors import InputError, InstrumentError, NoAnswer, SettingsLost, WrongInstrument

BOTH = {"1": "meter.1", "2": "meter.2"}
TONE = {"frequency": 1e3, "amplitude": 1.0}


def two_channels(wired_to=BOTH, **truth):
    generator = {"driver": "keysight_33500b", "wired_to": wired_to, "simulate": truth or "yes"}
    return rig(meter={"driver": "agilent_53131a"}, gen=generator)


def live(bench):
    with bench.twins.twin("gen") as twin:
        return sorted(twin.live_outputs())


def by_hand(bench, command):
    with bench.twins.twin("gen") as twin:
        ask(twin, command)


def test_each_output_has_its_own_settings_and_true_values():
    with two_channels(offset="10 ppm", outputs={"2": {"offset": "500 ppm"}}) as bench:
        assert bench["gen"].identify().model == "33512B"
        for output, frequency, error in (("2", 2e6, 500e-6), ("1", 1e6, 10e-6), ("2", 1e6, 500e-6)):
            bench["gen"].select_output(output)
            bench.set_up("frequency", input=output, frequency=frequency, amplitude=1.0)
            assert bench["meter"].take_reading() / frequency - 1 == pytest.approx(error, abs=1e-6)
            bench["gen"].verify()
            assert live(bench) == [output]


def test_an_output_that_is_not_wired_is_switched_off_and_watched_too():
    with two_channels("meter.1", outputs={"2": {}}) as bench:
        by_hand(bench, "OUTP2 ON")
        bench.set_up("frequency", **TONE)
        assert live(bench) == ["1"]
        by_hand(bench, "OUTP2 ON")
        with pytest.raises(SettingsLost, match="Output 2 of 'gen' has gone on"):
            bench["gen"].verify()
        bench.open("gen").make_safe()
        assert live(bench) == []


def test_a_link_that_cannot_read_still_switches_every_output_off():
    with two_channels(faults=[{"kind": "late_reply"}]) as bench:
        by_hand(bench, "OUTP1 ON;:OUTP2 ON")
        with pytest.raises(NoAnswer):
            bench.open("gen").make_safe()
        assert live(bench) == []


def test_a_second_output_that_stays_on_is_reported():
    with two_channels(faults=[{"kind": "stuck_output"}]) as bench:
        bench["gen"].select_output("2")
        bench["gen"].switch_output(True)
        with pytest.raises(InstrumentError, match="Output 2 of 'gen' stays on"):
            bench.open("gen").make_safe()
        assert bench.twins.output_is_on("gen")


def test_a_model_with_one_output_is_sent_nothing_for_a_second():
    with two_channels("meter.1") as bench:
        with pytest.raises(WrongInstrument, match="33511B, which has no output 2"):
            bench["gen"].select_output("2")
        bench["gen"].make_safe()
        bench["gen"].verify()
        assert not [text for _, text in bench.sent if "OUTP2" in text or "SOUR2" in text]
    assert sheet_of("keysight_33500b").outputs_of("33522b") == ("1", "2")


@pytest.mark.parametrize(
    ("wired_to", "truth", "said"),
    [
        ({"3": "meter.1"}, {}, "no output '3'"),
        ({"1": "meter.1", "2": None}, {}, "output 2 is wired to nothing"),
        (BOTH, {"outputs": {"3": {"dead": "yes"}}}, "'3'"),
        (BOTH, {"outputs": {"2": {"serial": "X"}}}, "belongs to the whole unit"),
        (BOTH, {"outputs": {"2": {"harmonics": {"1": "-40 dBc"}}}}, "at least 2"),
        (BOTH, {"flatness": {"1 kHz": "-1 dB"}}, "zero at 1 kHz"),
    ],
)
def test_a_slip_in_the_station_file_is_named(wired_to, truth, said):
    with pytest.raises(InputError, match=said), two_channels(wired_to, **truth):
        pass


@pytest.mark.parametrize("generator", ["agilent_33220a", "keysight_33500b"])
def test_a_dc_level_carries_the_offset_error_of_the_open_output(generator):
    with pair("hp_34401a", generator, truth={"offset_error": "20 mV"}) as bench:
        for settings in ({"amplitude": 20.0}, {"waveform": "dc", "offset": -10.0}, {"offset": 1.0}):
            bench.set_up("dc_voltage", **settings)
            expected = settings.get("offset", 0.0) + 0.02
            assert bench["meter"].take_reading() == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize("fails", [False, True])
def test_the_self_test_reads_the_calibration_record_and_changes_nothing(fails):
    with pair(truth={"self_test_fails": fails}) as bench:
        by_hand(bench, "CAL:STR 'due 2027; \"lab\" 3'")
        bench.set_up("frequency", **TONE)
        found = bench["gen"].self_test()
        assert (found.passed, bool(found.errors), live(bench)) == (not fails, fails, [])
        assert dict(found.facts) == {
            "Calibration count": "1",
            "Calibration text": 'due 2027; "lab" 3',
        }
        sent = {text for name, text in bench.sent if name == "gen" and "CAL" in text}
        assert sent == {"CAL:COUN?", "CAL:STR?"}
