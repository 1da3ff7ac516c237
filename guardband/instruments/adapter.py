"""The pymeasure adapter that drivers get: it never hangs, and never hands over a late reply."""

from typing import Any

from pymeasure.adapters import Adapter
from pyvisa import VisaIOError
from pyvisa.constants import StatusCode

from guardband.clock import Clock, SimulatedClock
from guardband.config.quantity import format_quantity
from guardband.errors import BadReply, InstrumentError, NoAnswer
from guardband.instruments.link_options import LinkOptions, Trace
from guardband.instruments.transport import BehindPrologix, Direct, Unusable

LONGEST_REPLY = 1 << 20  # bytes
_LOOPBACK = 0.05  # seconds
_REMEDY = "Check that it is switched on and connected, and that its address is right."


class Connection(Adapter):  # type: ignore[misc]
    """After a fault it still writes, so that an output can be switched off, but reads no more.

    The missing reply may yet arrive, and would be taken for the answer to the next question.
    """

    _transport: Direct | BehindPrologix | None = None

    def __init__(
        self,
        name: str,
        resource: str,
        options: LinkOptions,
        clock: Clock,
        trace: Trace | None = None,
    ) -> None:
        super().__init__()
        self._name, self._timeout, self._trace = name, options.timeout, trace
        self._who = f"'{name}' at {resource}"
        self._asked = ""
        self._out_of_step = False
        # Twins that run in this thread have answered by the time we read, or never will. A
        # time-out then costs simulated time only, and a busy computer cannot cause one.
        self._twins: SimulatedClock | None = None
        if isinstance(clock, SimulatedClock) and clock.drives_twins and not options.adapter:
            self._twins = clock
            options = options.model_copy(update={"timeout": _LOOPBACK})
        try:
            self._transport = (BehindPrologix if options.adapter else Direct)(resource, options)
        except Unusable as error:
            raise Unusable(f"Cannot open {self._who}. {error.cause}", error.remedy) from error
        except Exception as error:  # pyvisa-py raises even plain Exception
            raise NoAnswer(f"Cannot connect to {self._who}: {_reason(error)}", _REMEDY) from error
        self._note("open", resource)

    def close(self) -> None:
        transport, self._transport = self._transport, None
        if transport is not None:
            transport.close(self._out_of_step)
            self._note("close", "")

    def write(self, command: str, **_: Any) -> None:
        if "\n" in command or "\r" in command:
            raise InstrumentError(f"A command for {self._who} holds a line break: {command!r}")
        self._asked = command
        self._note("write", command)
        self._write_bytes(f"{command}\n".encode())

    def read(self, **_: Any) -> str:
        data = self._read_bytes(LONGEST_REPLY, break_on_termchar=True)
        text = data.decode(errors="replace").strip(" \t\r\n")
        self._note("read", text)
        if len(data) >= LONGEST_REPLY or "\ufffd" in text or not text.isprintable():
            self._out_of_step = True
            raise BadReply(f"The reply of {self._who} to {self._asked} is garbled: {text[:60]!r}")
        return text

    def _write_bytes(self, content: bytes, **_: Any) -> None:
        try:
            self._open().resource.write_raw(content)
        except Exception as error:
            raise self._failure(error) from error

    def _read_bytes(self, count: int, break_on_termchar: bool = False, **_: Any) -> bytes:
        if self._out_of_step:
            raise NoAnswer(f"The link to {self._who} is out of step and must be opened again")
        if self._twins is not None:
            self._twins.before_jump()
        self._out_of_step = True  # and stays so, whatever cuts the reading short
        try:
            data = self._open().resource.read_bytes(
                count if count >= 0 else LONGEST_REPLY,
                break_on_termchar=break_on_termchar or count < 0,
            )
        except Exception as error:
            raise self._failure(error) from error
        self._out_of_step = False
        return data

    def _open(self) -> Direct | BehindPrologix:
        if self._transport is None:
            raise ConnectionError("the link is closed")
        return self._transport

    def _failure(self, error: Exception) -> NoAnswer:
        self._out_of_step = True
        self._note("timeout", _reason(error))
        if isinstance(error, VisaIOError) and error.error_code == StatusCode.error_timeout:
            if self._twins is not None:
                self._twins.jump_to(self._twins.monotonic() + self._timeout)
            waited = format_quantity(self._timeout, "s")
            return NoAnswer(f"No answer from {self._who} to {self._asked} in {waited}", _REMEDY)
        return NoAnswer(f"No connection to {self._who}: {_reason(error)}", _REMEDY)

    def _note(self, kind: str, text: str) -> None:
        if self._trace is not None:
            self._trace(self._name, kind, text)


def _reason(error: Exception) -> str:
    text = getattr(error, "strerror", None) or getattr(error, "description", None) or str(error)
    return " ".join(str(text).split()).rstrip(".") or type(error).__name__
