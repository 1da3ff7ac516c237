"""The units of all runs, searched without loading the runs."""

import sqlite3
from collections.abc import Callable
from itertools import islice

from guardband.journal.run import Amendment, Status, UnitSummary
from guardband.verdict import Verdict, worst

_UNITS = """
    SELECT * FROM (
        SELECT r.id, r.name, r.title, r.started, r.status, r.simulated, r.lot,
            coalesce(p.generator, '') AS instrument,
            coalesce(i.model, ''),
            coalesce(
                (SELECT value FROM amendments a WHERE a.run = r.id AND a.kind = 'serial'
                    AND a.instrument = p.generator ORDER BY a.id DESC LIMIT 1),
                i.serial, ''
            ) AS serial,
            group_concat(DISTINCT coalesce(p.verdict, 'error')),
            coalesce(max(p.failed), 0),
            (SELECT max(id) FROM amendments a WHERE a.run = r.id AND a.kind = 'decision'
                AND a.instrument = p.generator)
        FROM runs r
        LEFT JOIN points p ON p.run = r.id
        LEFT JOIN instruments i ON i.run = r.id AND i.name = p.generator
        WHERE r.kind != 'budget' AND {runs}
        GROUP BY r.id, p.generator
    ) WHERE :serial IS NULL OR serial = :serial
    ORDER BY id DESC, instrument DESC
"""

_FILTERS = {
    "lot": "r.lot = :lot",
    "since": "r.started >= :since",
    "until": "r.started < :until",
    "serial": "r.id IN (SELECT run FROM instruments WHERE serial = :serial "
    "UNION SELECT run FROM amendments WHERE kind = 'serial' AND value = :serial)",
}

AMENDMENTS = "SELECT time, instrument, kind, value, by, reason FROM amendments"


def search(
    db: sqlite3.Connection,
    filters: dict[str, str | float | None],
    verdict: Verdict | None,
    limit: int | None,
    true_status: Callable[[str, Status], Status],
) -> list[UnitSummary]:
    clauses = [_FILTERS[key] for key, value in filters.items() if value is not None]
    rows = db.execute(_UNITS.format(runs=" AND ".join(clauses) or "1"), filters)
    units = (
        UnitSummary(
            run=name,
            title=title,
            started=started,
            status=true_status(name, status),
            simulated=bool(simulated),
            lot=lot,
            instrument=instrument,
            model=model,
            serial=serial,
            verdict=worst(map(Verdict, verdicts.split(","))),
            decision=_amendment(db, decision) if decision else None,
            failed=bool(failed),
        )
        for _, name, title, started, status, simulated, lot, instrument, model, serial, verdicts,
            failed, decision in rows
    )  # fmt: skip
    return list(islice((unit for unit in units if verdict in (None, unit.verdict)), limit))


def _amendment(db: sqlite3.Connection, number: int) -> Amendment:
    return Amendment(*db.execute(f"{AMENDMENTS} WHERE id = ?", (number,)).fetchone())
