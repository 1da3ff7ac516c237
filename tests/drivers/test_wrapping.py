"""A pymeasure class becomes a driver in a few lines, with settings that are new to the engine."""

import pytest
from pymeasure.adapters import FakeAdapter
from pymeasure.instruments import Instrument
from support.wire import rig

from guardband.errors import InputError, SettingsLost
from guardband.instruments.scpi.control import build_instrument

SHEET = """
maker: Agilent
model: 33220A
role: generator
settings:
  frequency: {unit: Hz, min: 1 Hz, max: 5 MHz, digits: 9}
  symmetry: {unit: 1, min: 0 %, max: 100 %}
  pulse_width: {unit: s, min: 20 ns, max: 1 s}
"""
DRIVER = """
from guardband.api.driver import Control, ScpiDriver, ScpiGenerator
from pymeasure.instruments.agilent import Agilent33220A

class Wrapped(ScpiGenerator):
    instrument_class = Agilent33220A
    controls = {
        "frequency": "frequency",
        "symmetry": Control("ramp_symmetry", scale=100),
        "pulse_width": "pulse_width",
    }
"""
TWIN = """
from guardband.drivers.agilent_33220a import twin

class Twin(twin.Agilent33220ATwin):
    pass
"""


@pytest.fixture
def wrapped(write):
    def bench(source=DRIVER):
        write("drivers/wrapped/datasheet.yaml", SHEET)
        write("drivers/wrapped/twin.py", TWIN)
        folder = write("drivers/wrapped/driver.py", source).parents[1]
        return rig(folder, gen={"driver": "wrapped"})

    return bench


def test_a_new_setting_needs_only_a_line_in_each_file(wrapped):
    with wrapped() as bench:
        assert bench["gen"].apply({"symmetry": 0.25}) == {"symmetry": 0.25}
        assert float(bench["gen"].ask("FUNC:RAMP:SYMM?")) == 25


def test_digits_that_pymeasure_drops_are_missed(wrapped):
    with wrapped() as bench, pytest.raises(SettingsLost, match=r"take pulse_width 1\.6 µs.* 2 µs"):
        bench["gen"].apply({"pulse_width": 1.6e-6})


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("ramp_symmetry", "ramp_symetry", "has no property 'ramp_symetry'"),
        ('"frequency": "frequency",', "", "no control for 'frequency'"),
        ("Wrapped(ScpiGenerator)", "Wrapped(ScpiDriver)", "lacks switch_output"),
    ],
)
def test_a_slip_in_a_driver_is_named(wrapped, right, wrong, complaint):
    with wrapped(DRIVER.replace(right, wrong)) as bench, pytest.raises(InputError, match=complaint):
        bench["gen"].apply({"symmetry": 0.25})


def test_pymeasure_still_lists_the_names_that_tune_a_property():
    """`_special_names` is the one private part of pymeasure's instruments that we use."""

    class Tunable(Instrument):
        level = Instrument.control("L?", "L %g", "Control it.", values=(0, 1), dynamic=True)

        def __init__(self, adapter):
            super().__init__(adapter, "tunable", includeSCPI=False)

    instrument = build_instrument(Tunable, FakeAdapter())
    assert "level_values" in vars(instrument)["_special_names"]
    instrument.level_values = (0, 2)
    with pytest.raises(AttributeError, match="no property 'level_valeus'"):
        instrument.level_valeus = (0, 2)
