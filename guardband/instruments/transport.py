"""The way to one instrument: a VISA resource of its own, or a Prologix adapter that it shares."""

import itertools
import re
import time
from contextlib import suppress

from pyvisa import VisaIOError
from pyvisa.constants import ControlFlow, Parity, StatusCode, StopBits
from pyvisa.resources import MessageBasedResource, SerialInstrument

from guardband.errors import NoAnswer
from guardband.instruments.address import address_key
from guardband.instruments.link_options import TERMINATIONS, LinkNeeds, LinkOptions, SerialPort
from guardband.instruments.link_remedies import reason, remedy
from guardband.instruments.visa import Channel, Unusable, has_status, read

_LONGEST_PROLOGIX_WAIT = 3000  # ms
_QUIET = 100  # ms without a byte, after which nothing more is taken to be on its way
_MOST_LEFT_OVER = 1 << 20  # bytes


def is_socket(address: str) -> bool:
    return address.upper().endswith("::SOCKET")


class Direct:
    """A resource of its own."""

    def __init__(self, address: str, options: LinkOptions, needs: LinkNeeds) -> None:
        # A socket needs no vendor's library, and the search for one is slow.
        backend = "py" if is_socket(address) and options.backend == "auto" else options.backend
        self._channel = Channel(backend, address, options.timeout)
        self.resource = self._channel.resource
        self.port: SerialPort | None = None
        self._failed = False
        try:
            self.resource.read_termination = TERMINATIONS[needs.read_termination]
            if isinstance(self.resource, SerialInstrument):
                self.port = needs.port(options)
                _set_up(self.resource, self.port)
            # A socket's late reply went with the old connection.
            if not is_socket(address) and (self.port or not self._cleared()):
                self._drain(options.timeout)
        except BaseException:
            self.fail()
            self.close()
            raise

    def write(self, data: bytes) -> None:
        self.resource.write_raw(data)

    def read(self, count: int, end: bytes | None, deadline: float) -> bytes:
        return read(self.resource, self._channel.mends, count, end, deadline)

    def fail(self) -> None:
        self._failed = True

    def close(self) -> None:
        if self._failed:
            self._channel.mends.hang_up()
        self._channel.close()

    def _cleared(self) -> bool:
        """A device clear ends a hung query and drops its reply. pyvisa-py has none for USB."""
        try:
            self.resource.clear()
        except VisaIOError as error:
            if has_status(error, StatusCode.error_nonsupported_operation):
                return False
            raise
        return True

    def _drain(self, timeout: float) -> None:
        """Drop what an earlier link asked for and never read."""
        self.resource.timeout, deadline = _QUIET, time.monotonic() + timeout
        with suppress(TimeoutError):
            try:
                while time.monotonic() < deadline:
                    self.read(_MOST_LEFT_OVER, b"\n", deadline)
            except VisaIOError as error:
                if not has_status(error, StatusCode.error_timeout):
                    raise
        self.resource.timeout = timeout * 1000


def _set_up(resource: SerialInstrument, port: SerialPort) -> None:
    try:
        resource.baud_rate, resource.data_bits = port.baud_rate, port.data_bits
        resource.parity = Parity[port.parity]
        resource.stop_bits = StopBits.two if port.stop_bits == 2 else StopBits.one
        resource.flow_control = ControlFlow[port.flow_control]
    except Exception as error:  # pyserial lets the system's own errors through
        raise Unusable(
            f"The port cannot be set to {port}: {reason(error)}",
            "Set the instrument to something that the port can do, and say so in 'serial_port'.",
        ) from error


