"""Which columns hold the readings, the times and the block numbers."""

from dataclasses import dataclass

from guardband.config.text import quoted
from guardband.datafiles.meaning.roles import (
    column_roles,
    first_numbers,
    holds_units,
    refuse_split_numbers,
    unit_of,
)
from guardband.datafiles.options import FileOptions
from guardband.datafiles.table.cells import CLOCK, Kind
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.scan import Wanted
from guardband.errors import InputError, suggest

_TABLE = ("min", "mean", "max")
_ENDINGS = {"frequency": ("hz",), "period": ("s",), "phase": ("s",), "trace": ("v", "volt")}
_NOT_READINGS = ("time", "index", "block", "group", "unit", "quantity", "superseded")


@dataclass(frozen=True)
class Choice:
    values: tuple[int, ...]  # the readings; or min, mean and max
    time: tuple[int, ...]  # none; one; or a date and a time of day
    block: int | None
    count: int | None  # numbers the rows, where they have no times
    unit: int | None
    quantity: int | None
    superseded: int | None
    groups: tuple[int, ...]  # these could tell several measurements apart
    where: dict[int, str]
    others: tuple[int, ...]  # numbers that might have been meant

    @property
    def main(self) -> int:
        """The readings, or the means."""
        return self.values[len(self.values) // 2]

    @property
    def wanted(self) -> Wanted:
        named = (self.block, self.count, self.quantity, self.superseded, *self.groups, *self.where)
        columns = sorted({*self.values, *self.time, *(c for c in named if c is not None)})
        units = {} if self.unit is None else dict.fromkeys(self.values, self.unit)
        return Wanted(columns, (*self.values, *self.time), units)


def choose_columns(layout: Layout, options: FileOptions) -> Choice:
    roles = column_roles(layout)
    numeric = [c for c, kind in enumerate(layout.kinds) if kind is Kind.NUMBER]
    where = {_column(layout, name): value for name, value in (options.where or {}).items()}
    time = _time(layout, roles, options)
    candidates = [
        c for c in numeric if roles[c] not in _NOT_READINGS and c not in time and c not in where
    ]
    if options.column is not None:
        values = _named(layout, options.column)
    else:
        values = _readings(layout, roles, candidates or _times(layout, roles, options), options)
    if time and time[0] in values:
        time = _time(layout, [role * (c not in values) for c, role in enumerate(roles)], options)
    if len(time) == 1 and options.time is None and (name := layout.headings[time[0]].text):
        # Each channel may have its own times, to its left.
        time = (max([*time, *(c for c in range(values[0]) if layout.headings[c].text == name)]),)

    def first(role: str, kinds: tuple[Kind, ...] = tuple(Kind)) -> int | None:
        fitting = (c for c, kind in enumerate(layout.kinds) if kind in kinds and c not in values)
        return next((c for c in fitting if roles[c] == role), None)

    block = first("block", (Kind.NUMBER,))
    if block is None and len(values) > 1:
        block = first("index", (Kind.NUMBER,))
    unit = first("unit")
    if unit is None and len(values) == 1 and holds_units(layout, values[0] + 1):
        unit = values[0] + 1
    # Beside min, mean and max, a column of frequencies says what the generator was set to.
    groups = [c for c, role in enumerate(roles) if role in ("group", "quantity")]
    groups += [c for c, h in enumerate(layout.headings) if h.name.startswith(("nominal", "set"))]
    groups += [c for c, role in enumerate(roles) if role == "value" and len(values) > 1]
    if unit is not None and not holds_units(layout, unit):
        groups, unit = [*groups, unit], None  # the unit under test
    return Choice(
        values,
        tuple(c for c in time if c not in values),
        block,
        None if time else block if len(values) > 1 else first("index", (Kind.NUMBER,)),
        unit,
        first("quantity"),
        first("superseded"),
        tuple(c for c in groups if c not in values and c not in where),
        where,
        tuple(c for c in candidates if roles[c] != "other" and c not in (*values, *groups))
        * (options.column is None and len(values) == 1),
    )


def _times(layout: Layout, roles: list[str], options: FileOptions) -> list[int]:
    """Where there are no other numbers, times may be the readings: intervals, or stamps."""
    timed = [c for c, kind in enumerate(layout.kinds) if kind is Kind.NUMBER and roles[c] == "time"]
    if len(roles) == 1:
        return [0] if layout.kinds[0] is Kind.NUMBER else []
    alone = len(timed) == 1 and set(roles) <= {"time", "index", "group"}
    intervals = [c for c in timed if layout.headings[c].quantity == "phase"]
    return intervals or timed[-1:] * (alone or options.data == "phase")


def _column(layout: Layout, name: str) -> int:
    wanted = name.strip().lower()
    for spelling in ("text", "name"):
        found = [c for c, h in enumerate(layout.headings) if getattr(h, spelling).lower() == wanted]
        if len(found) == 1 and wanted:
            return found[0]
        if found and wanted:
            numbers = " or ".join(str(column + 1) for column in found)
            raise InputError(f"several columns are called {quoted(name)}", f"Give {numbers}.")
    count = len(layout.headings)
    if wanted.isascii() and wanted.isdigit() and len(wanted) < 9 and 1 <= int(wanted) <= count:
        return int(wanted) - 1
    names = [heading.name for heading in layout.headings if heading.name]
    raise InputError(
        f"there is no column {quoted(name)}",
        f"{suggest(wanted, names) if names else ''} Columns are numbered 1 to {count}.".strip(),
    )


def _named(layout: Layout, given: str | tuple[str, ...]) -> tuple[int, ...]:
    names = given.split(",") if isinstance(given, str) and given.count(",") == 2 else given
    columns = tuple(
        _column(layout, name) for name in ([names] if isinstance(names, str) else names)
    )
    if len(columns) not in (1, 3) or len(set(columns)) < len(columns):
        raise InputError(
            "'column' takes one column of readings, or three different ones",
            "For a table of blocks, name min, mean and max in this order: column=2,3,4.",
        )
    return columns


def _readings(
    layout: Layout, roles: list[str], candidates: list[int], options: FileOptions
) -> tuple[int, ...]:
    line = layout.header[0] if layout.header else layout.first_line
    table = {role: [c for c, each in enumerate(roles) if each == role] for role in _TABLE}
    if all(len(columns) == 1 for columns in table.values()):
        return tuple(columns[0] for columns in table.values())
    if table["min"] or table["max"]:
        role, columns = next((r, columns) for r, columns in table.items() if len(columns) != 1)
        raise InputError(
            f"a table of blocks needs one column each for min, mean and max, and this has "
            f"{len(columns) or 'none'} for {role}",
            "Name the three, as in --set column=2,3,4, or one column of single readings.",
            line=line,
        )
    # A column whose name promises readings must not be passed over because it cannot be read.
    candidates = sorted({*candidates, *(c for c, role in enumerate(roles) if role == "value")})
    likely = [c for c in candidates if roles[c] != "other"]
    if not likely and not any(role in ("group", "index") for role in roles[1:]):
        likely = candidates
    if len(likely) > 1:
        wanted = options.quantity or options.data or "frequency"
        named = [c for c in likely if _promises(layout, c, wanted)]
        if len(named) == 1 and not any(_rivals(layout, c, named[0]) for c in likely):
            likely = named
    if len(likely) == 1:
        refuse_split_numbers(layout, likely[0])
        return (likely[0],)
    if not likely:
        raise InputError(
            "no column looks like readings", "Name it with --set column=NAME.", line=line
        )
    shown = [layout.label(column) for column in likely[:6]]
    names, last = [heading.name for heading in layout.headings], likely[: len(shown)][-1]
    example = names[last] if names[last] and names.count(names[last]) == 1 else last + 1
    remedy = f'Choose one, as in --set "column={example}".'
    if len(likely) == 3:
        three = ",".join(str(column + 1) for column in likely)
        remedy += f" If they are min, mean and max, write --set column={three}."
    raise InputError(
        f"{', '.join(shown[:-1])} and {shown[-1]} could each be the readings", remedy, line=line
    )


def _promises(layout: Layout, column: int, quantity: str) -> bool:
    heading = layout.headings[column]
    if heading.quantity:
        return heading.quantity in quantity
    unit = unit_of(layout, column).lower()
    return unit.endswith(_ENDINGS.get(quantity, ())) or heading.role in ("value", "mean")


def _rivals(layout: Layout, column: int, chosen: int) -> bool:
    """A column of about the same numbers may be the same quantity, whatever it is called."""
    if column == chosen or layout.kinds[column] is not Kind.NUMBER:
        return False
    if not layout.headings[column].text and not unit_of(layout, column):
        return True  # or it is the first half of "4700,4 Hz"
    ours, theirs = (first_numbers(layout, c) or [0.0] for c in (chosen, column))
    # A column that never changes may be the setting, and in another unit.
    scales = (1e-6, 1e-3, 1, 1e3, 1e6, 1e9) if len(set(ours)) == 1 else (1,)
    alike = any(abs(ours[0] * scale - theirs[0]) < 0.1 * abs(ours[0] * scale) for scale in scales)
    return alike and not (unit_of(layout, column) or layout.headings[column].quantity)


def _time(layout: Layout, roles: list[str], options: FileOptions) -> tuple[int, ...]:
    if options.time is not None and options.time.lower() == "none":
        return ()
    stamps = [c for c, kind in enumerate(layout.kinds) if kind is Kind.STAMP]
    clocks = [c for c in stamps if CLOCK.search(layout.sample[0][c])]
    dates = [c for c in stamps if c not in clocks]
    named = [c for c, role in enumerate(roles) if role == "time"]
    # Seconds since the start keep their origin, which a settling time counts from.
    elapsed = [c for c in named if layout.kinds[c] is Kind.NUMBER and c not in stamps]
    if options.time is not None:
        column = _column(layout, options.time)
    elif "elapsed" in (layout.headings[c].name for c in elapsed):
        column = next(c for c in elapsed if layout.headings[c].name == "elapsed")
    else:
        unread = [c for c in named if layout.kinds[c] is Kind.TEXT]
        found = clocks or elapsed or unread or dates
        if not found:
            return ()
        column = found[0]
    if column in clocks and dates and CLOCK.fullmatch(layout.sample[0][column]):
        return dates[0], column
    return (column,)
