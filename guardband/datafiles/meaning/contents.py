"""What a file holds: plain readings, phase, time stamps of pulses, or a trace.

The option decides, else the column's heading, else the lines above it. The numbers alone never
make a file phase: they can only bring the question.
"""

import math
import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from guardband.config.quantity import format_quantity
from guardband.config.text import quoted
from guardband.config.units import Unit
from guardband.datafiles.meaning.size import FAR
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.table.cells import Line
from guardband.datafiles.table.column import Floats
from guardband.datafiles.table.headings import FRACTIONAL, Heading
from guardband.errors import InputError

Holds = Literal["readings", "phase", "stamps", "trace"]

FASTEST_METER = 5e-4  # seconds from one reading to the next; any faster is an oscilloscope
_SMALLEST_IN_HERTZ = 1e-3  # smaller deviations are more often fractions
_ROUGH = 1e-3  # no generator's frequency moves by this share from one reading to the next
# Not "phase noise", "warm-up phase" or "time interval: 1 s".
_PHASE = re.compile(
    r"(?i)(?:(?:^\W*|[:=] *)(?:phase|ti|tie|tint)\W*$|\bphase *(?:[\[(/]|in \w?s\b|data|diff|error"
    r"|offset|comparison)|\btime[ _-](?:interval|error|difference))\D*$"
)
_FREQUENCY = re.compile(
    r"(?i)(?:^\W*|[:=] *)freq(?:uency)?\W*$|(?:fractional|relative|normali[sz]ed) freq|\bdf/f"
    r"|freq(?:uency)? (?:data|deviation|offset|error|difference)s?\D*$|(?:\bin |[\[(])hz\b\D*$"
)
_SCOPE = re.compile(r"(?i)oscilloscope|^x-axis|record length|horizontal (?:scale|units)|lecroy")


@dataclass(frozen=True)
class Evidence:
    heading: Heading
    named: str  # the quantity, by the option, a column of its own or the heading
    remarks: list[Line]  # above the data, without the header
    unit: Unit | None
    values: Floats  # the first ones
    times: list[float]  # of the first rows, in seconds, if they are numbers
    from_scope: bool = False  # the head is an oscilloscope's


@dataclass(frozen=True)
class Contents:
    holds: Holds
    named: str = ""  # the quantity of readings
    why: str = ""
    deviations: bool = False  # they may be differences from the nominal frequency
    fractional: bool = False  # and are divided by it already


def decide_contents(seen: Evidence, options: FileOptions, purpose: Purpose) -> Contents:
    contents = _contents(seen, options, purpose)
    of_frequency = contents.deviations or contents.named == "frequency"
    if of_frequency and purpose.relative and purpose.carrier != 1:
        return _deviations(contents, seen, options, purpose)
    return contents


def _contents(seen: Evidence, options: FileOptions, purpose: Purpose) -> Contents:
    if options.data is not None:
        holds = _kind_of_phase(seen, purpose) if options.data == "phase" else "readings"
        holds = "trace" if options.data == "trace" else holds
        return Contents(holds, options.data, "'data' says so", options.data == "frequency")
    if options.quantity is None and (why := _why_a_trace(seen)):
        return Contents("trace", why=why)
    why = _why_phase(seen)
    if why and (purpose.differential or purpose.carrier):
        return Contents(_kind_of_phase(seen, purpose), why=why)
    if why:  # as of a delay that is held against limits
        return Contents("readings", "time_interval", why)
    if seen.named or not _is_open(seen) or (seen.heading.deviation and seen.unit is None):
        return Contents("readings", seen.named, deviations=seen.heading.deviation)
    if seen.unit is None and (line := _saying(_FREQUENCY, seen)):
        return Contents("readings", "frequency", _says(line), deviations=True)
    # At 1 Hz a frequency, a period, a fraction and a time interval all look alike.
    if purpose.carrier == 1 or (purpose.differential and _could_be_phase(seen, purpose)):
        raise _question(seen)
    return Contents("readings")


def _deviations(
    contents: Contents, seen: Evidence, options: FileOptions, purpose: Purpose
) -> Contents:
    """In hertz they are divided by the nominal frequency, and as fractions they must not be."""
    bare, size = seen.unit is None, float(np.abs(seen.values).max())
    said = options.unit is not None or (not bare and contents.deviations)
    if bare and size < 1 and (seen.heading.fractional or _saying(FRACTIONAL, seen)):
        return replace(contents, deviations=True, fractional=True)
    if not said and size < min(_SMALLEST_IN_HERTZ, (purpose.carrier or 0) / FAR):
        raise InputError(
            f"numbers of up to {size:.3g} may be deviations in hertz, fractions of the nominal "
            "frequency, or phase",
            "Write --set unit=Hz, --set unit=none or --set data=phase.",
        )
    if seen.heading.deviation and not purpose.nominal and (not seen.unit or seen.unit.name == "Hz"):
        raise InputError(
            f"{quoted(seen.heading.text)} holds deviations, and nothing says from what frequency",
            "Give it as 'nominal'; 1 Hz if they are fractions of it already.",
        )
    return contents


