"""`driver check --resource`, with a twin served on loopback in the instrument's place."""

import io
import sys
from contextlib import ExitStack
from dataclasses import dataclass, field

import pytest

from guardband.clock import SimulatedClock
from guardband.config.document import Section
from guardband.instruments.station import read_station
from guardband.simulation.bench import SimulatedBench


@dataclass
class Served:
    bench: SimulatedBench
    states: list = field(default_factory=list)  # what `look` saw after each command

    @property
    def options(self):
        return "--resource", self.bench.resources["unit"], "--set", "timeout=0.5 s"


@pytest.fixture
def serve():
    def call(driver, folder=(), look=lambda twin: None):
        unit = {"driver": driver, "simulate": "yes"}
        keys = {"plugins": {"drivers": folder}, "instruments": {"unit": unit}}
        station = read_station(Section.from_data(keys, "station.yaml"))
        served = Served(
            stack.enter_context(SimulatedBench(station, SimulatedClock(speed=1), skip_waits=True))
        )
        with served.bench.twin("unit") as twin:
            refresh = twin.refresh
            twin.refresh = lambda: (refresh(), served.states.append(look(twin)))
        served.states.clear()
        return served

    with ExitStack() as stack:
        yield call


def test_it_says_what_it_will_do_asks_and_keeps_levels_low(cli, serve, monkeypatch):
    served = serve("agilent_33220a", look=lambda twin: (twin.amplitude, twin.offset, twin.output))
    monkeypatch.setattr(sys, "stdin", io.StringIO("yes\n"))
    done = cli("driver", "check", "agilent_33220a", *served.options, "--json")
    assert (done.code, done.json["verdict"]) == (0, "pass")
    assert done.err.index("at 100 mVpp") < done.err.index("Go on?") < done.err.index("identity")
    assert [f["probe"] for f in done.json["findings"] if f["outcome"] != "pass"] == ["power cycle"]

    amplitudes, offsets, outputs = zip(*served.states, strict=True)
    assert (max(amplitudes), set(offsets)) == (0.1, {0})
    live = {(s.waveform, s.frequency, s.amplitude, s.load) for s in outputs if s}
    assert live == {("sine", 1e3, 0.1, 50)}
    assert not served.bench.output_is_on("unit")
    assert cli("driver", "replay", done.json["transcript"]).code == 0


@pytest.mark.parametrize(("typed", "code"), [("no\n", 4), ("\n", 4), ("", 2)])
def test_without_a_yes_nothing_is_sent(cli, serve, monkeypatch, typed, code):
    served = serve("agilent_33220a")
    monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
    done = cli("driver", "check", "agilent_33220a", *served.options)
    assert (done.code, "nothing was sent" in done.err, served.states) == (code, True, [])


def test_another_model_is_asked_its_name_and_nothing_else(cli, serve, scaffold):
    served = serve("agilent_33220a")
    done = cli("driver", "check", scaffold("generator"), *served.options, "--yes")
    assert (done.code, "should be a acme" in done.err) == (4, True)
    assert len(served.states) == 2  # *IDN?, twice


def test_a_driver_that_has_failed_never_switches_the_output_on(cli, serve, scaffold):
    home = scaffold("generator", driver=[("", "\n    def close(self): pass\n")])
    served = serve("acme", str(home.parent), look=lambda twin: twin.on)
    done = cli("driver", "check", home, *served.options, "--yes")
    assert (done.code, set(served.states)) == (1, {False})
    assert "not trusted to switch a real output on" in done.out
    assert "OUTPUT MAY STILL BE ON" in done.err


def test_a_meter_with_nothing_at_its_input_passes_and_says_so(cli, serve, scaffold):
    home = scaffold("counter")
    done = cli("driver", "check", home, *serve("acme", str(home.parent)).options, "--yes")
    assert (done.code, "Disconnect its inputs" in done.err) == (0, True)
    assert "Not compared with a known signal. frequency on input 1: no signal" in done.out
    assert "Not shown: readings, no signal, power cycle." in done.out


def test_it_claims_only_what_it_saw(cli, serve):
    done = cli("driver", "check", "juntek_jds6600", *serve("juntek_jds6600").options, "--yes")
    assert (done.code, "unknown command" in done.err) == (0, False)
    assert "Set; read back: waveform, frequency, amplitude. The signal was not measured" in done.out
    assert "It reports its output off" in done.out
    assert done.out.rstrip().endswith("Not shown: error queue, power cycle.")


def test_it_leaves_the_panel_free_and_the_load_as_it_was(cli, serve):
    served = serve("keysight_33500b")
    with served.bench.twin("unit") as twin:
        twin.load = 600.0
    assert cli("driver", "check", "keysight_33500b", *served.options, "--yes").code == 0
    with served.bench.twin("unit") as twin:
        assert (twin.load, twin.panel_locked) == (600, False)
