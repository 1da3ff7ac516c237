"""One key for all spellings of an instrument's VISA address."""

import os
import re

_LOOPBACK = ("localhost", "127.0.0.1")
# The instrument's own doors: telnet, raw socket, VXI-11 and HiSLIP.
_OWN = ("5024", "5025", "inst0", "hislip0", "hislip0,4880")
_PROLOGIX_PORT = "1234"


def address_key(resource: str, adapter: str = "") -> str:
    """Equal for two addresses that plainly reach the same instrument. An alias is kept as it is."""
    # /dev/serial/by-id holds links to the ports.
    resource = re.sub(r"/dev/[^:]+(?=::|$)", lambda path: os.path.realpath(path[0]), resource)
    resource = re.sub(r"(?i)^(?:ASRL)?COM(?=\d+(::|$))", "ASRL", resource.strip())
    parts = [part.strip() for part in resource.lower().split("::")]
    parts = [part for part in parts if part not in ("instr", "socket", "intfc")]
    bus = re.sub(r"(?<=[a-z])0$", "", parts[0]) if parts else ""
    rest = [_number(part) for part in parts[1:]]
    if bus.startswith("tcpip") and rest:
        bus = "tcpip"
        host = "localhost" if rest[0] in _LOOPBACK else rest[0]
        # Any other port or device name is one of several instruments behind a gateway.
        rest = [host, *(p for p in rest[1:] if p not in _OWN)]
    elif bus.startswith("usb") and rest[3:] == ["0"]:  # the first interface
        rest = rest[:3]
    elif bus.startswith("prlgx-tcpip") and rest[1:] == [_PROLOGIX_PORT]:
        rest = rest[:1]
    key = "::".join([bus, *rest])
    return f"{address_key(adapter)}/{key}" if adapter else key


def _number(part: str) -> str:
    if re.fullmatch(r"0x[0-9a-f]{1,8}", part):
        return str(int(part, 16))
    return str(int(part)) if re.fullmatch(r"[0-9]{1,8}", part) else part
