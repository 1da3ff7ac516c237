"""Bus interfaces put in front of an instrument that listens on a loopback socket.

They are written from the protocols' layouts and share no code with pyvisa-py.
"""

import os
import select
import socket
import struct
import threading
from contextlib import suppress


class Instrument:
    """The far end. Like a real one, it keeps its buffers from one link to the next."""

    def __init__(self, resource):
        _, host, port, _ = resource.split("::")
        self._address, self.socket, self.output = (host, int(port)), None, bytearray()
        self.clears = 0

    def write(self, data):
        if self.socket is None:
            self.socket = socket.create_connection(self._address)
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.sendall(data)

    def listen(self, wait=0.0):
        """Take in what it has said. Raises ConnectionError if it has gone."""
        if self.socket is None or not select.select([self.socket], [], [], wait)[0]:
            return False
        with suppress(OSError):
            if data := self.socket.recv(1 << 20):
                self.output += data
                return True
        self.close()
        raise ConnectionResetError

    def read(self, most, wait, stop_at=None):
        """Part of a message and whether that is its end, or None after the wait."""
        while not self.output.endswith(b"\n"):
            if not self.listen(wait):
                return None
        if stop_at is not None and stop_at in self.output[:most]:
            most = self.output.index(stop_at) + 1
        return self.take(most), not self.output

    def take(self, most=None):
        data = bytes(self.output[:most])
        del self.output[:most]
        return data

    def clear(self):
        self.clears += 1
        self.close()

    def close(self):
        if self.socket is not None:
            self.socket.close()
        self.socket, self.output = None, bytearray()


class Bridge:
    """Works in a thread of its own, and in the caller's through `pump`."""

    def __init__(self, resource):
        self.instrument = Instrument(resource)
        self._lock, self._closing = threading.Lock(), False
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._closing = True
        self._thread.join()
        self.cut()
        self.instrument.close()

    def pump(self):
        """Pass on all that has been sent so far, before simulated time moves on."""
        with self._lock:
            while ready := self._ready(0):
                try:
                    self.attend(ready[0])
                except OSError:
                    self.cut()

    def _ready(self, wait):
        sources = [source for source in self.sources() if source is not None]
        return select.select(sources, [], [], wait)[0]

    def _serve(self):
        while not self._closing:
            with suppress(OSError, ValueError):  # the other thread has closed one
                self._ready(0.02)
            self.pump()

    def cut(self):
        """What the controller notices of an instrument that has gone."""


class _Lan(Bridge):
    def __init__(self, resource):
        super().__init__(resource)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self.clients = []

    def __exit__(self, *_):
        super().__exit__()
        self._listener.close()

    def sources(self):
        return [*self.clients, self._listener]

    def attend(self, source):
        if source is self._listener:
            client, _ = source.accept()
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.clients.append(client)
            return
        if _has_more(source):
            self.answer(source)
        else:
            self.clients.remove(source)
            source.close()

    def cut(self):
        while self.clients:
            self.clients.pop().close()


def _has_more(client):
    with suppress(OSError):
        return bool(client.recv(1, socket.MSG_PEEK))
    return False


def _exactly(client, count):
    data = b""
    while len(data) < count:
        if not (part := client.recv(count - len(data))):
            raise ConnectionResetError
        data += part
    return data


