"""What counts as a reading. A user's driver may pass on whatever its instrument said."""

import math
from numbers import Real

from guardband.errors import BadReply
from guardband.trace import QUANTITY as TRACE
from guardband.trace import Trace

_NO_DATA = 9.9e37  # SCPI's codes for infinity and not-a-number start here


def sound(reading: object, quantity: str) -> float | Trace:
    if quantity == TRACE:
        if isinstance(reading, Trace):
            return reading
        raise BadReply(f"{reading!r:.40} is not a trace")
    if isinstance(reading, Real) and math.isfinite(reading) and abs(float(reading)) < _NO_DATA:
        return float(reading)
    raise BadReply(f"{reading!r:.40} is not a reading")
