"""The units of all runs, searched without loading the runs."""

import sqlite3
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Literal

from guardband.journal.codec import decode
from guardband.journal.run import Amendment, Grounds, Status, UnitSummary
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
            ),
            coalesce(
                (SELECT serial_key FROM amendments a WHERE a.run = r.id AND a.kind = 'serial'
                    AND a.instrument = p.generator ORDER BY a.id DESC LIMIT 1),
                i.serial_key, ''
            ) AS serial,
            group_concat(DISTINCT coalesce(p.verdict, 'error')),
            coalesce(max(p.failed), 0),
            (SELECT max(id) FROM amendments a WHERE a.run = r.id AND a.kind = 'decision'
                AND a.instrument = p.generator),
            EXISTS (SELECT 1 FROM amendments a WHERE a.run = r.id AND a.kind = 'set_aside'
                AND a.instrument = p.generator)
        FROM runs r
        LEFT JOIN points p ON p.run = r.id
        LEFT JOIN instruments i ON i.run = r.id AND i.name = p.generator
        WHERE r.kind != 'budget' AND {runs}
        GROUP BY r.id, p.generator
    ) WHERE :serial IS NULL OR serial = :serial
    ORDER BY id DESC, instrument DESC
"""

RUNS_OF_SERIAL = (
    "SELECT run FROM instruments WHERE serial_key = :serial "
    "UNION SELECT run FROM amendments WHERE serial_key = :serial"
)
_VERDICTS = {verdict.value: verdict for verdict in Verdict}  # an edit may have left any other word
_FILTERS = {
    "lot": "r.lot_key = :lot",
    "since": "r.started >= :since",
    "until": "r.started < :until",
    "serial": f"r.id IN ({RUNS_OF_SERIAL})",
}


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
            verdict=worst(_VERDICTS.get(each, Verdict.ERROR) for each in verdicts.split(",")),
            decision=amendments(db, "id", decision)[0] if decision else None,
            failed=bool(failed),
            set_aside=bool(set_aside),
        )
        for _, name, title, started, status, simulated, lot, instrument, model, serial, _,
            verdicts, failed, decision, set_aside in rows
    )  # fmt: skip
    return list(islice((unit for unit in units if verdict in (None, unit.verdict)), limit))


def amendments(db: sqlite3.Connection, by: Literal["id", "run"], number: int) -> list[Amendment]:
    columns = "time, instrument, kind, value, by, reason, grounds"
    rows = db.execute(f"SELECT {columns} FROM amendments WHERE {by} = ? ORDER BY id", (number,))
    return [
        replace(Amendment(*row[:-1]), grounds=row[-1] and decode(Grounds, row[-1])) for row in rows
    ]
