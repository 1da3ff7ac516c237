"""The probes of a meter's readings: right, new, and never a code for no data."""

import math
import re
from dataclasses import replace
from numbers import Real

import numpy as np

from guardband.config.quantity import format_quantity
from guardband.conformance.cases import Case, Cases, measuring
from guardband.conformance.outcome import Flaw, Skip
from guardband.conformance.rig import Link, Rig
from guardband.errors import GuardbandError, NoSignal
from guardband.instruments.measurement import Measurement, Signal
from guardband.trace import QUANTITY as TRACE
from guardband.trace import Trace, number_of

_CODES = ("+9.91000000E+37", "+9.90000000E+37")  # SCPI's for no data, and for an overload
_DECIMAL = re.compile(r"[+-]?\d*\.\d+(?:[eE][+-]?\d{1,3})?|[+-]?\d+[eE][+-]?\d{1,3}")
_TOLERANCE = 0.05  # wide: the probe looks for a wrong unit, input or function
_STEP = 0.8
_OF_A_SIGNAL = ("Hz", "s", "1", "V", "Vpp", "Vrms")
_TEN_TO_NINETY = 1e-6  # the edge of conformance_source.yaml


def readings(rig: Rig, cases: Cases) -> str:
    if rig.real:
        return _whatever_is_there(rig, cases)
    with rig.ready() as link:
        for measurement in cases.measurements:
            case, signal = measuring(measurement), measurement.signal
            link.set(case)
            for each in (signal, _stepped(signal)):
                rig.feed(measurement.input, each)
                found = _reading(link, case)
                for value, meant in _aspects(found, measurement):
                    _compare(value, meant, each, case, first=each is signal)
            link.call("verify", words=f"after a reading of {case.words}")
    quantities = ", ".join(dict.fromkeys(m.quantity for m in cases.measurements))
    if not _of_signals(cases):
        return f"On every input, readings are numbers: {quantities}. Their values are not checked."
    return f"On every input, readings follow the signal: {quantities}."


def no_signal(rig: Rig, cases: Cases) -> str:
    rig.need_twin()
    if not _of_signals(cases):
        raise Skip("It measures nothing that a generator puts out.")
    for measurement in {m.quantity: m for m in _of_signals(cases)}.values():
        case = measuring(measurement)
        with rig.ready(case) as link:
            rig.feed(measurement.input, measurement.signal)
            level = _reading(link, case)
            rig.feed(measurement.input, None)
            try:
                found = _reading(link, case, " without a signal")
            except NoSignal:
                continue
            except GuardbandError as error:
                raise Flaw(
                    f"{rig.doing} raises {type(error).__name__}, and not NoSignal, so the user is "
                    "not told to look at the cable. Start the reading, poll until a deadline, then "
                    "abort it: a query that waits for a signal blocks the link."
                ) from error
            if isinstance(found, Trace):
                raise Flaw(f"{rig.doing} returns a trace that nothing triggered. Raise NoSignal.")
            if rig.sheet.role == "counter" or abs(found) > _TOLERANCE * abs(number_of(level)):
                raise Flaw(f"{rig.doing} returns {found:g}. Raise NoSignal.")
    return "A missing signal is noticed, and nothing hangs."


def clipping(rig: Rig, cases: Cases) -> str:
    rig.need_twin()
    measurement = next(each for each in cases.measurements if each.quantity == TRACE)
    signal = measurement.signal
    height = signal.amplitude or 0.0
    with rig.ready(measuring(measurement)) as link:
        for edge, sign in (("top", 1), ("bottom", -1)):
            shifted = replace(
                signal, amplitude=2 * height, offset=signal.offset + sign * height / 2
            )
            rig.feed(measurement.input, shifted)
            if link.refusal("take_reading", words=f"of a signal past the screen's {edge}") is None:
                raise Flaw(
                    f"{rig.doing} returns a clipped trace, which hides an overshoot. Raise "
                    "InstrumentError if a sample lies at either end of the converter's range."
                )
    return "A trace that is clipped at the top or at the bottom is refused."


