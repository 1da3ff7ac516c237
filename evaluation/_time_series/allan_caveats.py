"""What a reader of an Allan deviation has to be told about the data behind it."""

from collections.abc import Iterator

from guardband.api.evaluator import Notice, format_quantity

from .allan_record import Deviation, Record
from .series import seconds

QUIETER = "A square wave, a higher amplitude or a higher frequency would lower the counter's noise."


def timing(record: Record, gate: float | None) -> Iterator[Notice]:
    step, bias = record.interval, "Dead time biases the result for all but white frequency noise"
    if gate is None:
        yield Notice("dead_time", f"{bias}. Without a gate time it is not known if there was any.")
    elif step > 1.001 * gate:
        yield Notice(
            "dead_time",
            f"The counter was idle for {100 * (1 - gate / step):.2g} % of the time: a gate of "
            f"{seconds(gate)} every {step:.4g} s. {bias}, mostly upwards.",
        )
    if record.pauses.size:
        yield Notice(
            "gaps",
            f"The record has {record.pauses.size} gap{'s' * (record.pauses.size > 1)}, the longest "
            f"of {seconds(record.pauses.max())}. No difference spans one longer than τ/10.",
        )


def overlap(step: float, gate: float | None) -> Iterator[Notice]:
    if gate and gate > 1.05 * step:
        yield Notice(
            "overlapping_gates",
            f"Readings {seconds(step)} apart cannot each have a gate of {seconds(gate)} to "
            "themselves, and shared gates make the deviation too small. Check both times.",
        )


def tau_missed(tau: float, nearest: float) -> Notice:
    return Notice(
        "tau_not_reached",
        f"These readings give no deviation at {tau:g} s, so the one at {nearest:.3g} s is shown. "
        "τ must be a whole number of readings, and fit three times between two gaps.",
    )


def upper_bound(floor: float, found: Deviation) -> Iterator[Notice]:
    if floor > found.value / 2:
        yield Notice(
            "upper_bound",
            f"By its data sheet, the counter's own noise can amount to "
            f"{format_quantity(floor, '1', 2)} here, so this is an upper bound for the unit. "
            f"{QUIETER}",
        )
