"""Ctrl-C, SIGTERM and a closed terminal all become one stop request."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType
from typing import Any

from guardband.clock import Clock

_REASONS = {
    "SIGINT": "Ctrl-C was pressed",
    "SIGTERM": "The process was told to end (SIGTERM)",
    "SIGHUP": "The terminal was closed (SIGHUP)",
    "SIGQUIT": "The process was told to quit (SIGQUIT)",
    "SIGBREAK": "Ctrl-Break was pressed",
}


@contextmanager
def stop_on_signals(clock: Clock, then_exit: bool = False) -> Iterator[None]:
    """While this holds, no signal can cut the switch-off short, however often it comes.

    With `then_exit`, signals stay ignored after a stop, so that none can change the exit code.
    """

    def restore(number: int, before: Any) -> None:
        if then_exit and clock.stop_reason is not None:
            before = signal.SIG_IGN
        signal.signal(number, signal.SIG_DFL if before is None else before)

    def handle(number: int, frame: FrameType | None) -> None:
        clock.request_stop(_REASONS[signal.Signals(number).name])

    with ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            for name in _REASONS:
                number = getattr(signal, name, None)
                if number is None or (name == "SIGHUP" and _ignored(number)):
                    continue
                undo.callback(restore, number, signal.signal(number, handle))
        if sys.platform == "win32":
            from guardband.workflow.windows_events import stop_on_windows_events

            undo.enter_context(stop_on_windows_events(clock))
        yield


def _ignored(number: int) -> bool:
    """As under nohup."""
    return signal.getsignal(number) == signal.SIG_IGN
