"""The journal's SQLite file: opening it, its format version, and getting it onto the disk."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from guardband.errors import GuardbandError, InputError

FORMAT = 1
FILE_NAME = "journal.sqlite"
_BUSY_TIMEOUT = 60.0  # another process may be storing ten million recorded readings
_SYNC_INTERVAL = 0.5

Mode = Literal["read", "append", "create"]


class JournalError(GuardbandError):
    """The journal cannot be read or written, so nothing more may be measured."""


def connect(out: Path, mode: Mode) -> sqlite3.Connection:
    path = out / FILE_NAME
    if mode != "create" and not path.is_file():
        raise no_journal(out)
    try:
        if mode == "create":
            out.mkdir(parents=True, exist_ok=True)
        return _open_to_read(path) if mode == "read" else _open_to_write(path)
    except (OSError, sqlite3.Error) as error:
        raise JournalError(
            f"the journal {path} cannot be opened: {error}",
            "Check that the folder can be written to and the disk has room, or choose another "
            "folder with --out.",
        ) from error


def no_journal(out: Path) -> InputError:
    return InputError(f"there are no runs in {out}", "Name the folder of the results with --out.")


def _open(path: Path, query: str) -> sqlite3.Connection:
    uri = f"{path.resolve().as_uri()}?{query}"
    return sqlite3.connect(uri, uri=True, timeout=_BUSY_TIMEOUT, isolation_level=None)


def _open_to_read(path: Path) -> sqlite3.Connection:
    db = _open(path, "mode=ro")
    try:
        version = _version(db, path)
    except sqlite3.OperationalError:
        # On an archive disk SQLite cannot make its side files, which only a log would need.
        db.close()
        if Path(f"{path}-wal").exists():
            raise
        db = _open(path, "immutable=1")
        version = _version(db, path)
    if version == 0:
        db.close()
        raise no_journal(path.parent)
    return db


def _open_to_write(path: Path) -> sqlite3.Connection:
    db = _open(path, "mode=rwc")
    if _version(db, path) == 0:
        _create(db, path)
    # A commit then reaches the operating system, which is enough to survive a kill.
    # Syncer takes it from there to the disk.
    db.execute("PRAGMA synchronous = NORMAL")
    db.execute("PRAGMA wal_autocheckpoint = 16000")  # pages: each checkpoint waits for the disk
    db.execute("PRAGMA cache_size = -256")  # KiB: a run only appends, and must not grow with it
    return db


def _create(db: sqlite3.Connection, path: Path) -> None:
    from filelock import FileLock

    # The change to write-ahead logging does not wait its turn as other statements do.
    with FileLock(f"{path}.lock", timeout=_BUSY_TIMEOUT):
        if _version(db, path) == 0:
            schema = Path(__file__).with_name("schema.sql").read_text(encoding="utf-8")
            db.execute("PRAGMA page_size = 1024")  # each commit writes whole pages for a few bytes
            db.execute("PRAGMA journal_mode = WAL")
            db.executescript(f"BEGIN; {schema} PRAGMA user_version = {FORMAT}; COMMIT;")


def _version(db: sqlite3.Connection, path: Path) -> int:
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT:
        db.close()
        raise InputError(
            f"{path} is in format {version}, and this guardband reads formats up to {FORMAT}",
            "Upgrade guardband.",
        )
    return version


@contextmanager
def transaction(db: sqlite3.Connection, kind: str = "IMMEDIATE") -> Iterator[None]:
    """All or nothing. With DEFERRED: one consistent view of a run that is still going."""
    if db.in_transaction:
        yield
        return
    try:
        db.execute(f"BEGIN {kind}")
        yield
        db.execute("COMMIT")
    except BaseException as error:
        with suppress(sqlite3.Error):
            db.rollback()
        if isinstance(error, sqlite3.Error):
            raise failure(error) from error
        raise


def failure(error: sqlite3.Error) -> JournalError:
    return JournalError(
        f"the journal failed: {error}", "Check that its disk is there and has room."
    )


class Syncer(threading.Thread):
    """Flushes the write-ahead log twice a second, so that no reading waits for the disk."""

    def __init__(self, out: Path) -> None:
        super().__init__(name="journal-sync", daemon=True)
        self._log = out / f"{FILE_NAME}-wal"
        self._done = threading.Event()
        self.dirty = False
        self.start()

    def run(self) -> None:
        while not self._done.wait(_SYNC_INTERVAL):
            self._sync()

    def _sync(self) -> None:
        if not self.dirty:
            return
        self.dirty = False
        # SQLite locks the main file and the index, never the log: closing it drops no lock.
        # A failing disk shows at the next write, where it can be acted on.
        with suppress(OSError), self._log.open("r+b") as log:
            os.fsync(log.fileno())

    def close(self) -> None:
        self._done.set()
        self.join()
        self._sync()
