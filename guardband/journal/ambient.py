"""What the sensors that watch the room have read during a run."""

import sqlite3
from typing import NamedTuple


class AmbientReading(NamedTuple):
    time: float
    sensor: str  # such as "room.101"
    quantity: str
    unit: str
    value: float


class AmbientSeries(NamedTuple):
    sensor: str
    quantity: str
    unit: str
    times: list[float]
    values: list[float]


def of_run(db: sqlite3.Connection, run: int) -> list[AmbientSeries]:
    series: dict[tuple[str, str], AmbientSeries] = {}
    sql = "SELECT time, sensor, quantity, unit, value FROM ambient WHERE run = ? ORDER BY id"
    for time, sensor, quantity, unit, value in db.execute(sql, (run,)):
        own = series.setdefault((sensor, quantity), AmbientSeries(sensor, quantity, unit, [], []))
        own.times.append(time)
        own.values.append(value)
    return list(series.values())
