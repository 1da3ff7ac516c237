"""What a reader of an Allan deviation has to be told about the data behind it."""

import math
from collections.abc import Iterator

from guardband.api.evaluator import Notice, UpperBound, doubt, format_quantity

from .allan_record import Deviation, Record
from .series import seconds

QUIETER = "A square wave, a higher amplitude or a higher frequency would lower the counter's noise."


def unknown_gate(gate: float | None) -> Iterator[Notice]:
    if gate is None:
        yield Notice(
            "dead_time",
            "Dead time biases the result, mostly upwards. Without a gate time it is not known if "
            "there was any: give 'gate' to have it corrected.",
        )


def dead_time(found: Deviation, gate: float, limit: float | None) -> Iterator[Notice]:
    """A doubt if the kind of noise, which is never certain, decides on which side of the limit."""
    if found.correction is None:
        return
    low, high = found.value * found.correction.low, found.value * found.correction.high
    cause = (
        f"The counter was idle for {100 * (1 - gate / found.step):.2g} % of the time: a gate of "
        f"{seconds(gate)} every {found.step:.4g} s. The result is corrected for this dead time"
    )
    if limit is not None and low <= limit < high:
        yield doubt(
            "dead_time",
            f"{cause}, but may be from {format_quantity(low, '1', 3)} to "
            f"{format_quantity(high, '1', 3)}, depending on the kind of noise.",
            "Make the gate as long as the time between readings, or record phase.",
        )
    else:
        yield Notice("dead_time", f"{cause}, and its interval allows for other kinds of noise.")


def gaps(record: Record) -> Iterator[Notice]:
    if record.pauses.size:
        yield Notice(
            "gaps",
            f"The record has {record.pauses.size} gap{'s' * (record.pauses.size > 1)}, the longest "
            f"of {seconds(record.pauses.max())}. No difference spans one longer than τ/10.",
        )


def overlap(step: float, gate: float | None) -> Iterator[Notice]:
    if gate and gate > 1.05 * step:
        yield doubt(
            "overlapping_gates",
            f"Readings {seconds(step)} apart cannot each have a gate of {seconds(gate)} to "
            "themselves, and shared gates make the deviation too small.",
            "Check both times.",
        )


def tau_missed(tau: float, nearest: float) -> Notice:
    return doubt(
        "tau_not_reached",
        f"These readings give no deviation at {tau:g} s, so the one at {nearest:.3g} s is shown.",
        "τ must be a whole number of readings, and fit three times between two gaps.",
    )


def upper_bound(floor: float, value: float) -> UpperBound | None:
    if not floor:
        return None
    size = format_quantity(floor, "1", 2)
    cause = f"By its data sheet, the counter's own noise can amount to {size} here."
    # Variances add. A floor of over half the result leaves too little to go by.
    return UpperBound(math.sqrt(value**2 - floor**2) if floor <= value / 2 else 0.0, cause, QUIETER)
