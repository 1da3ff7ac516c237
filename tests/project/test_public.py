"""What is public. A name may be added here, and none may ever go."""

import json
import pkgutil
from importlib import import_module
from pathlib import Path

import typer

import guardband.api
from guardband.cli import build_app

RELEASED = json.loads(Path(__file__).with_name("released.json").read_bytes())
ADDED = {
    "guardband.api.datasheet": "IntervalFigures check_interval departure doubt gated_accuracy "
    "interval_accuracy trigger_error",
    "guardband.api.driver": "CounterInput FunctionGenerator INPUT_CONTROLS Notice block_data "
    "departure doubt",
    "guardband.api.evaluator": "UpperBound departure doubt",
    "guardband.api.run": "GuardbandError InputError Run events open_run run",
    "guardband.api.twin": "CounterTruth",
}


def test_the_public_names_are_those_that_are_listed():
    modules = [
        f"guardband.api.{each.name}" for each in pkgutil.iter_modules(guardband.api.__path__)
    ]
    for name in {*modules, *RELEASED["names"]}:
        module = import_module(name)
        listed = f"{RELEASED['names'].get(name, '')} {ADDED.get(name, '')}".split()
        assert sorted(module.__all__) == sorted(listed), name
        assert [each for each in listed if not hasattr(module, each)] == []


def test_every_released_command_has_its_released_options():
    for path, options in RELEASED["commands"].items():
        command = typer.main.get_command(build_app())
        for word in path.split():
            command = command.commands[word]
        known = {option for parameter in command.params for option in parameter.opts}
        assert set(options.split()) <= known, path
