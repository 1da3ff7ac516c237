"""A column of volts as the evenly spaced samples of a trace."""

import numpy as np

from guardband.config.quantity import format_quantity
from guardband.datafiles.account import Account
from guardband.datafiles.series.rows import Rows
from guardband.errors import InputError
from guardband.trace import Trace


def to_trace(rows: Rows, interval: float | None, account: Account) -> Trace:
    """Samples may be missing at the ends, as off a screen's edge, but not in between."""
    count, times = len(rows), rows.times
    if count < 2 or (times is None and interval is None):
        raise InputError(
            "a trace needs at least two samples, and their times",
            'Name them with --set time=NAME, or give --set "interval=1 us".',
        )
    if times is not None:
        interval = float(times[-1] - times[0]) / (count - 1)
    assert interval is not None
    uneven = np.zeros(count - 1, np.bool_) if rows.places is None else np.diff(rows.places) > 1
    if times is not None:  # they are often written with few digits
        uneven |= np.abs(np.diff(times) - interval) > interval / 2 + 1e-5 * np.abs(times).max()
    if uneven.any():
        raise InputError(
            "a sample of the trace is missing before this line, or they are not evenly spaced",
            "If it ran off the screen there, take it again on a coarser scale.",
            line=int(rows.lines[uneven.argmax() + 1]),
        )
    account.say(f"There are {count:,} samples, {format_quantity(interval, 's', 6)} apart.")
    return Trace(rows.values[0], interval, 0.0 if times is None else float(times[0]))
