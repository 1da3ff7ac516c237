"""All use of pyvisa-py's private parts. pyproject.toml bounds its version for their sake.

A vendor's VISA has none of these parts, and is left alone.
"""

import math
import select
import socket
import time
from contextlib import suppress
from typing import Any

_CLOSED = "the other end closed the connection"
_OVERLAPPED = 1  # among HiSLIP's features


class _Socket(socket.socket):
    """pyvisa-py spins on a closed peer, and waits without limit for a slow or a deaf one."""

    deadline = math.inf  # for the reply that is being read
    overdue = False  # looked at one part late, so that a computer that stood still fails no reply
    patience = 0.0  # with a peer that takes no more
    hanging_up = False

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        if self.overdue:
            raise TimeoutError
        self.overdue = time.monotonic() > self.deadline
        if data := super().recv(size, flags):
            return data
        raise ConnectionResetError(_CLOSED)

    def recv_into(self, buffer: Any, nbytes: int = 0, flags: int = 0) -> int:
        if count := super().recv_into(buffer, nbytes, flags):
            return count
        raise ConnectionResetError(_CLOSED)

    def send(self, data: Any, flags: int = 0, /) -> int:
        """Leaves room for more or shuts the socket, as pyvisa-py waits for either for ever."""
        count = super().send(data, flags)
        if not select.select([], [self], [], self.patience)[1]:
            with suppress(OSError):
                self.shutdown(socket.SHUT_RDWR)
            raise ConnectionAbortedError("the other end takes no more data")
        return count

    def sendall(self, data: Any, flags: int = 0, /) -> None:
        super().sendall(data, flags)
        if self.hanging_up:
            raise ConnectionAbortedError("no reply is awaited")


def silence_hislip() -> None:
    """It prints a line on standard output when an instrument prefers overlapped mode."""
    from pyvisa_py.protocols import hislip

    hislip.print = lambda *_: None


class Mends:
    """Mends a resource that has just been opened."""

    def __init__(self, resource: Any, timeout: float) -> None:
        self._session: Any = getattr(resource.visalib, "sessions", {}).get(resource.session)
        self._socket: _Socket | None = None
        client: Any = getattr(self._session, "interface", None)
        # A raw socket or a Prologix adapter, VXI-11, and HiSLIP.
        for holder, name in ((self._session, "interface"), (client, "sock"), (client, "_sync")):
            if type(plain := getattr(holder, name, None)) is socket.socket:
                wait = plain.gettimeout()
                self._socket = _Socket(fileno=plain.detach())
                self._socket.settimeout(wait)
                self._socket.patience = timeout
                # With Nagle's algorithm, a query that follows a write waits 40 ms.
                self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                setattr(holder, name, self._socket)
        if hasattr(client, "async_device_clear"):
            # A device clear settles the mode. pyvisa-py agrees to whichever the instrument
            # prefers, and then matches replies to questions as in synchronised mode.
            preferred = client.async_device_clear
            client.async_device_clear = lambda: preferred() & ~_OVERLAPPED
        if hasattr(client, "usb_dev"):  # its writes would give a busy instrument 1 s
            client.usb_dev.default_timeout = max(1, round(timeout * 1000))

    def read_until(self, deadline: float) -> None:
        """On a raw socket, pyvisa-py looks at the time only while nothing at all arrives."""
        if self._socket is not None and self._socket is self._session.interface:
            self._socket.deadline, self._socket.overdue = deadline, False

    def hang_up(self) -> None:
        """Let VXI-11 say goodbye without waiting 5 s for a dead peer's answer."""
        if self._socket is not None:
            self._socket.hanging_up = True

    def listen_to_adapter(self) -> None:
        """Let the next read take a Prologix adapter's own reply, and make no instrument talk."""
        self._session.plus_plus_read = False
