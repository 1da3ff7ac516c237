"""A journal with a value in every column of every table, and ways to edit one behind its back."""

import sqlite3
from contextlib import closing
from dataclasses import replace

import numpy as np
from support.journals import BAD, BORDERLINE, GOOD, NOON, Recording, amend, inspect, point, result

from guardband.errors import Notice
from guardband.journal.ambient import AmbientReading
from guardband.journal.events import Progress
from guardband.journal.journal import Journal
from guardband.journal.run import Circumstances, LogEntry
from guardband.report.dossier import Dossiers
from guardband.trace import Trace
from guardband.workflow.documents import write_certificate


def fill(out):
    """The lot L-1: S-1 is accepted, S-2 rejected, S-3 accepted by a decision. Returns the runs."""
    with Recording(out, lot="L-1") as run:
        writer = run.writer
        writer.warm_since(NOON - 3600)
        writer.hear(Progress("Warming up", 60.0, 1.0, waited=True, time=NOON))
        writer.ambient(AmbientReading(NOON, "room.101", "temperature", "°C", 23.1))
        first, second = writer.plan([point(1e3), point(20e6)])
        run.read(first, [1000.5])
        writer.supersede(first)
        writer.end_block(run.read(first, [1000.001, 1000.002]), (Notice("slow", "It was slow."),))
        writer.event(LogEntry(run.time, "info", "note", "About a point.", first))
        writer.results(first, [result(GOOD)], Circumstances(on_for=3600.0))
        writer.end_block(run.read(second, [Trace(np.array([0, 3, 0, -3], np.int8), 1e-9)]))
        writer.results(second, [result(GOOD)])
        run.journal._db.execute("INSERT INTO former_outcomes VALUES (1, 'gen1', 'accepted')")
        runs = [run.end()]
        run.event("warning", "no_report", "No report was written.")
    runs += [inspect(out, BAD, "S-2", lot="L-1"), inspect(out, BORDERLINE, "S3", lot="L-1")]
    amend(out, runs[2], "serial", "S-3")
    amend(out, runs[2], "decision", "accept")
    with Recording(out, {}, kind="evaluate") as run:
        (table,) = run.writer.plan([replace(point(generator=""), axes={})])
        more = {"positions": [0, 2], "block_numbers": [1, 3], "minimum": [0, 1], "maximum": [2, 3]}
        run.writer.import_readings(table, [0.0, 2.0], [1.0, 2.0], [5, 5], **more)
        run.writer.results(table, [result(GOOD)])
        runs.append(run.end())
    with Journal(out, "append") as journal:
        lot = Dossiers(journal).lot("L-1")
        journal.add_plan("L-1", lot.plans["g1"][0])
        write_certificate(journal, Dossiers(journal).lot("L-1").units[0])
    return runs


def edit(out, sql, *values):
    """As anybody can with an SQLite browser."""
    with closing(sqlite3.connect(out / "journal.sqlite", isolation_level=None)) as db:
        return db.execute(sql, values).fetchall()


def tables(db):
    sql = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'"
    return {
        table: [column[1] for column in db.execute(f"PRAGMA table_info({table})")]
        for (table,) in db.execute(sql).fetchall()
    }
