"""docs/sequences.md: tables, parameters, includes, `when`, and what counts as a requirement."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml
from support.procedures import FREQUENCY, RECEIVING
from support.runs import files, sequence, station

from guardband.errors import InputError
from guardband.workflow.planning import load_plan, variant

DOCS = Path(__file__).parents[2] / "docs"
TWO_MODELS = station() + "  gen2: {driver: keysight_33500b, wired_to: counter.2, simulate: yes}\n"


@pytest.fixture
def plan(tmp_path, write):
    def call(text=RECEIVING, *given, included=FREQUENCY, bench=None, early_stop=False):
        write("frequency.yaml", included)
        paths = files(tmp_path, text, bench or station())
        return load_plan(*paths, variant=variant(given, early_stop))

    return call


def fingerprint(planned):
    return planned.procedures["gen1"].fingerprint


def test_rows_have_their_own_settings_and_limits(plan):
    rows = [(p.settings["gen1"], p.checks[0].limits.max) for p in plan().points[1:]]
    assert [(held["frequency"], held["amplitude"], limit) for held, limit in rows] == [
        (2e3, 1, pytest.approx(30e-6)), (3e3, 2, pytest.approx(40e-6))
    ]  # fmt: skip


def test_a_row_can_set_the_meter(plan):
    points = plan(RECEIVING.replace("2 kHz,", "2 kHz, gate: 10 s,")).points[1:]
    assert [point.duration for point in points] == [30, 3]


def test_a_row_says_which_of_several_checks_its_limits_are_for(plan):
    two = RECEIVING.replace("{use: frequency_error}", "[{use: frequency_error}, {use: limit}]")
    with pytest.raises(InputError, match=r"line 23: these limits could be for more than one"):
        plan(two)
    named = two.replace("±30 ppm", "{limit: ±1 Hz}").replace("±40 ppm", "{frequency_error: ±1 %}")
    judged = [[check.judged for check in point.checks] for point in plan(named).points[1:]]
    assert judged == [[False, True], [True, False]]


def test_a_parameter_reaches_an_included_file(plan):
    assert plan(RECEIVING, "tolerance=±5 ppm").points[0].checks[0].limits.max == pytest.approx(5e-6)
    limits = plan(RECEIVING, "tolerance={min: -1 ppm, max: 2 ppm}").points[0].checks[0].limits
    assert (limits.min, limits.max) == pytest.approx((-1e-6, 2e-6))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("{tolerance: ±20 ppm}", "{tolerance: ±21 ppm}"),
        ("expect: yes", "expect: no"),
        ("undamaged", "damaged"),
        ("U: 0.01 A", "U: 0.001 A"),
        ("max: 0.3 A", "max: 0.4 A"),
        ("short cable", "long cable"),
        ("wait: 30 s", "wait: 3 s"),
        ("[agilent_33220a]", "[keysight_33500b]"),
        ("±40 ppm", "±41 ppm"),
        ("3 kHz", "4 kHz"),
        ("revision: C", "early_stop: yes"),
    ],
)
def test_whatever_changes_what_is_asked_changes_the_fingerprint(plan, old, new):
    assert fingerprint(plan(RECEIVING.replace(old, new))) != fingerprint(plan())


def test_names_and_spelling_do_not(plan):
    respelt = (
        RECEIVING.replace("name: Housing", "name: Case").replace("revision: C", "revision: D")
        .replace("0.01 A", "10 mA").replace("expect: yes", "expect: True").replace("±20", "±1")
    )  # fmt: skip
    assert fingerprint(plan(respelt, "tolerance=+-0.002 %")) == fingerprint(plan())


def test_the_same_measurement_after_an_instruction_is_another_requirement(plan):
    step = "  - include: frequency.yaml\n"
    text = f"steps:\n{step}  - ask: {{instruction: Fit the load.}}\n{step}"
    twice = plan(f"steps:\n{step}{step}")
    keys = [[r.key for r in each.procedures["gen1"].requirements] for each in (plan(text), twice)]
    assert keys[0][0] == keys[1][0]
    assert len({*keys[0], *keys[1]}) == 3


def test_when_leaves_a_step_out_for_other_models(plan):
    asked = plan(bench=TWO_MODELS).procedures
    assert [(len(each.requirements), each.left_out) for each in asked.values()] == [
        (5, ()), (3, ("Table",))
    ]  # fmt: skip


def test_an_included_file_keeps_its_own_terms(plan):
    terms = "warm_up: 2 h\non_fail: stop_run\ndecision_rule: simple\nearly_stop: no\n"
    planned = plan(included=terms + FREQUENCY, early_stop=True)
    inner, outer = planned.points[:2]
    assert planned.procedures["gen1"].warm_up == 7200
    assert (inner.on_fail, inner.checks[0].rule.name, inner.early_stop) == (
        "stop_run", "simple", False
    )  # fmt: skip
    assert (outer.on_fail, outer.checks[0].rule.name) == ("continue", "guard_band")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("$tolerance", "$tolerence", r"sequence.yaml, line 17: .*Did you mean 'tolerance'"),
        ("$tolerance", "±$tolerance", r"line 17: \$tolerance stands within other text"),
        ("with: {limits", "with: {limit", r"line 17: frequency.yaml has no.*mean 'limits'"),
        ("frequency.yaml", "frequncy.yaml", r"line 16: .*Did you mean 'frequency.yaml'"),
        ("frequency.yaml", "sequence.yaml", r"line 16: sequence.yaml would include itself"),
        ("- include", "- inclde", r"line 16: .*Did you mean 'include'"),
        ("{frequency: 2", "{frequncy: 2", r"line 23: .*Did you mean 'frequency'"),
        ("2 kHz", "2 GHz", r"line 23: The 33220A cannot be set to frequency 2 GHz"),
        ("[agilent_33220a]", "[agilent_3322a]", r"line 19: .*Did you mean 'agilent_33220a'"),
        ("[agilent_33220a]", "[hp_34401a]", r"line 19: 'hp_34401a' is no generator"),
        ("- wait: 30 s", "- $tolerance", r"line 15: a parameter cannot stand for steps"),
        (", expect: yes", "", r"line 8: the key 'expect' is missing"),
        ("expect: yes", "expect: yse", r"line 8: 'yse' is not among the answers"),
        ("undamaged?", "whole, and clean?", r"line 8: .*holds a comma in quotes"),
        (", U: 0.01 A, k: 2", "", r"line 11: a typed reading needs its uncertainty"),
        ("U: 0.01 A", "U: 0 A", r"line 11: an uncertainty must be above zero"),
        (
            "{tolerance: ±20 ppm}",
            "{tolerance: }",
            r"line 4: the parameter 'tolerance' has no value",
        ),
        (
            "{tolerance: ±20 ppm}",
            "{tolerance: ±20 pmm}",
            r"frequency.yaml, line 8: .*\$limits is from .*line 17. \$tolerance is from .*line 4. "
            r"Included from .*sequence.yaml, line 16",
        ),
    ],
)
def test_a_slip_gets_its_place_and_a_remedy(plan, old, new, message):
    with pytest.raises(InputError, match=message):
        plan(RECEIVING.replace(old, new))


def test_a_misspelt_parameter_on_the_command_line(plan):
    with pytest.raises(InputError, match=r"--param: .*Did you mean 'tolerance'"):
        plan(RECEIVING, "tolerence=±1 ppm")


def test_includes_that_multiply_are_refused_before_they_are_written_out(plan, write):
    for level in range(12):
        inner = f"{level + 1}.yaml" if level < 11 else "frequency.yaml"
        write(f"{level}.yaml", "steps:\n" + f"  - include: {inner}\n" * 10)
    with pytest.raises(InputError, match="at most 100,000 points"):
        plan("steps: [{include: 0.yaml}]")


def test_a_selection_keeps_the_instructions_and_pauses_before_it(plan):
    both = plan(bench=station(gen2=""))
    chosen = both.select(["frequency"], ["gen2"])
    assert [(i.step, i.source, i.duration) for i in chosen.items] == [
        ("Cable", "gen2", 0), ("Step 4", "gen2", 30), ("Frequency", "gen2", 6)
    ]  # fmt: skip
    assert [item.step for item in both.select(["Housing"]).items] == ["Housing"] * 2
    assert chosen.procedures == both.procedures
    with pytest.raises(InputError, match="Did you mean 'Housing'"):
        both.select(["Housng"])


@pytest.mark.parametrize(
    ("level", "volts", "load"),
    [("1 Vrms", 2.828, float("inf")), ("+13.00 dBm", 2.825, 50)],  # 33220A Service Guide
)
def test_a_level_in_another_unit(plan, level, volts, load):
    held = plan(sequence().replace("1 Vpp", level)).points[0].settings["gen1"]
    assert (held["amplitude"], held["load"]) == (volts, load)


def test_a_span_in_decibels_is_even_in_decibels(plan):
    text = sequence(frequencies="1 kHz, amplitude: {from: -20 dBm, to: 20 dBm, points: 3}")
    points = plan(text.replace("amplitude: 1 Vpp", "load: 50 ohm")).points
    assert [point.axes["amplitude"] for point in points] == [0.06325, 0.6325, 6.325]


@pytest.mark.parametrize("level", ["18 Vpp", "6.4 Vrms", "23.5 dBm"])
def test_no_unit_of_level_gets_past_the_guard(plan, level):
    with pytest.raises(InputError, match="can damage it"):
        plan(sequence(frequencies="1 MHz").replace("1 Vpp", f"{level}, counter.impedance: 1 Mohm"))


def test_check_lists_every_step_and_counts_a_pause_once(cli, plan):
    plan(bench=station(gen2=""))
    listed = cli("check", "sequence.yaml", "--station", "station.yaml", "--json").json
    assert [point["kind"] for point in listed["points"]] == [
        *["question"] * 2, *["reading"] * 2, "instruction", "wait", *["measure"] * 6
    ]  # fmt: skip
    assert (listed["duration"], listed["needs_operator"]) == (3600 + 30 + 2 * (6 + 3 + 3), True)


def test_the_manuals_examples_are_planned_and_fit_the_editors_schema(write):
    schema = json.loads((DOCS / "schemas" / "sequence.schema.json").read_bytes())
    page = (DOCS / "sequences.md").read_text(encoding="utf-8")
    examples = [
        text for text in re.findall(r"```yaml\n(.*?)```", page, re.DOTALL) if "steps" in text
    ]
    assert len(examples) == 4
    for text in examples:
        assert load_plan(str(write("q.yaml", text)), "simulated-extended").items
        jsonschema.validate(yaml.safe_load(text), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(examples[2].replace("expect", "expct")), schema)


def test_a_typed_reading_takes_the_unit_that_its_step_names(plan):
    reading = plan(RECEIVING.replace("unit: A, U: 0.01 A", "unit: mA, U: 2 %")).items[1].action
    assert [reading.value(typed) for typed in ("160", "0,16 A")] == pytest.approx([0.16, 0.16])
    assert reading.conditions.accuracy.terms[0].standard_uncertainty(0.2) == pytest.approx(0.002)


@pytest.mark.parametrize("given", [(), ("tolerance=±5 ppm",)])
def test_a_parameter_that_reaches_nothing_is_refused(plan, given):
    with pytest.raises(InputError, match=r"line 1.*'tolerance' is not used.*with: "):
        plan("parameters: {tolerance: ±9 ppm}\nsteps: [{include: frequency.yaml}]", *given)


@pytest.mark.parametrize(
    ("unit", "limits"),
    [
        ("mA", "{max: 300}"),
        ("mV", "{min: 0, max: 300}"),
        ("'%'", "{max: 300}"),
        ("mV", "300 ± 5 mV"),
    ],
)
def test_a_limit_on_a_typed_reading_is_never_taken_without_its_prefix(plan, unit, limits):
    ask = f"{{reading: R, unit: {unit}, u: 1}}"
    with pytest.raises(InputError, match=f"Write 300 {unit.strip(chr(39))}"):
        plan(f"steps: [{{ask: {ask}, evaluate: {{use: limit, limits: {limits}}}}}]")
