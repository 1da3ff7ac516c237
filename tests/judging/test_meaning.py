"""A check is known by what it asks, and not by how that is written."""

import json
from dataclasses import replace

import pytest
from support.judging import conditions, counter, prepared

from guardband.instruments.measurement import Signal, Tolerance

TOLD = conditions(readings=60, spec=lambda figure, period: Tolerance(relative=2e-5, source="a"))
ERROR = {"use": "frequency_error", "limits": "±20 ppm"}
MODEL = "name: Error\nmodel: f / f0 - 1 + room\nunit: 1\ninputs: {room: {value: 0, u: 1 ppm}}\n"


def meaning(told=TOLD, **entry):
    return json.dumps(prepared(told, **entry).meaning, sort_keys=True, allow_nan=False)


def test_the_form_that_journals_rely_on():
    assert prepared(TOLD, **ERROR).meaning == {
        "use": "frequency_error",
        "limits": {"max": 2e-5, "min": -2e-5},
        "decision_rule": ["guard_band", 1.0],
    }


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, {"limits": "+/- 0,002 %"}),
        ({}, {"limits": "spec"}),
        ({}, {"limits": "±0.02 Hz"}),
        ({}, {"limits": "±(15 ppm + 5 mHz)"}),
        ({}, {"limits": {"max": "20 ppm", "min": "-20e-6"}}),
        ({}, {"decision_rule": {"use": "guard_band", "multiplier": 1}}),
        ({}, {"outliers": "grubbs"}),
        ({"exclude": "1-3"}, {"exclude": [3, "1,2", 2]}),
        ({"nominal": "1 kHz"}, {"nominal": "1000"}),
        ({"use": "limit", "meter_error": "1 mHz"}, {"use": "limit", "meter_error": "±0.001 Hz"}),
        ({"limits": "none"}, {"limits": "None", "decision_rule": "simple"}),
    ],
)
def test_spellings_of_one_meaning(one, other):
    assert meaning(**ERROR | one) == meaning(**ERROR | other)


def test_all_that_can_change_a_verdict_changes_the_meaning():
    changes = [
        {},
        {"use": "limit"},
        {"limits": "±20.000001 ppm"},
        {"limits": {"max": "20 ppm"}},
        {"limits": {"max": "20 ppm", "min": "none"}},
        {"limits": "none"},
        {"nominal": "1000.01 Hz"},
        {"decision_rule": "simple"},
        {"decision_rule": {"multiplier": 0.5}},
        {"exclude": "1"},
        {"exclude": "1,3"},
        {"exclude": "1-3"},
        {"outliers": {"remove": "yes"}},
        {"outliers": {"remove": "yes", "test": "irwin"}},
        {"outliers": {"remove": "yes", "significance": "1 %"}},
    ]
    found = {meaning(use="frequency_error"), *(meaning(**ERROR | change) for change in changes)}
    assert len(found) == len(changes) + 1


def test_an_option_at_its_default_is_as_good_as_none():
    entry = {"use": "short_term_stability", "limits": {"max": "1 ppm/s"}}
    assert meaning(**entry) == meaning(**entry, correlation="observed")


def test_the_meter_is_no_part_of_it():
    assert meaning(**ERROR) == meaning(replace(TOLD, accuracy=counter(9e-6)), **ERROR)
    signal = Signal(frequency=1e3, amplitude=1.0, load=50.0)
    meters = (conditions("ac_voltage", "Vrms", signal=signal.across(z)) for z in (1e6, 1e7))
    assert len({meaning(told, use="limit", limits="±(1 % + 2 mV)") for told in meters}) == 1


def test_a_model_counts_by_its_content(write):
    def of(name, text):
        inputs = {"f": "readings", "f0": "nominal"}
        return meaning(use="model", file=str(write(name, text)), inputs=inputs, limits="±20 ppm")

    respelt = MODEL.replace("Error", "Offset").replace(" / ", "/").replace("1 ppm", "0.0001 %")
    assert of("a.yaml", MODEL) == of("b.yaml", f"# a remark\n{respelt}")
    assert of("a.yaml", MODEL) != of("a.yaml", MODEL.replace("1 ppm", "0.1 ppm"))
