"""docs/sequences.md and runs.md: outputs, traces, whole sweeps, the self-test and the room."""

import pytest
from support.runs import StopAt, fault, files, resume, run, sequence, station

from guardband.config.shipped import shipped
from guardband.journal.journal import Journal
from guardband.journal.run import Inspection
from guardband.workflow.planning import load_plan

FILES = "sequence.yaml", "--station", "station.yaml", "--lot", "L"
BY_THE_BOOK = sequence("warm_up: 1 h", frequencies="1 kHz")
FLATNESS = """\
steps:
  - name: F
    sweep: {frequency: [10 kHz, 1 kHz, 50 kHz], generator: all}
    set: {amplitude: 2 Vpp}
    measure: {quantity: ac_voltage, readings: 3}
    evaluate: {use: flatness, limits: ±0.1 dB}
"""


def two_outputs(truth="", wired="{1: counter.1, 2: counter.2}"):
    generator = f"{{driver: keysight_33500b, wired_to: {wired}, simulate: {{serial: S1, {truth}}}}}"
    return f"{station(gen1=None)}  gen1: {generator}\n"


def with_voltmeter(truth="", meter=""):
    return f"""\
instruments:
  dmm: {{driver: hp_34401a, timeout: 1 s, simulate: {{{meter}}}}}
  gen1: {{driver: agilent_33220a, wired_to: dmm, simulate: {{{truth}}}}}
"""


def with_sensor(truth):
    room = f"{{driver: keysight_34970a_thermocouple, simulate: {{{truth}}}}}"
    return f"{station(head='ambient: room.101')}  room: {room}\n"


def shipped_text(kind, name):
    return shipped(kind)[name].read_text(encoding="utf-8")


@pytest.mark.parametrize("wired", ["{1: counter.1, 2: counter.2}", "{1: counter.1, 2: counter.1}"])
def test_each_wired_output_is_measured(tmp_path, wired):
    outcome = run(tmp_path, sequence(), two_outputs("outputs: {2: {offset: 35 ppm}}", wired))
    assert [point.plan.axes["output"] for point in outcome.run.points] == ["1", "1", "2", "2"]
    assert outcome.verdicts == ["pass", "pass", "fail", "fail"]
    assert not outcome.is_on("gen1")


def test_a_dead_second_output_is_never_accepted(cli, tmp_path):
    files(tmp_path, BY_THE_BOOK, two_outputs("outputs: {2: {dead: yes}}"))
    assert "output 2 of gen1" in cli("run", *FILES).err
    assert cli("run", *FILES, "--keep-going").code == 4
    files(tmp_path, BY_THE_BOOK, two_outputs("outputs: {2: {dead: yes}}", "counter.1"))
    assert "output" not in cli("run", *FILES, "--json").json["results"][0]["point"]
    assert cli("lot", "L", "--json").json["units"][0]["outcome"] == "undecided"


def test_an_output_that_nothing_checks_is_named(tmp_path):
    text = sequence(frequencies="1 kHz, output: 2")
    assert load_plan(*files(tmp_path, text, two_outputs())).procedures["gen1"].outputs_left_out == (
        "1",
    )


def test_the_second_output_is_selected_again_after_a_fault(tmp_path):
    bench = two_outputs("outputs: {2: {offset: 35 ppm}}, " + fault("disconnect", 8, 2))
    outcome = run(tmp_path, sequence(frequencies="1 kHz, output: 2"), bench)
    assert ("recovered" in outcome.codes, outcome.verdicts) == (True, ["fail"])


def test_a_sweep_is_judged_once_its_reference_is_measured(tmp_path):
    outcome = run(tmp_path, FLATNESS, with_voltmeter("flatness: {50 kHz: -0.3 dB}"))
    assert outcome.verdicts == ["fail", "pass", "fail"]
    # The twin's response is a line in log f from 1 kHz.
    assert [r.value for r in outcome.results] == pytest.approx([-0.1766, 0, -0.3], abs=0.01)


def test_a_sweep_without_its_reference_passes_nothing(tmp_path):
    bench = with_voltmeter(meter=fault("timeout", 6, 1))
    outcome = run(tmp_path, f"retries: 0\n{FLATNESS}", bench)
    assert [e.message[:15] for e in outcome.run.events if e.code == "gave_up"] == [
        "F, gen1, 1 kHz "
    ]
    assert outcome.verdicts == ["error"] * 3


