"""From journal format 1 to 2, in one transaction, with a copy of the old file kept beside it."""

import sqlite3
from contextlib import closing, suppress
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

from filelock import FileLock

from guardband.config.document import Sources
from guardband.errors import GuardbandError, InputError
from guardband.journal import liveness, records, seals
from guardband.journal.codec import encode
from guardband.journal.database import (
    FORMAT,
    Mode,
    format_script,
    is_archive,
    open_to_read,
    open_to_write,
    scratch,
    stored_format,
    transaction,
)
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.run import CertificateIssue, Circumstances, Header, PlannedPoint, Run
from guardband.plan.plan import Plan, read_plan
from guardband.report.dossier import Dossiers
from guardband.report.filenames import page_name
from guardband.workflow import format_1
from guardband.workflow.documents import refresh

COPY = "journal-format-1.sqlite"


def migrated(db: sqlite3.Connection, path: Path, mode: Mode) -> sqlite3.Connection:
    """In place of this connection to an old journal. One that must stay as it is, is copied."""
    with closing(db):
        if mode == "read" and (is_archive(path) or _still_going(db, path)):
            copy = scratch()
            db.backup(copy)
            if stored_format(copy, path) == FORMAT:  # another process was quicker
                copy.close()
                return open_to_read(path)
            with transaction(copy):
                _migrate(Journal(path.parent, db=copy), copy)
            return copy
    if is_archive(path):
        raise InputError(
            f"{path} is read-only, and nothing can be added to it", "Work on a copy of the folder."
        )
    # SQLite's own lock gives up after a minute, and a large journal takes longer.
    with FileLock(f"{path}.lock"), closing(open_to_write(path)) as own:
        _migrate_in_place(own, path)
    return open_to_read(path) if mode == "read" else open_to_write(path)


def _still_going(db: sqlite3.Connection, path: Path) -> list[str]:
    running = db.execute("SELECT name FROM runs WHERE status = 'running'").fetchall()
    return [name for (name,) in running if liveness.is_alive(path.parent / name)]


def _migrate_in_place(db: sqlite3.Connection, path: Path) -> None:
    journal = Journal(path.parent, db=db)
    with journal.adding():
        if stored_format(db, path) == FORMAT:  # another process was quicker
            return
        if alive := _still_going(db, path):  # only now can no other begin
            raise InputError(
                f"run {alive[0]} is still going under an earlier guardband",
                "Wait for it to end, or choose another folder with --out.",
            )
        _keep_copy(path)
        _migrate(journal, db)
        dossiers = Dossiers(journal)
        counted = db.execute("SELECT name, instrument FROM former_outcomes JOIN runs ON id = run")
        units = [dossiers.at(*row) for row in counted.fetchall()]
        changed = [unit.main for unit in units if unit.change_of_rules]
        refresh(journal, changed, final=False)  # before the commit: a kill must leave none behind
    refresh(journal, changed)


def _keep_copy(path: Path) -> None:
    draft = path.with_name(f".{COPY}")
    draft.unlink(missing_ok=True)
    try:
        with closing(open_to_read(path)) as old, closing(sqlite3.connect(draft)) as copy:
            old.backup(copy)
        draft.replace(path.with_name(COPY))
    finally:
        draft.unlink(missing_ok=True)  # or a disk that was too full for it would stay full


def _migrate(journal: Journal, db: sqlite3.Connection) -> None:
    statement = ""
    for line in format_script(FORMAT).splitlines(keepends=True):  # executescript would commit
        if sqlite3.complete_statement(statement := statement + line):
            db.execute(statement)
            statement = ""
    db.create_function("key", 1, key, deterministic=True)
    db.execute("UPDATE runs SET lot_key = key(lot)")
    db.execute("UPDATE instruments SET serial_key = key(serial)")
    db.execute("UPDATE amendments SET serial_key = key(value) WHERE kind = 'serial'")
    db.executemany(
        "INSERT INTO former_outcomes SELECT id, ?2, ?3 FROM runs WHERE name = ?1",
        [(unit.run, unit.instrument, was) for unit, was in format_1.outcomes(journal.units())],
    )
    plan_of = cache(_plan)
    for number, name in db.execute("SELECT id, name FROM runs WHERE kind = 'run'").fetchall():
        run = journal.run(name, brief=True)
        header = run.header
        files = header.sequence_file, header.station_file, tuple(header.files.items())
        plan = plan_of(*files, date.fromtimestamp(run.started))
        _add_requirements(db, number, run, plan if plan and _is_of(plan, run) else None)
    for name, status in db.execute("SELECT name, status FROM runs ORDER BY id").fetchall():
        resumable = status in ("running", "interrupted")
        seals.add(db, records.RUN, name, "migrated unfinished" if resumable else "migrated")
    for subject in records.subjects(db, "amendments"):
        seals.add(db, "amendments", subject, "migrated")
    for name in records.subjects(db, records.RUN):
        _register_certificates(journal, name)
    lots = db.execute("SELECT lot FROM runs WHERE lot_key != '' GROUP BY lot_key").fetchall()
    # All are read before any is added, which would have the chain of seals checked anew.
    for lot, plans in [(lot, Dossiers(journal).lot(lot).plans) for (lot,) in lots]:
        for (first,) in plans.values():
            journal.add_plan(lot, first)
    db.execute(f"PRAGMA user_version = {FORMAT}")


def _plan(
    sequence: str, station: str, files: tuple[tuple[str, str], ...], day: date
) -> Plan | None:
    """None if it takes a plugin that is gone."""
    with suppress(GuardbandError):
        if sequence and station:
            return read_plan(Path(sequence), Path(station), Sources(dict(files)), day)
    return None


def _is_of(plan: Plan, run: Run) -> bool:
    now = {p.index: (p.axes, [check.name for check in p.checks]) for p in plan.points}
    then = (point.plan for point in run.points)
    return all(now.get(p.origin) == (p.axes, [c.evaluator for c in p.checks]) for p in then)


def _add_requirements(db: sqlite3.Connection, number: int, run: Run, plan: Plan | None) -> None:
    if plan is not None:
        asked = {name: plan.procedures[name] for name in run.generators if name}
        header = encode(Header, replace(run.header, procedures=asked))
        db.execute("UPDATE headers SET data = ? WHERE run = ?", (header, number))
    for point in run.points:
        planned = plan.points[point.plan.origin] if plan else None
        if planned is not None:
            pairs = zip(point.plan.checks, planned.requirements, strict=True)
            checks = tuple(replace(check, requirement=known_as) for check, known_as in pairs)
            data = encode(PlannedPoint, replace(point.plan, checks=checks))
            db.execute("UPDATE points SET data = ? WHERE id = ?", (data, point.id))
        if point.done:
            how = encode(Circumstances, format_1.circumstances(run, point, planned))
            db.execute("UPDATE results SET circumstances = ? WHERE point = ?", (how, point.id))


def _register_certificates(journal: Journal, name: str) -> None:
    """Those on the disk become the first issue, so that the next one can withdraw them."""
    if not any(journal.folder(name).glob("certificate*.html")):
        return
    found = Dossiers(journal).in_run(name)
    for position, each in enumerate(found, 1):
        file = page_name(f"certificate-{position}" if found[1:] else "certificate", each.serial)
        if (path := journal.folder(name) / file).is_file():
            journal.add_issue(
                CertificateIssue(
                    f"{name}-{position}", 1, path.stat().st_mtime, "",
                    each.procedure.fingerprint, name, each.instrument, file,
                )
            )  # fmt: skip
