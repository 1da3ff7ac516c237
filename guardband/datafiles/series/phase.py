"""Phase as readings of frequency: one for each pair of neighbours, and none across a gap."""

import numpy as np

from guardband.config.quantity import format_quantity
from guardband.datafiles.account import Account
from guardband.datafiles.meaning.size import Size
from guardband.datafiles.options import Purpose
from guardband.datafiles.series.rows import Rows
from guardband.datafiles.table.column import Floats, Mask
from guardband.datafiles.typical import typical
from guardband.errors import InputError, doubt

_STEEPEST = 1e-3  # a phase that runs away faster is more likely in another unit
_JUMP = 20  # times the usual scatter of the steps


def from_intervals(
    rows: Rows, size: Size, wrap: float | None, purpose: Purpose, account: Account
) -> tuple[float, float]:
    """Returns the gate, and the hertz that a second of phase makes."""
    joined = _joined(rows)
    gate, carrier = _gate(rows, joined, purpose.interval), purpose.carrier or 1.0
    steps = np.diff(rows.values[0])
    candidates = [1 / carrier, gate, 1.0]
    if period := _unwrap(steps, joined, rows, candidates, wrap):
        reach = period / gate / 2
        cause = (
            f"The phase wraps after {_time(period)}, and was unwrapped. That holds only if the "
            f"frequency is known to be off by less than {format_quantity(reach, '1', 2)}."
        )
        account.warn("wrapped_phase", cause)
        if wrap is None and reach < _STEEPEST:
            remedy = f'If it cannot be, say so with --set "wrap={_time(period)}".'
            account.size_doubt = doubt(
                "whole_turns",
                "Whole turns of the phase may be missing: "
                f"the frequency may be off by more than {format_quantity(reach, '1', 2)}.",
                remedy,
            )
    steps /= gate
    slope = typical(np.abs(steps), joined)
    if slope > _STEEPEST and not size.settled:
        raise InputError(
            f"{size.origin}, which makes the phase move by {_time(slope * gate)} in {_time(gate)}",
            "Check 'interval', and state the numbers' true unit, as in --set unit=ns.",
            line=size.line,
        )
    steps *= carrier
    steps += carrier
    _replace(rows, steps, joined, gate)
    account.say(
        f"Each step Δx of the phase gives a reading of {format_quantity(carrier, 'Hz')} × "
        f"(1 + Δx / {_time(gate)}): a phase that rises is a unit that runs fast. If it was the "
        "unit that stopped the counter, the sign of an error is the opposite."
    )
    return gate, carrier / gate


def from_stamps(
    rows: Rows, wrap: float | None, purpose: Purpose, account: Account
) -> tuple[float, float]:
    """Stamps are their own times, so a pulse that is missing shows in them."""
    _joined(rows)
    steps = _stamp_steps(rows.values, wrap, account)
    gate, carrier = _pulse_period(typical(steps), purpose)
    off = steps / gate
    pulses = np.round(off)
    off -= pulses
    odd, joined = (pulses < 1) | (np.abs(off, out=off) > 0.1), pulses == 1
    del off
    if odd.any() or not joined.any():
        row = int(odd.argmax())
        raise InputError(
            f"this stamp comes {_time(steps[row])} after the last, and not {_time(gate)}",
            "Check 'interval'. Take one channel with 'where', or leave the line out with 'skip'.",
            line=int(rows.lines[row + 1]),
        )
    rows.places = rows.times = None
    if missing := int(pulses.sum()) - pulses.size:
        account.warn("gaps", f"Pulses without a stamp: {missing:,}. Nothing was filled in.")
        rows.places = np.zeros(len(rows), np.intp)
        rows.places[1:] = np.cumsum(pulses, out=pulses)
    del pulses
    _replace(rows, np.divide(carrier * gate, steps, out=steps), joined, gate)
    account.say(
        f"Each step Δt of the stamps gives a reading of {format_quantity(carrier, 'Hz')} × "
        f"{_time(gate)} / Δt: pulses that come late are a unit that runs slow."
    )
    return gate, carrier / gate


