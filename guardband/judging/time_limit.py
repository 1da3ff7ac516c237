"""Evaluators work in a thread of their own, so that one that hangs can be left behind."""

import ctypes
import os
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextvars import copy_context
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar, cast

from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError
from guardband.judging.readings import Readings

T = TypeVar("T")

_USUAL = 120.0  # seconds
_FOR_EACH = 10.0  # trace, or million readings
_SHORTEST = 1.0
_SLICE = 0.1  # on Windows, Ctrl-C does not break into a wait


class TimeIsUp(GuardbandError):
    pass


class _LeftBehind(BaseException):
    """Not an Exception, so that no evaluator swallows it."""


class _Worker(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="guardband-evaluator", daemon=True)
        self.jobs: SimpleQueue[Callable[[], Any] | None] = SimpleQueue()
        self.outcomes: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        self.start()

    def run(self) -> None:
        try:
            while self._work():
                pass
        except _LeftBehind:
            pass

    def _work(self) -> bool:
        """In a frame of its own, so that an idle worker holds on to no readings."""
        if (job := self.jobs.get()) is None:
            return False
        try:
            self.outcomes.put((job(), None))
        except BaseException as error:
            self.outcomes.put((None, error))
        return True

    def abandon(self) -> None:
        """Ends a loop in Python. A call that blocks stays where it is, and costs nothing."""
        thread, error = ctypes.c_ulong(self.ident or 0), ctypes.py_object(_LeftBehind)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, error)
        self.jobs.put(None)  # only now: a thread that has ended may hand its number on


_idle: list[_Worker] = []
_hangs: Counter[type] = Counter()  # in a row, by evaluator
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def usual_limit(evaluator: object, readings: Readings) -> float:
    """Halved by each hang in a row, or one that always hangs would still use up the night."""
    size = sum(len(each.traces) + each.values.size // 10**6 for each in (readings, *readings.sweep))
    return max(_SHORTEST, (_USUAL + _FOR_EACH * size) * 0.5 ** _hangs[type(evaluator)])


def within(seconds: float, evaluator: object, job: Callable[[], T]) -> T:
    """What the job returns or raises. Raises TimeIsUp if it does neither in time."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = _Worker()
    try:
        worker.jobs.put(partial(copy_context().run, job))
        outcome = _wait(worker, seconds)
    except BaseException:  # Ctrl-C
        worker.abandon()
        raise
    if outcome is None:
        worker.abandon()
        _hangs[type(evaluator)] += 1
        raise TimeIsUp(
            f"The evaluator gave no result within {format_duration(seconds)}, and was left behind",
            "If it needs longer, say so with 'time_limit'.",
        )
    _idle.append(worker)
    _hangs.pop(type(evaluator), None)
    if outcome[1] is not None:
        raise outcome[1]
    return cast(T, outcome[0])


def _wait(worker: _Worker, seconds: float) -> tuple[Any, BaseException | None] | None:
    while seconds > 0:
        began = time.monotonic()
        try:
            return worker.outcomes.get(timeout=min(seconds, _SLICE))
        except Empty:
            seconds -= min(time.monotonic() - began, 10 * _SLICE)  # the computer may have slept
    return None
