"""A plot laid out for templates/chart.html, which draws it as SVG.

Positions are shares of the frame, so a chart fills any width and its lettering keeps its size.
"""

from dataclasses import dataclass
from itertools import pairwise

from guardband.journal.plot import Axis, Plot, Series
from guardband.report.drawing.scales import AxisScale, drawable, fit

# The frame in the units of the paths. These are about a printed page's pixels, so that strokes and
# dots keep their size in a PDF, whose renderer stretches them along with the paths.
GRID = WIDTH, HEIGHT = 640, 96
_MOST_POINTS = 1200
_LINEAR = Axis("", "")  # an error bar may reach below a logarithmic axis

Mark = tuple[float, str]  # percent from the left or from the top, and a label


@dataclass(frozen=True, slots=True)
class Trace:
    label: str
    style: str
    path: str
    error_bars: str
    dense: bool


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    x_ticks: list[Mark]
    y_ticks: list[Mark]
    x_guides: dict[str, list[float]]  # by label
    y_guides: list[Mark]
    traces: list[Trace]


@dataclass(frozen=True, slots=True)
class _Dot:
    x: float
    y: float
    low: float
    high: float
    after_gap: bool


def lay_out(plot: Plot) -> Chart | None:
    """None if there is nothing to draw."""
    drawn = [(series, dots) for series in plot.series if (dots := _dots(series, plot))]
    if not drawn:
        return None
    guides = [g for g in plot.guides if drawable(g.value, plot.x if g.axis == "x" else plot.y)]
    xs = [dot.x for _, dots in drawn for dot in dots]
    ys = [y for _, dots in drawn for dot in dots for y in (dot.low, dot.y, dot.high)]
    if any(series.style == "bars" for series, _ in drawn):
        ys.append(0.0)
    x = fit(plot.x, xs + [guide.value for guide in guides if guide.axis == "x"], 0.025)
    y = fit(plot.y, ys + [guide.value for guide in guides if guide.axis == "y"], 0.1)
    upright: dict[str, list[float]] = {}
    for guide in guides:
        if guide.axis == "x":
            upright.setdefault(guide.label, []).append(round(100 * x.share(guide.value), 2))
    return Chart(
        title=plot.title,
        x_label=x.label,
        y_label=y.label,
        x_ticks=[(round(100 * x.share(at), 2), text) for at, text in x.ticks],
        y_ticks=[(round(100 - 100 * y.share(at), 2), text) for at, text in y.ticks],
        x_guides=upright,
        y_guides=[
            (round(100 - 100 * y.share(g.value), 2), g.label) for g in guides if g.axis == "y"
        ],
        traces=[_trace(series, dots, x, y) for series, dots in drawn],
    )


def _dots(series: Series, plot: Plot) -> list[_Dot]:
    """What cannot be drawn, such as NaN, leaves a gap in a line."""
    columns = (series.x, series.y, series.low or series.y, series.high or series.y)
    dots, gap = [], False
    for x, y, low, high in zip(*columns, strict=False):
        drawn = drawable(x, plot.x) and drawable(y, plot.y)
        if drawn:
            bar = (low, high) if drawable(low, _LINEAR) and drawable(high, _LINEAR) else (y, y)
            dots.append(_Dot(x, y, *bar, gap))
        gap = not drawn
    if len(dots) <= _MOST_POINTS:
        return dots
    from guardband.journal.thinning import thin

    return [dots[index] for index in thin([dot.y for dot in dots], _MOST_POINTS)]


def _trace(series: Series, dots: list[_Dot], x: AxisScale, y: AxisScale) -> Trace:
    def down(value: float) -> float:
        return _short(HEIGHT * (1 - y.share(value)))

    xs = [_short(WIDTH * x.share(dot.x)) for dot in dots]
    spots = [(at, down(dot.y)) for at, dot in zip(xs, dots, strict=True)]
    style = "points" if series.style == "line" and len(dots) == 1 else series.style
    if style == "line":
        path = "".join(
            f"M{left} {top} {left} {top}" if dot.after_gap or dot is dots[0] else f" {left} {top}"
            for (left, top), dot in zip(spots, dots, strict=True)
        )
    elif style == "bars":
        width = _short(min((b - a for a, b in pairwise(sorted(set(xs)))), default=WIDTH / 30))
        foot = down(0.0)
        path = "".join(
            f"M{_short(left - width / 2)} {foot}V{top}h{width}V{foot}z" for left, top in spots
        )
    else:
        path = "".join(f"M{left} {top}h.01" for left, top in spots)  # a round cap makes the dot
    bars = "".join(
        f"M{left} {down(dot.low)}V{down(dot.high)}"
        for left, dot in zip(xs, dots, strict=True)
        if dot.low != dot.high
    )
    return Trace(series.label, style, path, bars, len(dots) > 80)


def _short(place: float) -> float:
    return round(place, 1)
