"""Blocks: single readings cut into them, and the numbers that a file gives them."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from guardband.datafiles.table.column import Column, Floats, Indexes
from guardband.datafiles.table.numbers import Marks, read_numbers
from guardband.datafiles.typical import typical

USUAL_SIZE = 60  # the inspection method's


def cut_into_blocks(
    count: int, size: int | None, numbers: Floats | None, times: Floats | None, gaps: Indexes
) -> tuple[NDArray[np.int64], str]:
    """The blocks' sizes, and a sentence that says how they came about."""
    if size is None and numbers is not None:
        starts = np.flatnonzero(np.r_[True, numbers[1:] != numbers[:-1]])
        if len(starts) < count or count == 1:  # else the column only counts the rows
            sizes = np.diff(starts, append=count)
            return sizes, f"The file's own {_blocks(len(sizes))} kept."
    if size is None and count < 2 * USUAL_SIZE:
        sentence = f"By default, fewer than {2 * USUAL_SIZE} readings are one block"
        return np.array([count]), f"{sentence}; 'readings' sets another size."
    each = min(size or USUAL_SIZE, count)
    breaks = np.empty(0, np.intp)
    if times is not None and gaps.size:
        # A block that spans a long pause would show the drift of that pause as instability.
        duration = each * typical(np.diff(times))
        breaks = gaps[times[gaps] - times[gaps - 1] > max(duration, 0.0)] if duration else breaks
    edges = np.r_[0, breaks, count]
    starts = np.concatenate([np.arange(a, b, each) for a, b in pairwise(edges)])
    sizes = np.diff(starts, append=count)
    sentence = f"{_blocks(len(sizes))} cut, of {each:,} readings each"
    sentence += "" if size else " by default ('readings' sets another size)"
    if short := np.count_nonzero(sizes < each):
        sentence += f"; {short:,} of them {'is' if short == 1 else 'are'} shorter"
    return sizes, sentence + (". A new block starts after each long gap." if breaks.size else ".")


def _blocks(count: int) -> str:
    return "1 block was" if count == 1 else f"{count:,} blocks were"


def block_numbers(column: Column, marks: Marks, *, table: bool) -> Floats:
    """A number that is written once, as in a merged cell, holds for the readings below it."""
    numbers = read_numbers(column, marks, None).values
    missing = np.isnan(numbers)
    if table and missing.any():
        raise column.error(
            int(missing.argmax()), "is no block's number, so this may be a row of totals"
        )
    if missing.any():
        written = np.flatnonzero(~missing)
        numbers = np.repeat(
            np.r_[0, numbers[written]], np.diff(written, prepend=0, append=len(numbers))
        )
    return numbers


def row_numbers(block: Floats | None, count: int) -> Floats:
    """The table's own, where they can name a row."""
    usable = block is not None and (block == block.round()).all() and np.abs(block).max() < 1e9
    if block is not None and usable and np.unique(block).size == count:
        return block
    return np.arange(1.0, count + 1)
