"""Model files, through `guardband budget` and as the evaluator `model`."""

import math
from pathlib import Path

import pytest
from support.judging import conditions, counter, in_blocks, judged, notices, prepared, printed

from guardband.config.document import load_document
from guardband.errors import InputError
from guardband.judging.budgets import model_result

MODELS = Path(__file__).parents[2] / "examples" / "models"
X = "model: x\ninputs:\n  x: "
AB = "model: a + b\ninputs:\n  a: {value: 0, u: 3}\n  b: {value: 0, u: 4}\n"


@pytest.fixture
def result(write):
    return lambda text: model_result(load_document(write("model.yaml", text)))


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("stopwatch", "-1.673713e-5 4.1812e-8 73.86 8.508e-8"),
        ("tachometer", "0.1000 0.30687 798.06 0.6137"),
        ("end_gauge", "50000838 31.664 16.752 92.48"),
        ("noise_voltage", "0.0 0.006403 - 0.019209"),
    ],
)
def test_the_examples_give_the_published_figures(cli, name, figures):
    done = cli("budget", MODELS / f"{name}.yaml", "--json")
    keys = ("value", "standard_uncertainty", "dof", "expanded_uncertainty")
    assert [done.json[key] for key in keys] == [
        None if each == "-" else printed(each) for each in figures.split()
    ]
    assert done.code == 0
    assert not {"monte_carlo", "run", "step", "point"} & done.json.keys()


def test_monte_carlo_in_json_terminal_and_report(cli):
    command = ("budget", MODELS / "tachometer.yaml", "--trials", 200_000)
    found = cli(*command, "--json").json["monte_carlo"]
    assert (found["trials"], found["agrees"]) == (200_000, False)
    assert found["interval"] == pytest.approx([-0.455, 0.655], abs=0.01)
    assert cli(*command, "--json", "--seed", 2).json["monte_carlo"] != found
    shown = cli(*command).out
    page = Path(shown.rpartition("Report: ")[2].strip()).read_text(encoding="utf-8")
    for part in ("0.10 ± 0.61 r/min", "resolution of indicated", "linear result does not hold"):
        assert part in shown
        assert part in page
    assert "Share of trials" in page


def test_a_linear_normal_model_agrees(cli, write):
    found = cli("budget", write("m.yaml", AB + "monte_carlo: {digits: 1}"), "--json").json
    assert found["monte_carlo"]["agrees"]
    assert found["monte_carlo"]["statement"].startswith("The linear result holds")


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ("limits: ±11", 0),
        ("limits: ±9", 3),
        ("limits: ±9\ndecision_rule: simple", 0),
        ("limits: {min: 11}", 1),
    ],
)
def test_the_exit_code_is_the_verdict(cli, write, more, code):
    assert cli("budget", write("m.yaml", AB + more)).code == code


def test_a_bad_file_leaves_one_message_and_no_record(cli, write):
    done = cli("budget", write("m.yaml", "inputs: {x: {value: 0, u: 1}}\nmodel: 1 / x"))
    assert (done.code, done.out) == (2, "")
    assert "m.yaml, line 2: The model divides by zero" in done.err
    assert not Path("results").exists()


