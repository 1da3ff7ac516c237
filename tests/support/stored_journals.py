"""One journal of each format, as that format's guardband wrote it."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

STORED = Path(__file__).parents[1] / "journal" / "journals"


def restore(number, out, change=lambda sql: sql):
    """Each is kept as SQL text, beside what `report --format json` printed when it was made."""
    out.mkdir()
    with closing(sqlite3.connect(out / "journal.sqlite")) as db:
        db.execute("PRAGMA journal_mode = WAL")
        db.create_function("hex_float", 1, float.fromhex)
        db.executescript(change((STORED / f"format-{number}.sql").read_text(encoding="utf-8")))
    return json.loads((STORED / f"format-{number}.json").read_bytes())
