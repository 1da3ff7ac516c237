"""Windows sends no signal for a closed console, a log-off or a shutdown. It asks in other ways."""

import ctypes
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import wintypes

from guardband.clock import Clock

assert sys.platform == "win32"

TITLE = "guardband run"
_LONGEST_WAIT = 20.0  # seconds
_WM_DESTROY, _WM_CLOSE, _WM_QUERYENDSESSION, _WM_ENDSESSION = 0x02, 0x10, 0x11, 0x16
_GWLP_WNDPROC = -4

_MESSAGE = (wintypes.HWND, wintypes.UINT, wintypes.WPARAM, wintypes.LPARAM)
_Procedure = ctypes.WINFUNCTYPE(wintypes.LPARAM, *_MESSAGE)
_Handler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)

_user32 = ctypes.WinDLL("user32")
_user32.CreateWindowExW.restype = wintypes.HWND
_user32.DefWindowProcW.restype, _user32.DefWindowProcW.argtypes = wintypes.LPARAM, _MESSAGE
_user32.PostMessageW.argtypes = _MESSAGE
_set_window_long = getattr(_user32, "SetWindowLongPtrW", None) or _user32.SetWindowLongW  # 32 bits


@contextmanager
def stop_on_windows_events(clock: Clock) -> Iterator[None]:
    """The process may be ended as soon as a handler returns, so each waits for the switch-off."""
    finished = threading.Event()

    def stop(reason: str) -> bool:
        clock.request_stop(reason)
        return finished.wait(_LONGEST_WAIT)

    # Events 0 and 1, Ctrl-C and Ctrl-Break, arrive as signals. For the others there are 5 s.
    handler = _Handler(lambda event: event >= 2 and stop("The console window was closed"))
    with _hidden_window(lambda: stop("Windows is logging off or shutting down")):
        ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)
        try:
            yield
        finally:
            finished.set()
            ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, False)


@contextmanager
def _hidden_window(stop: Callable[[], bool]) -> Iterator[None]:
    """Only a program with a top-level window is told of the end of the session."""
    window, made = wintypes.HWND(), threading.Event()

    def handle(handle: int, message: int, first: int, second: int) -> int:
        if message == _WM_QUERYENDSESSION or (message == _WM_ENDSESSION and first):
            stop()
        elif message == _WM_DESTROY:
            _user32.PostQuitMessage(0)
        return int(_user32.DefWindowProcW(handle, message, first, second))

    def serve() -> None:
        procedure, message = _Procedure(handle), wintypes.MSG()
        try:
            window.value = _user32.CreateWindowExW(0, "STATIC", TITLE, *[0] * 5, *[None] * 4)
            if window:
                _set_window_long(window, _GWLP_WNDPROC, procedure)
                # Without a reason, Windows gives a program that shows no window only 5 s.
                _user32.ShutdownBlockReasonCreate(window, "Switching the outputs off")
        finally:
            made.set()
        while window and _user32.GetMessageW(ctypes.byref(message), None, 0, 0) > 0:
            _user32.DispatchMessageW(ctypes.byref(message))

    thread = threading.Thread(target=serve, name="session end", daemon=True)
    thread.start()
    made.wait()
    try:
        yield
    finally:
        if window:
            _user32.PostMessageW(window, _WM_CLOSE, 0, 0)
        thread.join(1.0)
