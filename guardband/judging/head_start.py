"""Student's t takes scipy, which is slow to import. A run's first long wait has the time for it."""

import threading
from contextlib import suppress
from importlib import import_module

_ENOUGH = 1.0  # real seconds: after a shorter wait, the import would disturb the readings' pace

_loading: list[threading.Thread] = []


def use_wait(seconds: float) -> None:
    """In a thread, so that the wait is no longer for it."""
    if seconds >= _ENOUGH and not _loading:
        _loading.append(threading.Thread(target=_load, name="guardband-head-start"))
        _loading[0].start()


def finish() -> None:
    """Before an evaluator runs: two threads that import one package can meet it half made."""
    for thread in _loading:
        thread.join()


def _load() -> None:
    with suppress(Exception):  # the evaluator that needs it will say what is wrong
        import_module("scipy.special")
