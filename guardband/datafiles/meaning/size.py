"""Readings absurdly far from what is expected bring a question, and no verdict."""

import math
from dataclasses import dataclass, field

import numpy as np

from guardband.config.quantity import format_quantity
from guardband.config.units import Unit
from guardband.datafiles.table.column import Floats
from guardband.errors import InputError
from guardband.verdict import Limits

FAR = 20  # no generator that works at all is off in frequency by this factor
_NEAR = 0.05
_FINE = 5e-8  # seconds; as microseconds it would be finer than any counter
_PREFIXES = {-12: "p", -9: "n", -6: "u", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}


@dataclass(frozen=True)
class Size:
    typical: float
    quantity: str
    unit: Unit
    origin: str  # of the unit, in words
    line: int
    assumed: bool = False  # nothing states the unit
    settled: bool = False  # the user has stated it
    others: dict[int, float] = field(default_factory=dict)  # columns that were not chosen

    def check_nominal(self, nominal: float, *, may_differ: bool = False) -> None:
        """With `may_differ`, a beat note is as good as the frequency itself."""
        what = f"the nominal {format_quantity(nominal, self.unit.name)}"
        self._check_column(nominal, what)
        self._check_unit(nominal, what, far=not may_differ)

    def check_deviations(self, nominal: float) -> None:
        """They may have any size, but 10.00002 beside 10 MHz is hardly one."""
        if self.assumed and self.unit.name and _thousands(self.typical / nominal, 1e-3):
            self.check_nominal(nominal, may_differ=True)

    def check_seconds(self, first: Floats, last_digit: float, longest: float) -> None:
        """Bare time intervals are seconds only if they are too fine to be anything smaller."""
        rounding = 8 * np.spacing(np.abs(first).max())
        bends = np.abs(np.diff(first, 2))
        bends = bends[(bends > rounding) & (rounding < _FINE)]  # a float blurs late time stamps
        scatter = float(np.median(bends)) if bends.size else 0.0
        if self.assumed and (max(scatter, last_digit) > _FINE or abs(first[0]) > longest):
            raise InputError(
                f"times such as {first[0]:.6g} state no unit, and may not be seconds",
                "Give it, as in --set unit=ns, unit=us or unit=s.",
                line=self.line,
            )

    def check_limits(self, limits: Limits) -> None:
        ends = [end for end in (limits.min, limits.max) if end]
        if not ends:
            return
        nearest = min(ends, key=lambda end: abs(end - self.typical))
        what = f"the limit of {format_quantity(nearest, self.unit.name)}"
        low = -math.inf if limits.min is None else limits.min
        high = math.inf if limits.max is None else limits.max
        about_zero = -math.inf < low <= 0 <= high < math.inf
        if not low <= self.typical <= high:
            self._check_column(nearest, what)
            self._check_unit(nearest, what, far=not about_zero)
        elif self.assumed and not about_zero and _thousands(self.typical / nearest, 0.02):
            self._check_unit(nearest, what, far=False)  # it would pass a limit on one side

    def _check_column(self, expected: float, what: str) -> None:
        if abs(self.typical / expected - 1) <= _NEAR:
            return
        for column, value in self.others.items():
            if abs(value / expected - 1) <= _NEAR:
                raise InputError(
                    f"the readings are about {self._shown}, and column {column + 1} is much "
                    f"nearer to {what}",
                    f"Say which column is meant, as in --set column={column + 1}.",
                    line=self.line,
                )

    def _check_unit(self, expected: float, what: str, *, far: bool) -> None:
        if self.settled or not self.typical:
            return
        ratio, found = self.typical / expected, f"{self.origin}, which makes the readings about"
        if power := _thousands(ratio, 0.3):  # a mistaken unit, never a generator's error
            factor = f"{10 ** abs(power):,} times" if power > 0 else f"1/{10 ** abs(power):,} of"
            meant = _PREFIXES.get(self.unit.power - power, "") + self.unit.name
            raise InputError(
                f"{found} {self._shown}: {factor} {what}",
                f"Check that, or state the numbers' true unit, as in --set unit={meant}."
                + self._hint,
                line=self.line,
            )
        if far and self.quantity in ("frequency", "period") and not 1 / FAR < ratio < FAR:
            own = _PREFIXES.get(self.unit.power, "") + self.unit.name
            raise InputError(
                f"{found} {self._shown}: far from {what}",
                f"Check that, the column and the unit.{self._hint} If the signal really is so "
                f"far off, confirm the unit with --set unit={own}.",
                line=self.line,
            )

    @property
    def _shown(self) -> str:
        return format_quantity(self.typical, self.unit.name, 4)

    @property
    def _hint(self) -> str:
        open_ = self.assumed or self.unit.name == "s"
        return " If the file holds phase or periods, say so with 'data'." if open_ else ""


def _thousands(ratio: float, within: float) -> int:
    """The power of ten of a ratio that is within so many decades of a prefix; else 0."""
    if not 0 < ratio < math.inf:
        return 0
    decades = math.log10(ratio)
    return 3 * round(decades / 3) if abs(math.remainder(decades, 3)) < within else 0
