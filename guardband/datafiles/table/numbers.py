"""A column's cells as numbers in SI units, each rounded once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from guardband.config.number import Numeral, split_number
from guardband.config.text import quoted
from guardband.config.units import Unit, parse_unit
from guardband.datafiles.table.cells import Kind, kind_of
from guardband.datafiles.table.column import CACHED, Column, Digits, Floats, Indexes, whole_numbers
from guardband.errors import InputError

NO_DATA_FROM = 9e37  # SCPI's 9.91E37 is "not a number", and 9.9E37 is an overload
_MARKS = {"point": ".", "comma": ","}
_EXACT_POWERS = np.array([float(f"1e{power}") for power in range(23)])


@dataclass(frozen=True)
class Numbers:
    values: Floats  # NaN where there are no data
    unit: Unit | None  # of the first cell; None if nothing states one
    units: tuple[str, ...]  # as the cells write them
    marks: frozenset[str]  # the decimal marks that were met
    last_digit: float  # the finest


@dataclass(frozen=True)
class _Group:
    numeral: Numeral
    spellings: dict[str, str]
    unit: str
    rows: Indexes
    digits: Digits


class Marks:
    """A cell such as 1,000 is read as the file's other cells use the comma, or not at all."""

    def __init__(
        self, columns: list[Column], separator: str, stated: str | None, nominal: float | None
    ) -> None:
        self._separator, self._stated, self._nominal = separator, _MARKS.get(stated or ""), nominal
        self._shown: dict[str, set[str]] = defaultdict(set)  # by character: the decimal marks
        for column in columns:
            for shape, _, _, digits in column.groups():
                numeral, spellings = _numeral(shape)
                marks = set(spellings)
                if numeral and len(marks) == 2 and (digits[:, 0] == 0).any():
                    marks = {next((c for c in numeral.digits if c in ".,"), "")}  # 0,123
                if numeral and len(marks) == 1:
                    for character in set(numeral.digits) & set(".,"):
                        self._shown[character] |= marks

    def of(self, group: _Group, column: Column, unit: Unit) -> str:
        characters = set(group.numeral.digits) & set(".,")
        if len(group.spellings) == 1 or not characters:
            return next(iter(group.spellings))
        if self._stated:
            return self._stated
        votes = set().union(*(self._shown[character] for character in characters))
        if not votes and characters == {"."} and "," not in self._shown[","]:
            return "."
        if not votes and len(characters) == 2 and self._nominal:
            # A counter's 999.989,88 Hz: only one reading of it comes near the nominal value.
            for mark in group.spellings:
                value = _values(group, mark, unit, slice(1))[0][0]
                votes |= {mark} if 0.5 < value / self._nominal < 2 else set()
        if not votes and self._separator == "semicolon" and "," in characters:
            return ","  # which is why the columns are not parted by commas
        if len(votes) == 1:
            return votes.pop()
        first, second = (f"{_values(group, m, Unit(''), slice(1))[0][0]:.15g}" for m in ".,")
        raise column.error(
            group.rows[0],
            f"is ambiguous: it may be {first} or {second}",
            f"Write --set decimal=point for {first}, or --set decimal=comma for {second}.",
        )


def read_numbers(column: Column, marks: Marks, default: Unit | None) -> Numbers:
    """`default` is the unit of cells that state none."""
    values = np.full(len(column.lines), np.nan)
    used, last_digits, expected, bare = set(), [], default, None
    written: dict[str, None] = {}
    for group in _groups(column):
        unit = _unit(group, column, default)
        expected = expected or unit
        if unit and expected and unit.name != expected.name:
            raise column.error(
                group.rows[0], f"is in {unit.name}, and the rest in {expected.name or 'no unit'}"
            )
        mark = marks.of(group, column, unit or Unit(""))
        used |= {mark} & set(group.numeral.digits)
        written |= {group.unit: None} if group.unit else {}
        found, last_digit = _values(group, mark, unit or Unit(""))
        _check_groups(group, mark, column)
        values[group.rows] = found
        if not np.isnan(found).all():
            last_digits.append(last_digit)
            bare = bare or (group if unit is None else None)
    if bare and expected:
        remedy = "Add it, or give the unit of such cells, as in --set unit=Hz."
        raise column.error(bare.rows[0], "has no unit, unlike other cells", remedy)
    return Numbers(values, expected, tuple(written), frozenset(used), min(last_digits, default=0.0))


def read_fractions(column: Column, marks: Marks, default: Unit | None) -> Floats:
    """Each number less its whole seconds. A float of 10⁶ s has lost the picoseconds."""
    fractions = np.zeros(len(column.lines))
    for group in _groups(column):
        unit = _unit(group, column, default) or Unit("")
        digits, powers = _mantissas(group, marks.of(group, column, unit), slice(None))
        powers += unit.power
        small = np.arange(digits.shape[1]) >= digits.shape[1] + powers[:, None]
        with np.errstate(over="ignore", under="ignore"):
            size = _scaled(digits * small, powers) * (unit.factor == 1)
        fractions[group.rows] = -size if group.numeral.sign == "-" else size
    return fractions


