"""One thread that serves every twin on loopback, and moves a clock that waits to be moved."""

import math
import selectors
import socket
import struct
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

from guardband.clock import Clock, SimulatedClock
from guardband.simulation.world import World

HOST = "127.0.0.1"

_MOST_UNREAD = 1 << 26  # bytes of replies, after which a client that never reads is dropped
_LONGEST_NAP = 3600.0
_STAND_BACK = 0.02  # seconds
_QUICK_ACK: int | None = getattr(socket, "TCP_QUICKACK", None)
_NO_LINGER = struct.pack("HH" if sys.platform == "win32" else "ii", 1, 0)

_Ready = list[tuple[selectors.SelectorKey, int]]


class Conversation(Protocol):
    output: bytearray

    @property
    def broken(self) -> bool: ...

    @property
    def waiting(self) -> bool: ...

    def receive(self, data: bytes) -> None: ...

    def work(self) -> float: ...


class Server:
    def __init__(self, world: World, clock: Clock, skip_waits: bool) -> None:
        self._world, self._clock = world, clock
        self._jump = clock.jump_to if skip_waits and isinstance(clock, SimulatedClock) else None
        self._speed = clock.speed if isinstance(clock, SimulatedClock) else 1.0
        self._lock = threading.RLock()
        self._selector = selectors.DefaultSelector()
        self._listeners: dict[socket.socket, Callable[[], Conversation]] = {}
        self._clients: dict[socket.socket, Conversation] = {}
        self._due = math.inf
        self._closing = False
        self._replies = 0
        self._relieved = False  # whether catch_up has lately done this thread's work
        self._alarm, self._bell = socket.socketpair()
        for end in (self._alarm, self._bell):
            end.setblocking(False)
        self._selector.register(self._alarm, selectors.EVENT_READ)
        self._thread = threading.Thread(target=self._serve, name="twins", daemon=True)
        self._thread.start()

    def listen(self, begin: Callable[[], Conversation]) -> int:
        """Open a port, on which each connection gets a conversation of its own."""
        listener = socket.create_server((HOST, 0))
        listener.setblocking(False)
        with self.paused():
            self._listeners[listener] = begin
            self._selector.register(listener, selectors.EVENT_READ, listener)
        port: int = listener.getsockname()[1]
        return port

    def catch_up(self) -> None:
        """Take in and answer everything that has been sent so far, in the caller's thread."""
        with self._lock:
            if not self._closing:
                replies = self._replies
                self._service()
                self._relieved |= self._replies > replies

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For changing the bench by hand, at the present time."""
        with self._lock:
            self.catch_up()
            yield
            self.catch_up()
            self._wake()

    def close(self) -> None:
        self._jump = None  # a client may have asked for years of readings
        with self._lock:
            self.catch_up()
            self._closing = True
            self._wake()
        self._thread.join()
        for client in list(self._clients):
            self._drop(client, reset=True)
        for end in (*self._listeners, self._alarm, self._bell):
            end.close()
        self._selector.close()

    def _wake(self) -> None:
        with suppress(OSError):
            self._bell.send(b"!")

    def _serve(self) -> None:
        while not self._closing:
            if self._relieved:  # racing a client that serves itself would double the cost
                self._relieved = False
                time.sleep(_STAND_BACK)
                continue
            nap = _LONGEST_NAP
            if self._speed is not None:
                nap = min(nap, (self._due - self._clock.monotonic()) / self._speed)
            ready = []
            with suppress(OSError, ValueError):  # a socket was closed by the other thread
                ready = self._selector.select(nap)
            with self._lock:
                if any(key.fileobj is self._alarm for key, _ in ready):
                    self._alarm.recv(4096)
                if not self._closing and (self._step(ready) or self._may_end_a_wait(ready)):
                    self._service()

    def _service(self) -> None:
        """Time moves only once everything that has been sent is in, whichever thread is first."""
        ready = self._ready()
        while True:
            waits = self._step(ready)
            if _has_input(ready):
                heard, ready = ready, self._ready()
                if ready or self._may_end_a_wait(heard):
                    continue
            if not waits or (jump := self._jump) is None:
                return
            jump(self._due)
            ready = self._ready()

    def _may_end_a_wait(self, heard: _Ready) -> bool:
        """What one client has said may end the wait of another, whose turn came before it."""
        return _has_input(heard) and any(other.waiting for other in self._clients.values())

    def _ready(self) -> _Ready:
        return [event for event in self._selector.select(0) if event[0].fileobj is not self._alarm]

    def _step(self, ready: _Ready) -> bool:
        """Returns whether a command waits for a time that the clock may jump to."""
        self._world.run_until(self._clock.monotonic())
        for key, _ in ready:
            if key.fileobj in self._clients:
                self._read(key.data)
            elif key.fileobj in self._listeners:
                self._accept(key.data)
        due = min([math.inf, *map(self._work, list(self._clients))])
        self._due = min(due, self._world.next_event)
        return self._jump is not None and self._world.now < due < math.inf

    def _accept(self, listener: socket.socket) -> None:
        with suppress(OSError):
            client, _ = listener.accept()
            client.setblocking(False)
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._clients[client] = self._listeners[listener]()
            self._selector.register(client, selectors.EVENT_READ, client)
            self._wake()  # where select() is all there is, it must be called anew

    def _read(self, client: socket.socket) -> None:
        try:
            data = client.recv(65536)
            # A client with Nagle's algorithm on sends nothing more until this is acknowledged.
            if _QUICK_ACK is not None and b"?" not in data:
                client.setsockopt(socket.IPPROTO_TCP, _QUICK_ACK, 1)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if data:
            self._clients[client].receive(data)
        else:
            self._drop(client)

    def _work(self, client: socket.socket) -> float:
        conversation = self._clients[client]
        output = conversation.output
        if conversation.broken or len(output) > _MOST_UNREAD:
            self._drop(client, reset=True)
            return math.inf
        due = conversation.work()
        if output:
            self._replies += 1
            try:
                del output[: client.send(output)]
            except BlockingIOError:
                pass
            except OSError:
                output.clear()  # the next read will tell that the client has gone
            events = selectors.EVENT_READ | (selectors.EVENT_WRITE if output else 0)
            if self._selector.get_key(client).events != events:
                self._selector.modify(client, events, client)
                self._wake()
        return due

    def _drop(self, client: socket.socket, reset: bool = False) -> None:
        del self._clients[client]
        self._selector.unregister(client)
        if reset:
            with suppress(OSError):
                client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _NO_LINGER)
        client.close()


def _has_input(ready: _Ready) -> bool:
    return any(events & selectors.EVENT_READ for _, events in ready)
