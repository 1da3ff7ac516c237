"""Whether a run's process is alive. The operating system frees a dead process's lock."""

from contextlib import AbstractContextManager
from pathlib import Path

from guardband.errors import InputError

_LOCK = "running.lock"


def claim(folder: Path) -> AbstractContextManager[object]:
    from filelock import FileLock, Timeout

    try:
        # Long enough to outlast a reader that is looking at the lock.
        return FileLock(folder / _LOCK, thread_local=False).acquire(timeout=1)
    except Timeout:
        raise InputError(f"run {folder.name} is still going", "Wait for it, or stop it.") from None


def is_alive(folder: Path) -> bool:
    if not (folder / _LOCK).exists():
        return False
    from filelock import FileLock, Timeout

    try:
        with FileLock(folder / _LOCK).acquire(timeout=0.03, poll_interval=0.005):
            return False
    except Timeout:
        return True
    except OSError:  # a copy on a disk that cannot be written to
        return False
