"""Drivers bring roles, quantities and units that the engine has never heard of."""

import json
from pathlib import Path

import pytest

from guardband.api.testing import assert_conforms

METER_DRIVER = """
from guardband.api.driver import ScpiMeter

class Driver(ScpiMeter):
    def select(self, measurement): pass
"""
METER_TWIN = """
from guardband.api.twin import MeterTwin, command

class Twin(MeterTwin):
    identity = "Acme,{model},{{serial}},1"

    def impedance(self, input_): return 50.0

    @command("INIT", "ABORt")
    def start(self): pass

    @command("FETCh?")
    def fetch(self):
        wave = self.arriving("1")
        return {reading}
"""
FILES = {
    "bolometer/datasheet.yaml": """
maker: Acme
model: B1
role: bolometer
impedance: 50 ohm
damage: {level: 2 Vrms}
quantities: {heat: {unit: erg/s, duration: 1 s, accuracy: {relative: 1 %}}}
""",
    "bolometer/driver.py": METER_DRIVER,
    "bolometer/twin.py": METER_TWIN.format(
        model="B1", reading="1e7 * wave.signal.ac_rms**2 / 50 if wave else 0.0"
    ),
    "hygrometer/datasheet.yaml": """
maker: Acme
model: H1
role: hygrometer
quantities: {humidity: {unit: "%RH", duration: 0.1 s, accuracy: {absolute: 2 %RH}}}
""",
    "hygrometer/driver.py": METER_DRIVER,
    "hygrometer/twin.py": METER_TWIN.format(model="H1", reading="45.5"),
    "fan/datasheet.yaml": """
maker: Acme
model: F1
role: cooler
settings: {speed: {unit: rpm, min: 0 rpm, max: 3000 rpm, default: 0 rpm}}
""",
    "fan/driver.py": """
from guardband.api.driver import ScpiDriver, ScpiInstrument

class Fan(ScpiInstrument):
    speed = ScpiInstrument.control("SPE?", "SPE %g", "Control the speed.")

class Driver(ScpiDriver):
    instrument_class, controls = Fan, {"speed": "speed"}

    def make_safe(self):
        super().make_safe()
        self.apply({"speed": 0.0})
""",
    "fan/twin.py": """
from guardband.api.twin import Number, Twin

class Fan(Twin):
    identity = "Acme,F1,{serial},1"
    speed = Number("SPEed", 0, 0, 3000)
""",
    "rf.yaml": """
maker: Acme
model: RF1
role: generator
control: manual
settings: {frequency: {unit: Hz}, power: {unit: dBm, min: -60 dBm, max: 30 dBm}}
""",
}
STATION = """
plugins: {drivers: own}
ambient: {sensor: [damp, room.101], every: 2 s}
instruments:
  heat: {driver: bolometer, simulate: yes}
  damp: {driver: hygrometer, simulate: yes}
  room: {driver: keysight_34970a_thermocouple, simulate: {temperature: 24.5 °C}}
  fan: {driver: fan, simulate: yes}
  gen1: {driver: agilent_33220a, wired_to: heat, simulate: yes}
"""
SEQUENCE = """
warm_up: 1 h
steps:
  - name: Heat
    sweep: {generator: all, bolometer: all, fan.speed: [1000 rpm, 2000 rpm]}
    set: {frequency: 1 MHz, amplitude: 0 dBm}
    measure: {quantity: heat, readings: 5}
    evaluate: {use: limit, limits: {min: 9500 erg/s, max: 10500 erg/s}}
"""


@pytest.fixture(autouse=True)
def _own(write):
    for name, text in FILES.items():
        write(f"own/{name}", text)


def test_a_run_uses_them_all(cli, write):
    station = write("station.yaml", STATION)
    done = cli("run", write("heat.yaml", SEQUENCE), "--station", station, "--json", "--trace")
    assert done.code == 0, done.err
    found = [(r["value"], r["unit"], r["verdict"]) for r in done.json["results"]]
    assert found == [(pytest.approx(1e4, rel=1e-3), "erg/s", "pass")] * 2  # 1 mW
    report = Path(done.json["report"])
    room = {log["unit"]: log["max"] for log in done.json["ambient"]}
    assert room == pytest.approx({"%RH": 45.5, "°C": 24.5}, abs=0.1)
    assert "2000 rpm" in report.read_text(encoding="utf-8")
    lines = report.with_name("transcript.jsonl").read_text(encoding="utf-8").splitlines()
    sent = [each["text"] for each in map(json.loads, lines) if each["text"].startswith("SPE ")]
    assert sent[-3:] == ["SPE 1000", "SPE 2000", "SPE 0"]


@pytest.mark.parametrize("name", ["bolometer", "fan"])
def test_they_can_be_checked(tmp_path, name):
    assert assert_conforms(tmp_path / "own" / name) is None


@pytest.mark.parametrize(("level", "code"), [("10 dBm", 0), ("20 dBm", 2), ("3 Vrms", 2)])
def test_a_source_in_dbm_cannot_harm_the_new_meter(cli, write, level, code):
    station = write("station.yaml", STATION.replace("agilent_33220a", "rf"))
    sequence = write("heat.yaml", SEQUENCE.replace("amplitude: 0 dBm", f"power: {level}"))
    done = cli("check", sequence, "--station", station)
    assert (done.code, "can damage it" in done.err) == (code, bool(code))


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("own/fan/datasheet.yaml", "cooler", "genrator", "'generator'"),
        ("station.yaml", "[damp, room.101]", "heat", "cannot watch the room too"),
        ("station.yaml", "[damp, room.101]", "fan", "fan"),
        ("station.yaml", "room.101", "room.199", "199"),
    ],
)
def test_a_slip_is_named(cli, write, tmp_path, file, old, new, said):
    station = write("station.yaml", STATION)
    write(file, (tmp_path / file).read_text(encoding="utf-8").replace(old, new))
    done = cli("check", write("heat.yaml", SEQUENCE), "--station", station)
    assert (done.code, said in done.err) == (2, True), done.err