class BehindPrologix:
    """A GPIB address behind an adapter, which takes one connection for all its instruments."""

    port = None

    def __init__(self, address: str, options: LinkOptions, needs: LinkNeeds) -> None:
        match = re.fullmatch(r"GPIB\d*((?:::\d+){1,2})(?:::INSTR)?", address, re.IGNORECASE)
        if match is None or options.adapter is None:
            raise Unusable(
                f"'{address}' is no GPIB address, so it cannot be behind a Prologix adapter",
                "Write it like GPIB0::3::INSTR, or remove 'adapter'.",
            )
        key = address_key(options.adapter)
        self._bus = _buses.get(key) or _buses.setdefault(key, _Bus(options.adapter))
        self._address, self._timeout = match[1], options.timeout
        self._termination = TERMINATIONS[needs.read_termination]
        self._bus.users += 1
        try:
            self.resource.clear()
        except BaseException:
            self.fail()
            self.close()
            raise

    @property
    def resource(self) -> MessageBasedResource:
        return self._bus.instrument(self._address, self._timeout, self._termination)

    def write(self, data: bytes) -> None:
        # pyvisa-py takes this ending for the adapter's, and passes on all that is before it.
        self.resource.write_raw(data + b"\r\n")

    def read(self, count: int, end: bytes | None, deadline: float) -> bytes:
        resource = self.resource
        return read(resource, self._bus.interface(self._timeout).mends, count, end, deadline)

    def fail(self) -> None:
        """The fault may be the adapter's, and a late reply may be on its way through it."""
        self._bus.disconnect()

    def close(self) -> None:
        self._bus.users -= 1
        if not self._bus.users:
            self._bus.disconnect()


class _Bus:
    """The connection to one adapter. It is made again when it is next needed."""

    # pyvisa-py sends a whole GPIB board to the adapter of the same number, so use no real one.
    _boards = itertools.count(100)

    def __init__(self, adapter: str) -> None:
        self.users = 0
        self._adapter, self._board = adapter, next(self._boards)
        self._interface: Channel | None = None
        self._instruments: dict[str, Channel] = {}
        self._timeout = 0.0

    def interface(self, timeout: float) -> Channel:
        if self._interface is None:
            self._interface, self._timeout = self._connect(timeout), timeout
        if timeout != self._timeout:
            self._interface.resource.write_raw(b"++read_tmo_ms %d\n" % _wait(timeout))
            self._interface.resource.timeout, self._timeout = timeout * 1000, timeout
        return self._interface

    def instrument(self, address: str, timeout: float, termination: str) -> MessageBasedResource:
        interface = self.interface(timeout).resource
        if interface.read_termination != termination:
            interface.read_termination = termination
        if address not in self._instruments:
            name = f"GPIB{self._board}{address}::INSTR"
            self._instruments[address] = Channel("py", name, timeout)
        return self._instruments[address].resource

    def disconnect(self) -> None:
        for channel in filter(None, (*self._instruments.values(), self._interface)):
            channel.close()
        self._interface, self._instruments = None, {}

    def _connect(self, timeout: float) -> Channel:
        kind, _, place = self._adapter.partition("::")
        channel = None
        try:
            name = f"{kind.upper().rstrip('0123456789')}{self._board}::{place}"
            _greet(channel := Channel("py", name, timeout), timeout)
        except BaseException as error:
            if channel is not None:
                channel.close()
            if isinstance(error, Unusable) or not isinstance(error, Exception):
                raise
            raise NoAnswer(
                f"the Prologix adapter at {self._adapter} does not answer ({reason(error)})",
                remedy(self._adapter, error),
            ) from error
        return channel


def _greet(adapter: Channel, timeout: float) -> None:
    # Until told otherwise after each power-up, it stores every change of address in its EEPROM.
    # And pyvisa-py has it give up after 50 ms, which loses every slower reply.
    wait = _wait(timeout)
    adapter.resource.write_raw(b"++savecfg 0\n++read_tmo_ms %d\n++read_tmo_ms\n" % wait)
    adapter.mends.listen_to_adapter()
    # Firmware without ++savecfg complains first, which must not pass for an instrument's reply.
    deadline = time.monotonic() + timeout
    while read(adapter.resource, adapter.mends, 200, b"\n", deadline).strip() != b"%d" % wait:
        if time.monotonic() > deadline:
            raise TimeoutError


def _wait(timeout: float) -> int:
    return min(round(timeout * 1000), _LONGEST_PROLOGIX_WAIT)


_buses: dict[str, _Bus] = {}
