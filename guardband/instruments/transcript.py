"""The traffic between drivers and instruments, as one JSON object a line.

Next to the traffic stand the calls that caused it, so that a driver can be put through them again.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, is_dataclass, replace
from functools import partial
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from guardband.clock import Clock
from guardband.errors import GuardbandError, InputError
from guardband.instruments.link_options import Trace
from guardband.instruments.measurement import Measurement, Signal, Terminator
from guardband.instruments.roles import ROLES, Driver, SelfTesting, SeveralOutputs
from guardband.trace import Trace as Samples

if TYPE_CHECKING:
    from guardband.instruments.station import StationInstrument

FILE_NAME = "transcript.jsonl"

# The calls that are put on record. `close` is an event of the link.
_PROTOCOLS = (*ROLES.values(), SeveralOutputs, SelfTesting)
VERBS = frozenset(n for each in _PROTOCOLS for n in dir(each) if n[0] != "_") - {"close"}
VERBS |= {"notices"}


@dataclass(frozen=True, slots=True)
class Event:
    line: int
    time: float
    instrument: str
    kind: str
    text: str


@contextmanager
def recording(path: Path, clock: Clock) -> Iterator[Trace]:
    try:
        file = path.open("a", encoding="utf-8", buffering=1)
    except OSError as error:
        raise GuardbandError(f"the transcript {path} cannot be written: {error}") from error

    def trace(instrument: str, event: str, text: str) -> None:
        time = round(clock.now(), 4)
        line = {"time": time, "instrument": instrument, "event": event, "text": text}
        with suppress(OSError, ValueError):  # a full disk must not get in the way of the switch-off
            file.write(json.dumps(line) + "\n")

    try:
        yield trace
    finally:
        with suppress(OSError):
            file.close()


def read_transcript(path: Path) -> Iterator[Event]:
    """A last line that a crash cut short is left out."""
    try:
        with path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if event := _event(number, line):
                    yield event
                elif line.strip() and line.endswith(b"\n"):
                    raise InputError(
                        "This is no line of a transcript",
                        "Name a file that 'driver check' or 'run --trace' wrote.",
                        file=str(path),
                        line=number,
                    )
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}", file=str(path)) from None


def _event(number: int, line: bytes) -> Event | None:
    try:
        found = json.loads(line)
        texts = [found[key] for key in ("instrument", "event", "text")]
        time = float(found["time"])
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        return None
    return Event(number, time, *texts) if all(isinstance(t, str) for t in texts) else None


def watched(driver: Driver, instrument: StationInstrument, trace: Trace) -> Driver:
    """The same driver, with each call and its outcome put on record."""
    stated = instrument.section.only(*type(instrument.setup).model_fields).data
    about: dict[str, object] = {"driver": instrument.plugin.name, "setup": stated}
    if getattr(driver, "on_serial_port", False):  # there, it may send other commands
        about["on_serial_port"] = True
    trace(instrument.name, "driver", encode(about))
    return cast(Driver, _Watched(driver, partial(trace, instrument.name)))


class _Watched:
    def __init__(self, driver: Driver, note: partial[None]) -> None:
        vars(self).update(_driver=driver, _note=note)

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._driver, name)
        return partial(self._call, name, found) if name in VERBS and callable(found) else found

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self._driver, name, value)

    def _call(self, verb: str, method: Any, *given: object, **named: object) -> object:
        self._note("call", " ".join([verb, *map(encode, (*given, *named.values()))]))
        try:
            result = settled(method(*given, **named))
        except BaseException as error:
            self._note("raise", f"{type(error).__name__}: {error}")
            raise
        self._note("return", encode(result))
        return result


def settled(result: object) -> object:
    """A method that yields does its work, and its traffic, only when it is run to its end."""
    return list(result) if isinstance(result, Iterator) else result


def encode(value: object) -> str:
    return json.dumps(value, default=_plain)


def _plain(value: object) -> object:
    if isinstance(value, Samples):  # its samples are in the traffic already
        axes = value.interval, value.start, value.scale, value.zero
        return {"samples": len(value), "axes": axes, "crc": zlib.crc32(value.codes.tobytes())}
    if isinstance(value, Measurement):
        value = replace(value, settings=dict(value.settings))
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    if isinstance(value, Mapping):
        return dict(value)
    return float(value) if isinstance(value, Real) else str(value)


def decode_call(text: str) -> tuple[str, list[object]]:
    """The verb and the arguments of a `call` event. Raises ValueError, TypeError or KeyError."""
    verb, _, written = text.partition(" ")
    if verb not in VERBS:
        raise ValueError(verb)
    if not written:
        return verb, []
    argument = json.loads(written)
    if verb == "configure":
        signal = argument["signal"]
        terminator = signal.get("terminator") and Terminator(**signal["terminator"])
        signal = Signal(**signal | {"terminator": terminator})
        argument = Measurement(**argument | {"signal": signal})
    return verb, [argument]