def _stamp_steps(values: list[Floats], wrap: float | None, account: Account) -> Floats:
    """Seconds and fractions apart, which keeps the picoseconds. Takes both out of `values`."""
    fractions, whole = values.pop(), values.pop()
    latest = float(whole.max())
    whole -= fractions
    steps = np.diff(np.round(whole, out=whole))
    del whole
    small = np.diff(fractions)
    del fractions
    if wrap != 0 and (back := steps < 0).any():  # a clock that starts again, as at 100 s
        period = wrap or float(f"{typical(steps + small) - (steps[back] + small[back]).min():.3g}")
        if wrap or latest < period:
            steps[back] += period
            account.say(f"The stamps start again after {_time(period)}.")
    steps += small
    return steps


def _pulse_period(usual: float, purpose: Purpose) -> tuple[float, float]:
    """The nominal one, and the frequency that it stands for."""
    interval, carrier = purpose.interval, purpose.carrier
    if carrier is None:  # then each reading is 1 / Δt, whatever the period
        period = interval or float(f"{usual:.4g}")
        return period, 1 / period
    if interval is None and abs(usual * carrier - 1) > 0.1:
        raise InputError(
            f"the pulses are about {_time(usual)} apart, which is not the nominal period",
            f'Give the nominal time between them, as in --set "interval={usual:.3g} s".',
        )
    return interval or 1 / carrier, carrier


def _joined(rows: Rows) -> Mask:
    """For each pair of neighbours, whether nothing is missing between them."""
    joined = np.ones(len(rows) - 1, np.bool_) if rows.places is None else np.diff(rows.places) == 1
    joined[rows.gaps - 1] = False
    if not joined.any():
        raise InputError("phase needs two values in a row", line=int(rows.lines[0]))
    return joined


def _gate(rows: Rows, joined: Mask, interval: float | None) -> float:
    """One for all: a computer's times jitter, and the pulses that start a counter do not."""
    found = float(np.diff(rows.times).mean(where=joined)) if rows.times is not None else 0.0
    if interval and (not found or abs(found / interval - 1) < 0.05):
        return interval
    if not found:
        raise InputError(
            "the file holds phase, and no times",
            'Give the time from one value to the next, as in --set "interval=1 s".',
        )
    return found


def _unwrap(
    steps: Floats, joined: Mask, rows: Rows, candidates: list[float], wrap: float | None
) -> float:
    """Mends the steps. Returns the time after which the phase wraps, or 0."""
    if wrap is None:
        span, usual = float(np.ptp(rows.values[0])), typical(steps, joined)
        off = steps - usual
        jumps = joined & (np.abs(off, out=off) > span / 2)
        scatter, off = typical(off, joined), off[jumps]
        if not jumps.any():
            return 0.0
        for period in candidates:
            if span < 1.5 * period and np.abs(off - period).max() < period / 4:
                wrap = period
                break
        else:
            row = int(jumps.argmax())
            jump = abs(float(steps[row]) - usual)
            # Single steps of a coarse last digit are no jumps.
            if not scatter or jump < _JUMP * scatter:
                return 0.0
            raise InputError(
                f"the phase jumps by {_time(jump)} here",
                f'If it wraps, say where, as in --set "wrap={_time(jump)}". If the jump is '
                "real, write --set wrap=none.",
                line=int(rows.lines[row + 1]),
            )
    if not wrap or not (jumps := np.abs(steps) > wrap / 2).any():
        return 0.0
    steps[jumps] -= wrap * np.round(steps[jumps] / wrap)
    return wrap


def _replace(rows: Rows, frequencies: Floats, joined: Mask, gate: float) -> None:
    """A reading has the time of its end."""
    start = None if rows.places is None else rows.places[:-1]
    rows.take(slice(1, None))
    rows.values[:], rows.places, rows.gaps = [frequencies], start, rows.gaps - 1
    origin = 0.0 if rows.times is None else float(rows.times[0]) - gate
    if rows.times is None or (start is None and not rows.gaps.size):
        rows.times = np.arange(len(rows), dtype=float) if start is None else start.astype(float)
        rows.times *= gate
        rows.times += origin + gate
    rows.keep(joined)
    if rows.places is not None:  # so that no block spans a long run of missing values
        rows.gaps = np.union1d(rows.gaps, np.flatnonzero(np.diff(rows.places) > 1) + 1)


def _time(seconds: float) -> str:
    return format_quantity(float(seconds), "s", 3)