def test_an_interrupted_sweep_is_taken_again_as_a_whole(tmp_path):
    first = run(tmp_path, FLATNESS, with_voltmeter(), StopAt("F, gen1, 50 kHz"))
    assert first.verdicts == ["error"] * 3
    second = resume(tmp_path)
    assert [(r.verdict, r.reading_count) for r in second.results] == [("pass", 3)] * 3
    assert sum(row.superseded for row in second.rows) >= 6


def test_each_round_has_its_own_reference(tmp_path):
    outcome = run(tmp_path, f"repeat: {{count: 2}}\n{FLATNESS}", with_voltmeter())
    assert outcome.verdicts == ["pass"] * 6


def test_a_selection_takes_a_whole_sweep(tmp_path):
    plan = load_plan(*files(tmp_path, FLATNESS + sequence().partition("steps:\n")[2].replace(
        "frequency, gate: 1 s", "ac_voltage").replace("1 MHz", "2 kHz").replace(
        "frequency_error, limits: ±20 ppm", "limit"), with_voltmeter()))  # fmt: skip
    assert [point.index for point in plan.only({2}).points] == [0, 1, 2]


def test_traces_survive_an_interruption(tmp_path):
    text = shipped_text("sequence", "waveform").replace("readings: 8", "readings: 2, blocks: 2")
    bench = shipped_text("station", "simulated-scope")
    run(tmp_path, text, bench, StopAt("Ramp, gen1, ramp, 1 kHz", after=1e-3))
    outcome = resume(tmp_path)
    assert outcome.verdicts == ["pass"] * 10
    with Journal(tmp_path / "results") as journal:
        assert len(journal.readings(outcome.run.points[1].id).traces) == 4


def test_check_says_that_a_scope_cannot_pass_a_limit(cli):
    shown = cli("check", "waveform", "--station", "simulated-scope", "--json", "--param",
                "harmonics={max: -70 dBc}").json  # fmt: skip
    assert [w["code"] for w in shown["warnings"] if "harmonic" in w["message"]] == ["cannot_decide"]


@pytest.mark.parametrize(("truth", "verdict"), [("", "pass"), ("self_test_fails: yes, ", "fail")])
def test_the_makers_verification(tmp_path, truth, verdict):
    bench = shipped_text("station", "simulated-verification").replace("{serial", f"{{{truth}serial")
    outcome = run(tmp_path, shipped_text("sequence", "verify-33220a"), bench, trace=True)
    assert outcome.verdicts == [verdict, *["pass"] * 8, "none", "none"]
    assert {"Calibration count", "Calibration text"} <= dict(outcome.results[0].details).keys()
    assert "leaves out the 42 points" in outcome.run.header.procedures["gen1"].scope
    assert not [sent for _, _, sent in outcome.traffic() if "CAL?" in sent.upper()]


@pytest.mark.parametrize(
    ("truth", "typed", "departs"),
    [
        ("temperature: 23 °C", 35, False),
        ("temperature: 23 °C, warming_per_hour: 8 °C", 23, True),
        (fault("no_signal", 600, 9000), None, True),
        (fault("no_signal", 600, 9000), 23, False),
    ],
)
def test_the_rooms_sensor_counts_in_place_of_a_typed_value(tmp_path, truth, typed, departs):
    stated = Inspection(temperature=typed)
    outcome = run(tmp_path, BY_THE_BOOK, with_sensor(truth), inspection=stated)
    assert (outcome.verdicts, "ambient" in outcome.warnings(0)) == (["pass"], departs)
    with Journal(tmp_path / "results") as journal:
        (log,) = journal.ambient(outcome.run.name)
    assert len(log.values) == pytest.approx(10 if "fault" in truth else 60, abs=2)


def test_a_departure_in_an_earlier_block_outlives_an_interruption(tmp_path):
    text = sequence(frequencies="1 kHz")
    run(tmp_path, text, station(), StopAt("F, gen1, 1 kHz", after=7.5))
    assert "not_warm" in resume(tmp_path, warm_since=1.0).warnings(0)
