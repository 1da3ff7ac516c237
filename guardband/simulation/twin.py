"""What every twin does: it keeps time, runs program messages and knows the common commands."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from types import GeneratorType
from typing import Any, ClassVar

import numpy as np

from guardband.instruments.datasheet import Setup
from guardband.plugins import describe
from guardband.simulation.commands import Handler, Part, Waiting, command, settings_of
from guardband.simulation.parameters import INFINITY, parse_number
from guardband.simulation.scpi import ScpiError, Unit, matches, parse_message
from guardband.simulation.status import OPERATION_COMPLETE, Status
from guardband.simulation.truth import Truth

_MOST_SPELLINGS = 2000  # remembered headers


@dataclass(frozen=True)
class Specimen:
    """One unit of a model, as the station file describes it."""

    truth: Truth
    setup: Setup = field(default_factory=Setup)
    warm_up: float = 0.0
    seed: int = 0
    outputs: tuple[str, ...] = ("1",)  # of a generator: its first, and any that the station names


class Twin(Part):
    """A SCPI instrument with the common commands, status registers and an error queue."""

    identity: ClassVar[str] = "guardband,twin,{serial},1.0"  # the answer to *IDN?
    truth_model: ClassVar[type[Truth]] = Truth  # the keys that `simulate:` takes
    typical: ClassVar[Mapping[str, Any]] = {}  # this model's defaults for those keys
    clips: ClassVar[bool] = False  # a number out of range is clipped and applied, not refused
    error_queue_depth: ClassVar[int] = 20
    error_bit: ClassVar[int] = 4  # shows in the status byte that the queue holds something
    registers: ClassVar[range] = range(5)  # for *SAV and *RCL
    self_test_time: ClassVar[float] = 0.0
    self_test_error: ClassVar[tuple[int, str]] = (-330, "Self-test failed")

    def __init__(self, specimen: Specimen | None = None) -> None:
        self.specimen = specimen or Specimen(self.truth_model(**self.typical))
        self.truth = self.specimen.truth
        self.random = np.random.default_rng(self.specimen.seed)
        self.now = self.run_began = 0.0
        self.faults: set[str] = set()  # the kinds that are in force
        self.bus = ""  # "serial" while its messages come through a serial port
        self._saved: dict[int, list[dict[str, Any]]] = {}
        self.build()
        self.power_on()

    def build(self) -> None:
        """Make whatever lasts as long as the unit, such as its parts."""

    def parts(self) -> Mapping[str, Part]:
        """Parts with commands of their own, each under the text that replaces # in its headers."""
        return {}

    def power_on(self) -> None:
        self.on_since = self.now
        self.panel_locked = False
        self._ready_at = -math.inf
        self.status = Status(self.error_queue_depth, self.error_bit)
        self._handlers: dict[str, Handler] = {}
        self.reset()

    @command("*RST")
    def reset(self) -> None:
        super().reset()
        for part in self.parts().values():
            part.reset()
        self.status.awaits_completion = False

    def elapse(self, until: float) -> None:
        """Do what the instrument does by itself from `now` until then. Nothing else changes."""

    def busy_until(self) -> float | None:
        """When the operation in progress should end: None without one, infinity for never."""
        return None

    def conditions(self) -> tuple[int, int]:
        """The operation and the questionable condition register."""
        return 0, 0

    def format(self, value: float) -> str:
        return f"{value:+.14E}"

    def report(self, code: int, detail: str = "") -> None:
        """Queue an error and carry on. Raise ScpiError to abandon the command."""
        self.status.report(ScpiError(code, detail))

    def report_mistake(self, error: Exception) -> None:
        """A mistake in a twin's own code shows where its author will look."""
        self.report(-300, " ".join(describe(error).split()))

    def out_of_range(self) -> None:
        if not self.clips:
            super().out_of_range()
        self.report(-222, "value clipped to its limit")

    def wait(self, seconds: float) -> Waiting[None]:
        until = self.now + seconds
        while self.now < until:
            yield until

    def take_time(self, seconds: float) -> None:
        """The command in hand takes this long. It acts at once, and the next query waits."""
        self._ready_at = max(self._ready_at, self.now) + seconds

    @command("*WAI")
    def finished(self) -> Waiting[None]:
        while (until := self.busy_until()) is not None:
            yield until

    def refresh(self) -> None:
        """Called after each command, and whenever a fault begins or ends."""
        self._update_status()

    def run_until(self, time: float) -> None:
        self.elapse(time)
        self.now = time
        self._update_status()

    def execute(self, message: str) -> Waiting[str | None]:
        """Run one program message and return its reply. Whatever is wrong goes to the queue."""
        replies: list[str] = []
        indefinite = False
        try:
            for unit in parse_message(message):
                if indefinite and unit.header.endswith("?"):
                    self.report(-440)
                    continue
                indefinite = indefinite or unit.header in ("*IDN?", "*OPT?")
                reply = yield from self._run(unit)
                if reply is not None:
                    replies.append(reply)
        except ScpiError as error:  # the parser has lost its place, so the rest is dropped
            self.status.report(error)
        return ";".join(replies) if replies else None

    def _run(self, unit: Unit) -> Waiting[str | None]:
        reply = None
        while self.now < self._ready_at and unit.header.endswith("?"):
            yield self._ready_at
        try:
            result = self._handler(unit.header)(unit.parameters)
            if isinstance(result, GeneratorType):
                result = yield from result
            reply = None if result is None else self._reply(result)
        except ScpiError as error:
            if -200 < error.code <= -100:
                raise
            self.status.report(error)
        except Exception as error:
            self.report_mistake(error)
        finally:
            self._refresh_after(unit)
        return reply

    def _refresh_after(self, unit: Unit) -> None:
        try:
            self.refresh()
        except Exception as error:
            if not unit.header.endswith("?"):  # or reading the queue would fill it again
                self.report_mistake(error)

    def _reply(self, result: object) -> str:
        if isinstance(result, bool):
            return "1" if result else "0"
        if isinstance(result, int):
            return f"{result:+d}"
        if isinstance(result, float):
            return self.format(math.copysign(INFINITY, result) if math.isinf(result) else result)
        if isinstance(result, list | tuple):
            return ",".join(map(self._reply, result))
        return str(result)

    def _handler(self, header: str) -> Handler:
        handler = self._handlers.get(header)
        if handler is None:
            call = next((call for known, call in self._commands() if matches(known, header)), None)
            if call is None:
                raise ScpiError(-113)
            handler = Handler.of(call)
            if len(self._handlers) < _MOST_SPELLINGS:
                self._handlers[header] = handler
        return handler

    def _commands(self) -> Iterator[tuple[str, Callable[..., Any]]]:
        status = self.status
        own = [("", self), *self.parts().items(), ("", status)]
        own += [("OPERation", status.operation), ("QUEStionable", status.questionable)]
        for name, part in own:
            for header, call in part.all_commands():
                yield header.replace("#", name), call

    def _update_status(self) -> None:
        status = self.status
        operation, questionable = self.conditions()
        status.operation.update(operation)
        status.questionable.update(questionable)
        if status.awaits_completion and self.busy_until() is None:
            status.awaits_completion = False
            status.events |= OPERATION_COMPLETE

    @command("*IDN?")
    def _identify(self) -> str:
        return self.identity.replace("{serial}", self.truth.serial)

    @command("*OPC?")
    def _complete(self) -> Waiting[str]:
        yield from self.finished()
        return "1"

    @command("*TST?")
    def _self_test(self) -> Waiting[int]:
        yield from self.wait(self.self_test_time)
        if self.truth.self_test_fails:
            self.report(*self.self_test_error)
        return int(self.truth.dead or self.truth.self_test_fails)

    @command("*SAV")
    def _save(self, register: str) -> None:
        parts = (self, *self.parts().values())
        self._saved[self._register(register)] = [settings_of(part) for part in parts]

    @command("*RCL")
    def _recall(self, register: str) -> None:
        saved = self._saved.get(self._register(register))
        if saved is None:
            raise ScpiError(-221, "the register is empty")
        for part, settings in zip((self, *self.parts().values()), saved, strict=True):
            vars(part).update(settings)
        self.changed("*RCL")

    def _register(self, text: str) -> int:
        number = round(parse_number(text))
        if number not in self.registers:
            raise ScpiError(-222)
        return number
