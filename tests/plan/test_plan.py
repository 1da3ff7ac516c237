"""Whatever can be checked without an instrument: docs/sequences.md and docs/stations.md."""

import pytest
from support.runs import files, sequence, station

from guardband.errors import InputError
from guardband.instruments.address import address_key
from guardband.workflow.planning import load_plan

REAL = """\
instruments:
  counter: {driver: agilent_53131a, resource: "GPIB0::3::INSTR"}
  gen1: {driver: agilent_33220a, resource: "GPIB0::10::INSTR", wired_to: counter.1}
"""


@pytest.fixture
def plan(tmp_path):
    return lambda text=None, bench=REAL: load_plan(*files(tmp_path, text or sequence(), bench))


def frequencies(planned):
    return [point.axes["frequency"] for point in planned.points]


@pytest.mark.parametrize(
    ("axis", "expected"),
    [
        ("[min, 1 kHz, max]", [30, 1e3, 20e6]),
        ("5 Hz", [5]),
        ("{from: 1 kHz, to: 2 kHz, points: 3}", [1000, 1500, 2000]),
        ("{from: 100 Hz, to: 1 MHz, points: 5, spacing: log}", [1e2, 1e3, 1e4, 1e5, 1e6]),
        ("{from: max, to: min, points: 2}", [20e6, 30]),
    ],
)
def test_axes(plan, axis, expected):
    assert frequencies(plan(sequence(frequencies=axis))) == expected


def test_max_follows_the_waveform(plan):
    text = sequence(frequencies="max").replace("{amplitude", "{waveform: ramp, amplitude")
    assert frequencies(plan(text)) == [200e3]


def test_the_first_axis_is_the_outermost(plan):
    text = sequence().replace(
        "generator: all, frequency: [1 kHz, 1 MHz]",
        "frequency: [1 kHz, 1 MHz], generator: [gen2, gen1]",
    )
    points = plan(text, station(gen2="")).points
    assert [(p.route.source, p.axes["frequency"]) for p in points] == [
        ("gen2", 1e3), ("gen1", 1e3), ("gen2", 1e6), ("gen1", 1e6)
    ]  # fmt: skip


def test_a_name_addresses_any_instrument(plan):
    text = sequence().replace(
        "{amplitude: 1 Vpp}", "{gen1.amplitude: 2 Vpp, counter.impedance: 50 ohm}"
    )
    point = plan(text).points[0]
    assert (point.settings["gen1"]["amplitude"], point.measurement.impedance) == (2, 50)


