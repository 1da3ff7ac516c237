"""What is public. A name may be added here, and none may ever go."""

import json
from importlib import import_module

from support import surface

RELEASED = json.loads((surface.RELEASED / "public.json").read_bytes())
ADDED = {
    "guardband.api.datasheet": "IntervalFigures OscilloscopeDatasheet check_interval departure "
    "doubt gated_accuracy interval_accuracy trigger_error",
    "guardband.api.driver": "CounterInput FunctionGenerator INPUT_CONTROLS Meter Notice "
    "Oscilloscope ScpiOscilloscope SelfTest Trace block_data departure doubt",
    "guardband.api.evaluator": "Floor SweepEvaluator Trace TraceAccuracy UpperBound departure "
    "doubt",
    "guardband.api.run": "GuardbandError InputError Run events open_run run",
    "guardband.api.twin": "Capture CounterTruth MeterTruth OscilloscopeTwin block",
}


def test_the_public_names_are_those_that_are_listed():
    exported = surface.names()
    for name in {*exported, *RELEASED["names"]}:
        listed = f"{RELEASED['names'].get(name, '')} {ADDED.get(name, '')}".split()
        assert sorted(exported[name]) == sorted(listed), name
        assert [each for each in listed if not hasattr(import_module(name), each)] == []


def test_every_released_call_still_fits():
    members = surface.members()
    for name, arguments in RELEASED["members"].items():
        before, now = arguments.split(), members[name].split()
        kept = [each for each in now if each in before or each.removesuffix("=") in before]
        assert len(kept) == len(before), name
        assert all(each.endswith("=") for each in now if each not in kept), name
        by_position = [each.rstrip("=") for each in before if not each.startswith("*")]
        assert [each.rstrip("=") for each in now[: len(by_position)]] == by_position, name


def test_every_released_command_has_its_released_options():
    commands = surface.commands()
    for path, options in RELEASED["commands"].items():
        assert set(options.split()) <= set(commands[path]), path


def test_every_released_json_key_and_exit_code_is_there(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command, keys in surface.json_keys().items():
        assert set(RELEASED["json"][command].split()) <= set(" ".join(keys).split()), command