class Vxi11(_Lan):
    """The core channel over ONC RPC. It is its own port mapper too, on the same port."""

    def __init__(self, resource, refuses_clear=False):
        super().__init__(resource)
        self.address = f"TCPIP::127.0.0.1,{self.port}::INSTR"
        self.refuses_clear, self.frozen, self.devices, self.calls = refuses_clear, False, [], []

    def answer(self, client):
        (mark,) = struct.unpack(">I", _exactly(client, 4))
        call = _exactly(client, mark & 0x7FFFFFFF)
        xid, _, _, _, _, procedure = struct.unpack_from(">6I", call)
        self.calls.append(procedure)
        if not self.frozen:
            reply = struct.pack(">6I", xid, 1, 0, 0, 0, 0) + self._run(procedure, call[40:])
            with suppress(OSError):  # a client need not wait for the answer to its goodbye
                client.sendall(struct.pack(">I", 1 << 31 | len(reply)) + reply)

    def _run(self, procedure, arguments):
        words = struct.unpack(f">{len(arguments[:24]) // 4}I", arguments[:24])
        match procedure:
            case 3:  # the port mapper's GETPORT
                return struct.pack(">I", self.port)
            case 10:  # create_link
                self.devices.append(arguments[16 : 16 + words[3]].decode())
                return struct.pack(">4I", 0, 1, 0, 16384)
            case 11:  # device_write
                self.instrument.write(arguments[20 : 20 + words[4]])
                return struct.pack(">2I", 0, words[4])
            case 12:  # device_read
                _, most, wait, _, flags, character = words
                stop_at = character if flags & 128 else None
                if (part := self.instrument.read(most, wait / 1000, stop_at)) is None:
                    return struct.pack(">3I", 15, 0, 0)
                data, ended = part
                why = (len(data) == most) | (data[-1] == stop_at) << 1 | ended << 2
                return struct.pack(">3I", 0, why, len(data)) + data + bytes(-len(data) % 4)
            case 15 if self.refuses_clear:
                return struct.pack(">I", 8)
            case 15:  # device_clear
                self.instrument.clear()
        return struct.pack(">I", 0)


class Hislip(_Lan):
    _HEADER = struct.Struct(">2sBBIQ")
    _FIRST_ID = 0xFFFFFF00

    def __init__(self, resource, prefers_overlap=False):
        super().__init__(resource)
        self.address = f"TCPIP::127.0.0.1::hislip0,{self.port}::INSTR"
        self._preference = self._overlapped = int(prefers_overlap)
        self._sync, self._last_id, self._own_id = None, 0, self._FIRST_ID

    def sources(self):
        return [*super().sources(), self.instrument.socket]

    def attend(self, source):
        if source is not self.instrument.socket:
            super().attend(source)
        elif self.instrument.listen() and self._sync and self.instrument.output.endswith(b"\n"):
            # Overlapped, the server counts its own messages; otherwise it names the question.
            number = self._own_id if self._overlapped else self._last_id
            self._own_id = (self._own_id + 2) % 2**32
            self._send(self._sync, 7, 0, number, self.instrument.take())

    def answer(self, client):
        _, kind, control, parameter, size = self._HEADER.unpack(_exactly(client, 16))
        payload = _exactly(client, size)
        match kind:
            case 0:  # Initialize
                self._sync = None
                self._send(client, 1, self._preference, 0x0100 << 16 | 1)
            case 17:  # AsyncInitialize
                self._send(client, 18)
            case 15:  # AsyncMaximumMessageSize
                self._send(client, 16, payload=payload)
            case 19:  # AsyncDeviceClear
                self.instrument.clear()
                self._send(client, 23, self._preference)
            case 8:  # DeviceClearComplete, with the mode that the client asks for
                self._overlapped, self._own_id = control & 1, self._FIRST_ID
                self._send(client, 9, self._overlapped)
            case 6 | 7:  # Data, DataEnd
                self._sync, self._last_id = client, parameter
                self.instrument.write(payload)

    def _send(self, client, kind, control=0, parameter=0, payload=b""):
        client.sendall(self._HEADER.pack(b"HS", kind, control, parameter, len(payload)) + payload)


class SerialLine(Bridge):
    """A pseudo-terminal. On a serial line, an instrument that has gone is only silent."""

    def __init__(self, resource):
        import tty

        super().__init__(resource)
        self._far, self.near = os.openpty()
        tty.setraw(self.near)
        self.path = os.ttyname(self.near)
        self.address = f"ASRL{self.path}::INSTR"

    def __exit__(self, *_):
        self.unplug()
        os.close(self.near)

    def unplug(self):
        """As when a USB-to-serial converter is pulled out."""
        if not self._closing:
            super().__exit__()
            os.close(self._far)

    def sources(self):
        return [self._far, self.instrument.socket]

    def attend(self, source):
        if source == self._far:
            self.instrument.write(os.read(self._far, 65536))
        elif self.instrument.listen():
            os.write(self._far, self.instrument.take())

    def cut(self):
        self.instrument.close()