def test_the_stated_amplitude_is_what_arrives(plan):
    for point in plan(sequence(frequencies="[min, max]")).points:
        assert point.measurement.signal.amplitude == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("settle:", "setle:", 6, "Did you mean 'settle'"),
        ("2 s", "2 Hz", 6, "Hz"),
        ("[1 kHz, 1 MHz]", "[1 kHz, 21 MHz]", 4, "20 MHz"),
        ("[1 kHz, 1 MHz]", "[10 mHz]", 3, "cannot measure frequency"),
        ("[1 kHz, 1 MHz]", "[]", 4, "no values"),
        ("generator: all", "generator: [gen3]", 4, "no generator 'gen3'"),
        ("generator: all", "generator: [gen1, gen1]", 4, "twice"),
        ("amplitude: 1 Vpp", "amplitud: 1 Vpp", 5, "Did you mean 'amplitude'"),
        ("amplitude: 1 Vpp", "amplitude: 30 Vpp", 5, "20 Vpp"),
        ("amplitude: 1 Vpp", "amplitude: 20 Vpp, counter.impedance: 1 Mohm", 3, "damage"),
        ("amplitude: 1 Vpp", "amplitude: [1 Vpp, 2 Vpp]", 5, "under 'sweep'"),
        ("amplitude: 1 Vpp", "frequency: 5 kHz", 5, "given twice"),
        ("amplitude: 1 Vpp", "dmm.range: 1 V", 5, "no instrument 'dmm'"),
        ("quantity: frequency", "quantity: ac_voltage", 7, "measures 'ac_voltage'"),
        ("gate: 1 s", "gat: 1 s", 7, "Did you mean 'gate'"),
        ("readings: 4", "readings: 0", 7, "1"),
        ("readings: 4", "readings: 9000000", 7, "10,000,000"),
        ("frequency_error", "frequency_eror", 8, "Did you mean 'frequency_error'"),
        ("[1 kHz, 1 MHz]", "{from: 1 kHz, to: 2 kHz, points: 1000000}", 4, "100,000"),
        ("name: F", "repeat: {every: 1 h}", 3, "never ends"),
        ("name: F", "repeat: {for: 1000 h}", 3, "100,000"),
    ],
)
def test_a_bad_sequence(plan, old, new, line, message):
    with pytest.raises(InputError) as refusal:
        plan(sequence().replace(old, new))
    assert refusal.value.file.endswith("sequence.yaml")
    assert (refusal.value.line, message in str(refusal.value)) == (line, True), refusal.value


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("agilent_33220a", "agilent_33220", 3, "Did you mean 'agilent_33220a'"),
        ("driver: agilent_33220a", "drvier: agilent_33220a", 3, "Did you mean 'driver'"),
        ("counter.1", "counter.4", 3, "counter.1, counter.2"),
        ("counter.1", "conter.1", 3, "Did you mean 'counter'"),
        (", wired_to: counter.1", "", 3, "wired to nothing"),
        ('resource: "GPIB0::10::INSTR", ', "", 3, "has no address"),
        ("GPIB0::10::INSTR", "gpib::03", 3, "same address"),
        ("agilent_33220a", "hung_chang_g305", 3, "no remote control"),
        ("53131a,", "53131a, timebase: 8,", 2, "010"),
        ("instruments:", "plugins: {drivers: nowhere}\ninstruments:", 1, "no folder"),
    ],
)
def test_a_bad_station(plan, old, new, line, message):
    with pytest.raises(InputError) as refusal:
        plan(bench=REAL.replace(old, new))
    assert refusal.value.file.endswith("station.yaml")
    assert (refusal.value.line, message in str(refusal.value)) == (line, True), refusal.value


def test_a_step_must_say_which_of_several_generators(plan):
    with pytest.raises(InputError, match="does not say which generator"):
        plan(sequence().replace("generator: all, ", ""), station(gen2=""))


def test_a_level_for_the_voltmeter_must_not_harm_the_counter_on_the_same_cable(write):
    path = write(
        "q.yaml",
        "steps: [{set: {frequency: 200 kHz, amplitude: 20 Vpp}, measure: {quantity: ac_voltage}}]",
    )
    with pytest.raises(InputError, match=r"53131A.*damage"):
        load_plan(str(path), "simulated-extended")


def test_spellings_of_one_address():
    assert address_key("GPIB0::3::INSTR") == address_key("gpib::03") != address_key("GPIB1::3")
    assert address_key("TCPIP0::a::5025::SOCKET") == address_key("TCPIP::a::inst0::INSTR")
    assert address_key("USB0::0x0957::0x0407::X::INSTR") == address_key("USB::2391::1031::X")
    assert address_key("TCPIP::a::gpib0,3::INSTR") != address_key("TCPIP::a::gpib0,10::INSTR")


def test_check_gives_the_points_and_the_duration(cli):
    checked = cli("check", "inspection", "--station", "simulated", "--json").json
    assert [point["point"]["frequency"] for point in checked["points"]] == [30, 1e3, 20e6] * 2
    assert checked["duration"] == pytest.approx(3600 + 6 * 602, abs=3)
    assert checked["needs_operator"] is False
    text = cli("check", "inspection", "--station", "simulated").out
    assert "20 MHz" in text
    assert "2 h" in text


def test_check_says_when_the_bench_cannot_decide(cli, write):
    write("bench.yaml", REAL)
    outcome = cli("check", "inspection", "--station", "bench.yaml")
    assert outcome.code == 0
    assert ":1" in outcome.err
    assert "time base" in outcome.err


def test_check_says_when_nothing_can_pass(cli, tmp_path):
    sequence_file, station_file = files(tmp_path, sequence(limits=""), REAL)
    assert "nothing can pass" in cli("check", sequence_file, "--station", station_file).err
