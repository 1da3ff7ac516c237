"""Which instruments are in use on this computer. A dead process's locks are free at once."""

import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from guardband.errors import GuardbandError
from guardband.instruments.address import address_key
from guardband.instruments.station import StationInstrument


def _lock(purpose: str, address: str) -> FileLock:
    # Every account on the computer must find the same folder.
    shared = os.environ.get("PROGRAMDATA") or tempfile.gettempdir()
    folder = Path(os.environ.get("GUARDBAND_LOCKS") or Path(shared, "guardband-locks"))
    if not folder.is_dir():
        folder.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):
            folder.chmod(0o777)
    name = hashlib.sha256(address.encode()).hexdigest()[:20]
    return FileLock(folder / f"{purpose}-{name}.lock", mode=0o666, thread_local=False)


@contextmanager
def in_use(instruments: Iterable[StationInstrument], holder: str) -> Iterator[None]:
    """Hold these instruments, or say who has them."""
    with ExitStack() as held:
        for name, address in ((i.name, i.address) for i in instruments if i.address):
            lock = _lock("use", address)
            note = Path(lock.lock_file).with_suffix(".txt")
            try:
                held.enter_context(lock.acquire(timeout=0))
            except Timeout:
                raise GuardbandError(
                    f"{name} is in use by {_read(note)}", "Wait for it to end, or stop it."
                ) from None
            # Made afresh, so that a link left under its name is never written through.
            with suppress(OSError):
                note.unlink(missing_ok=True)
                with note.open("x", encoding="utf-8") as file:
                    file.write(f"{holder}, process {os.getpid()}")
        yield


def _read(note: Path) -> str:
    try:
        return note.read_text(encoding="utf-8", errors="replace")[:500] or "another run"
    except OSError:
        return "another run"


@contextmanager
def served(resources: Iterable[str]) -> Iterator[None]:
    """Let runs know that these addresses are twins, which answer just as the real ones do."""
    with ExitStack() as held:
        for resource in resources:
            held.enter_context(_lock("twin", address_key(resource)).acquire(timeout=5))
        yield


def is_served(address: str) -> bool:
    lock = _lock("twin", address)
    if not Path(lock.lock_file).exists():
        return False
    try:
        with lock.acquire(timeout=0.02, poll_interval=0.005):
            return False
    except Timeout:
        return True
