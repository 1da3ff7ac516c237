"""Half a line at either end of a log."""

from collections import Counter
from dataclasses import dataclass

from guardband.config.number import split_number
from guardband.datafiles.table.cells import Kind, kind_of
from guardband.datafiles.table.column import Column, Shape


@dataclass(frozen=True)
class _Tail:
    whole: int
    fraction: int
    exponent: int
    unit: bool


def _tail(shape: str, unit: str) -> _Tail | None:
    numeral = split_number(shape)
    if numeral is None or kind_of(shape) is not Kind.NUMBER:
        return None
    plain = next(iter(numeral.spellings().values())).split(".")
    if len(numeral.spellings()) > 1 and "." not in numeral.digits:
        plain = list(numeral.digits.partition(",")[::2])
    exponent = str(numeral.exponent or "").count("1")
    return _Tail(plain[0].count("1"), plain[1].count("1"), exponent, bool(numeral.rest or unit))


def _own_and_others(column: Column, row: int) -> tuple[Shape, list[Shape]]:
    """The row's shape, and those of the other rows; none of them if one has this row's."""
    own, counts = ("", ""), Counter[Shape]()
    for shape, unit, rows, _ in column.groups():
        counts[shape, unit] += len(rows)
        own = (shape, unit) if row in (rows[0], rows[-1]) else own
    others = [each for each in counts if each != own and kind_of(each[0]) is not Kind.NO_DATA]
    return own, others * (counts[own] == 1)


def last_is_cut(column: Column) -> bool:
    """Whether the last cell stops short of how all the others end."""
    (shape, unit), others = _own_and_others(column, len(column.lines) - 1)
    if not others:
        return False
    if any(other != unit and other.startswith(unit) for _, other in others):
        return True
    tails = [tail for tail in (_tail(*other) for other in others) if tail]
    own = _tail(shape, unit)
    if own and own.unit and any(other.startswith(shape) and other != shape for other, _ in others):
        return True  # H of Hz, which would be hours
    if own is None or not tails:
        begins = any(other.startswith(shape) for other, _ in others)
        return begins or (bool(tails) and kind_of(shape) is Kind.TEXT and "1" in shape[:2])
    if own.unit:
        return False
    if all(tail.unit for tail in tails) or own.exponent < min(t.exponent for t in tails):
        return True
    if own.exponent:
        return False
    fractions = {tail.fraction for tail in tails}
    if not own.fraction and own.whole < min(tail.whole for tail in tails):
        return True
    # Where a file drops trailing zeros, one digit fewer is nothing odd.
    return own.fraction < min(fractions) - (len(fractions) > 1)


def first_is_cut(column: Column) -> bool:
    """Whether the first cell is the end of another, from behind its decimal mark."""
    (shape, unit), others = _own_and_others(column, 0)
    wholes = [other for other, _ in others if other.endswith(shape) and "." not in shape]
    if not any(set(whole[: -len(shape)]) & set(".,") for whole in wholes) or "1" not in shape:
        return False
    if any(".111," in whole for whole in wholes):  # a counter's print-out drops no zeros
        return True
    # 3000 may stand among 2999.9993, and a series may start at 0.
    own, tails = _tail(shape, unit), (_tail(*other) for other in others)
    return own is None or all(own.whole > tail.whole + 1 for tail in tails if tail)
