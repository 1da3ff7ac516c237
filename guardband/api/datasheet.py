"""For a driver's figures.py: data sheet classes to extend, and what their methods exchange."""

from guardband.config.document import Section
from guardband.config.fields import Flag, Hertz, Number, Ratio, Seconds, StrictModel, Volts, in_unit
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, Notice, departure, doubt
from guardband.instruments.datasheet import (
    CounterDatasheet,
    CounterSetup,
    Datasheet,
    GeneratorDatasheet,
    MeterDatasheet,
    OscilloscopeDatasheet,
    Setup,
    SwitchDatasheet,
)
from guardband.instruments.datasheet.counting import (
    IntervalFigures,
    check_interval,
    gated_accuracy,
    interval_accuracy,
    trigger_error,
)
from guardband.instruments.measurement import (
    Accuracy,
    Measurement,
    Settings,
    Signal,
    Term,
    Tolerance,
    Value,
)

__all__ = [
    "Accuracy",
    "CounterDatasheet",
    "CounterSetup",
    "Datasheet",
    "Flag",
    "GeneratorDatasheet",
    "Hertz",
    "InputError",
    "IntervalFigures",
    "Measurement",
    "MeterDatasheet",
    "Notice",
    "Number",
    "OscilloscopeDatasheet",
    "Ratio",
    "Seconds",
    "Section",
    "Settings",
    "Setup",
    "Signal",
    "StrictModel",
    "SwitchDatasheet",
    "Term",
    "Tolerance",
    "Value",
    "Volts",
    "check_interval",
    "departure",
    "doubt",
    "format_quantity",
    "gated_accuracy",
    "in_unit",
    "interval_accuracy",
    "trigger_error",
]
