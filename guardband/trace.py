"""A trace: one reading that is many evenly spaced samples."""

import math
import struct
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

QUANTITY = "trace"
MOST_SAMPLES = 20_000_000

# Journals hold these bytes: the samples' numpy type, then interval, start, scale and zero.
_HEADER = struct.Struct("<3s4d")


@dataclass(frozen=True, eq=False)
class Trace:
    """Sample n is `codes[n] * scale + zero`, at `start + n * interval` seconds.

    A driver hands over its converter's codes, which take an eighth of the room of volts.
    """

    codes: NDArray[Any]
    interval: float
    start: float = 0.0
    scale: float = 1.0
    zero: float = 0.0

    def __post_init__(self) -> None:
        codes = np.asarray(self.codes).view()
        codes.flags.writeable = False
        object.__setattr__(self, "codes", codes)
        if codes.ndim != 1 or codes.dtype.kind not in "iuf" or not 2 <= len(codes) <= MOST_SAMPLES:
            raise ValueError(f"a trace is a row of 2 to {MOST_SAMPLES:,} numbers")
        numbers = (self.interval, self.start, self.zero, self.peak_to_peak)
        if not (all(map(math.isfinite, numbers)) and self.interval > 0 and self.scale):
            raise ValueError("a trace needs finite samples, a scale and an interval above zero")

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def samples(self) -> NDArray[np.float64]:
        """A new array each time, in the measurement's unit."""
        return self.codes.astype(np.float64) * self.scale + self.zero

    @property
    def times(self) -> NDArray[np.float64]:
        return self.start + self.interval * np.arange(len(self), dtype=np.float64)

    @property
    def peak_to_peak(self) -> float:
        return (float(self.codes.max()) - float(self.codes.min())) * abs(self.scale)

    def to_bytes(self) -> bytes:
        codes = self.codes.astype(self.codes.dtype.newbyteorder("<"), copy=False)
        numbers = self.interval, self.start, self.scale, self.zero
        return _HEADER.pack(codes.dtype.str.encode(), *numbers) + zlib.compress(codes.tobytes(), 1)

    @classmethod
    def from_bytes(cls, stored: bytes) -> "Trace":
        kind, *numbers = _HEADER.unpack_from(stored)
        return cls(np.frombuffer(zlib.decompress(stored[_HEADER.size :]), kind.decode()), *numbers)


def number_of(reading: float | Trace) -> float:
    """What stands for a reading where there is room for one number: a trace's peak-to-peak."""
    return reading.peak_to_peak if isinstance(reading, Trace) else float(reading)
