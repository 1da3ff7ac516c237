"""Which instruments are in use on this computer. A dead process's locks are free at once."""

import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from guardband.errors import GuardbandError
from guardband.instruments.address import address_key
from guardband.instruments.station import StationInstrument


def _path(purpose: str, address: str) -> Path:
    # Every account on the computer must find the same folder.
    shared = os.environ.get("PROGRAMDATA") or tempfile.gettempdir()
    folder = Path(os.environ.get("GUARDBAND_LOCKS") or Path(shared, "guardband-locks"))
    return folder / f"{purpose}-{hashlib.sha256(address.encode()).hexdigest()[:20]}.lock"


def _acquire(path: Path, wait: float) -> AbstractContextManager[object]:
    """Raises Timeout if another process holds it."""
    try:
        if not path.parent.is_dir():
            path.parent.mkdir(parents=True, exist_ok=True)
            with suppress(OSError):
                path.parent.chmod(0o777)
        return FileLock(path, mode=0o666, thread_local=False).acquire(wait, poll_interval=0.005)
    except Timeout:
        raise
    except OSError as error:
        raise GuardbandError(
            f"the lock file {path} cannot be written: {error.strerror or error}",
            "Another account may hold it or have left it. If no run is going, delete it; or set "
            "GUARDBAND_LOCKS, for every account, to a folder that all can write to.",
        ) from error


@contextmanager
def in_use(instruments: Iterable[StationInstrument], holder: str) -> Iterator[None]:
    """Hold these instruments, or say who has them."""
    names: dict[str, str] = {}
    for i in instruments:
        if i.address:
            names.setdefault(i.address, i.name)
            if i.link.adapter:  # two programs would change the address under each other
                names.setdefault(address_key(i.link.adapter), f"the Prologix adapter of {i.name}")
    with ExitStack() as held:
        for address, name in names.items():
            path = _path("use", address)
            note = path.with_suffix(".txt")
            try:
                held.enter_context(_acquire(path, wait=0))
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
            held.enter_context(_acquire(_path("twin", address_key(resource)), wait=5))
        yield


def is_served(address: str) -> bool:
    path = _path("twin", address)
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises in a closed folder)
        return False
    try:
        with _acquire(path, wait=0.02):
            return False
    except Timeout:
        return True
