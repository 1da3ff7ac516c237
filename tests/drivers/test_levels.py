"""Levels in Vrms and dBm, and the maker's limits for a waveform's quality."""

import math

import pytest
from support.wire import sheet_of

from guardband.config.document import Section
from guardband.errors import InputError
from guardband.instruments.datasheet import GeneratorDatasheet


def source(name, unit):
    settings = {"frequency": {"unit": "Hz"}, name: {"unit": unit}}
    keys = {"maker": "A", "model": "B", "role": "generator", "settings": settings}
    return GeneratorDatasheet(Section.from_data(keys, "datasheet.yaml"))


@pytest.mark.parametrize(
    ("written", "others", "peak_to_peak"),
    [  # The first three are the Service Guide's range flatness levels.
        ("3.51 dBm", {}, 0.947),
        ("13.00 dBm", {"load": 50.0}, 2.825),
        ("23.90 dBm", {}, 9.909),
        ("0 dBm", {"load": 600.0}, 2.191),
        ("7 Vrms", {"load": math.inf}, 19.80),
        ("900 mVrms", {"waveform": "square"}, 1.8),
        ("1 Vrms", {"waveform": "ramp"}, 3.464),
    ],
)
def test_a_level_is_converted(written, others, peak_to_peak):
    found = sheet_of("agilent_33220a").read_setting("amplitude", written, others)
    assert found["amplitude"] == pytest.approx(peak_to_peak, abs=5e-4)
    assert ("load" in found) == ("dBm" in written and "load" not in others)


@pytest.mark.parametrize(
    ("written", "others"),
    [
        ("0 dBm", {"load": math.inf}),
        ("1 Vrms", {"waveform": "pulse"}),
        ("1 Vrms", {"waveform": "square", "duty_cycle": 0.2}),
    ],
)
def test_a_level_that_cannot_be_converted_is_refused(written, others):
    with pytest.raises(InputError, match="Vpp"):
        sheet_of("agilent_33220a").read_setting("amplitude", written, others)


@pytest.mark.parametrize(
    ("name", "unit", "safe", "harmful"),
    [("amplitude", "dBm", 10.0, 30.0), ("power", "dBm", 10.0, 30.0), ("level", "Vrms", 1.0, 6.0)],
)
def test_the_guard_holds_in_every_unit(name, unit, safe, harmful):
    sheet, counter = source(name, unit), sheet_of("agilent_53131a")

    def plan(level):
        signal = sheet.signal({"frequency": 1e7, name: level})
        return counter.plan("frequency", "1", {"impedance": 50.0}, signal)

    assert plan(safe).signal.ac_rms == pytest.approx(0.7071 if unit == "dBm" else 1, abs=1e-4)
    with pytest.raises(InputError, match="can damage it"):
        plan(harmful)


@pytest.mark.parametrize("unit", ["dBuV", "none", "dB"])
def test_a_level_in_any_other_unit_is_refused(unit):
    with pytest.raises(InputError, match="cannot be turned into volts"):
        source("level", unit).signal({"level": 3.0})


@pytest.mark.parametrize(
    ("frequency", "amplitude", "load", "limit"),
    [
        (20e3, 5.0, 50.0, -70),
        (50e3, 0.999, 50.0, -65),
        (50e3, 1.0, 50.0, -60),
        (1e6, 1.9, math.inf, -50),
        (1e6, 2.0, math.inf, -45),
        (5e6, 0.5, 50.0, -40),
        (5e6, 2.0, 50.0, -35),
    ],
)
def test_the_limit_of_harmonics_follows_frequency_and_level(frequency, amplitude, load, limit):
    settings = {"frequency": frequency, "amplitude": amplitude, "load": load}
    assert sheet_of("agilent_33220a").spec("harmonics", None, settings).max == limit


def test_the_other_limits_of_the_33220a():
    def spec(figure, **settings):
        return sheet_of("agilent_33220a").spec(figure, None, settings)

    flatness = [spec("flatness", frequency=f).absolute for f in (1e5, 5e6, 2e7)]
    assert flatness == [0.1, 0.15, 0.3]
    assert spec("offset", amplitude=1.0).absolute == pytest.approx(7e-3)
    assert spec("offset", waveform="dc", offset=2.0).absolute == pytest.approx(2e-3)
    assert (spec("thd").max, spec("linearity", waveform="ramp").max) == (0.0004, 0.001)
    for figure, settings in (("thd", {"frequency": 1e5}), ("harmonics", {"offset": 1.0})):
        with pytest.raises(InputError, match="only for"):
            spec(figure, **settings)
