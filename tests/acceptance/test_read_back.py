"""A result rests on what the generator says it was set to, not on what it was asked for."""

import pytest
from support.runs import run, sequence, station

from guardband.drivers.agilent_33220a.driver import Driver33220A


def test_a_result_is_judged_against_the_settings_as_read_back(tmp_path, monkeypatch):
    """This generator rounds to whole hertz, so it is 400 ppm from the plan and still perfect."""
    apply = Driver33220A.apply

    def rounded(driver, settings):
        return apply(driver, {**settings, "frequency": float(round(settings["frequency"]))})

    monkeypatch.setattr(Driver33220A, "apply", rounded)
    text = sequence("warm_up: 1 h", frequencies="[1000.4 Hz]")
    outcome = run(tmp_path, text, station(gen1="offset: 3 ppm"))
    assert outcome.run.points[0].applied["gen1"]["frequency"] == 1000
    assert outcome.results[0].value == pytest.approx(3e-6, abs=0.3e-6)
    assert outcome.verdicts == ["pass"]
