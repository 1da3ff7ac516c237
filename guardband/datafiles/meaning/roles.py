"""What the first rows say about a column, where its name says too little."""

import re
import statistics
from functools import lru_cache
from itertools import pairwise

from guardband.config.number import split_number
from guardband.config.text import quoted
from guardband.datafiles.table.cells import QUOTE_REMEDY, Kind, is_label, is_unit, kind_of
from guardband.datafiles.table.layout import Layout
from guardband.errors import InputError

_CHANNEL = re.compile(r"(?i)ch(?:an(?:nel)?)?[ _]?[a-d1-8]")


def column_roles(layout: Layout) -> list[str]:
    roles = [heading.role for heading in layout.headings]
    numeric = [c for c, kind in enumerate(layout.kinds) if kind is Kind.NUMBER]
    for column in numeric if len(numeric) > 1 else ():
        heading = layout.headings[column]
        untimed = heading.unit and not (
            is_unit(heading.unit) and heading.unit.lower().endswith(("s", "second"))
        )
        if column == numeric[0] and not untimed and not heading.quantity:
            found = _role_by_content(layout, column)
            if not heading.role or (heading.role, found) == ("value", "index"):
                roles[column] = found
        if heading.text == "T" and _role_by_content(layout, column) == "":
            roles[column] = "other"  # a temperature
    for column in numeric:
        labels = roles[column] in ("index", "group") and layout.headings[column].name != "point"
        if labels and not all(number.is_integer() for number in first_numbers(layout, column)):
            roles[column] = ""  # the readings of "channel 1"
    for column, cell in enumerate(layout.sample[0]):
        # Lines that name their channel or their quantity may not all name the same.
        if not roles[column] and (is_label(cell) or _CHANNEL.fullmatch(cell)):
            roles[column] = "group"
    return roles


def unit_of(layout: Layout, column: int) -> str:
    numeral = split_number(layout.sample[0][column])
    return layout.headings[column].unit or (numeral.rest if numeral else "")


def first_numbers(layout: Layout, column: int) -> list[float]:
    cells = (row[column] for row in layout.sample if kind_of(row[column]) is Kind.NUMBER)
    return [number for number in map(_at_a_glance, cells) if number is not None]


@lru_cache(maxsize=4096)
def _at_a_glance(cell: str) -> float | None:
    """Either decimal mark will do. The smaller reading is the ungrouped one."""
    if (numeral := split_number(cell)) is None:
        return None
    power = numeral.exponent or 0
    readings = (float(f"{plain}e{power}") for plain in numeral.spellings().values())
    return min(readings, key=abs, default=None)


def _role_by_content(layout: Layout, column: int) -> str:
    """An unnamed first column that moves in even steps counts the rows or tells the time."""
    numbers = first_numbers(layout, column)
    steps = [b - a for a, b in pairwise(numbers)]
    if len(steps) > 2 and max(steps) <= 0 <= numbers[-1]:  # the newest comes first
        numbers, steps = numbers[::-1], [-step for step in steps]
    restarts = len(steps) > 2 and steps.count(1) > 0.7 * len(steps)
    if len(steps) < 1 or (numbers[-1] <= numbers[0] and not restarts):
        return ""
    if numbers[0] < 1e6 and numbers[0].is_integer() and statistics.median(steps) == 1:
        return "index" if Kind.STAMP in layout.kinds or not unit_of(layout, column) else "time"
    usual = statistics.median([step for step in steps if step > 0])
    even = sum(step == 0 or abs(step - usual) < 0.3 * usual for step in steps) >= 0.6 * len(steps)
    calendar = 4e4 < numbers[0] < 8e4 or 6e8 < numbers[0] < 4e9 or 6e11 < numbers[0] < 4e12
    from_zero = 0 <= numbers[0] <= 10 * usual and len(steps) > 1
    if numbers[0] < 0 and len(steps) > 3:  # as before an oscilloscope's trigger
        from_zero = max(steps) < 1.1 * min(steps)
    return "time" if even and min(steps) >= 0 and (calendar or from_zero) else ""


def holds_units(layout: Layout, column: int) -> bool:
    if column >= len(layout.kinds):
        return False
    named = layout.headings[column].role == "unit"
    cell = layout.sample[0][column]
    return (is_unit(cell) and (named or len(cell) > 1 or cell in "sV")) or (
        named and cell in ("", "1") and len({row[column] for row in layout.sample}) < 3
    )


def refuse_split_numbers(layout: Layout, column: int) -> None:
    """Unquoted between commas, 999,98 is two cells, and the second slips into the next column."""
    cells = (row[column] for row in layout.sample if layout.separator == "space" and column)
    if group := next((cell for cell in cells if re.match(r"0\d\d(?!\d)", cell)), None):
        raise InputError(
            f"{quoted(group)} looks like the end of a number whose digits are grouped by spaces",
            "Part the columns with tabs or semicolons. "
            f"If it is complete, say so with --set column={column + 1}.",
            line=layout.first_line,
        )
    after = [c for c in range(column + 1, len(layout.kinds)) if not layout.headings[c].known]
    if layout.separator != "comma" or not after:
        return
    pairs = [row[column : column + 2] for row in layout.sample]
    joins = [bool(b) and kind_of(f"{a},{b}") is Kind.NUMBER for a, b in pairs]
    slipped = any(kind_of(row[c]) is Kind.NUMBER for row in layout.sample for c in after)
    if slipped and 2 * sum(joins) > len(joins):
        raise InputError(
            f"{quoted(','.join(pairs[joins.index(True)]))} may be one number, or two cells",
            f"{QUOTE_REMEDY} If they are two, say so with --set column={column + 1}.",
            line=layout.first_line,
        )
