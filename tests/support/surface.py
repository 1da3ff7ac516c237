"""What programs see of guardband. Run under a release, this prints its public.json."""

import contextlib
import inspect
import io
import json
import pkgutil
import tempfile
from importlib import import_module
from pathlib import Path

import typer

import guardband.api
from guardband.cli import build_app, main

RELEASED = Path(__file__).parents[1] / "project" / "released"
_CLOCK = (str(RELEASED / "clock.yaml"), "--station", str(RELEASED / "station.yaml"))
_EXAMPLES = Path(__file__).parents[2] / "examples"
JSON_COMMANDS = {
    "check": ("check", *_CLOCK),
    "run": ("run", *_CLOCK, "--lot", "L-1", "--temperature", "23"),
    "history": ("history",),
    "lot": ("lot", "L-1"),
    "evaluate": (
        *("evaluate", str(_EXAMPLES / "data" / "33220a-20mhz.csv"), "--use", "frequency_error"),
        *("--set", "nominal=20 MHz", "--set", "counter=agilent_53131a", "--set", "gate=1 s"),
        *("--set", "timebase_error=5.8 ppm", "--set", "limits=±20 ppm"),
    ),
    "budget": ("budget", str(_EXAMPLES / "models" / "stopwatch.yaml")),
    "driver check": ("driver", "check", str(RELEASED / "drivers" / "old_switch")),
}


def names():
    modules = [f"guardband.api.{m.name}" for m in pkgutil.iter_modules(guardband.api.__path__)]
    return {name: import_module(name).__all__ for name in (*modules, "guardband.uncertainty")}


def members():
    """Each public function, class, method and attribute, with the arguments that it takes."""
    found = {}
    for module, exported in names().items():
        for name in exported:
            thing = getattr(import_module(module), name)
            found[f"{module}.{name}"] = _arguments(thing)
            ours = [
                c for c in getattr(thing, "__mro__", ()) if c.__module__.startswith("guardband")
            ]
            for owner in reversed(ours):
                for member in (*vars(owner), *vars(owner).get("__annotations__", ())):
                    if not member.startswith(("_", "model_")):
                        found[f"{module}.{name}.{member}"] = _arguments(vars(owner).get(member))
    return found


def _arguments(thing):
    """`=` marks a default, and `*` an argument that is passed by name only."""
    thing = inspect.unwrap(getattr(thing, "__func__", thing))
    if inspect.isclass(thing):
        thing = thing.__init__
    if not inspect.isfunction(thing):
        return ""
    return " ".join(
        "*" * (each.kind == each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in inspect.signature(thing).parameters.values()
        if each.name != "self" and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    )


def commands(command=None, path=""):
    command = command or typer.main.get_command(build_app())
    if not hasattr(command, "commands"):
        return {path: [o for each in command.params for o in each.opts if o.startswith("-")]}
    found = {}
    for name, each in command.commands.items():
        found |= commands(each, f"{path} {name}".strip())
    return found


def json_keys():
    """The exit code and the keys that each command prints. It stores runs in this folder."""
    found = {}
    for name, words in JSON_COMMANDS.items():
        with contextlib.redirect_stdout(io.StringIO()) as out:
            try:
                main([*words, "--json"])
            except SystemExit as end:
                found[name] = [f"exit:{end.code or 0}", *_keys(json.loads(out.getvalue()))]
    return {name: sorted(set(keys)) for name, keys in found.items()}


def _keys(data, path=""):
    if isinstance(data, list):
        return [key for item in data for key in _keys(item, path)]
    if isinstance(data, dict):
        return [key for name, item in data.items() for key in _keys(item, f"{path}.{name}")]
    return [path] if data is not None else []


def _joined(lists):
    return {name: " ".join(words) for name, words in lists.items()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        lists = {"names": names(), "commands": commands(), "json": json_keys()}
    surface = {part: _joined(each) for part, each in lists.items()}
    print(json.dumps({**surface, "members": members()}, indent=1, ensure_ascii=False))
