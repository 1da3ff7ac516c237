"""All that an evaluator needs beside `guardband.uncertainty`. See docs/writing-an-evaluator.md."""

from guardband.config.document import Section
from guardband.config.fields import (
    Count,
    Flag,
    Hertz,
    Number,
    Ratio,
    Seconds,
    StrictModel,
    Text,
    Volts,
    in_unit,
)
from guardband.config.quantity import Quantity, format_quantity, parse_quantity, parse_value
from guardband.errors import InputError, Notice, departure, doubt
from guardband.instruments.measurement import TraceAccuracy
from guardband.journal.plot import Axis, Guide, Plot, Series
from guardband.journal.thinning import thin
from guardband.judging.evaluator import Estimate, Evaluator, Floor, SweepEvaluator, UpperBound
from guardband.judging.limits import parse_limits
from guardband.judging.mean import describe_mean, expected_mean, mean_of, meter_error
from guardband.judging.model import Model
from guardband.judging.plots import block_plots
from guardband.judging.readings import Conditions, Readings
from guardband.trace import Trace
from guardband.verdict import Limits

__all__ = [
    "Axis", "Conditions", "Count", "Estimate", "Evaluator", "Flag", "Floor", "Guide", "Hertz",
    "InputError", "Limits", "Model", "Notice", "Number", "Plot", "Quantity", "Ratio", "Readings",
    "Seconds", "Section", "Series", "StrictModel", "SweepEvaluator", "Text", "Trace",
    "TraceAccuracy", "UpperBound", "Volts", "block_plots", "departure", "describe_mean", "doubt",
    "expected_mean", "format_quantity", "in_unit", "mean_of", "meter_error", "parse_limits",
    "parse_quantity", "parse_value", "thin",
]  # fmt: skip
