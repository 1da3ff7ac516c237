"""The pauses between tries after a fault."""

_PAUSES = (1.0, 3.0, 9.0, 27.0, 60.0)  # the last is kept for all further tries


def back_off(earlier_faults: int) -> float:
    return _PAUSES[min(earlier_faults, len(_PAUSES) - 1)]
