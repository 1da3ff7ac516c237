"""For a driver's twin.py: the simulated instrument, written from the real one's manual."""

from guardband.instruments.measurement import Signal
from guardband.simulation.commands import (
    Boolean,
    Choice,
    Integer,
    Number,
    Part,
    String,
    Waiting,
    command,
    within,
)
from guardband.simulation.digitiser import Capture, OscilloscopeTwin, block
from guardband.simulation.parameters import (
    NO_DATA,
    parse_channels,
    parse_keyword,
    parse_number,
    parse_string,
    quoted,
)
from guardband.simulation.roles import CounterTwin, GeneratorTwin, MeterTwin, SwitchTwin, Wave
from guardband.simulation.scpi import ScpiError
from guardband.simulation.truth import CounterTruth, MeterTruth
from guardband.simulation.twin import Twin

__all__ = [
    "NO_DATA",
    "Boolean",
    "Capture",
    "Choice",
    "CounterTruth",
    "CounterTwin",
    "GeneratorTwin",
    "Integer",
    "MeterTruth",
    "MeterTwin",
    "Number",
    "OscilloscopeTwin",
    "Part",
    "ScpiError",
    "Signal",
    "String",
    "SwitchTwin",
    "Twin",
    "Waiting",
    "Wave",
    "block",
    "command",
    "parse_channels",
    "parse_keyword",
    "parse_number",
    "parse_string",
    "quoted",
    "within",
]
