"""The units of a lot side by side, at each point of each check."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from guardband.report import wording
from guardband.report.outline import Row, Unit

_COLUMNS = 3  # points that fit side by side on A4


@dataclass(frozen=True)
class Comparison:
    """One check at a few points: a column for each point, a line for each unit."""

    title: str
    points: list[str]
    limits: list[str | None]  # None where they differ between units
    lines: list[tuple[str, list[Row | None]]]


def compare(units: Sequence[tuple[str, Unit]]) -> list[Comparison]:
    """From the title of its sequence, and the results, of each unit."""
    checks: dict[tuple[str, str, str], dict[object, dict[int, Row]]] = {}
    for number, (sequence, unit) in enumerate(units):
        for row in unit.rows:
            check = (sequence, row.point.plan.step, row.result.title)
            checks.setdefault(check, {}).setdefault(row.key, {})[number] = row
    several_steps = len({check[:2] for check in checks}) > 1
    tables = []
    for (_, step, title), by_point in checks.items():
        points = list(by_point.values())
        for start in range(0, len(points), _COLUMNS):
            columns = points[start : start + _COLUMNS]
            lines = [
                (unit.serial, [column.get(number) for column in columns])
                for number, (_, unit) in enumerate(units)
            ]
            tables.append(
                Comparison(
                    f"{step}: {title}" if several_steps and step != title else title,
                    [wording.point_text(next(iter(rows.values())).point.plan) for rows in columns],
                    [_shared_limits(rows.values()) for rows in columns],
                    [(serial, rows) for serial, rows in lines if any(rows)],
                )
            )
    return tables


def _shared_limits(rows: Iterable[Row]) -> str | None:
    results = {row.result.limits: row.result for row in rows if row.result.limits is not None}
    return wording.limits_text(*results.values()) if len(results) == 1 else None
