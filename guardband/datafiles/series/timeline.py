"""The rows in the order of their times, and the gaps between them."""

import numpy as np

from guardband.config.quantity import format_duration
from guardband.datafiles.account import Account
from guardband.datafiles.series.clock import Times
from guardband.datafiles.series.rows import Rows
from guardband.datafiles.table.column import Column, Floats, Indexes
from guardband.datafiles.table.stamps import WITHOUT_TIMES
from guardband.datafiles.typical import typical


def put_in_order(rows: Rows, times: Times, columns: list[Column], account: Account) -> None:
    """Gives the rows their times, unless all are the same."""
    seconds = times.seconds
    back = seconds[1:] < seconds[:-1]
    newest_first = not (seconds[1:] > seconds[:-1]).any()
    if newest_first and not back.any():
        return
    if back.any() and not newest_first:
        row = int(back.argmax())
        raise columns[0].error(
            row + 1,
            f"lies {format_duration(seconds[row] - seconds[row + 1])} before the time of the line "
            "above",
            f"Put the lines in order, or split the file where the clock was set, {WITHOUT_TIMES}",
        )
    if times.absolute:
        seconds -= seconds.min()
    rows.times = seconds
    rows.take(slice(None, None, -1 if newest_first else 1))
    labels = " and ".join(each.label for each in columns)
    order = " The newest line comes first, so the order was reversed." if newest_first else ""
    span = format_duration(float(np.ptp(seconds)))
    account.say(f"Times are from {labels}, read as {times.form}, and span {span}.{order}")


def mark_gaps(rows: Rows, account: Account) -> None:
    assert rows.times is not None
    rows.gaps = _find_gaps(rows.times)
    if rows.gaps.size:
        account.warn("gaps", _gaps_text(rows.times, rows))


def _find_gaps(seconds: Floats) -> Indexes:
    """The rows that come after a gap."""
    steps = np.diff(seconds)
    if (moves := np.count_nonzero(steps > 0)) < 3:
        return np.empty(0, np.intp)
    usual = typical(steps, steps > 0)
    long = steps > 1.5 * usual
    # Stamps of whole seconds on readings 1.1 s apart often skip one, and nothing is missing.
    skips = long & (steps < 2.001 * usual)
    if np.count_nonzero(skips) > max(2, 0.02 * moves) and usual == round(usual):
        long &= ~skips
    return np.flatnonzero(long) + 1


def _gaps_text(seconds: Floats, rows: Rows) -> str:
    gaps, lines = rows.gaps, rows.lines
    lengths = seconds[gaps] - seconds[gaps - 1]
    longest = f"{format_duration(lengths.max())} before line {lines[gaps[lengths.argmax()]]}"
    found = (
        f"a gap of {longest}"
        if gaps.size == 1
        else f"{gaps.size:,} gaps, {format_duration(lengths.sum())} in all, the longest {longest}"
    )
    return f"The times have {found}. Nothing was filled in."
