"""Options that every evaluator has: blocks to leave out, and a test for outliers."""

import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from guardband.config.document import Section
from guardband.config.fields import Flag, Ratio, StrictModel
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, Notice
from guardband.journal.traces import Traces
from guardband.judging.readings import BlockTable, Conditions, Readings
from guardband.judging.wording import listing

_BLOCKS = re.compile(r"([0-9]{1,9})(?:[-–]([0-9]{1,9}))?")


class OutlierTest(StrictModel):
    test: Literal["grubbs", "irwin"] = "grubbs"
    significance: Ratio = Field(0.05, gt=0, lt=0.5)
    remove: Flag = False


@dataclass(frozen=True, slots=True)
class Screened:
    readings: Readings
    warnings: tuple[Notice, ...] = ()
    details: tuple[tuple[str, str], ...] = ()


def parse_outliers(section: Section) -> OutlierTest:
    if isinstance(section.data, str):
        with section.blame():
            if section.data.lower() not in ("grubbs", "irwin"):
                raise InputError(
                    f"Unknown outlier test '{section.data}'",
                    "Write grubbs, irwin, or a map such as {test: grubbs, remove: yes}.",
                )
        return OutlierTest.model_validate({"test": section.data.lower()})
    return section.parse(OutlierTest)


def parse_exclude(section: Section) -> tuple[range, ...]:
    """Block numbers: 7, or 2,9, or 1-3, or a list of those."""
    items = section.data if isinstance(section.data, list) else [section.data]
    text = re.sub(r"\s*([-–])\s*", r"\1", " ".join(map(str, items)))
    ranges = []
    for word in re.split(r"[,;\s]+", text.strip(",; ")):
        found = _BLOCKS.fullmatch(word)
        if found is None or int(found[1]) > int(found[2] or found[1]):
            raise section.error("'exclude' takes block numbers", "Write 7, or 2,9, or 1-3.")
        ranges.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return tuple(ranges)


def kept_blocks(numbers: NDArray[np.int64], exclude: tuple[range, ...]) -> NDArray[np.bool_]:
    keep = np.ones(numbers.size, dtype=bool)
    for span in exclude:
        for end in (span[0], span[-1]):
            if end not in numbers:
                raise InputError(
                    f"There is no block {end} to exclude",
                    f"The blocks are numbered {numbers.min()} to {numbers.max()}.",
                )
        keep &= (numbers < span.start) | (numbers >= span.stop)
    if not keep.any():
        raise InputError("'exclude' leaves no block to evaluate")
    return keep


def screen(
    readings: Readings,
    conditions: Conditions,
    exclude: tuple[range, ...],
    outliers: OutlierTest | None,
) -> Screened:
    warnings: tuple[Notice, ...] = ()
    if exclude:
        numbers = readings.blocks.number
        keep = kept_blocks(numbers, exclude)
        left_out = listing("block", numbers[~keep].tolist(), most=200)
        warnings = (Notice("excluded", f"Left out on request: {left_out}."),)
        readings = only(readings, keep if readings.table else np.repeat(keep, readings.sizes))
    if outliers is None:
        return Screened(readings, warnings)
    found = _find_outliers(readings, conditions, outliers)
    return replace(found, warnings=warnings + found.warnings)


def _find_outliers(readings: Readings, conditions: Conditions, options: OutlierTest) -> Screened:
    from guardband.uncertainty.outliers import find_outliers  # brings scipy with it

    if readings.table is not None:
        noun, values, numbers = "block", readings.table.mean, readings.table.number
    else:
        places = readings.positions
        noun, values = "reading", readings.values
        numbers = (np.arange(values.size) if places is None else places) + 1
    test = f"{options.test.title()}'s test at {options.significance * 100:g} %"
    found = sorted(find_outliers(values, options.test, options.significance), key=lambda o: o.index)
    if not found:
        outcome = "needs at least 3 values" if values.size < 3 else "found none"
        return Screened(readings, details=(("Outliers", f"{test} {outcome}."),))
    named = listing(noun, [int(numbers[outlier.index]) for outlier in found])
    each = "; ".join(
        f"{noun} {numbers[o.index]}: {format_quantity(o.value, conditions.unit, 15)} "
        f"({o.statistic:.3g} > {o.critical:.3g})"
        for o in found
    )
    if not options.remove:
        notice = Notice("outliers", f"{test} flags {named}. Nothing was removed.")
        return Screened(readings, (notice,), (("Outliers flagged", each),))
    keep = np.ones(values.size, dtype=bool)
    keep[[outlier.index for outlier in found]] = False
    notice = Notice("outliers_removed", f"Removed on request, after {test}: {named}.")
    return Screened(only(readings, keep), (notice,), (("Outliers removed", each),))


def only(readings: Readings, keep: NDArray[np.bool_]) -> Readings:
    """`keep` has one entry for each row of a recorded table, or else for each reading."""
    table, times = readings.table, readings.times
    if times is not None and times.size == keep.size:
        times = times[keep]
    if table is not None:
        rows = (table.number, table.minimum, table.mean, table.maximum)
        table = BlockTable(rows[0][keep], rows[1][keep], rows[2][keep], rows[3][keep])
        places = None if readings.positions is None else readings.positions[keep]
        return replace(
            readings, table=table, sizes=readings.sizes[keep], times=times, positions=places
        )
    starts = np.cumsum(readings.sizes) - readings.sizes
    sizes = np.add.reduceat(keep.astype(np.int64), starts)
    positions = np.arange(keep.size) if readings.positions is None else readings.positions
    return replace(
        readings,
        values=readings.values[keep],
        sizes=sizes[sizes > 0],
        times=times,
        positions=positions[keep],
        numbers=readings.blocks.number[sizes > 0],
        traces=readings.traces and Traces(readings.traces.__getitem__, keep.nonzero()[0].tolist()),
    )
