"""What a station file says about the link to an instrument. This does not import VISA."""

from collections.abc import Callable
from typing import Annotated

from pydantic import AfterValidator, Field

from guardband.config.fields import Seconds, StrictModel, Text
from guardband.errors import InputError

Trace = Callable[[str, str, str], None]
"""Gets the instrument's name, one of open, write, read, timeout and close, and the text."""


def _check_timeout(seconds: float) -> float:
    if not 0.001 <= seconds <= 600:
        raise InputError("A timeout lies between 1 ms and 10 min", "It need not cover the gate.")
    return seconds


def _check_adapter(resource: str) -> str:
    if not resource.upper().startswith(("PRLGX-TCPIP", "PRLGX-ASRL")) or "::" not in resource:
        raise InputError(
            f"'{resource}' is not the address of a Prologix adapter",
            "Write it like PRLGX-TCPIP::HOST::1234::INTFC or PRLGX-ASRL::/dev/ttyUSB0::INTFC.",
        )
    return resource


class LinkOptions(StrictModel):
    timeout: Annotated[Seconds, AfterValidator(_check_timeout)] = Field(
        5.0, description="How long an answer may take. It need not cover the gate."
    )
    backend: Text = Field(
        "auto", description="auto, py (pyvisa-py), ivi (a vendor's VISA) or a VISA library's path."
    )
    adapter: Annotated[Text, AfterValidator(_check_adapter)] | None = Field(
        None, description="The Prologix adapter that a GPIB address is behind."
    )
