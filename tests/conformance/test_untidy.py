"""Instruments that are not tidy SCPI: the check asks only for what the data sheet promises."""

import json

import pytest
from support.wire import rig

from guardband.conformance.check import Conformance
from guardband.conformance.replay import replay
from guardband.conformance.subject import find_driver, prepare
from guardband.errors import InputError
from guardband.instruments.datasheet import load_datasheet

SHEET = """
maker: Acme
model: G1
role: generator
levels_into: 50 ohm
settings:
  frequency: {unit: Hz, min: 1 Hz, max: 1 MHz, default: 1 kHz}
  amplitude: {unit: Vpp, min: 10 mVpp, max: 10 Vpp, default: 100 mVpp}
"""
DRIVER = """
from guardband.api.driver import *

class Device(ScpiInstrument):
    frequency = ScpiInstrument.control("FREQ?", "FREQ %.9g", "Control it.")
    amplitude = ScpiInstrument.control("VOLT?", "VOLT %.9g", "Control it.")
    output = ScpiInstrument.control("OUTP?", "OUTP %d", "Control it.")

    def __init__(self, adapter):
        super().__init__(adapter)
        self.write("*CLS")

class Acme(ScpiGenerator):
    instrument_class = Device
    controls = {"frequency": "frequency", "amplitude": "amplitude"}
"""
TWIN = """
from guardband.api.twin import *

class Acme(GeneratorTwin):
    identity = "Acme,G1,{{serial}},1"
    frequency = Number("FREQ", 1e3, 1, 1e6)
    amplitude = Number("VOLT", 1, 0.01, 10)
    on = Boolean("OUTP", {on})

    def execute(self, message):
        if not any(word in message for word in {unknown}):
            return (yield from super().execute(message))

    def signal(self):
        return Signal("sine", self.frequency, self.amplitude, load=50) if self.on else None

    @command("DATA?")
    def data(self):
        return "#14a\\n\\x00b"
"""
UNKNOWN = {
    "identity": ["*IDN?"],
    "error_queue": ["SYST:ERR?"],
    "power_on_bit": ["*STB?"],
    "read_back.amplitude": ["VOLT?"],
    "read_back.output": ["OUTP?"],
    "read_back": ["FREQ?", "VOLT?", "OUTP?"],
    "output_switch": ["OUTP"],
}


@pytest.fixture
def acme(write):
    def folder(*lacks, declared=True, more=""):
        unknown = [word for lack in lacks for word in UNKNOWN[lack]]
        write("drivers/acme/datasheet.yaml", SHEET + f"lacks: [{', '.join(lacks)}]" * declared)
        write("drivers/acme/twin.py", TWIN.format(unknown=unknown, on="output_switch" in lacks))
        return write("drivers/acme/driver.py", DRIVER + more).parent

    return folder


def check(folder, record=None):
    findings = Conformance(prepare(find_driver(str(folder)))).run(record)
    return {finding.probe: finding for finding in findings}


def having(outcome, findings):
    return [probe for probe, finding in findings.items() if finding.outcome == outcome]


@pytest.mark.parametrize(
    ("lack", "skipped", "code"),
    [
        ("identity", ["identity"], "no_identity"),
        ("error_queue", ["error queue"], "no_error_queue"),
        ("power_on_bit", ["power cycle"], "no_power_on_bit"),
        ("read_back.amplitude", [], "no_read_back"),
        ("read_back.output", [], "no_read_back"),
        ("read_back", ["read-back", "front panel"], "no_read_back"),
        ("output_switch", ["safe state"], "no_output_switch"),
    ],
)
def test_what_is_declared_lacking_is_neither_asked_for_nor_claimed(acme, lack, skipped, code):
    folder = acme(lack)
    findings = check(folder)
    assert (having("fail", findings), having("skipped", findings)) == ([], skipped)
    sheet = load_datasheet(find_driver(str(folder)))
    assert [notice.code for notice in sheet.not_checked()] == [code]
    confirms = lack not in ("read_back.output", "read_back", "output_switch")
    assert sheet.reads_back("output") == confirms
    assert ("stays on is noticed" in findings["safe state"].message) == confirms
    if lack == "read_back.amplitude":
        assert findings["settings"].message.endswith("not read back: amplitude.")
        assert "amplitude" not in findings["read-back"].message


