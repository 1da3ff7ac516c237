"""Where records are read from: a station's own journal, or the central database."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from guardband.errors import GuardbandError
from guardband.journal.database import FILE_NAME, Mode
from guardband.journal.journal import Journal

VARIABLE = "GUARDBAND_DB"
_PATIENCE = 20.0  # seconds that the end of a run waits for the server


def central_url(given: str | None = None) -> str:
    """That of --db, or else of the environment. Empty for the station's own journal."""
    url = (os.environ.get(VARIABLE, "") if given is None else given).strip()
    return "" if url.lower() == "none" else url


def open_records(
    out: Path, db: str | None, mode: Mode = "read", catch_up: bool = False, outcomes: bool = False
) -> Journal:
    """For a command that reports. A station's own server must not lag behind its journal.

    For `outcomes`, nor may any server that holds a part of it: the rest may be a failure.
    """
    if not (url := central_url(db)):
        return Journal(out, mode)
    try:
        own = catch_up or url == central_url()
        if (own or outcomes) and (out / FILE_NAME).is_file():
            from guardband.central.sync import sync

            sync(out, url, thorough=False, only_if_known=not own)
        return central(url, out)
    except GuardbandError as error:
        error.remedy = f"{error.remedy} '--db none' reads the journal in {out} instead.".strip()
        raise


@contextmanager
def all_benches(own: Journal) -> Iterator[Journal]:
    """The station's central database if it has one that answers, or else its own journal.

    A server that is down has its one warning from `follow`.
    """
    with ExitStack() as held:
        found = own
        with suppress(GuardbandError):
            if url := central_url():
                found = held.enter_context(open_records(own.out, url, "append"))
        yield found


def central(url: str, out: Path) -> Journal:
    from guardband.central.journal import CentralJournal

    return CentralJournal(url, out)


def follow(out: Path) -> str:
    """Copy what is new to the central database, if there is one. Returns a warning, or nothing."""
    if not (url := central_url()):
        return ""
    problems = [f"It took more than {_PATIENCE:.0f} s."]

    def copy() -> None:
        try:
            from guardband.central.sync import sync

            sync(out, url, thorough=False)
            problems.append("")
        except GuardbandError as error:
            problems.append(f"{str(error)[:1].upper()}{str(error)[1:]}")
        except Exception as error:  # its text is not known to be free of the password
            problems.append(f"An unexpected {type(error).__name__}.")

    thread = threading.Thread(target=copy, name="central-sync", daemon=True)
    thread.start()
    thread.join(_PATIENCE)
    return problems[-1] and (
        f"Not copied to the central database. {problems[-1]} It is all in this station's journal."
    )
