"""One open VISA resource: the choice of back end, and reads that end in time on every bus."""

import math
import re
import time
from contextlib import suppress
from typing import cast

import pyvisa
from pyvisa.constants import StatusCode
from pyvisa.resources import MessageBasedResource

from guardband.errors import InstrumentError
from guardband.instruments.pyvisa_py_mends import Mends, silence_hislip

_VENDOR = "a vendor's VISA (Keysight IO Libraries or NI-VISA)"
_TO_INSTALL = {
    "GPIB": f"Install {_VENDOR}; or on Linux linux-gpib and 'pip install gpib-ctypes'; or, "
    "for a Prologix adapter, add 'adapter:' with its address.",
    "USB": f"Install {_VENDOR}, or libusb and 'pip install pyusb'.",
}
_CHUNK = 20 * 1024  # bytes


class Unusable(InstrumentError):
    """This computer cannot open the address, whatever the instrument does."""


def has_status(error: BaseException, *codes: StatusCode) -> bool:
    return isinstance(error, pyvisa.VisaIOError) and error.error_code in codes


class Channel:
    def __init__(self, backend: str, address: str, timeout: float) -> None:
        self.resource = _open(_manager(backend), address, timeout)
        try:
            self.resource.timeout = timeout * 1000
            self.mends = Mends(self.resource, timeout)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        with suppress(Exception):  # a dead link fails in many ways, and is gone in all of them
            self.resource.close()


def read(
    resource: MessageBasedResource, mends: Mends, count: int, end: bytes | None, deadline: float
) -> bytes:
    """Just `count` bytes or, with a termination in `end`, no more than one line."""
    data = bytearray()
    mends.read_until(deadline)
    try:
        while (size := min(_CHUNK, count - len(data))) > 0:
            chunk = resource.read_bytes(size, break_on_termchar=True)
            data += chunk
            # pyvisa-py's USB reports the end of the message after every chunk.
            if chunk and end is not None and (len(chunk) < size or chunk.endswith(end)):
                break
            # Its HiSLIP gives nothing, at once, when the message is over.
            if not chunk or (len(data) < count and time.monotonic() > deadline):
                raise TimeoutError
    finally:
        mends.read_until(math.inf)
    return bytes(data)


def _manager(backend: str) -> pyvisa.ResourceManager:
    """One object for each library, shared by the whole process, so it is never closed."""
    library = {"auto": "", "py": "@py", "ivi": "@ivi"}.get(backend, backend)
    try:
        return pyvisa.ResourceManager(library)
    except (OSError, ValueError, pyvisa.VisaIOError) as error:
        if has_status(error, StatusCode.error_library_not_found):
            raise _incomplete() from error
        raise Unusable(
            f"The VISA back end '{backend}' cannot be loaded",
            f"Install {_VENDOR} with as many bits as Python has, or use 'backend: py'.",
        ) from error


def _open(manager: pyvisa.ResourceManager, address: str, timeout: float) -> MessageBasedResource:
    if "hislip" in address.lower():
        silence_hislip()
    try:
        resource = manager.open_resource(address, open_timeout=round(timeout * 1000))
    except Exception as error:  # pyvisa-py raises even plain Exception
        if has_status(error, StatusCode.error_library_not_found):
            raise _incomplete() from error
        if str(error) == f"could not connect: {StatusCode.error_timeout!s}":  # a number
            raise TimeoutError from error
        not_a_number = "invalid literal for int()" in str(error)
        if not_a_number or has_status(error, StatusCode.error_invalid_resource_name):
            raise Unusable(
                "That is not a VISA address",
                "Write it like GPIB0::3::INSTR, TCPIP::HOST::INSTR, TCPIP::HOST::5025::SOCKET, "
                "ASRL3::INSTR for COM3, or ASRL/dev/ttyUSB0::INSTR.",
            ) from error
        bus = address.upper()
        remedy = next((text for kind, text in _TO_INSTALL.items() if bus.startswith(kind)), "")
        if remedy and re.search("install|could not locate", str(error), re.IGNORECASE):
            raise Unusable("This computer has no back end for that bus", remedy) from error
        raise
    return cast(MessageBasedResource, resource)


def _incomplete() -> Unusable:
    return Unusable(
        "A part of the vendor's VISA is missing or will not load (VI_ERROR_LIBRARY_NFOUND)",
        "Repair VISA and the interface's driver, with as many bits as Python has, or choose "
        "another VISA with 'backend'.",
    )
