import sys
from dataclasses import dataclass, field

import pytest

from guardband.journal.journal import Journal

SEQUENCE = """\
{top}
steps:
  - name: {name}
    sweep: {{generator: all, frequency: [1 kHz, 20 MHz]}}
    set: {{waveform: sine, amplitude: 1 Vpp}}
    measure: {{quantity: frequency, gate: 1 s, readings: 5, blocks: 3}}
    evaluate: {evaluate}
"""


@dataclass(eq=False)
class Tested:
    """A plugin that notes how an inner pytest run went."""

    outcomes: dict = field(default_factory=dict)
    messages: dict = field(default_factory=dict)
    code: int = -1
    text: str = ""

    def pytest_runtest_logreport(self, report):
        if report.when == "call" or report.failed:
            name = report.nodeid.partition("::")[2]
            self.outcomes[name] = report.outcome if report.when == "call" else "error"
            self.messages[name] = report.longreprtext

    @property
    def marks(self):
        return "".join("." if o == "passed" else o[0].upper() for o in self.outcomes.values())


@pytest.fixture
def inner(tmp_path, monkeypatch, capsys):
    """Run pytest in this process, in the test's folder."""
    monkeypatch.chdir(tmp_path)
    quiet = ["-p", "no:hypothesispytest", "--capture=sys"]

    def call(*args):
        tested = Tested()
        capsys.readouterr()
        options = [*quiet, "--assert=plain", "--import-mode=importlib", f"--rootdir={tmp_path}"]
        tested.code = pytest.main([*options, *map(str, args)], plugins=[tested])
        for name in [name for name in sys.modules if name in ("conftest", "test_own")]:
            del sys.modules[name]  # the next test writes another file of that name
        tested.text = "".join(capsys.readouterr())
        return tested

    return call


@pytest.fixture
def sequence(write):
    """Two generators at two frequencies. On the simulated bench, gen2 is out of limits."""

    def call(evaluate="[{use: frequency_error, limits: spec}]", top="", name="Frequency"):
        return write("quick.yaml", SEQUENCE.format(top=top, name=name, evaluate=evaluate))

    return call


@pytest.fixture
def recorded(tmp_path):
    """The latest run in the journal."""

    def call():
        with Journal(tmp_path / "results") as journal:
            return journal.run(journal.find("latest"))

    return call
