"""`driver check` against twins: sound drivers pass, and each probe catches its fault."""

from contextlib import closing
from pathlib import Path
from textwrap import indent

import pytest

from guardband.api.testing import assert_conforms
from guardband.conformance.check import Conformance
from guardband.conformance.subject import find_driver, prepare
from guardband.plugins import Plugins

SHIPPED = [name for name, plugin in Plugins().drivers.items() if plugin.origin == "guardband"]
NOT_TRIED = {
    "juntek_jds6600": ["error queue", "power cycle"],
    "keysight_dsox1102g": ["no data"],
    "keysight_34970a_thermocouple": [
        "read-back",
        "front panel",
        "range ends",
        "out of range",
        "no signal",
    ],
}


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_driver_passes_every_probe_and_replays(cli, name):
    done = cli("driver", "check", name, "--json")
    others = {f["probe"]: f["outcome"] for f in done.json["findings"] if f["outcome"] != "pass"}
    assert others == dict.fromkeys(NOT_TRIED.get(name, ()), "skipped")
    assert (done.code, done.json["verdict"]) == (0, "pass")
    if Plugins().driver(name).has("driver"):
        assert done.json["simulated"]
        assert cli("driver", "replay", done.json["transcript"]).code == 0


def methods(source):
    """More of the scaffold's driver class, which ends its file."""
    return {"driver": [("", indent(f"\n{source}\n", "    "))]}


def swallowing(verb, error, result="None"):
    return methods(
        f"def {verb}(self):\n"
        f"    from guardband.api.driver import {error}\n"
        f"    try: return super().{verb}()\n"
        f"    except {error}: return {result}"
    )


RAW = """
    def take_reading(self):
        self.write("INIT")
        return self.fetch_trace()"""

FAULTS = {
    "any model will do": (
        "generator",
        methods("def identify(self): return self.status.identity()"),
        "identity",
        "does not raise WrongInstrument",
    ),
    "a wrong unit that reads back well": (
        "generator",
        {"driver": [('"amplitude": "amplitude"', '"amplitude": Control("amplitude", scale=2)')]},
        "settings",
        "puts out amplitude 200 mVpp, and not 100 mVpp",
    ),
    "a clipped trace": (
        "oscilloscope",
        {"driver": [("range(1, 255)", "range(0, 255)")]},
        "clipping",
        "past the screen's bottom",
    ),
    "an oscilloscope that sweeps without a trigger": (
        "oscilloscope",
        {
            "driver": [
                ("SWE NORM", "SWE AUTO"),
                ('"NORM"', '"AUTO"'),
                ("1, 255)", "1, 255)\n" + RAW),
            ]
        },
        "no signal",
        "a trace that nothing triggered",
    ),
    "a wrong time axis": (
        "oscilloscope",
        {"driver": [("codes, interval,", "codes, 2 * interval,")]},
        "readings",
        "for a signal of 1 kHz",
    ),
    "dropped digits": (
        "generator",
        {"driver": [("FREQ %.12g", "FREQ %g")]},
        "settings",
        "did not take frequency 1.23456789 kHz",
    ),
    "a crash": (
        "switch",
        methods("def verify(self): return {}['x']"),
        "settings",
        "crashed with KeyError: 'x' (driver.py, line",
    ),
    "an endless wait": (
        "switch",
        methods("def verify(self):\n    while True: self.clock.sleep(10)"),
        "settings",
        "would hang a run",
    ),
    "two channels closed": (
        "switch",
        methods(
            "def route(self, channel): self.write(f'ROUT:CLOS (@{channel})'); self.ask('*OPC?')"
        ),
        "settings",
        "has 1 and 2 closed",
    ),
    "nothing read back": (
        "voltmeter",
        methods(
            "def write_setting(self, name, value):\n"
            "    super().write_setting(name, value); self.sent = value\n"
            "def read_setting(self, name): return self.sent"
        ),
        "read-back",
        "its commands never arrived",
    ),
    "settings not looked at again": (
        "voltmeter",
        methods("def verify(self): self.check_status()"),
        "front panel",
        "misses a change to range",
    ),
    "a range that is too wide": (
        "counter",
        {"datasheet": [("max: 10 s", "max: 100 s")]},
        "range ends",
        "configure(gate 100 s) raises InstrumentError: 'instrument' reports error -222",
    ),
    "silent clipping": (
        "counter",
        methods(
            "def apply(self, settings):\n"
            "    return super().apply({'gate': min(max(settings['gate'], 0.01), 10)})"
        ),
        "out of range",
        "is not refused",
    ),
    "errors ignored": (
        "switch",
        methods("def check_status(self): self.status.errors()"),
        "error queue",
        "Read SYST:ERR?",
    ),
    "readings in kHz": (
        "counter",
        methods("def take_reading(self): return super().take_reading() / 1000"),
        "readings",
        "returns 1 Hz for a signal of 1 kHz",
    ),
    "a stale reading": (
        "counter",
        methods(
            "last = None\n"
            "def take_reading(self):\n"
            "    self.last = self.last or super().take_reading()\n"
            "    return self.last"
        ),
        "readings",
        "start a new reading each time",
    ),
    "zero for no signal": (
        "counter",
        swallowing("take_reading", "NoSignal", "0.0"),
        "no signal",
        "returns 0. Raise NoSignal",
    ),
    "an overload as a reading": (
        "voltmeter",
        methods("def take_reading(self): return self.measure(self._measurement)"),
        "no data",
        "code for no data or an overload",
    ),
    "nonsense accepted": (
        "switch",
        swallowing("verify", "BadReply"),
        "bad reply",
        "Raise BadReply",
    ),
    "silence accepted": ("switch", swallowing("verify", "NoAnswer"), "time-out", "Let NoAnswer"),
    "a link left open": (
        "switch",
        methods("def close(self): pass"),
        "reconnection",
        "leaves the link open",
    ),
    "a power cut missed": (
        "switch",
        methods("def was_power_cycled(self): return False"),
        "power cycle",
        "Read the power-on bit",
    ),
    "an output left on": (
        "generator",
        methods("def make_safe(self): pass"),
        "safe state",
        "still on after make_safe()",
    ),
}


