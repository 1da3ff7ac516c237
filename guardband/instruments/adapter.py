"""The pymeasure adapter that drivers get: it never hangs, and never hands over a late reply."""

import time
from typing import Any

from pymeasure.adapters import Adapter
from pyvisa.constants import StatusCode

from guardband.clock import Clock, SimulatedClock
from guardband.config.quantity import format_quantity
from guardband.errors import BadReply, InstrumentError, NoAnswer
from guardband.instruments.ieee_block import block_span
from guardband.instruments.link_options import TERMINATIONS, LinkNeeds, LinkOptions, Trace
from guardband.instruments.link_remedies import reason, remedy
from guardband.instruments.transport import BehindPrologix, Direct, is_socket
from guardband.instruments.visa import Unusable, has_status

LONGEST_REPLY = 1 << 20  # bytes
LONGEST_BLOCK = 1 << 28
_LOOPBACK = 0.05  # seconds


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
        needs: LinkNeeds | None = None,
    ) -> None:
        super().__init__()
        needs = needs or LinkNeeds()
        self._name, self._resource, self._trace = name, resource, trace
        self._timeout = options.timeout
        self._write_end = TERMINATIONS[needs.write_termination]
        self._read_end = TERMINATIONS[needs.read_termination][-1].encode()
        self._who = f"'{name}' at {resource}"
        self._asked = ""
        self._out_of_step = False
        # Twins that run in this thread have answered by the time we read, or never will. A
        # time-out then costs simulated time only, and a busy computer cannot cause one.
        self._twins: SimulatedClock | None = None
        if isinstance(clock, SimulatedClock) and clock.drives_twins and is_socket(resource):
            self._twins = clock
            options = options.model_copy(update={"timeout": _LOOPBACK})
        kind = BehindPrologix if options.adapter else Direct
        try:
            self._transport = kind(resource, options, needs)
        except Unusable as error:
            raise Unusable(f"Cannot open {self._who}. {error.cause}", error.remedy) from error
        except Exception as error:  # pyvisa-py raises even plain Exception
            raise self._no_connection("Cannot connect to", error) from error
        if port := self._transport.port:
            self._who += f" ({port})"
        self.on_serial_port = port is not None
        self._note("open", resource)

    def close(self) -> None:
        transport, self._transport = self._transport, None
        if transport is not None:
            transport.close()
            self._note("close", "")

    def write(self, command: str, **_: Any) -> None:
        if "\n" in command or "\r" in command:
            raise InstrumentError(f"A command for {self._who} holds a line break: {command!r}")
        self._asked = command
        self._note("write", command)
        self._send(f"{command}{self._write_end}".encode())

    def read(self, **_: Any) -> str:
        data = self._receive(LONGEST_REPLY, line=True)
        text = data.decode(errors="replace").strip(" \t\r\n")
        self._note("read", text)
        if len(data) >= LONGEST_REPLY or "\ufffd" in text or not text.isprintable():
            raise self._garbled(text)
        return text

    def _write_bytes(self, content: bytes, **_: Any) -> None:
        self._asked = f"{len(content)} bytes"
        self._note("write_bytes", content.hex())
        self._send(content)

    def _read_bytes(self, count: int, break_on_termchar: bool = False, **_: Any) -> bytes:
        """A count of -1 is one whole reply, even a block whose data hold the termination."""
        data = self._whole_reply() if count < 0 else self._receive(count, break_on_termchar)
        self._note("read_bytes", data.hex())
        return data

    def _whole_reply(self) -> bytes:
        data = self._receive(LONGEST_REPLY, line=True)
        span = block_span(data)
        if span[1] > LONGEST_BLOCK if span else len(data) >= LONGEST_REPLY:
            raise self._garbled(data)
        # Stopped at a byte of the data, or of a long block's first part: more is to come.
        if span and (len(data) < span[1] or (len(data) == span[1] and self._is_cut(data))):
            data += self._receive(span[1] - len(data), line=False)
            data += self._receive(LONGEST_REPLY, line=True)
        return data

    def _is_cut(self, data: bytes) -> bool:
        """Otherwise the bus has marked the end, and no termination follows."""
        return data.endswith(self._read_end) or len(data) >= LONGEST_REPLY

    def _send(self, data: bytes) -> None:
        try:
            self._open().write(data)
        except Exception as error:
            raise self._failure(error) from error

    def _receive(self, count: int, line: bool) -> bytes:
        if self._out_of_step:
            raise NoAnswer(f"The link to {self._who} is out of step and must be opened again")
        if self._twins is not None:
            self._twins.before_jump()
        end = self._read_end if line else None
        try:
            return self._open().read(count, end, time.monotonic() + max(self._timeout, _LOOPBACK))
        except Exception as error:
            raise self._failure(error) from error
        except BaseException:
            self._fail()
            raise

    def _open(self) -> Direct | BehindPrologix:
        if self._transport is None:
            raise ConnectionError("the link is closed")
        return self._transport

    def _fail(self) -> None:
        self._out_of_step = True
        if self._transport is not None:
            self._transport.fail()

    def _garbled(self, reply: str | bytes) -> BadReply:
        self._fail()
        return BadReply(f"The reply of {self._who} to {self._asked} is garbled: {reply[:60]!r}")

    def _failure(self, error: Exception) -> NoAnswer:
        self._fail()
        self._note("timeout", reason(error))
        if isinstance(error, TimeoutError) or has_status(error, StatusCode.error_timeout):
            if self._twins is not None:
                self._twins.jump_to(self._twins.monotonic() + self._timeout)
            waited = format_quantity(self._timeout, "s")
            return NoAnswer(
                f"No answer from {self._who} to {self._asked} in {waited}",
                remedy(self._resource, error),
            )
        return self._no_connection("No connection to", error)

    def _no_connection(self, opening: str, error: Exception) -> NoAnswer:
        if isinstance(error, NoAnswer):  # from an adapter on the way
            return NoAnswer(f"{opening} {self._who}: {error.cause}", error.remedy)
        return NoAnswer(f"{opening} {self._who}: {reason(error)}", remedy(self._resource, error))

    def _note(self, kind: str, text: str) -> None:
        if self._trace is not None:
            self._trace(self._name, kind, text)
