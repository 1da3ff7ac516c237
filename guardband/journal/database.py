"""The journal's SQLite file: opening it, its format version, and getting it onto the disk."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePath
from typing import Literal

from guardband.errors import GuardbandError, InputError

FORMAT = 2
FILE_NAME = "journal.sqlite"
REPORT = "report.html"  # in each run's folder
_BUSY_TIMEOUT = 60.0  # another process may be storing ten million recorded readings
_SYNC_INTERVAL = 0.5
_RESTORE = "Restore the file from a copy, or choose another folder with --out."
# One statement, since another process may be creating the tables just now.
_LOST_ITS_FORMAT = "SELECT 1 FROM sqlite_master, pragma_user_version WHERE user_version = 0"

Mode = Literal["read", "append", "create"]


class JournalError(GuardbandError):
    """The journal cannot be read or written, so nothing more may be measured."""


class Damaged(JournalError):
    """The file is no longer a journal."""


def connect(out: Path, mode: Mode) -> sqlite3.Connection:
    path = out / FILE_NAME
    reading = mode == "read"
    if mode != "create" and not path.is_file():
        raise no_journal(out)
    if not reading and _on_share(path.resolve()):
        raise InputError(
            f"{out} is on a network share, and a journal can be written only on a local disk",
            "Choose a local folder with --out. A copy on the share can be read.",
        )
    try:
        if mode == "create":
            out.mkdir(parents=True, exist_ok=True)
        db = open_to_read(path) if reading else open_to_write(path)
        if stored_format(db, path) < FORMAT:
            # The one import from above: what an old run required takes planning it again.
            from guardband.workflow.migration import migrated

            return migrated(db, path, mode)
        return db
    except (OSError, sqlite3.Error) as error:
        if type(error) is sqlite3.DatabaseError:  # as SQLite reports a malformed file
            raise Damaged(f"the journal {path} cannot be opened: {error}", _RESTORE) from error
        raise JournalError(
            f"the journal {path} cannot be opened: {error}",
            "Check that the folder can be written to and the disk has room, or choose another "
            "folder with --out.",
        ) from error


def no_journal(out: Path) -> InputError:
    return InputError(f"there are no runs in {out}", "Name the folder of the results with --out.")


def is_archive(path: Path) -> bool:
    """Marked as read-only, which holds even for an administrator, or on a share."""
    writable = all(os.access(p, os.W_OK) and p.stat().st_mode & 0o222 for p in (path, path.parent))
    return not writable or _on_share(path.resolve())


def is_copy(db: sqlite3.Connection) -> bool:
    """It stands in for an old journal that was left as it is, and goes with the connection."""
    return not db.execute("PRAGMA database_list").fetchone()[2]


def _on_share(path: PurePath) -> bool:
    """Windows resolves a mapped drive to its share. The write-ahead log needs shared memory."""
    return not path.as_uri().startswith("file:///")


def _uri(path: PurePath) -> str:
    """SQLite takes no server's name in a URI, but does take it as part of the path."""
    return path.as_uri().replace("file://", "file:////", 1) if _on_share(path) else path.as_uri()


def _open(path: Path, query: str) -> sqlite3.Connection:
    uri = f"{_uri(path.resolve())}?{query}"
    return _connect(uri)


def scratch() -> sqlite3.Connection:
    """An empty database that goes with its connection."""
    return _connect("")


def _connect(uri: str) -> sqlite3.Connection:
    # An evaluator fetches traces from a thread of its own, while the run waits for it.
    return sqlite3.connect(
        uri, uri=True, timeout=_BUSY_TIMEOUT, isolation_level=None, check_same_thread=False
    )


def open_to_read(path: Path) -> sqlite3.Connection:
    protected = not path.stat().st_mode & 0o222 and not Path(f"{path}-wal").exists()
    db = _open(path, "immutable=1" if protected else "mode=ro")  # the first leaves no side files
    try:
        version = stored_format(db, path)
    except sqlite3.OperationalError:
        # On an archive disk SQLite cannot make its side files, which only a log would need.
        db.close()
        if Path(f"{path}-wal").exists():
            raise
        db = _open(path, "immutable=1")
        version = stored_format(db, path)
    if version == 0:
        db.close()
        raise no_journal(path.parent)
    return db


def open_to_write(path: Path) -> sqlite3.Connection:
    db = _open(path, "mode=rwc")
    if stored_format(db, path) == 0:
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
        if stored_format(db, path) == 0:
            db.execute("PRAGMA page_size = 1024")  # each commit writes whole pages for a few bytes
            db.execute("PRAGMA journal_mode = WAL")
            db.executescript(f"BEGIN; {schema()} PRAGMA user_version = {FORMAT}; COMMIT;")


def schema() -> str:
    return "".join(map(format_script, range(1, FORMAT + 1)))


def format_script(number: int) -> str:
    """The SQL that leads to this format from the one before."""
    return Path(__file__).with_name(f"format-{number}.sql").read_text(encoding="utf-8")


def stored_format(db: sqlite3.Connection, path: Path) -> int:
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version == 0 and db.execute(_LOST_ITS_FORMAT).fetchone():
        db.close()
        raise Damaged(f"the journal {path} has lost its format's number, as in a dump", _RESTORE)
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
