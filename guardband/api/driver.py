"""For a driver's driver.py: the roles, base classes for SCPI instruments, and the errors."""

from guardband.errors import (
    BadReply,
    InstrumentError,
    NoAnswer,
    NoSignal,
    Notice,
    PowerCycled,
    ReferenceLost,
    SettingsLost,
    WrongInstrument,
    departure,
    doubt,
)
from guardband.instruments.driver_loading import DriverContext
from guardband.instruments.ieee_block import block_data
from guardband.instruments.measurement import Measurement, Settings, Signal, Value
from guardband.instruments.roles import (
    Counter,
    Driver,
    Generator,
    Identity,
    Meter,
    Oscilloscope,
    SelfTest,
    Switch,
    Voltmeter,
)
from guardband.instruments.scpi.control import Control
from guardband.instruments.scpi.counter import ScpiCounter
from guardband.instruments.scpi.counter_input import INPUT_CONTROLS, CounterInput
from guardband.instruments.scpi.driver import ScpiDriver, ScpiInstrument
from guardband.instruments.scpi.function_generator import FunctionGenerator
from guardband.instruments.scpi.generator import ScpiGenerator
from guardband.instruments.scpi.meter import ScpiMeter
from guardband.instruments.scpi.oscilloscope import ScpiOscilloscope
from guardband.trace import Trace

__all__ = [
    "INPUT_CONTROLS",
    "BadReply",
    "Control",
    "Counter",
    "CounterInput",
    "Driver",
    "DriverContext",
    "FunctionGenerator",
    "Generator",
    "Identity",
    "InstrumentError",
    "Measurement",
    "Meter",
    "NoAnswer",
    "NoSignal",
    "Notice",
    "Oscilloscope",
    "PowerCycled",
    "ReferenceLost",
    "ScpiCounter",
    "ScpiDriver",
    "ScpiGenerator",
    "ScpiInstrument",
    "ScpiMeter",
    "ScpiOscilloscope",
    "SelfTest",
    "Settings",
    "SettingsLost",
    "Signal",
    "Switch",
    "Trace",
    "Value",
    "Voltmeter",
    "WrongInstrument",
    "block_data",
    "departure",
    "doubt",
]
