"""What an evaluator is given: readings, and figures from files. Never an instrument."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from guardband.errors import InputError, Notice
from guardband.frozen import replace
from guardband.instruments.measurement import Accuracy, Settings, Signal, Tolerance
from guardband.trace import Trace

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass(frozen=True)
class BlockTable:
    number: Ints  # as the user counts them
    minimum: Floats
    mean: Floats
    maximum: Floats


@dataclass(frozen=True)
class Readings:
    """Single readings in the order taken, cut into blocks; or a recorded table of blocks."""

    values: Floats  # empty for a recorded block table
    sizes: Ints  # readings in each block; zeros for a recorded table that does not say
    times: Floats | None = None  # seconds from the moment the settings were applied
    table: BlockTable | None = None  # only for a recorded block table
    warnings: tuple[Notice, ...] = ()  # about the data, passed on to each result
    # Set once readings have been left out: each remaining one's place among all, from 0, and the
    # remaining blocks' numbers.
    positions: Ints | None = None
    numbers: Ints | None = None
    # For how many seconds the generator had been on when the point was set up, if that is known.
    on_for: float | None = None
    missing: int = 0  # readings, or rows of a table, that held no data and are not among these
    stopped_early: bool = False  # the point ended as soon as its verdicts were clear
    # One for each of `values`, which are then their peak-to-peak values. Take one at a time.
    traces: Sequence[Trace] = ()
    sweep: tuple["Readings", ...] = ()  # of its partners, for a SweepEvaluator

    @classmethod
    def of_traces(cls, traces: Sequence[Trace]) -> "Readings":
        """As one block."""
        values = np.array([trace.peak_to_peak for trace in traces])
        return cls(values, np.array([len(traces)]), traces=traces)

    def read_only(self) -> "Readings":
        """The same readings, with arrays that cannot be written to."""
        arrays = _locked(self, "values", "sizes", "times", "positions", "numbers")
        return replace(self, **arrays, table=self.table and _read_only(self.table))

    @cached_property
    def count(self) -> int:
        return int(self.sizes.sum())

    @cached_property
    def blocks(self) -> BlockTable:
        if self.table is not None:
            return self.table
        starts = np.cumsum(self.sizes) - self.sizes
        # Summing differences keeps the digits that a sum of raw hertz would lose.
        first = self.values[0]
        numbers = np.arange(1, len(starts) + 1) if self.numbers is None else self.numbers
        low = np.minimum.reduceat(self.values, starts)
        high = np.maximum.reduceat(self.values, starts)
        mean = first + np.add.reduceat(self.values - first, starts) / self.sizes
        return _read_only(BlockTable(numbers, low, np.clip(mean, low, high), high))


def _read_only(table: BlockTable) -> BlockTable:
    return BlockTable(**_locked(table, *vars(table)))


def _locked(record: Readings | BlockTable, *names: str) -> dict[str, Any]:
    views = {}
    for name in names:
        if isinstance(array := getattr(record, name), np.ndarray):
            views[name] = array.view()
            views[name].setflags(write=False)
    return views


def _no_data_sheet(figure: str, period: str | None) -> Tolerance:
    raise InputError("'limits: spec' needs a generator's data sheet", "State the limits.")


@dataclass(frozen=True)
class Conditions:
    """How the readings were, or will be, taken."""

    quantity: str
    unit: str
    readings: int  # planned for each block; 0 if not known
    blocks: int
    gate: float | None = None
    signal: Signal = field(default_factory=Signal)  # nominal, as it arrives at the meter
    settings: Settings = field(default_factory=dict)  # the generator's, as applied
    accuracy: Accuracy | None = None  # None: recorded data from an unnamed meter
    # The generator's data sheet figure of this name, for "90 days", "1 year" or the default.
    spec: Callable[[str, str | None], Tolerance] = _no_data_sheet
    sweep: tuple["Conditions", ...] = ()  # of its partners, for a SweepEvaluator

    @property
    def nominal(self) -> float | None:
        """What a perfect generator would read, where the settings say."""
        frequency = self.signal.frequency
        if self.quantity == "frequency":
            return frequency
        if self.quantity == "period" and frequency:
            return 1 / frequency
        if self.quantity == "duty_cycle" and self.settings:
            return self.signal.duty_cycle
        if self.quantity == "dc_voltage" and self.settings:
            return self.signal.mean
        if self.quantity == "ac_voltage" and self.signal.waveform in ("sine", "square"):
            return self.signal.ac_rms if self.settings else None
        return None

    def require(self, *quantities: str) -> None:
        """Refuse readings of any other quantity."""
        if self.quantity not in quantities:
            raise InputError(
                f"This evaluator needs readings of {' or '.join(quantities)}, "
                f"not of {self.quantity or 'an unnamed quantity'}",
                "The evaluator 'limit' takes any quantity.",
            )
