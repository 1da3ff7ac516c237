import math
import re
from dataclasses import replace

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st
from support.journals import Page, point

from guardband.journal.plot import Axis, Guide, Plot, Series
from guardband.journal.run import Point
from guardband.report.drawing.chart import HEIGHT, lay_out
from guardband.report.drawing.plots import from_nominal
from guardband.report.drawing.scales import fit
from guardband.report.fragments import plot_html

TIME, VOLTS = Axis("Time", "s"), Axis("Voltage", "V")


def heights(chart):
    return [float(n) for n in re.findall(r"-?[\d.]+", chart.traces[0].path.replace("h.01", ""))][
        1::2
    ]


def line(*ys, x=TIME, y=VOLTS, guides=()):
    return Plot("T", x, y, (Series("S", tuple(map(float, range(len(ys)))), ys),), guides)


def test_ticks_of_a_steady_frequency_count_from_a_round_number():
    scale = fit(Axis("Frequency", "Hz"), [999.98960, 999.98970], 0)
    assert scale.label == "Frequency − 1 kHz (mHz)"
    for at, text in scale.ticks:
        assert at == pytest.approx(1000 + float(text.replace("−", "-")) / 1000, abs=1e-10)


@pytest.mark.parametrize(
    ("quantity", "unit", "readings", "label"),
    [
        ("frequency", "Hz", (1000.0396, 1000.03961), "Deviation from 1 kHz (ppm)"),
        ("period", "s", (1.0000396e-3, 1.00003961e-3), "Deviation from 1 ms (ppm)"),
    ],
)
def test_a_frequency_is_drawn_as_its_deviation_from_the_setting(quantity, unit, readings, label):
    plan = replace(point(), quantity=quantity, unit=unit)
    place = Point(1, plan, {"gen1": {"frequency": 1000.0}}, 0.0, True, ())
    chart = lay_out(from_nominal(line(*readings), place))
    assert chart.y_label == label
    assert all(39.59 < float(text) < 39.62 for _, text in chart.y_ticks)
    deviations = line(0.01, 0.02)
    assert from_nominal(deviations, place) == deviations


def test_a_night_is_counted_in_hours():
    scale = fit(TIME, [0, 43200], 0)
    assert scale.label == "Time (h)"
    assert (21600, "6") in scale.ticks


def test_blocks_get_whole_numbers():
    assert [text for _, text in fit(Axis("Block", ""), [1, 2], 0.1).ticks] == ["1", "2"]


def test_a_logarithmic_axis_spaces_decades_evenly():
    scale = fit(Axis("τ", "s", log=True), [1, 10_000], 0)
    assert [scale.share(at) for at, _ in scale.ticks] == pytest.approx([0, 0.25, 0.5, 0.75, 1])


@given(
    st.lists(st.floats(), min_size=1, max_size=4),
    st.sampled_from(["", "1", "Hz", "s", "nm"]),
    st.booleans(),
)
@example([1.965667940886593e16], "", False)
@example([5e-97, 1e99], "s", True)
def test_any_values_fit_and_get_ticks_that_differ(values, unit, log):
    chart = lay_out(line(*values, y=Axis("y", unit, log)))
    assume(chart is not None)
    texts = [text for _, text in chart.y_ticks]
    assert all(0 <= height <= HEIGHT for height in heights(chart))
    assert 1 <= len(set(texts)) == len(texts) <= 10


def test_a_point_lies_at_the_height_of_its_tick():
    chart = lay_out(line(0.0, 4.0, 10.0))
    ticks = {text: percent for percent, text in chart.y_ticks}
    assert 100 * heights(chart)[-2] / HEIGHT == pytest.approx(ticks["4"], abs=0.05)
    assert heights(chart)[0] > heights(chart)[-1]


def test_a_guide_far_from_the_data_is_still_in_the_frame():
    ((height, label),) = lay_out(line(1.0, 2.0, guides=(Guide("Limit", "y", 50),))).y_guides
    assert (0 < height < 20, label) == (True, "Limit")


def test_what_is_not_a_number_breaks_the_line():
    assert lay_out(line(1.0, 2.0, math.nan, 3.0, math.inf, 2.0)).traces[0].path.count("M") == 3


@pytest.mark.parametrize("plot", [line(), line(math.nan), line(0.0, y=Axis("y", "1", log=True))])
def test_a_plot_of_nothing_is_left_out(plot):
    assert plot_html(plot).strip() == ""


def test_an_evaluators_long_series_is_thinned_and_keeps_its_spike():
    values = [0.0] * 50_000
    values[31_337] = 1.0
    drawn = heights(lay_out(line(*values)))
    assert len(drawn) < 1300
    assert len(set(drawn)) == 2


def test_labels_stay_text():
    hostile = '"><script>x</script>'
    page = Page(plot_html(line(1.0, 2.0, y=Axis(hostile, ""), guides=(Guide(hostile, "x", 1),))))
    assert page.all("script") == []
    assert page.text.count(hostile) == 2