@lru_cache(maxsize=8192)
def _numeral(shape: str) -> tuple[Numeral | None, dict[str, str]]:
    numeral = split_number(shape)
    return numeral, numeral.spellings() if numeral else {}


def _groups(column: Column) -> Iterator[_Group]:
    for shape, unit, rows, digits in column.groups():
        if kind_of(shape) is Kind.NO_DATA:
            continue
        numeral, spellings = _numeral(shape)
        if numeral is None or kind_of(shape) is not Kind.NUMBER:
            word = numeral.rest if numeral and spellings else ""
            unknown = f": {quoted(word)} is not a known unit" if word.isalpha() else ""
            raise column.error(rows[0], f"is not a number{unknown}")
        exponent = "" if numeral.exponent is None else str(abs(numeral.exponent))
        if len(exponent) > 4 or numeral.digits.count("1") + len(exponent) != digits.shape[1]:
            raise column.error(rows[0], "is not a number")
        yield _Group(numeral, spellings, numeral.rest or unit, rows, digits)


def _unit(group: _Group, column: Column, default: Unit | None) -> Unit | None:
    try:
        return parse_unit(group.unit) if group.unit else default
    except InputError as error:
        if default is not None and "ambiguous" in error.cause:
            return default
        cause = f"has no clear unit: {error.cause}"
        raise column.error(group.rows[0], cause, "Settle it, as in --set unit=MHz.") from None


def _check_groups(group: _Group, mark: str, column: Column) -> None:
    """A shape cannot show that 0.123 is no grouping of 123."""
    if not group.numeral.digits.partition(mark)[0].rstrip(".").isdigit():
        zeros = np.flatnonzero(group.digits[:, 0] == 0)
        if zeros.size and group.numeral.digits[0] != mark:
            raise column.error(group.rows[zeros[0]], f"is no number with the decimal mark '{mark}'")


def _mantissas(group: _Group, mark: str, rows: slice) -> tuple[Digits, NDArray[np.int64]]:
    """The digits, and the power of ten of the last."""
    numeral, digits = group.numeral, group.digits[rows]
    count = numeral.digits.count("1")
    powers = whole_numbers(digits[:, count:]) * (-1 if (numeral.exponent or 0) < 0 else 1)
    return digits[:, :count], powers - numeral.digits.partition(mark)[2].count("1")


def _values(
    group: _Group, mark: str, unit: Unit, rows: slice = slice(None)
) -> tuple[Floats, float]:
    """The values, and the size of the finest last digit."""
    digits, powers = _mantissas(group, mark, rows)
    with np.errstate(over="ignore", under="ignore"):
        parts = (np.s_[start : start + CACHED] for start in range(0, len(digits), CACHED))
        values = np.concatenate([_scaled(digits[p], powers[p] + unit.power) for p in parts])
        no_data = values >= NO_DATA_FROM * min(1.0, 10.0**unit.power)
        values *= unit.factor * (-1 if group.numeral.sign == "-" else 1)
        values[no_data] = np.nan
        finest = np.min(powers, where=~no_data, initial=37) + unit.power
        return values, float(np.float64(10.0) ** finest * unit.factor)


def _scaled(digits: Digits, powers: NDArray[np.int64]) -> Floats:
    """The nearest float to digits × 10^powers."""
    if digits.shape[1] <= 15 and np.abs(powers).max() <= 22:
        # Both numbers are exact, so one multiplication or division rounds correctly.
        whole, scale = whole_numbers(digits), _EXACT_POWERS[np.abs(powers)]
        return np.asarray(np.where(powers < 0, whole / scale, whole * scale), np.float64)
    if digits.shape[1] <= 18 and -22 <= powers.min() <= powers.max() <= 0:
        return _quotient(whole_numbers(digits), _EXACT_POWERS[-powers])
    text = np.empty((len(digits), digits.shape[1] + 7), np.uint8)
    text[:, :-7], text[:, -7] = digits + ord("0"), ord("e")
    text[:, -6] = np.where(powers < 0, ord("-"), ord("+"))
    size = np.abs(powers).astype(np.int32)
    for place in range(5):
        text[:, -1 - place] = size // 10**place % 10 + ord("0")
    values: Floats = text.view(f"S{text.shape[1]}").ravel().astype(np.float64)
    return values


def _quotient(whole: NDArray[np.int64], scale: Floats) -> Floats:
    """For more digits than a float holds: the quotient, mended by its exact remainder."""
    rounded = whole.astype(np.float64)
    quotient = rounded / scale
    product = quotient * scale
    (a, b), (c, d) = _halves(quotient), _halves(scale)
    lost = ((a * c - product) + a * d + b * c) + b * d  # Dekker's exact product
    remainder = (rounded - product) - lost + (whole - rounded.astype(np.int64))
    return quotient + remainder / scale


def _halves(values: Floats) -> tuple[Floats, Floats]:
    spread = values * (2.0**27 + 1)
    upper = spread - (spread - values)
    return upper, values - upper
