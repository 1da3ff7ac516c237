"""Reaching the server. No message from here holds the password."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from guardband.errors import GuardbandError, InputError

try:
    import psycopg
    from psycopg.conninfo import conninfo_to_dict
except ImportError:
    raise InputError(
        "the central database needs psycopg",
        "Install guardband with its extra 'postgres', or run: pip install 'psycopg[binary]'",
    ) from None

FORMAT = 1
_LOCKS = 0x67756172  # the first key of our advisory locks; the second is a bench, or this:
EVERYTHING = -1
_FORM = "Write it like postgresql://USER:PASSWORD@HOST/DATABASE, with %40 for an @ in the password."
_DEFAULTS = {
    "connect_timeout": "5",
    "application_name": "guardband",
    "keepalives_idle": "20",
    "keepalives_interval": "5",
    "tcp_user_timeout": "60000",
}


class ServerError(GuardbandError):
    """The server cannot be reached, or has failed."""


class Server:
    """One connection. A statement outside `transaction` is committed at once."""

    def __init__(self, url: str) -> None:
        given = _parsed(url)
        self._password = given.get("password", "")
        host = ":".join(filter(None, (given.get("host", "localhost"), given.get("port"))))
        self.place = self._scrubbed(f"{host}/{given.get('dbname', '')}".removesuffix("/"))
        with self.guarded():
            settings: dict[str, Any] = _DEFAULTS | given | {"client_encoding": "utf8"}
            self.db = psycopg.connect(autocommit=True, **settings)
            self.db.execute(
                "SET search_path = guardband_store; SET extra_float_digits = 3; SET jit = off; "
                "SET lock_timeout = '5min'; SET default_transaction_isolation = 'read committed'"
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.db.close()

    @contextmanager
    def guarded(self) -> Iterator[None]:
        try:
            yield
        except (psycopg.Error, UnicodeError) as error:
            why = self._scrubbed(" ".join(str(error).partition("\n")[0].split()))
            remedy = "Check its address and the password, and that it is running."
            if isinstance(error, psycopg.errors.InsufficientPrivilege):
                remedy = "Ask its administrator for the rights."
            raise ServerError(f"the database {self.place}: {why}", remedy) from None

    def _scrubbed(self, text: str) -> str:
        return text.replace(self._password, "***") if self._password else text

    def rows(self, sql: str, *values: Any) -> list[Any]:
        with self.guarded():
            # Not prepared: a plan that was made while a table was small would outlive that.
            found = self.db.execute(sql, values or None, binary=True, prepare=False)
            return found.fetchall() if found.description else []

    def copy(self, table: str, rows: list[tuple[Any, ...]]) -> None:
        with self.guarded(), self.db.cursor().copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row([storable(x) if isinstance(x, str) else x for x in row])

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self.guarded(), self.db.transaction():
            # A station that loses its link must not keep its locks.
            self.db.execute("SET LOCAL idle_in_transaction_session_timeout = '2min'")
            yield

    def lock(self, what: int) -> None:
        """Until the transaction ends."""
        self.rows("SELECT 1 FROM pg_advisory_xact_lock(%s::int, %s::int)", _LOCKS, what)

    def begin_reading(self) -> None:
        """From here on, the records stay as they stand now."""
        self.rows("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        if not self.has_tables():
            raise empty(self.place)

    def has_tables(self) -> bool:
        sql = (
            "SELECT 1 FROM pg_tables WHERE schemaname = 'guardband_store' AND tablename = 'format'"
        )
        if not self.rows(sql):
            return False
        ((stored,),) = self.rows("SELECT number FROM guardband_store.format")
        if stored > FORMAT:
            raise newer(self.place)
        return True

    def create_tables(self) -> None:
        if self.has_tables():
            return
        with self.transaction():
            self.lock(EVERYTHING)
            if not self.has_tables():
                if self.rows("SHOW server_encoding") != [("UTF8",)]:
                    cause = f"the database {self.place} cannot hold every letter"
                    raise InputError(cause, "Create one with ENCODING 'UTF8'.")
                self.db.execute(Path(__file__).with_name("schema.sql").read_bytes())
                self.rows("INSERT INTO format VALUES (%s)", FORMAT)


def storable(text: str) -> str:
    return text.replace("\0", "\ufffd")


def empty(place: str) -> InputError:
    return InputError(f"there are no runs in the database {place}", "See 'guardband sync'.")


def newer(place: str) -> InputError:
    return InputError(f"a newer guardband has written to {place}", "Upgrade guardband.")


def _parsed(url: str) -> dict[str, str]:
    """libpq's own messages quote the address, and it takes part of such a password for the host."""
    if re.fullmatch(r"postgres(ql)?://([^@/]*@)?[^@]*", url):
        try:
            given = {name: str(value) for name, value in conninfo_to_dict(url).items()}
        except (psycopg.Error, ValueError):
            pass
        else:
            if re.fullmatch(r"[0-9,]*", given.get("port", "")):
                return given
    raise InputError("the database's address cannot be read", _FORM)