def _is_open(seen: Evidence) -> bool:
    return seen.unit is None or seen.unit.name == "s"


def _saying(pattern: re.Pattern[str], seen: Evidence) -> Line | None:
    return next((line for line in seen.remarks if pattern.search(line[1][:200])), None)


def _says(line: Line) -> str:
    return f"line {line[0]} says {quoted(line[1].strip())}"


def _why_a_trace(seen: Evidence) -> str:
    if seen.from_scope:
        return "an oscilloscope saved it"
    bare = seen.unit is None and not seen.named and np.abs(seen.values).max() < 1000
    if not (bare or (seen.unit and seen.unit.name == "V")) or len(seen.times) < 2:
        return ""
    if line := _saying(_SCOPE, seen):
        return _says(line)
    step = (seen.times[-1] - seen.times[0]) / (len(seen.times) - 1)
    if 0 < step < FASTEST_METER:
        return f"its samples are only {format_quantity(step, 's', 3)} apart"
    return "its times begin before a trigger" if seen.times[0] < 0 < step < 0.1 else ""


def _why_phase(seen: Evidence) -> str:
    if not _is_open(seen) or seen.named not in ("", "phase", "time_interval"):
        return ""
    if seen.named or ("stamp" in seen.heading.name and _pace(seen.values, 0.1)):
        return (
            f"the heading is {quoted(seen.heading.text)}" if seen.heading.text else "it is named so"
        )
    if seen.heading.deviation or _saying(_FREQUENCY, seen):
        return ""
    line = _saying(_PHASE, seen)
    if line is None and _pace(seen.values, 1e-3):
        line = _saying(re.compile(r"(?i)time ?stamp\D*$"), seen)
    return _says(line) if line else ""


def _pace(values: Floats, evenness: float) -> float:
    """The usual step of numbers that rise evenly; else 0."""
    steps = np.diff(values)
    usual = float(np.median(steps)) if steps.size > 1 else 0.0
    return usual if usual > 0 and np.median(np.abs(steps - usual)) <= evenness * usual else 0.0


def _step(seen: Evidence, purpose: Purpose) -> float:
    """The time from one row to the next; 0 if it is not known."""
    return purpose.interval or _pace(np.array(seen.times), 0.5)


def _kind_of_phase(seen: Evidence, purpose: Purpose) -> Holds:
    """Time stamps rise as fast as time does, and time intervals a thousand times more slowly."""
    if step := _step(seen, purpose):
        return "stamps" if 0.5 < _pace(seen.values, 0.1) / step < 2 else "phase"
    cycles = _pace(seen.values, 0.1) * (purpose.carrier or 0)
    return "stamps" if 0.9 < cycles < 1.1 or _pace(seen.values, 1e-3) > 1e-4 else "phase"


def _could_be_phase(seen: Evidence, purpose: Purpose) -> bool:
    values, nominal = seen.values, purpose.nominal
    typical = float(np.median(values))
    if nominal and not purpose.carrier:
        return False  # a period, a voltage or the like
    rough = values.size > 9 and bool(np.median(np.abs(np.diff(values))) > _ROUGH * abs(typical))
    if seen.unit is not None:
        return rough or not (purpose.carrier and abs(typical * purpose.carrier - 1) < 0.01)
    ramp = np.ptp(values) > 0.01 * abs(typical) and _pace(values, 0.3) + _pace(-values, 0.3) > 0
    if values.size > 3 and abs(_pace(values, 1e-3) / (_step(seen, purpose) or 1) - 1) < 1e-3:
        ramp = not purpose.carrier or abs(typical / purpose.carrier - 1) > 0.01
    ratio = typical / purpose.carrier if purpose.carrier else 1.0
    if purpose.carrier and ratio > 0 and abs(math.remainder(math.log10(ratio), 3)) < 0.005:
        return bool(ramp)  # the frequency itself, if perhaps in another unit
    return bool(ramp or rough or np.abs(values).max() < 1.05 or not 1 / FAR < ratio < FAR)


def _question(seen: Evidence) -> InputError:
    size = f"{float(np.median(seen.values)):.4g}{' s' if seen.unit else ''}"
    other = "periods" if seen.unit else "frequencies, or their deviations"
    return InputError(
        f"numbers of about {size} may be phase (time intervals or time stamps) or {other}, and "
        "nothing says which",
        "Write --set data=phase or --set data=period."
        if seen.unit
        else "Write --set data=phase, data=frequency or data=period, with a 'unit' if it is not "
        "s or Hz. For fractional frequencies write --set unit=none, and for any other quantity "
        "its unit.",
    )
