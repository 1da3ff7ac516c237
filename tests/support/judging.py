"""Published models, and a way to put readings through an evaluator without a bench."""

from decimal import Decimal

import numpy as np
import pytest

from guardband.config.document import Section
from guardband.instruments.measurement import Accuracy, Signal, Term, TraceAccuracy
from guardband.judging.check import prepare_check
from guardband.judging.readings import Conditions, Readings
from guardband.plugins import Plugins
from guardband.trace import Trace
from guardband.uncertainty import bounded, normal
from guardband.uncertainty.decision import DecisionRule

_PLUGINS = Plugins()


def printed(text):
    """Equal to the last digit that the publication shows."""
    return pytest.approx(float(text), rel=0, abs=0.5001 * 10.0 ** Decimal(text).as_tuple().exponent)


def end_gauge():
    """GUM H.1, in nm and °C."""
    standard = normal("standard", 50_000_623, 25, dof=18)
    d = normal("d0", 215, 5.8, dof=24) + normal("d1", 0, 3.9, dof=5) + normal("d2", 0, 6.7, dof=8)
    theta = normal("theta", -0.1, 0.2) + bounded("cycle", 0, 0.5, "u_shaped")
    expansion = bounded("d_alpha", 0, 1e-6, dof=50) * theta
    expansion += bounded("alpha", 11.5e-6, 2e-6) * bounded("d_theta", 0, 0.05, dof=2)
    return standard + d - standard * expansion


def mass():
    """JCGM 101, 9.3, in mg and kg/m³."""
    volumes = 1 / bounded("weight", 8000, 1000) - 1 / bounded("reference", 8000, 50)
    buoyancy = 1 + (bounded("air", 1.2, 0.1) - 1.2) * volumes
    return (normal("m", 100_000, 0.050) + normal("d", 1.234, 0.020)) * buoyancy - 100_000


def counter(bound=0.2e-6, **more):
    """A meter with only a time-base error."""
    term = Term.bounded("time base", bound, kind="scale", remedy="An oven time base would help.")
    return Accuracy((term,), **more)


def conditions(quantity="frequency", unit="Hz", readings=6, blocks=5, **changes):
    """A 1 kHz signal on a good counter."""
    usual = {
        "gate": 1.0,
        "signal": Signal(frequency=1000.0),
        "settings": {"frequency": 1000.0},
        "accuracy": counter(),
    }
    return Conditions(quantity, unit, readings, blocks, **(usual | changes))


def on_a_scope(waveform="sine", frequency=1000.0, **changes):
    """2 Vpp on nine tenths of the screen of an 8-bit scope with 70 MHz."""
    step = 2 / 0.9 / 199
    figures = {
        "bandwidth": 70e6, "bandwidth_margin": 0.0, "step": step, "nonlinearity": step / 2,
        "noise": step / 2, "gain": 0.03, "offset": 0.03, "timebase": 50e-6, "overshoot": 0.021,
        "samples": 10_000, "interval": 0.5e-9,
    }  # fmt: skip
    terms = (Term.bounded("scope's gain", 0.03), Term.bounded("scope's offset", 0.0, 0.03))
    return Conditions(
        "trace", "V", 1, 1,
        signal=Signal(waveform, frequency, 2.0),
        settings={"waveform": waveform, "frequency": frequency},
        accuracy=Accuracy(terms, trace=TraceAccuracy(**figures | changes)),
    )  # fmt: skip


FROM_A_FILE = Conditions("trace", "V", 1, 1)


def traces(*samples, interval=1e-6):
    return Readings.of_traces([Trace(np.asarray(each), interval) for each in samples])


def in_blocks(values, blocks=1):
    values = np.asarray(values, dtype=float)
    return Readings(values, np.full(blocks, values.size // blocks))


def prepared(told, **entry):
    return prepare_check(Section.from_data(entry, "check"), _PLUGINS, told, DecisionRule())


def judged(readings, told, **entry):
    (result,) = prepared(told, **entry).run(readings, told)
    return result


def notices(result):
    return {notice.code: notice.message for notice in result.warnings}


def kinds(result):
    return {notice.code: notice.kind for notice in result.warnings}