@pytest.mark.parametrize(("role", "changes", "probe", "said"), FAULTS.values(), ids=FAULTS)
def test_a_fault_is_found_by_its_probe(scaffold, role, changes, probe, said):
    check = Conformance(prepare(find_driver(str(scaffold(role, **changes)))))
    with closing(check.run()) as findings:
        first = next(finding for finding in findings if finding.outcome == "fail")
    assert first.probe == probe
    assert said in first.message


def test_a_failure_exits_1_and_fails_the_drivers_own_test(cli, scaffold):
    home = scaffold("switch", twin=[("Maker,acme", "Maker,other")])
    done = cli("driver", "check", home)
    assert (done.code, "FAIL: acme" in done.out) == (1, True)
    assert "SKIPPED  It builds on 'identity'" in done.out
    with pytest.raises(AssertionError, match=r"identity: .*answers as Maker other"):
        assert_conforms(home)


@pytest.mark.parametrize(
    ("changes", "more", "said"),
    [
        ({"driver": [("", "def (")]}, (), "cannot be loaded: SyntaxError"),
        ({"twin": [("", "1 / 0")]}, (), "ZeroDivisionError"),
        ({"datasheet": [("peak:", "peek:")]}, (), "Did you mean 'peak'"),
        ({}, ("--set", "timeout=soon"), "soon"),
        ({}, ("--set", "simulate=no"), "sets 'simulate' itself"),
        ({}, ("--resource", " "), "resource is empty"),
        ({}, ("--out", "drivers/acme/twin.py"), "cannot be written to"),
    ],
)
def test_what_cannot_be_checked_is_said_in_one_message(cli, scaffold, changes, more, said):
    done = cli("driver", "check", scaffold("switch", **changes), *more)
    assert (done.code, said in done.err, "PASS" in done.out) == (2, True, False)
    assert not list(Path().rglob("*.jsonl"))


@pytest.mark.parametrize(
    ("driver", "said"), [("acme", "add --station"), ("drivers/acme", "no driver at")]
)
def test_an_unknown_driver(cli, driver, said):
    done = cli("driver", "check", driver)
    assert (done.code, said in done.err) == (2, True)
