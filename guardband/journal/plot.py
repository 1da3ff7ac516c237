"""A plot as data. Evaluators describe it, the journal keeps it and the report draws it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Series:
    """One line or set of points in a `Plot`."""

    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Literal["line", "points", "bars", "marked"] = "line"  # marked: points that stand out
    low: tuple[float, ...] | None = None  # error bars
    high: tuple[float, ...] | None = None


@dataclass(frozen=True, slots=True)
class Guide:
    """A straight line across the plot, such as a limit."""

    label: str
    axis: Literal["x", "y"]  # the axis that `value` lies on
    value: float


@dataclass(frozen=True, slots=True)
class Axis:
    """One axis of a `Plot`."""

    label: str
    unit: str  # SI; the report picks the prefix
    log: bool = False


@dataclass(frozen=True, slots=True)
class Plot:
    """A chart for the report, as data."""

    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    guides: tuple[Guide, ...] = ()
