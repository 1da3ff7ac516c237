"""All use of pyvisa-py's private parts. pyproject.toml bounds its version for their sake."""

import socket
from typing import Any


class _Socket(socket.socket):
    """pyvisa-py takes a closed peer for a silent one, and spins on it, in places for ever."""

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        if data := super().recv(size, flags):
            return data
        raise ConnectionResetError("the other end closed the connection")


def mend(resource: Any) -> None:
    session: Any = getattr(resource.visalib, "sessions", {}).get(resource.session)
    if type(getattr(session, "interface", None)) is socket.socket:
        session.interface = _Socket(fileno=session.interface.detach())
        # With Nagle's algorithm, a query that follows a write waits 40 ms.
        session.interface.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
