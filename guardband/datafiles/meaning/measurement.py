"""The chosen columns as one measurement: numbers in SI units, and what they are."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from guardband.config.units import Unit, parse_unit
from guardband.datafiles.account import Account
from guardband.datafiles.meaning.columns import Choice
from guardband.datafiles.meaning.contents import Contents, Evidence, Holds, decide_contents
from guardband.datafiles.meaning.roles import first_numbers, unit_of
from guardband.datafiles.meaning.rows import select_rows
from guardband.datafiles.meaning.size import Size
from guardband.datafiles.meaning.strays import as_read, refuse_first, refuse_last, refuse_marks
from guardband.datafiles.meaning.units import column_unit, name_quantity, unit_origin
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.table.cells import Kind
from guardband.datafiles.table.column import Column, Floats, Lines
from guardband.datafiles.table.declared import Declared
from guardband.datafiles.table.headings import Heading
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.numbers import Marks, Numbers, read_fractions, read_numbers
from guardband.datafiles.table.scan import Table
from guardband.datafiles.typical import typical
from guardband.errors import InputError

_FIRST = 1000  # readings that are enough to tell their kind
_HOLDS = {
    "phase": "phase, as time intervals",
    "stamps": "phase, as time stamps of pulses",
    "trace": "a trace",
}


@dataclass(frozen=True)
class Clock:
    columns: list[Column]  # one; or a date and a time of day
    heading: Heading
    stamped: bool  # else they are numbers


@dataclass(frozen=True)
class Measurement:
    """The next stage empties its lists as it goes, since a long log fills the memory."""

    holds: Holds
    # NaN where there are no data. Of a table of blocks: min, mean and max. Of time stamps: they,
    # and all their digits behind the whole seconds.
    values: list[Floats]
    last_digit: float  # the finest step that the file can show
    size: Size
    lines: Lines
    vacant: Lines
    breaks: Lines
    marks: Marks
    clock: Clock | None
    beside: dict[str, Column]  # those that number the "block"s and "count" the rows
    declared: Declared | None


def understand(
    table: Table,
    layout: Layout,
    choice: Choice,
    options: FileOptions,
    purpose: Purpose,
    account: Account,
) -> Measurement:
    """Takes the columns out of `table`, so that their digits are freed as soon as may be."""
    columns = select_rows(table, layout, choice, account)
    marks = _marks(columns, layout, choice, options, purpose)
    units = [column_unit(layout, choice.values, c, options, purpose) for c in choice.values]
    numbers = [
        read_numbers(columns[c], marks, u) for c, u in zip(choice.values, units, strict=True)
    ]
    column, main = columns[choice.main], numbers[len(numbers) // 2]
    line = int(column.lines[0])
    _require_one_unit(numbers, layout, choice, line)
    for mark in options.no_data or ():
        main.values[main.values == as_read(mark, main.unit)] = np.nan
    if np.isnan(main.values).all():
        raise InputError("no row holds data", "Was there a signal?", line=line)
    if options.no_data != ():
        refuse_first(column, main, layout, purpose.nominal.value if purpose.nominal else None)
        refuse_last(column, main, table.vacant)

    seen = _evidence(main, columns, layout, choice, options)
    contents = decide_contents(seen, options, purpose)
    if options.no_data != () and contents.holds != "trace":
        refuse_marks(column, main)
    if contents.holds != "readings" and len(numbers) > 1:
        what = _HOLDS[contents.holds]
        raise InputError(f"a table of blocks cannot be {what}", "Name one column.")
    quantity, unit = _quantity(contents, main.unit, options, purpose, line)
    size = Size(
        typical(main.values, ~np.isnan(main.values)),
        quantity,
        main.unit if main.unit and main.unit.name == unit else Unit(unit),
        unit_origin(main, unit, layout, choice.main, options),
        line,
        assumed=main.unit is None,
        settled=options.unit is not None,
        others={c: v for c in choice.others if (v := _first_value(layout, c, main.unit))},
    )
    if contents.holds == "readings":
        _check_nominal(size, contents, purpose)
    if quantity == "time_interval":
        longest = math.inf if contents.holds == "stamps" else 1.05 * max(purpose.interval or 0, 1)
        size.check_seconds(seen.values, main.last_digit, longest)
    _tell(account, contents, size, numbers, [layout.label(c) for c in choice.values])

    values = [each.values for each in numbers]
    if contents.holds == "stamps":
        values.append(read_fractions(column, marks, units[0]))
    beside = {"block": choice.block, "count": choice.count}
    return Measurement(
        contents.holds,
        values,
        max(each.last_digit for each in numbers),
        size,
        column.lines,
        table.vacant,
        table.breaks,
        marks,
        _clock(columns, layout, choice),
        {role: columns[c] for role, c in beside.items() if c is not None},
        layout.declared,
    )


def _marks(
    columns: dict[int, Column],
    layout: Layout,
    choice: Choice,
    options: FileOptions,
    purpose: Purpose,
) -> Marks:
    numeric = (c for c in (*choice.values, *choice.time[:1]) if layout.kinds[c] is not Kind.STAMP)
    decimal = options.decimal or (layout.declared.decimal if layout.declared else None)
    nominal = purpose.nominal.value if purpose.nominal else None
    return Marks([columns[c] for c in numeric], layout.separator, decimal, nominal)


def _evidence(
    main: Numbers, columns: dict[int, Column], layout: Layout, choice: Choice, options: FileOptions
) -> Evidence:
    heading = layout.headings[choice.main]
    named = columns[choice.quantity].text(0).lower() if choice.quantity is not None else ""
    first = main.values[np.isnan(main.values).argmin() :][: 100 * _FIRST]
    return Evidence(
        heading,
        options.quantity or named or heading.quantity,
        [line for line in layout.remarks if line != layout.header],
        main.unit,
        first[~np.isnan(first)][:_FIRST],
        _first_times(layout, choice, options),
        from_scope=bool(layout.declared and layout.declared.trace),
    )


def _clock(columns: dict[int, Column], layout: Layout, choice: Choice) -> Clock | None:
    if not choice.time:
        return None
    first = choice.time[0]
    stamped = layout.kinds[first] is not Kind.NUMBER
    return Clock([columns[c] for c in choice.time], layout.headings[first], stamped)


def _require_one_unit(numbers: list[Numbers], layout: Layout, choice: Choice, line: int) -> None:
    names = [each.unit and each.unit.name for each in numbers]
    for column, name in zip(choice.values, names, strict=True):
        if name != names[len(names) // 2]:
            mean = layout.label(choice.values[1])
            raise InputError(
                f"{layout.label(column)} and {mean} differ in their units",
                "Give the unit of cells that have none, as in --set unit=Hz.",
                line=line,
            )


def _quantity(
    contents: Contents, unit: Unit | None, options: FileOptions, purpose: Purpose, line: int
) -> tuple[str, str]:
    named = {"phase": "time_interval", "stamps": "time_interval", "trace": "trace"}.get(
        contents.holds, contents.named
    )
    quantity, name = name_quantity(
        Unit("") if contents.fractional else unit, named, purpose.nominal
    )
    fractional = named == "frequency" and name in ("", "1") and options.data
    if contents.holds == "trace" and name != "V":
        raise InputError(
            f"the samples are in {name or 'no unit'}, and a trace is in volts",
            "Check 'column' and 'unit'.",
            line=line,
        )
    if (options.data or options.quantity) and quantity != named and not fractional:
        raise InputError(
            f"readings in {name or 'no unit'} cannot be of {options.data or options.quantity}",
            f"Check '{'data' if options.data else 'quantity'}', 'unit' and 'column'.",
            line=line,
        )
    return quantity, name


def _first_times(layout: Layout, choice: Choice, options: FileOptions) -> list[float]:
    if not choice.time:
        step = layout.declared.interval if layout.declared else None
        return [0.0, step, 2 * step] if step else []
    column = choice.time[0]
    scale = _scale(options.time_unit or _unit(layout, column))
    numbers = first_numbers(layout, column)
    days = numbers and 4e4 < numbers[0] < 8e4 and scale == 1  # as they may be
    return [] if days else [number * scale for number in numbers]


def _first_value(layout: Layout, column: int, default: Unit | None) -> float:
    return (first_numbers(layout, column) or [0.0])[0] * _scale(_unit(layout, column) or default)


def _unit(layout: Layout, column: int) -> Unit | None:
    with suppress(InputError):
        return parse_unit(written) if (written := unit_of(layout, column)) else None
    return None


def _scale(unit: Unit | None) -> float:
    return 10.0**unit.power * unit.factor if unit else 1.0


def _check_nominal(size: Size, contents: Contents, purpose: Purpose) -> None:
    nominal = purpose.nominal
    if not nominal or not nominal.value:
        return
    if contents.deviations and not purpose.absolute:
        size.check_deviations(nominal.value)
    elif size.quantity == "period" and nominal.unit == "Hz":
        size.check_nominal(1 / nominal.value)
    elif nominal.unit in ("", size.unit.name):
        size.check_nominal(nominal.value, may_differ=not purpose.absolute)


def _tell(
    account: Account, contents: Contents, size: Size, numbers: list[Numbers], labels: list[str]
) -> None:
    what = "The readings are" if len(numbers) == 1 else "Min, mean and max of each block are"
    account.say(f"{what} in {', '.join(labels)}; {size.origin}.")
    if marks := sorted(set().union(*(each.marks for each in numbers))):
        words = " and ".join("a point" if mark == "." else "a comma" for mark in marks)
        account.say(f"The decimal mark is {words}.")
    holds = _HOLDS.get(contents.holds) or size.quantity.replace("_", " ") or "plain numbers"
    why = contents.why or ("it is named so" if contents.named else "that goes with the unit")
    account.say(f"The file holds {holds}: {why}.")
