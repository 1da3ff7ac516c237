import functools
import gc
import json
import os
from dataclasses import dataclass

import pytest
import typer
from hypothesis import HealthCheck, settings

from guardband.cli import build_app, main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
os.environ.pop("GUARDBAND_DB", None)  # here, so that it holds for fixtures of every scope


def pytest_collection_finish():
    """Spare each later garbage collection, of which an inner pytest run makes several, all that
    the tests have imported."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def _apart(tmp_path_factory, monkeypatch):
    """No test meets a real run's locks, or sends a message to the developer's address."""
    monkeypatch.setenv("GUARDBAND_LOCKS", str(tmp_path_factory.getbasetemp() / "locks"))
    monkeypatch.delenv("GUARDBAND_NOTIFY", raising=False)


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@functools.cache
def _parser():
    """Building it takes longer than most commands do."""
    return typer.main.get_command(build_app())


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    monkeypatch.setattr("guardband.cli.build_app", _parser)

    def call(*args):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(arg) for arg in args])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return call


@pytest.fixture
def write(tmp_path):
    """Write a text file into the test's folder and return its path."""

    def call(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return call
