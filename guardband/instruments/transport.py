"""Opening a VISA resource: the choice of back end and Prologix adapters."""

import itertools
import re
from contextlib import suppress
from typing import cast

import pyvisa
from pyvisa.resources import MessageBasedResource, Resource

from guardband.errors import InstrumentError
from guardband.instruments.address import address_key
from guardband.instruments.link_options import LinkOptions
from guardband.instruments.pyvisa_py_mends import mend

_VENDOR = "a vendor's VISA (Keysight IO Libraries or NI-VISA)"
_TO_INSTALL = {
    "GPIB": f"Install {_VENDOR}; or on Linux linux-gpib and 'pip install gpib-ctypes'; or, "
    "for a Prologix adapter, add 'adapter:' with its address.",
    "USB": f"Install {_VENDOR}, or libusb and 'pip install pyusb'.",
}
_LONGEST_PROLOGIX_WAIT = 3000  # ms


class Unusable(InstrumentError):
    """This computer cannot open the address, whatever the instrument does."""


class Direct:
    """A resource of its own."""

    def __init__(self, address: str, options: LinkOptions) -> None:
        on_socket = address.upper().endswith("::SOCKET")
        # A socket needs no vendor's library, and the search for one is slow.
        backend = "py" if on_socket and options.backend == "auto" else options.backend
        self.resource = _open(_manager(backend), address, options.timeout)
        try:
            self.resource.read_termination = "\n"
            if not on_socket and not address.upper().startswith("ASRL"):
                self.resource.clear()  # a device clear: it ends a hung query and drops its reply
        except BaseException:
            _close(self.resource)
            raise

    def close(self, failed: bool) -> None:
        _close(self.resource)


class BehindPrologix:
    """A GPIB address behind an adapter, which takes one connection for all its instruments."""

    def __init__(self, address: str, options: LinkOptions) -> None:
        match = re.fullmatch(r"GPIB\d*((?:::\d+){1,2})(?:::INSTR)?", address, re.IGNORECASE)
        if match is None or options.adapter is None:
            raise Unusable(
                f"'{address}' is no GPIB address, so it cannot be behind a Prologix adapter",
                "Write it like GPIB0::3::INSTR, or remove 'adapter'.",
            )
        key = address_key(options.adapter)
        self._bus = _buses.get(key) or _buses.setdefault(key, _Bus(options.adapter))
        self._address, self._timeout = match[1], options.timeout
        self._bus.users += 1
        try:
            self.resource.clear()
        except BaseException:
            self.close(failed=True)
            raise

    @property
    def resource(self) -> MessageBasedResource:
        return self._bus.instrument(self._address, self._timeout)

    def close(self, failed: bool) -> None:
        self._bus.users -= 1
        # The fault may be the adapter's, and a late reply may be on its way through it.
        if failed or not self._bus.users:
            self._bus.disconnect()


class _Bus:
    """The connection to one adapter. It is made again when it is next needed."""

    # pyvisa-py sends a whole GPIB board to the adapter of the same number, so use no real one.
    _boards = itertools.count(100)

    def __init__(self, adapter: str) -> None:
        self.users = 0
        self._board = next(self._boards)
        kind, _, place = adapter.partition("::")
        self._adapter = f"{kind.upper().rstrip('0123456789')}{self._board}::{place}"
        self._interface: MessageBasedResource | None = None
        self._instruments: dict[str, MessageBasedResource] = {}
        self._timeout = 0.0

    def instrument(self, address: str, timeout: float) -> MessageBasedResource:
        if self._interface is None:
            self._interface, self._timeout = _open(_manager("py"), self._adapter, timeout), 0.0
        if timeout != self._timeout:
            # pyvisa-py has the adapter give up after 50 ms, which loses every slower reply.
            wait = min(round(timeout * 1000), _LONGEST_PROLOGIX_WAIT)
            self._interface.write_raw(f"++read_tmo_ms {wait}\n".encode())
            self._interface.timeout, self._timeout = timeout * 1000, timeout
        if address not in self._instruments:
            name = f"GPIB{self._board}{address}::INSTR"
            self._instruments[address] = _open(_manager("py"), name, timeout)
        return self._instruments[address]

    def disconnect(self) -> None:
        for resource in filter(None, (*self._instruments.values(), self._interface)):
            _close(resource)
        self._interface, self._instruments = None, {}


_buses: dict[str, _Bus] = {}


def _manager(backend: str) -> pyvisa.ResourceManager:
    """One object for each library, shared by the whole process, so it is never closed."""
    library = {"auto": "", "py": "@py", "ivi": "@ivi"}.get(backend, backend)
    try:
        return pyvisa.ResourceManager(library)
    except (OSError, ValueError) as error:
        raise Unusable(
            f"The VISA back end '{backend}' cannot be loaded",
            f"Install {_VENDOR} with as many bits as Python has, or use 'backend: auto'.",
        ) from error


def _open(manager: pyvisa.ResourceManager, address: str, timeout: float) -> MessageBasedResource:
    try:
        resource = manager.open_resource(address, open_timeout=round(timeout * 1000))
    except (ValueError, pyvisa.VisaIOError) as error:
        bus = address.partition("::")[0].upper()
        remedy = next((text for kind, text in _TO_INSTALL.items() if bus.startswith(kind)), "")
        if remedy and re.search("install|could not locate", str(error), re.IGNORECASE):
            raise Unusable("This computer has no back end for that bus", remedy) from error
        if "VI_ERROR_INV_RSRC_NAME" in str(error):
            raise Unusable(
                "That is not a VISA address",
                "Write it like GPIB0::3::INSTR, TCPIP::HOST::INSTR or TCPIP::HOST::5025::SOCKET.",
            ) from error
        raise
    try:
        resource.timeout = timeout * 1000
        mend(resource)
    except BaseException:
        _close(resource)
        raise
    return cast(MessageBasedResource, resource)


def _close(resource: Resource) -> None:
    with suppress(Exception):  # a dead link fails in many ways, and is gone in all of them
        resource.close()
