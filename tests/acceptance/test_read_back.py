"""A result rests on what the instruments say, not on what they were asked for."""

import pytest
from support.runs import run, sequence, station

from guardband.api.driver import doubt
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


def test_a_doubt_that_a_driver_raises_reaches_the_verdict(tmp_path, monkeypatch):
    blocks = iter([(), (doubt("fan", "The fan stopped.", "Mend it."),)])
    monkeypatch.setattr(Driver33220A, "notices", lambda driver: next(blocks, ()), raising=False)
    outcome = run(tmp_path, sequence("warm_up: 1 h"), station())
    assert outcome.verdicts == ["inconclusive", "pass"]
    assert "fan" in [notice.code for notice in outcome.results[0].warnings]