def test_too_many_trials_are_refused(cli):
    done = cli("budget", MODELS / "stopwatch.yaml", "--trials", 10**10)
    assert (done.code, "limit of 10,000,000" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("entry", "value", "u"),
    [
        ("{value: 1.5, u: 0.1, dof: 12}", 1.5, 0.1),
        ("{value: 1.5, U: ±0.3, k: 3, dof: inf}", 1.5, 0.1),
        ("{value: 0, distribution: rectangular, half_width: 0.05}", 0, 0.05 / 3**0.5),
        ("{value: 0, distribution: trapezoidal, beta: 0.5, half_width: 2.1909}", 0, 1),
        ("{value: 2, resolution: 0.1}", 2, 0.1 / 12**0.5),
        ("{value: 1 kHz, u: 2 mHz}", 1000, 0.002),
        ("{value: 1 kHz, u: 2 ppm of value}", 1000, 0.002),
        ("{value: 0, u: 2 ppm}", 0, 2e-6),
        ("{value: 5, unit: V, u: 3 mV}", 5, 0.003),
        ("{value: 215 nm, unit: nm, u: 5.8}", 215, 5.8),
        ("{readings: ['1,5', '2,5']}", 2, 0.5),
        ("{readings: [999 mV, 1.001 V]}", 1, 0.001),
        ("{readings: [2, 2, 2], resolution: 1}", 2, 1 / 12**0.5),
        ("{value: −1 000.5, u: 1e-1}", -1000.5, 0.1),
    ],
)
def test_forms_of_input(result, entry, value, u):
    found = result(X + entry)
    assert (found.value, found.standard_uncertainty) == pytest.approx((value, u), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (X + "{value: 1, U: 0.2}", 3, "'U' and no 'k'"),
        (X + "{value: 1, u: 0.2, k: 2}", 3, "takes no k"),
        (X + "{value: 1, U: 0.2, k: 95}", 3, "coverage factor"),
        (X + "{value: 1, u: 0.2, half_width: 1}", 3, "both"),
        (X + "{value: 1}", 3, "no uncertainty"),
        (X + "{u: 1}", 3, "either"),
        (X + "{value: 1, u: -1}", 3, "negative"),
        (X + "{value: nan, u: 1}", 3, "not a number"),
        (X + "{value: 1, u: 1, distribution: rectangular}", 3, "half_width"),
        (X + "{value: 1, half_width: 1, distribution: rectangle}", 3, "Did you mean"),
        (X + "{value: 1, halfwidth: 1}", 3, "Did you mean 'half_width'"),
        (X + "{value: 5 mV, u: 0.1}", 3, "needs a unit"),
        (X + "{value: 5, u: 1 mV}", 3, "not in the unit"),
        (X + "{value: 5 V, u: 1 Hz}", 3, "wrong unit"),
        (X + "{value: 8e-8, u: 1 ppb}", 3, "of value"),
        (X + "{value: 5 V, u: 1 %}", 3, "of value"),
        (X + "{value: 5, unit: mV, u: 1}", 3, "unprefixed"),
        (X + "{value: 1,5, u: 0.1}", 3, "splits"),
        (X + "{readings: [1,45, 1,46]}", 3, "1.45"),
        (X + "{readings: [1.0]}", 3, "at least 2 readings"),
        (X + "{readings: []}", 3, "no list of readings"),
        (X + "{readings: [1, 2], dof: 50}", 3, "does not go"),
        (X + "{readings: [1, 2], value: 1}", 3, "either"),
        (X + "\n    readings:\n      - 1\n      - one", 6, "not a number"),
        (X + "\n    readings: 1.45 1.46", 3, "list"),
        (X + "[1, 2]", 3, "readings"),
        ("model: y\ninputs: {x: 1}", 1, "not among its inputs"),
        ("model: x\ninputs: {x: 1, x-1: 2}", 2, "cannot be an input's name"),
        ("inputs: {x: 1}", 1, "'model' is missing"),
        ("model: x\ninputs:\n" + "".join(f"  x{n}: 1\n" for n in range(101)), 2, "100"),
        (AB + "unit: ppm", 5, "unprefixed"),
        (AB + "k: 2\ncoverage: 95 %", 5, "Keep one"),
        (AB + "coverage: 95", 5, "needs a unit"),
        (AB + "correlations:\n  - [a, c, 0.5]", 6, "not among the inputs"),
        (AB + "correlations:\n  - [a, b, 1.5]", 5, "from -1 to 1"),
        (AB + "correlations:\n  - [a, b, 0,5]", 6, "0.5"),
        (AB + "paired: [a, b]", 5, "not an input with readings"),
        (AB + "unit: nm\nlimits: ±1 V", 6, "not in nm"),
        (AB + "unit: nm\nlimits: {max: 1 %}", 6, "not in nm"),
    ],
    ids=lambda each: str(each)[-30:],
)
def test_mistakes_are_refused_with_their_line(result, text, line, message):
    with pytest.raises(InputError, match=message) as refusal:
        result(text)
    assert refusal.value.line == line


def test_stated_correlation(result):
    found = result(AB + "correlations:\n  - [a, b, 0.5]")
    assert found.standard_uncertainty == printed("6.0828")


def test_paired_readings_of_gum_h2(result):
    found = result(
        """
        model: V * cos(phase) / (I / 1000)
        paired: [V, I, phase]
        inputs:
          V: {readings: [5.007, 4.994, 5.005, 4.990, 4.999]}
          I: {readings: [19.663, 19.639, 19.640, 19.685, 19.678], unit: mA}
          phase: {readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433]}
        """
    )
    assert (found.value, found.standard_uncertainty) == (printed("127.7322"), printed("0.07107"))


def test_second_order_and_rounding_on_request(result):
    text = (MODELS / "end_gauge.yaml").read_text(encoding="utf-8")
    assert "50000838 ± 93 nm" in dict(result(text + "rounding: up").details).values()
    assert result(text + "second_order: yes").standard_uncertainty == printed("33.807")


