"""Why a link failed, in plain words, and what to try next on its bus."""

import errno
import re
import socket
from collections.abc import Iterator

_GENERAL = "Check that it is switched on and connected, and that its address is right."
# The first pattern that is found in the address.
_BY_BUS = {
    r"^PRLGX-TCPIP": "An adapter takes one connection at a time: close other programs that use it.",
    r"^PRLGX-ASRL": "Close other programs that use the port.",
    r"^GPIB": "Compare the address with the one on its front panel; no two on a bus may be equal.",
    r"^USB": "The address holds its serial number. Without a vendor's VISA, Linux needs a udev "
    "rule for it, and Windows the WinUSB driver.",
    r"^ASRL": "It must be set to RS-232, with the same settings as the port, and may need a "
    "null-modem cable.",
    r"::SOCKET$": "Most instruments listen on port 5025, for one program at a time.",
    r"HISLIP": "If it has no HiSLIP, try TCPIP::HOST::INSTR.",
    r"^TCPIP": "If VXI-11 is off or a firewall is in the way, try TCPIP::HOST::5025::SOCKET.",
}
_PLAINER = {  # pyvisa-py gives VXI-11's refusals by number
    "error creating link: 3": "no device of that name answers",
    "error creating link: 9": "it has no room for another link",
    "error creating link: 11": "another program has locked it",
    "error creating link: 21": "it knows no such address",
}


def reason(error: BaseException) -> str:
    """The system's own words where there are any, since VISA's say little."""
    error = next((e for e in reversed([*_chain(error)]) if isinstance(e, OSError)), error)
    text = getattr(error, "strerror", None) or getattr(error, "description", None) or str(error)
    if isinstance(error, TimeoutError) and not text:
        return "timed out"
    text = " ".join(str(text).split()).rstrip(".")
    return _PLAINER.get(text, text) or type(error).__name__


def remedy(address: str, error: BaseException) -> str:
    for cause in _chain(error):
        if isinstance(cause, socket.gaierror):
            return "Check the spelling of the host's name, or give its IP address."
        if getattr(cause, "errno", None) in (errno.EACCES, errno.EBUSY):
            return (
                "Close other programs that use it, and see that your account may: on Linux, join "
                "the group dialout for a serial port, or add a udev rule for USB."
            )
        if "could not open port" in str(cause):
            return (
                "Check that it is plugged in, that this is its port, and that nothing else uses it."
            )
    hints = (hint for bus, hint in _BY_BUS.items() if re.search(bus, address, re.IGNORECASE))
    return f"{_GENERAL} {next(hints, '')}".rstrip()


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or _if_caught_by_visa(error.__context__)


def _if_caught_by_visa(error: BaseException | None) -> BaseException | None:
    """Any other is what ended the run, and has nothing to do with the link."""
    trace = error.__traceback__ if error else None
    return error if trace and trace.tb_frame.f_globals["__name__"].startswith("pyvisa") else None