def no_data(rig: Rig, cases: Cases) -> str:
    measurement = cases.measurements[0]
    if measurement.quantity == TRACE:
        raise Skip("A trace is not sent as a number.")
    rig.feed(measurement.input, measurement.signal)
    for code in _CODES:
        with rig.ready(cases.usual) as link:
            link.tap.forge = lambda reply, code=code: _DECIMAL.sub(code, reply)  # type: ignore[misc]
            error = link.refusal("take_reading", words=f"with the reply {code}")
            if not link.tap.forged:
                raise Skip("No reading came that could be replaced.")
            if error is None:
                raise Flaw(
                    f"{rig.doing} passes on as a reading what is SCPI's code for no data or an "
                    "overload. Raise NoSignal or InstrumentError from 9.9E37 upwards."
                )
    return "9.91E37 and 9.9E37 are not taken for readings."


def _whatever_is_there(rig: Rig, cases: Cases) -> str:
    found, seen = [], False
    for measurement in cases.measurements:
        case = measuring(measurement)
        with rig.ready(case) as link:
            try:
                shown = format_quantity(number_of(_reading(link, case)), measurement.unit, 6)
                seen = True
            except NoSignal:
                shown = "no signal"
            found.append(f"{case.words}: {shown}")
    told = f"Not compared with a known signal. {'; '.join(found)}."
    if not seen:
        raise Skip(f"{told} So no reading was seen.")
    return told


def _reading(link: Link, case: Case, circumstance: str = "") -> float | Trace:
    value = link.call("take_reading", words=f"of {case.words}{circumstance}")
    if isinstance(case.argument, Measurement) and case.argument.quantity == TRACE:
        if not isinstance(value, Trace):
            raise Flaw(f"take_reading(of {case.words}) returns {value!r:.40}, and not a Trace.")
        return value
    if not isinstance(value, Real) or not abs(float(value)) < float(_CODES[1]):
        raise Flaw(
            f"take_reading(of {case.words}{circumstance}) returns {value!r:.40}, which is no "
            "reading. Return a finite float, or raise NoSignal."
        )
    return float(value)


def _of_signals(cases: Cases) -> list[Measurement]:
    """Those that a generator's signal bears on, unlike a room's temperature."""
    return [each for each in cases.measurements if each.unit in _OF_A_SIGNAL]


def _aspects(found: float | Trace, measurement: Measurement) -> list[tuple[float, Measurement]]:
    """A trace shows whether both of its axes are right."""
    if not isinstance(found, Trace):
        return [(found, measurement)]
    samples = found.samples
    middle = float(samples.max() + samples.min()) / 2
    spectrum = np.abs(np.fft.rfft(samples - samples.mean(), 8 * len(found)))
    frequency = int(spectrum.argmax()) / (8 * len(found) * found.interval)
    return [
        (frequency, replace(measurement, quantity="frequency", unit="Hz")),
        (float(samples.std()), replace(measurement, quantity="ac_voltage", unit="Vrms")),
        (middle, replace(measurement, quantity="dc_voltage")),
    ]


def _stepped(signal: Signal) -> Signal:
    return replace(
        signal,
        frequency=(signal.frequency or 0.0) * _STEP,
        amplitude=(signal.amplitude or 0.0) * _STEP,
        offset=signal.offset * _STEP,
        duty_cycle=signal.duty_cycle * (_STEP if signal.duty_cycle != 0.5 else 1),
    )


def _compare(
    found: float, measurement: Measurement, signal: Signal, case: Case, first: bool
) -> None:
    """A quantity that the engine does not know has only to be a number."""
    expected = {
        "frequency": signal.frequency,
        "period": 1 / (signal.frequency or math.inf),
        "duty_cycle": signal.duty_cycle,
        "rise_time": _TEN_TO_NINETY,
        "fall_time": _TEN_TO_NINETY,
        "ac_voltage": signal.ac_rms if measurement.unit == "Vrms" else None,
        "dc_voltage": signal.mean,
    }.get(measurement.quantity)
    # An oscilloscope's error in a level is a share of its screen.
    screen = (signal.amplitude or 0.0) * ("centre" in case.settings and measurement.unit == "V")
    if expected and not math.isclose(
        found, expected, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE * screen
    ):
        read, due = (format_quantity(x, measurement.unit, 4) for x in (found, expected))
        advice = (
            "Look at the function, the input and the unit."
            if first
            else "The signal had changed: start a new reading each time."
        )
        raise Flaw(f"take_reading(of {case.words}) returns {read} for a signal of {due}. {advice}")
