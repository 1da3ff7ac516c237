"""What a data sheet and a station file say about a link. This does not import VISA."""

from collections.abc import Callable
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from guardband.config.fields import Count, Integer, Seconds, StrictModel, Text, parse_flag
from guardband.errors import InputError

Trace = Callable[[str, str, str], None]
"""Gets the instrument's name, the kind of event, and its text.

The kinds are open, write, read, timeout and close, and write_bytes and read_bytes with hex digits.
"""

TERMINATIONS = {"lf": "\n", "cr": "\r", "crlf": "\r\n"}

_ANY_CASE = BeforeValidator(lambda word: word.lower() if isinstance(word, str) else word)
_Termination = Annotated[Literal["lf", "cr", "crlf"], _ANY_CASE]


def is_serial(resource: str) -> bool:
    """As far as the address tells. What an alias stands for shows only when it is opened."""
    return resource.strip().upper().startswith("ASRL")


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


class SerialPort(StrictModel):
    baud_rate: Annotated[Count, Field(le=12_000_000)] = 9600
    data_bits: Annotated[Integer, Field(ge=7, le=8)] = 8
    parity: Annotated[Literal["none", "even", "odd"], _ANY_CASE] = "none"
    stop_bits: Annotated[Integer, Field(ge=1, le=2)] = 1
    flow_control: Annotated[Literal["none", "xon_xoff", "rts_cts", "dtr_dsr"], _ANY_CASE] = "none"

    def __str__(self) -> str:
        frame = f"{self.data_bits}{self.parity[0].upper()}{self.stop_bits}"
        return f"{self.baud_rate} baud, {frame}, flow control {self.flow_control}"


class LinkOptions(StrictModel):
    """An instrument's keys in a station file."""

    timeout: Annotated[Seconds, AfterValidator(_check_timeout)] = Field(
        5.0, description="How long an answer may take. It need not cover the gate."
    )
    backend: Text = Field(
        "auto", description="auto, py (pyvisa-py), ivi (a vendor's VISA) or a VISA library's path."
    )
    adapter: Annotated[Text, AfterValidator(_check_adapter)] | None = Field(
        None, description="The Prologix adapter that a GPIB address is behind."
    )
    serial_port: SerialPort | None = Field(
        None, description="Where the instrument's RS-232 port is not set as its driver expects."
    )


def _port_or_flag(value: object) -> object:
    if isinstance(value, str):
        return SerialPort() if parse_flag(value) else None
    return value


class LinkNeeds(StrictModel):
    """The key `link` of a data sheet."""

    # None where the instrument takes no commands over RS-232.
    serial_port: Annotated[SerialPort | None, BeforeValidator(_port_or_flag)] = Field(
        default_factory=SerialPort
    )
    write_termination: _Termination = "lf"
    read_termination: _Termination = "lf"

    def port(self, options: LinkOptions) -> SerialPort:
        """The data sheet's settings, and over them those that the station file states."""
        stated = options.serial_port.model_dump(exclude_unset=True) if options.serial_port else {}
        return (self.serial_port or SerialPort()).model_copy(update=stated)

    def check(self, resource: str, options: LinkOptions, model: str) -> None:
        """Refuse an address that cannot work. The error has no place."""
        if is_serial(resource) and self.serial_port is None:
            raise InputError(
                f"The {model} takes no commands over a serial port",
                "Use another of its interfaces. For GPIB through a Prologix USB adapter, give the "
                "GPIB address here and the port as 'adapter: PRLGX-ASRL::PORT::INTFC'.",
            )
        if options.serial_port and "::" in resource and not is_serial(resource):
            raise InputError(
                f"'serial_port' has no effect on {resource}",
                "Remove it, or write the address like ASRL3::INSTR or ASRL/dev/ttyUSB0::INSTR.",
            )
