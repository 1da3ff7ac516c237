"""Rounded figures must tell the same story as the verdict."""

import re
from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support.journals import result

from guardband.journal.result import Result
from guardband.report import wording
from guardband.report.budget import budget_rows, uncertainty_text
from guardband.report.drawing.gauge import gauge
from guardband.report.figures import figures
from guardband.report.filenames import page_name
from guardband.verdict import Limits, Verdict

PER_HOUR = 0.1e-6 / 3600


@pytest.mark.parametrize(
    ("value", "expanded", "limits", "unit", "texts"),
    [
        (
            -10.354e-6,
            0.232e-6,
            Limits(-2e-5, 2e-5),
            "1",
            ("-10.35 ± 0.23 ppm", "±20 ppm", "±19.77 ppm"),
        ),
        (10.05762, 0.027, None, "ohm", ("10.058 ± 0.027 ohm", "–", "–")),  # GUM 7.2.6
        (
            1.61e-9,
            1.4e-10,
            Limits(max=1e-6),
            "1/s",
            ("1.61 ± 0.14 ppb/s", "max 1 ppm/s", "max 0.9999 ppm/s"),
        ),
        (
            0.2 * PER_HOUR,
            0.05 * PER_HOUR,
            Limits(-PER_HOUR, PER_HOUR),
            "1/s",
            ("0.0200 ± 0.0050 ppm/h", "±0.1 ppm/h", "±0.0950 ppm/h"),
        ),
        (
            1000.0012,
            0.0004,
            Limits(999.99, 1000.01),
            "Hz",
            (
                "1.00000120 ± 0.00000040 kHz",
                "0.99999 to 1.00001 kHz",
                "0.99999040 to 1.00000960 kHz",
            ),
        ),
        (
            0.0,
            30e-6,
            Limits(-2e-5, 2e-5),
            "1",
            ("0 ± 30 ppm", "±20 ppm", "none: the guard bands leave no room"),
        ),
        (50_000_838, 924.8, None, "nm", ("50000840 ± 920 nm", "–", "–")),
        (-1e-9, 0.5e-6, Limits(min=-3e-6), "1", ("0.00 ± 0.50 ppm", "min -3 ppm", "min -2.50 ppm")),
    ],
)
def test_figures_are_rounded_in_a_readable_unit(value, expanded, limits, unit, texts):
    shown = figures(result(value, expanded, limits, unit=unit))
    assert (shown.value, shown.limits, shown.acceptance) == texts


def test_an_uneven_interval_is_shown_by_its_ends():
    deviation = result(4.2e-9, 1e-9, None, interval=(3.57e-9, 5.31e-9))
    assert figures(deviation).value == "4.20 (3.57 to 5.31) ppb"


def test_a_result_in_error_keeps_its_limits():
    shown = figures(Result("x", "X", Verdict.ERROR, "Hz", limits=Limits(999.999, 1000.001)))
    assert (shown.value, shown.limits) == ("–", "0.999999 to 1.000001 kHz")


@settings(max_examples=400)
@given(st.floats(-0.05, 0.05), st.floats(0.01, 3), st.sampled_from([-1, 0, 1]))
@example(0.001, 0.232, -1)
def test_judging_the_printed_figures_gives_the_verdict(miss, expanded, side):
    miss = miss if abs(miss) > 1e-7 else 1e-7
    judged = result((20 + side * expanded + miss) * 1e-6, expanded * 1e-6)
    value, spread = map(Decimal, re.fullmatch(r"(.+) ± (.+) ppm", figures(judged).value).groups())
    by_hand = "pass" if value + spread <= 20 else "fail" if value - spread > 20 else "inconclusive"
    assert by_hand == judged.verdict


def test_a_budget_shares_one_unit_and_calls_no_small_term_zero():
    judged = result(1e-6)
    assert budget_rows(judged)[0].contribution == "0.116 ppm"
    assert uncertainty_text(2e-10, judged) == "< 0.001 ppm"
    assert uncertainty_text(0.0, judged) == "0.000 ppm"


@pytest.mark.parametrize(
    ("probability", "text"), [(1.0, "> 99.99 %"), (0.97725, "97.72 %"), (0.0, "< 0.01 %")]
)
def test_a_probability_is_never_certain(probability, text):
    assert wording.probability_text(probability) == text


def marks(picture):
    limits = [float(x) for x in re.findall(r'class="limit" x1="([\d.]+)%"', picture)]
    return limits, float(re.search(r'cx="([\d.]+)%"', picture)[1])


def test_the_picture_puts_the_value_in_proportion_between_its_limits():
    (low, high), value = marks(gauge(result(10e-6)))
    assert (value - low) / (high - low) == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("value", "limits", "right_of_it"),
    [
        (0.9, Limits(max=1.0), False),
        (1.1, Limits(max=1.0), True),
        (1.0001, Limits(max=1.0), True),
        (-0.5, Limits(min=0.0), False),
        (-3.0, Limits(min=-4.0), True),
    ],
)
def test_the_picture_shows_the_side_of_a_single_limit(value, limits, right_of_it):
    (limit,), mark = marks(gauge(result(value, 1e-5, limits, unit="V")))
    assert abs(mark - limit) > 1
    assert (mark > limit) == right_of_it


def test_a_value_off_the_scale_becomes_an_arrow():
    picture = gauge(result(1e-2))
    assert "beyond" in picture
    assert "<circle" not in picture


@given(st.text(max_size=300), st.text(max_size=300))
@example("a", "A")
@example("../x", "x")
@example("Žluťoučký 01/2", "Zlutoucky 01-2")
def test_file_names_are_safe_and_differ(one, other):
    name = page_name("lot", one)
    assert re.fullmatch(r"lot-[A-Za-z0-9_-]{1,60}\.html", name)
    assert (name.lower() == page_name("lot", other).lower()) == (one == other)
