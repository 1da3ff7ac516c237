"""Fewer points for a plot, with every spike kept."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def thin(values: ArrayLike, limit: int = 600) -> NDArray[np.intp]:
    """Rising indices of at most `limit` values: both ends, and each stretch's low and high."""
    y = np.asarray(values, dtype=float)
    if len(y) <= limit:
        return np.arange(len(y))
    width = -(-len(y) // max(1, (limit - 2) // 2))
    # argmin and argmax return the first of equals, so the padding is never picked.
    stretches = np.pad(y, (0, -len(y) % width), mode="edge").reshape(-1, width)
    starts = np.arange(0, len(y), width)
    lows, highs = starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)
    return np.unique(np.concatenate(([0, len(y) - 1], lows, highs)))
