"""The median of a long log, which leaves no room for a copy of itself."""

import numpy as np

from guardband.datafiles.table.column import Floats, Mask

_LONG, _STRIDE = 200_000, 23  # a prime, so as not to fall in with a logger's rhythm


def typical(values: Floats, where: Mask | None = None) -> float:
    """`where` must hold for at least one."""
    some = np.s_[:: _STRIDE if values.size > _LONG else 1]
    if where is None:
        return float(np.median(values[some]))
    taken = values[some][where[some]]
    return float(np.median(taken if taken.size else values[where], overwrite_input=True))
