"""Parts of the report, for pages that others make."""

from guardband.journal.plot import Plot
from guardband.journal.result import Result
from guardband.report.page import macro, stylesheet

__all__ = ["plot_html", "result_html", "stylesheet"]


def result_html(result: Result) -> str:
    """Its value, limits, warnings, budget and plots."""
    return macro("result.html", "result_details", result)


def plot_html(plot: Plot) -> str:
    return macro("chart.html", "figure", plot)
