"""What the server keeps beside the records, so that searches and dashboards need not unpack them.

Outcomes come from the same dossiers as on a certificate, over the records of all benches.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from guardband.central.connection import Server
from guardband.central.journal import CentralJournal
from guardband.journal import records
from guardband.journal.batches import Batch
from guardband.journal.codec import decode, encode
from guardband.journal.labels import point_text
from guardband.journal.records import RUN, topic
from guardband.journal.run import Run, UnitSummary
from guardband.journal.seals import Entry
from guardband.report.dossier import Dossier, Dossiers
from guardband.report.trends.first_pass import batches, first_pass, first_run, supplier, without_lot
from guardband.verdict import Limits


def update(server: Server, added: list[Entry]) -> None:
    """In the transaction that adds these records, while no other station does so."""
    topics = " ".join(e.topics for e in added if e.kind in (RUN, "amendments", "plans"))
    amended = " ".join(entry.topics for entry in added if entry.kind == "amendments")
    with CentralJournal(server, Path()) as journal:
        journal.fetch(records.named("run", topics))
        changed = journal.fetched_units()
        _replace_runs(server, journal, changed)
        # Only a failure or an amendment bears on the same unit in another lot.
        far = [u for u in changed if u.failed or topic("run", u.run) in amended.split()]
        sql = "SELECT string_agg(topics, ' ') FROM records WHERE words && %s::text[]"
        ((theirs,),) = server.rows(sql, [topic("run", unit.run) for unit in far])
        serials = records.named("serial", theirs or "")
        ((others,),) = server.rows(sql, serials)
        serials += [
            topic("serial", unit.serial) for unit in changed if unit.serial and not unit.lot
        ]
        _replace_units(server, journal, records.named("lot", f"{topics} {others or ''}"), serials)


def _replace_runs(server: Server, journal: CentralJournal, units: list[UnitSummary]) -> None:
    names = list({unit.run for unit in units})
    positions = dict(server.rows("SELECT name, position FROM runs WHERE name = ANY(%s)", names))
    headers = {}
    results: list[tuple[Any, ...]] = []
    for name in names:
        run = journal.run(name, brief=True)
        headers[name] = run.header
        results += _results(run)
    inspections = [
        (
            u.run, u.instrument, positions[u.run], topic("lot", u.lot), topic("serial", u.serial),
            u.started, u.verdict.value, encode(UnitSummary, u), headers[u.run].station, u.title,
            u.status, u.simulated, headers[u.run].inspection.supplier, u.lot, u.model, u.serial,
            u.set_aside,
        )
        for u in units
    ]  # fmt: skip
    for table, rows in (("inspections", inspections), ("results", results)):
        server.rows(f"DELETE FROM {table} WHERE run = ANY(%s)", names)
        server.copy(table, rows)


def _results(run: Run) -> Iterator[tuple[Any, ...]]:
    for point in run.points:
        plan = point.plan
        for r in point.results:
            limits = r.limits or Limits()
            yield (
                run.name, plan.generator, plan.step, point_text(plan), plan.round, r.evaluator,
                r.title, r.unit, r.value, r.expanded_uncertainty, limits.min, limits.max,
                r.verdict.value,
            )  # fmt: skip


def _replace_units(
    server: Server, journal: CentralJournal, lots: list[str], serials: list[str]
) -> None:
    dossiers = Dossiers(journal)
    groups: dict[str, list[Dossier]] = {}
    sql = "SELECT DISTINCT lot_topic FROM inspections WHERE lot_topic = ANY(%s)"
    for (lot,) in server.rows(sql, lots):
        sql = "SELECT summary FROM inspections WHERE lot_topic = %s LIMIT 1"
        name = decode(UnitSummary, server.rows(sql, lot)[0][0]).lot
        groups[lot] = dossiers.lot(name).units
    sql = "SELECT summary FROM inspections WHERE lot_topic = 'lot:' AND serial_topic = ANY(%s) "
    found = server.rows(f"{sql} ORDER BY position DESC", serials)
    for unit in without_lot(dossiers, [decode(UnitSummary, summary) for (summary,) in found]):
        groups.setdefault(topic("serial", unit.serial), []).append(unit)
    rows = {
        "units": [(about, *_unit(unit)) for about, units in groups.items() for unit in units],
        "batches": [(t, encode(Batch, b)) for t, units in groups.items() for b in batches(units)],
    }
    for table, own in rows.items():
        server.rows(f"DELETE FROM {table} WHERE topic = ANY(%s)", [*lots, *serials])
        server.copy(table, own)


def _unit(unit: Dossier) -> tuple[Any, ...]:
    run = first_run(unit)
    told = run.header.inspection
    return (
        supplier(unit), told.lot, unit.model, unit.serial, run.header.simulated, run.started,
        unit.outcome, first_pass(unit), " ".join(unit.assessment.reasons), unit.main.run,
    )  # fmt: skip
