"""docs/stations.md, "The room": a sensor that fails, and what it cannot see."""

import pytest
from support.runs import StopAt, fault, files, resume, run, sequence, station

from guardband.errors import InputError
from guardband.journal.run import Inspection
from guardband.plan import preflight
from guardband.workflow.planning import load_plan

WARM = sequence("warm_up: 1 h", frequencies="1 kHz")


def with_sensor(truth="", ambient="room.101"):
    room = f"{{driver: keysight_34970a_thermocouple, timeout: 1 s, simulate: {{{truth}}}}}"
    return f"{station(head=f'ambient: {ambient}')}  room: {room}\n"


def said(outcome):
    return " ".join(n.message for n in outcome.results[0].warnings if n.code == "ambient")


@pytest.mark.parametrize("trouble", [fault("garbled", 3590), fault("disconnect", 3500, 9999)])
def test_a_short_silence_is_no_departure(tmp_path, trouble):
    outcome = run(tmp_path, WARM, with_sensor(trouble))
    assert (outcome.verdicts, said(outcome)) == (["pass"], "")
    assert ("fault" in outcome.codes) == ("disconnect" in trouble)


def test_a_long_silence_is_one(tmp_path):
    assert "not known" in said(run(tmp_path, WARM, with_sensor(fault("disconnect", 3000, 9999))))


@pytest.mark.parametrize("at", [600, 3540])
def test_a_typed_value_does_not_overrule_the_last_reading(tmp_path, at):
    bench = with_sensor(f"temperature: 35 °C, {fault('disconnect', at, 9999)}")
    outcome = run(tmp_path, WARM, bench, inspection=Inspection(temperature=23))
    assert "The room was at 3" in said(outcome)


@pytest.mark.parametrize(("gate", "warns"), [("1 s", False), ("100 s", False), ("900 s", True)])
def test_a_block_far_longer_than_the_interval_is_foreseen(tmp_path, gate, warns):
    plan = load_plan(*files(tmp_path, WARM.replace("gate: 1 s", f"gate: {gate}"), with_sensor()))
    assert ("room_unwatched" in [notice.code for notice in preflight.forecasts(plan)]) == warns


@pytest.mark.parametrize("driver", ["hp_34401a", "keysight_dsox1102g", "agilent_53131a"])
def test_a_meter_of_signals_is_no_sensor(tmp_path, driver):
    bench = with_sensor(ambient="room.1").replace("keysight_34970a_thermocouple", driver)
    with pytest.raises(InputError, match="'room' is no sensor of the room"):
        load_plan(*files(tmp_path, WARM, bench))


def test_a_sensor_that_is_silent_from_the_start_need_not_cost_the_night(tmp_path):
    bench = with_sensor(fault("disconnect", 0, 99999))
    assert "To measure without it, add --keep-going" in str(run(tmp_path, WARM, bench).error)
    outcome = run(tmp_path, WARM, bench, keep_going=True, inspection=Inspection(temperature=23))
    assert (outcome.verdicts, outcome.warnings(0)) == (["pass"], [])


def test_the_last_reading_outlives_an_interruption(tmp_path, monkeypatch):
    typed = Inspection(temperature=23)
    run(
        tmp_path,
        WARM,
        with_sensor("temperature: 35 °C"),
        StopAt("Warming up", 99),
        inspection=typed,
    )
    monkeypatch.setattr("guardband.sequencer.room.Room.look", lambda self: None)
    assert "The room was at 3" in said(resume(tmp_path, inspection=typed))
