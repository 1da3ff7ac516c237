"""Network shares, and the end of a Windows session."""

import ctypes
import os
import sys
import threading
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from guardband.clock import Clock, Stopped
from guardband.errors import InputError
from guardband.journal import database
from guardband.workflow.signals import stop_on_signals


@pytest.mark.skipif(sys.platform == "win32", reason="needs // to be the root")
def test_a_journal_on_a_share_can_be_read(tmp_path, monkeypatch):
    with closing(database.connect(tmp_path, "create")):
        pass
    monkeypatch.setattr(Path, "resolve", lambda path: PureWindowsPath(f"/{path}"))
    with closing(database.connect(tmp_path, "read")) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (database.FORMAT,)


def test_a_run_on_a_share_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "resolve", lambda _: PureWindowsPath(r"\\server\lab\journal.sqlite"))
    with pytest.raises(InputError, match=r"network share.*local folder with --out"):
        database.connect(tmp_path / "results", "create")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(sys.platform != "win32", reason="needs Windows, or make test-windows")
def test_a_log_off_stops_the_run_and_waits_for_the_switch_off():
    from ctypes import wintypes

    from guardband.workflow.windows_events import TITLE

    user32, clock, order = ctypes.WinDLL("user32"), Clock(), []

    def own_window():
        window, process = 0, wintypes.DWORD()
        while window := user32.FindWindowExW(None, window, None, TITLE):
            user32.GetWindowThreadProcessId(window, ctypes.byref(process))
            if process.value == os.getpid():
                return window
        return None

    def log_off():
        order.append(user32.SendMessageW(own_window(), 0x11, None, None))  # WM_QUERYENDSESSION

    windows = threading.Thread(target=log_off)
    with stop_on_signals(clock):
        windows.start()
        with pytest.raises(Stopped, match="logging off"):
            clock.sleep(20)
        windows.join(0.2)
        order.append("outputs off")
    windows.join()
    assert order == ["outputs off", 1]
    assert own_window() is None