def test_an_instrument_that_only_listens(acme):
    findings = check(acme("identity", "error_queue", "power_on_bit", "read_back"))
    passed = ["data sheet", "settings", "range ends", "out of range", "reconnection", "safe state"]
    assert (having("fail", findings), having("pass", findings)) == ([], passed)


def test_a_lack_that_is_not_declared_fails(acme):
    assert having("fail", check(acme("error_queue", declared=False))) == ["settings"]


def test_a_misspelt_lack_is_refused_with_its_line(acme, write):
    folder = acme()
    write("drivers/acme/datasheet.yaml", SHEET + "lacks: [read_back.amplitdue]")
    with pytest.raises(InputError, match=r"line \d+: .*Did you mean 'read_back\.amplitude'"):
        load_datasheet(find_driver(str(folder)))


def test_without_a_switch_off_is_the_least_level(acme):
    with rig(acme("output_switch").parent, gen={"driver": "acme"}) as bench:
        bench["gen"].apply({"amplitude": 8.0})
        for on, level in ((False, 0.01), (True, 8.0), (False, 0.01)):
            bench["gen"].switch_output(on)
            bench["gen"].verify()
            assert float(bench["gen"].ask("VOLT?")) == level


def test_a_pymeasure_constructor_writes_only_after_the_identity_and_the_power_on_bit(acme):
    with rig(acme().parent, gen={"driver": "acme"}) as bench:
        generator = bench.open("gen")
        generator.identify()
        assert {text for _, text in bench.sent} == {"*IDN?"}
        assert generator.was_power_cycled()


@pytest.mark.parametrize(
    ("method", "who"),
    [("__init__(self, context)", "The constructor"), ("identify(self)", "identify()")],
)
def test_a_driver_that_writes_to_a_stranger_fails(acme, method, who):
    call = method.replace("self, ", "").replace("self", "")
    more = f"""
    def {method}:
        found = super().{call}
        self.instrument
        return found
"""
    assert check(acme(more=more))["identity"].message.startswith(f"{who} sends '*CLS'")


BINARY = """
    def notices(self):
        self.instrument.write_bytes(b"DATA?\\n")
        if block_data(self.instrument.read_bytes(-1)) == b"a\\n\\x00b":
            yield doubt("hot", "It is hot.", "Cool it.")
"""


def test_bytes_and_notices_are_in_the_transcript_and_replay(acme, tmp_path):
    folder, record = acme(more=BINARY), tmp_path / "t.jsonl"
    assert having("fail", check(folder, record)) == []
    events = [(e["event"], e["text"]) for e in map(json.loads, record.read_text().splitlines())]
    at = events.index(("call", "notices"))
    assert events[at + 1 : at + 3] == [
        ("write_bytes", b"DATA?\n".hex()),
        ("read_bytes", b"#14a\n\x00b\n".hex()),
    ]
    assert json.loads(events[at + 3][1])[0]["kind"] == "doubt"
    plugin = find_driver(str(folder))
    assert replay(record, lambda name: plugin).difference == ""
    whole = record.read_text()
    for old, new, says in ((b"DATA?", b"DATB?", "sends"), (b"\x00b", b"\x00c", "returns []")):
        record.write_text(whole.replace(old.hex(), new.hex()))
        assert says in replay(record, lambda name: plugin).difference


def test_notices_must_be_notices(acme):
    folder = acme(more="\n    def notices(self):\n        return ['hot']\n")
    assert "'hot', which is no Notice" in check(folder)["settings"].message


def test_a_receipt_is_not_taken_for_a_read_back(write):
    """The driver waits for each ':ok', and then returns what it was asked for."""
    shipped = find_driver("juntek_jds6600").path
    for name in ("datasheet.yaml", "twin.py"):
        write(f"drivers/acme/{name}", (shipped / name).read_text("utf-8"))
    lazy = """
    def write_setting(self, name, value):
        super().write_setting(name, value)
        vars(self)[name] = value

    def read_setting(self, name):
        return vars(self)[name]
"""
    path = write("drivers/acme/driver.py", (shipped / "driver.py").read_text("utf-8") + lazy)
    assert having("fail", check(path.parent)) == ["read-back", "front panel"]