def test_small_sample_factor_on_request(result):
    found = result(X + "{readings: [1, 3]}\nsmall_sample: yes")
    assert (found.standard_uncertainty, found.k) == (printed("6.984"), 2)


def test_readings_needed_for_k_2_are_stated(result):
    found = result("model: x + b\ninputs: {x: {readings: [1, 3]}, b: {value: 0, u: 1}}")
    assert dict(found.details)["Readings needed for k = 2"] == "26"


@pytest.mark.parametrize("entry", ["5", "{value: 5, u: 0}", "{readings: [5, 5, 5]}"])
def test_zero_uncertainty_passes_nothing(result, entry):
    found = result(f"{X}{entry}\nlimits: {{max: 10}}")
    assert (found.verdict, "zero_uncertainty" in notices(found)) == ("inconclusive", True)


def test_a_curved_model_cannot_pass_on_its_flat_tangent(result):
    text = "model: x^2 + b\ninputs: {x: {value: 0, u: 1}, b: {value: 0, u: 0.01}}\n"
    assert "nonlinear" in notices(result(text))
    found = result(text + "limits: {max: 1}\nmonte_carlo: no")
    assert found.verdict == "inconclusive"
    assert found.interval[1] == pytest.approx(5.187, abs=0.03)  # χ² with 1 dof at 97.725 %


def test_a_stated_k_on_few_readings_says_what_it_covers(result):
    assert "70.5 %" in notices(result(X + "{readings: [1, 3]}\nk: 2"))["stated_k"]  # Cauchy


def test_what_may_be_a_slip_is_pointed_out(result):
    found = result("model: log(x)\ninputs: {x: {value: 10, u: 0.01}, spare: {value: 0, u: 1}}")
    assert found.value == pytest.approx(math.log(10))
    assert notices(found).keys() == {"natural_logarithm", "unused_input"}


ERROR = """
name: Corrected error
model: f / f0 - 1 + cable
unit: 1
limits: ±20 ppm
inputs:
  f: {readings: [5 Hz, 6 Hz], resolution: 0.012 Hz}
  f0: 5 Hz
  cable: {value: 0, u: 4 ppm}
"""


def test_a_step_supplies_readings_nominal_value_and_meter(write):
    told = conditions(accuracy=counter(6e-6))
    entry = {"use": "model", "file": write("m.yaml", ERROR), "inputs": {"f0": "nominal"}}
    found = judged(in_blocks([1000.001] * 4), told, **entry)
    assert (found.title, found.verdict) == ("Corrected error", "pass")
    assert found.value == pytest.approx(1e-6)
    assert found.standard_uncertainty == pytest.approx(1e-6 * (12 + 12 + 16) ** 0.5, rel=1e-5)
    assert judged(in_blocks([1000.001] * 4), told, **entry, limits="±5 ppm").verdict != "pass"
    assert "1.6:1" in prepared(told, **entry).forecast(told).message


def test_a_supplied_input_keeps_its_stated_type_b_uncertainty(write):
    file = write("m.yaml", AB.replace("a + b", "a - b"))
    entry = {"use": "model", "file": file, "inputs": {"a": "readings", "b": "nominal"}}
    found = judged(in_blocks([1002.0] * 4), conditions(), **entry)
    assert (found.value, found.standard_uncertainty) == pytest.approx((2, 5))


def test_a_division_by_zero_in_a_step_is_an_error(write):
    file = write("m.yaml", "model: 1 / (f - 1000)")
    entry = {"use": "model", "file": file, "inputs": {"f": "readings"}, "limits": {"max": 1}}
    found = judged(in_blocks([1000.0] * 4), conditions(), **entry)
    assert (found.verdict, "divides by zero" in found.warnings[0].message) == ("error", True)
    assert prepared(conditions(), **entry).forecast(conditions()).code == "no_forecast"


@pytest.mark.parametrize(
    ("text", "inputs", "message"),
    [
        (AB, {}, "not clear which"),
        (AB, {"c": "readings"}, "does not use 'c'"),
        (AB + "correlations: [[a, b, 1]]", {"a": "readings"}, "measured in this step"),
        (AB + "monte_carlo: {trials: 50}", {"a": "readings"}, "too few"),
        ("model: f * g", {"f": "readings"}, "'g', which is not among"),
        (X + "{readings: [1 V, 2 V]}", {}, "in V, and this step gives Hz"),
    ],
)
def test_a_model_that_cannot_work_is_refused_before_measuring(write, text, inputs, message):
    with pytest.raises(InputError, match=message):
        prepared(conditions(), use="model", file=write("m.yaml", text), inputs=inputs)
