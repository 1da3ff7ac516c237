"""How far a run has come: what a resumed run needs to know."""

import sqlite3
from dataclasses import dataclass
from typing import NamedTuple

from guardband.errors import Notice
from guardband.journal.codec import decode
from guardband.journal.events import UnitLapsed
from guardband.verdict import Verdict


class PointState(NamedTuple):
    id: int
    verdict: Verdict | None = None  # None: still to do
    failed: bool = False
    started: float | None = None
    blocks_done: int = 0
    elapsed: float = 0.0  # of its latest reading
    lapses: int = 0  # how often the unit has dropped out or restarted in it
    notices: tuple[Notice, ...] = ()  # of its finished blocks


@dataclass(frozen=True)
class Progress:
    points: dict[tuple[int, int], PointState]  # by place in the plan, and round
    last_seen: float
    warm_since: float | None


def load(db: sqlite3.Connection, run: int) -> Progress:
    last_seen, warm_since = db.execute(
        "SELECT max(started, coalesce(heard, 0), "
        "coalesce((SELECT max(time) FROM events WHERE run = ?1), 0)), "
        "warm_since FROM runs WHERE id = ?1",
        (run,),
    ).fetchone()
    points = {}
    sql = "SELECT point, count(*) FROM events WHERE run = ? AND code = ? GROUP BY point"
    lapses = dict(db.execute(sql, (run, UnitLapsed.code)))
    notices: dict[int, list[Notice]] = {}
    for point, stored in db.execute(
        "SELECT p.id, b.notices FROM points p JOIN blocks b ON b.point = p.id WHERE p.run = ? "
        "AND p.verdict IS NULL AND b.state = 'done' AND b.notices IS NOT NULL ORDER BY b.id",
        (run,),
    ):
        notices.setdefault(point, []).extend(decode(tuple[Notice, ...], stored))
    for origin, round_, point, verdict, failed, started, done, elapsed, time in db.execute(
        """SELECT p.origin, p.round, p.id, p.verdict, p.failed, p.started,
            count(DISTINCT CASE b.state WHEN 'done' THEN b.id END), max(r.elapsed), max(r.time)
        FROM points p LEFT JOIN blocks b ON b.point = p.id LEFT JOIN readings r ON r.block = b.id
        WHERE p.run = ? GROUP BY p.id""",
        (run,),
    ):
        points[origin, round_] = PointState(
            point,
            verdict and Verdict(verdict),
            bool(failed),
            started,
            done,
            elapsed or 0.0,
            lapses.get(point, 0),
            tuple(notices.get(point, ())),
        )
        last_seen = max(last_seen, time or 0.0)
    return Progress(points, last_seen, warm_since)
