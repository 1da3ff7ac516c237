"""Pieces of sentences."""

from collections.abc import Sequence


def listing(noun: str, numbers: Sequence[int], most: int = 12) -> str:
    """Such as "block 7" or "blocks 2 and 9"."""
    if len(numbers) == 1:
        return f"{noun} {numbers[0]}"
    if len(numbers) > most:
        return f"{noun}s {', '.join(map(str, numbers[:most]))} and {len(numbers) - most} more"
    return f"{noun}s {', '.join(map(str, numbers[:-1]))} and {numbers[-1]}"
