"""Lines typed by the operator, or sent by a bar-code scanner."""

import sys
from contextlib import suppress

from guardband.sequencer.operator import NoOperator


def is_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def read_line() -> str:
    try:
        line = sys.stdin.readline() if sys.stdin else ""
    except (OSError, ValueError):
        line = ""
    if not line:
        raise NoOperator("nobody is there to answer: the input has ended", "Run it in a terminal.")
    if not is_terminal():
        print(file=sys.stderr)  # in place of the echo
    return line.strip()


def forget_typed() -> None:
    """An Enter pressed an hour ago confirms nothing."""
    if sys.platform == "win32":
        import msvcrt

        while msvcrt.kbhit():
            msvcrt.getwch()
    else:
        import termios

        with suppress(termios.error):
            termios.tcflush(sys.stdin, termios.TCIFLUSH)


def typed_within(seconds: float) -> bool:
    if sys.platform == "win32":
        import msvcrt
        import time

        time.sleep(seconds)
        return msvcrt.kbhit()
    import select

    return bool(select.select([sys.stdin], [], [], seconds)[0])
