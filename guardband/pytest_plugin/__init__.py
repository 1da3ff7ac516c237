"""pytest as a front end to the sequencer. See docs/pytest.md.

Every pytest run in the environment imports this module, so it imports nothing but pytest, and
the rest of the plugin is registered only when a station is named.
"""

from __future__ import annotations

import argparse
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from guardband.pytest_plugin.fixture import Bench

_OPTIONS: dict[str, dict[str, Any]] = {
    "station": {"metavar": "STATION", "help": "a station file, or the name of a shipped one"},
    "out": {"metavar": "DIR", "help": "holds the journal and a folder per run (default: results)"},
    "warm-since": {"metavar": "TIME", "help": "since when the bench has been on: 07:30, or 2 h"},
    "param": {"action": "append", "metavar": "NAME=VALUE", "help": "for a sequence's parameter"},
    "early-stop": {"action": "store_true", "help": "end each point once its verdicts are clear"},
    "operator": {"metavar": "NAME", "help": "who answers a sequence's questions"},
    "keep-going": {"action": "store_true", "help": "go on without a generator that is dead"},
    "allow-overdue": {"action": "store_true", "help": "run with an overdue calibration"},
}
_SIGNS = ((b"measure:", b"quantity:"), (b"ask:", b"question:", b"expect:"))
_NO_STATION = "No station is ever assumed. Name one with --station, such as --station simulated."


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("guardband", "guardband (each option also without 'guardband-')")
    for name, keys in _OPTIONS.items():
        group.addoption(f"--guardband-{name}", **keys)


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(parser: pytest.Parser, args: list[str]) -> Generator[None]:
    """The short names come last, so that a project with a --station of its own keeps it."""
    yield
    given = {str(argument).partition("=")[0] for argument in args}
    for name, keys in _OPTIONS.items():
        if f"--{name}" in given and _is_free(parser, f"--{name}"):
            hidden = {"dest": f"guardband_{name.replace('-', '_')}", "help": argparse.SUPPRESS}
            parser.getgroup("guardband").addoption(f"--{name}", **{**keys, **hidden})


def _is_free(parser: pytest.Parser, option: str) -> bool:
    try:
        return bool(parser.parse_known_and_unknown_args([option])[1])
    except pytest.UsageError:  # it is known, and wants a value
        return False


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("guardband_station") is not None and not config.getoption("help"):
        from guardband.pytest_plugin.plugin import register

        register(config)


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> None:
    """Say what is missing if a sequence is named without a station. Other YAML is not ours."""
    unasked = parent.config.getoption("guardband_station") is None
    if unasked and file_path.suffix in (".yaml", ".yml") and parent.session.isinitpath(file_path):
        text = file_path.read_bytes()
        if b"steps:" in text and any(all(key in text for key in keys) for keys in _SIGNS):
            raise pytest.UsageError(f"{file_path.name} is a guardband sequence. {_NO_STATION}")


@pytest.fixture
def bench(request: pytest.FixtureRequest) -> Iterator[Bench]:
    """The instruments of --station and guardband's evaluators. Outputs go off after the test."""
    plugin = request.config.pluginmanager.get_plugin("guardband-station")
    if plugin is None:
        pytest.fail(_NO_STATION, pytrace=False)
    yield from plugin.bench(request.node)
