"""What all SCPI drivers do alike: identity, a known state, and settings that are read back.

Whatever the data sheet says that the model lacks is neither sent nor asked for.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, ClassVar

from pymeasure.instruments import Instrument, SCPIMixin

from guardband.errors import (
    InputError,
    InstrumentError,
    PowerCycled,
    SettingsLost,
    WrongInstrument,
)
from guardband.instruments.driver_loading import DriverContext
from guardband.instruments.measurement import Settings, Value
from guardband.instruments.roles import Identity, SelfTest
from guardband.instruments.scpi.control import Control, build_instrument
from guardband.instruments.scpi.status import Status

_CLASHES = (-221, -222)  # settings conflict, data out of range
_SELF_TEST_MARGIN = 2.0  # manuals give only a typical time
_INFINITY = re.compile(r"^\+?9\.90*E\+0?37$", re.IGNORECASE)


class ScpiInstrument(SCPIMixin, Instrument):  # type: ignore[misc]
    """The base of a pymeasure class for a model that pymeasure lacks."""

    def __init__(self, adapter: Any, name: str = "SCPI instrument", **kwargs: Any) -> None:
        super().__init__(adapter, name, **kwargs)


class ScpiDriver:
    """A driver that wraps a pymeasure class. It reads each setting back and checks for errors."""

    instrument_class: ClassVar[type] = ScpiInstrument
    # For each setting of the data sheet, its property. They are sent in this order.
    controls: ClassVar[Mapping[str, Control | str]] = {}
    reset_command: ClassVar[str] = "*RST"  # empty for a model that has none

    def __init__(self, context: DriverContext) -> None:
        self.name, self.clock = context.name, context.clock
        self.datasheet, self.setup = context.datasheet, context.setup
        if missing := self.datasheet.settings.keys() - self.controls.keys():
            raise InputError(
                f"The {self.datasheet.model}'s driver has no control for '{min(missing)}'",
                "Add it to 'controls', or remove the setting from the data sheet.",
            )
        self.input = ""  # what {input} in a control stands for
        self.status = Status(self.name, self.ask, self.datasheet.lacks)
        self._adapter = context.adapter
        self._asked: dict[str, Value] = {}
        self._applied: dict[str, Value] = {}
        self._expected: dict[str, str] = {}
        self._to_restore = context.to_restore
        self._in_charge = False  # until then, the instrument may be somebody else's

    @cached_property
    def instrument(self) -> Any:
        """Made at its first use: some of pymeasure's constructors send commands."""
        return build_instrument(self.instrument_class, self._adapter)

    @property
    def on_serial_port(self) -> bool:
        return bool(getattr(self._adapter, "on_serial_port", False))

    def write(self, command: str) -> None:
        self._adapter.write(command)

    def ask(self, query: str) -> str:
        self._adapter.write(query)
        return str(self._adapter.read()).strip()

    def expect(self, query: str, pattern: str) -> None:
        """Read back something that is no setting, against a regex. `verify` asks again."""
        self._expected[query] = pattern
        reply = self.ask(query)
        if not re.fullmatch(pattern, reply):
            self.check_status()
            raise SettingsLost(f"'{self.name}' is not as it was set: {query} gives {reply:.80}")

    def on_close(self, command: str) -> None:
        """Have `close` send this. The last that is asked for goes first."""
        self._to_restore.setdefault(command, command)

    def keep(self, *headers: str, unless: Sequence[str] = ()) -> None:
        """Have `close` put these settings back as they are now, `unless` they read like this."""
        found = {header: self.status.ask_twice(f"{header}?") for header in headers}
        for header, reply in found.items():
            if not re.fullmatch(r"[\w.+-]{1,40}", reply, re.ASCII):
                raise self.status.bad_reply(f"{header}?", reply)
        if list(found.values()) != list(unless):
            # Infinity is read as a number, which an instrument might clip if it were sent back.
            commands = (f"{header} {_INFINITY.sub('INF', was)}" for header, was in found.items())
            self._to_restore.setdefault(headers[0], ";".join(commands))

    def identify(self) -> Identity:
        sheet = self.datasheet
        if "identity" in sheet.lacks:
            # At least somebody is there. A pymeasure constructor might clear the power-on bit.
            if self.status.has_power_on_bit:
                self.status.register("*STB?", bits=8)
            elif readable := list(filter(sheet.reads_back, sheet.settings)):
                self.read_setting(readable[0])
            return Identity(sheet.maker, sheet.model)
        identity = self.status.identity()
        if identity.model.upper() not in map(str.upper, self.datasheet.identifies_as):
            raise WrongInstrument(
                f"'{self.name}' should be a {self.datasheet.model}, but answers as "
                f"{identity.maker} {identity.model}",
                "Check its address and its driver in the station file.",
            )
        return identity

    def was_power_cycled(self) -> bool:
        return self.status.power_on_is_flagged()

    def initialise(self) -> None:
        self._in_charge = True
        _ = self.instrument  # so that the reset undoes whatever its constructor sets
        self.take_over()
        if self.status.has_queue or self.status.has_power_on_bit:
            self.write("*CLS")
        self.reset()
        self.check_status()

    def take_over(self) -> None:
        """Before the first reset: lock the front panel, and `keep` what would outlast the run.

        Errors that it queues are cleared, so an instrument that refuses a lock is still used.
        """

    def lock_interface(self) -> None:
        """Take the front panel and the other interfaces with SYST:LOCK, where a model has it."""
        self.write(":SYST:LOCK:REL")  # locks nest, and a run that was killed has left its own
        if not self.status.register(":SYST:LOCK:REQ?", bits=1):
            raise InstrumentError(
                f"'{self.name}' is locked by a program on another of its interfaces",
                "End that program, or switch the instrument off and on.",
            )
        self.on_close(":SYST:LOCK:REL")

    def reset(self) -> None:
        """Extend it with whatever *RST leaves open."""
        self._asked, self._applied, self._expected = {}, {}, {}
        if self.reset_command:
            self.write(self.reset_command)

    def apply(self, settings: Settings) -> Settings:
        """A setting that is left out goes to its default, if it has one."""
        return self._apply(self.datasheet.complete(settings))

    def verify(self) -> None:
        self.check_status()
        for name, held in self._applied.items():
            if (now := self._read_back(name, held)) != held:
                raise self._lost(f"has changed from {self._show(name, held)}", name, now)
        for query, pattern in self._expected.items():
            self.expect(query, pattern)

    def self_test(self) -> SelfTest:
        self.initialise()
        self.write("*TST?")
        self.clock.sleep(_SELF_TEST_MARGIN * (self.datasheet.self_test or 0.0))
        code = self.status.number("*TST?", str(self._adapter.read()).strip())
        errors = tuple(f"{number}, {text}" for number, text in self.status.errors())
        if self.was_power_cycled():
            raise self._power_cycled()
        facts = self.calibration_facts()
        self.initialise()
        return SelfTest(code == 0 and not errors, errors, facts)

    def calibration_facts(self) -> tuple[tuple[str, str], ...]:
        """What the instrument holds about its own calibration, by queries that change nothing."""
        return ()

    def make_safe(self) -> None:
        """There is nothing to switch off, unless a role or a model says so."""
        self._in_charge = True

    def close(self) -> None:
        """It waits for no reply: another instrument's output may be waiting to be switched off."""
        in_charge, self._in_charge = self._in_charge, False
        with suppress(InstrumentError):
            for command in reversed(self._to_restore.values() if in_charge else ()):
                self.write(command)
        self._adapter.close()

    def check_status(self) -> None:
        """Raise if the power has been off or the error queue holds anything."""
        self._raise_for(self.status.errors())

    def write_setting(self, name: str, value: Value) -> None:
        try:
            self._control(name).write(self.instrument, value, self.input)
        except InputError:
            raise
        except (ValueError, TypeError, KeyError) as error:
            raise InstrumentError(
                f"pymeasure refuses {self._show(name, value)} for '{self.name}': {error}"
            ) from error

    def read_setting(self, name: str) -> Value:
        try:
            return self._control(name).read(self.instrument, self.input)
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise self.status.bad_reply(f"the query for {name}", error) from error

    def _apply(self, settings: Settings, only: str = "") -> Settings:
        """Send all these settings or only one, and read them all back."""
        if settings == self._asked:
            return dict(self._applied)
        self._asked, self._applied = {}, {}
        ordered = {name: settings[name] for name in self.controls if name in settings}
        # On its way from one sound state to another an instrument may complain and adjust
        # something. A second pass starts next to the goal, so there it has no excuse.
        silent = not (self.status.has_queue or only)  # it would adjust without complaining
        for names in ([only] if only else list(ordered), list(ordered)):
            for name in names:
                self.write_setting(name, ordered[name])
            errors = self.status.errors()
            if not (errors or silent) or any(code not in _CLASHES for code, _ in errors):
                break
        self._raise_for(errors)
        applied = {name: self._read_back(name, value) for name, value in ordered.items()}
        for name, value in ordered.items():
            if not self.datasheet.settings[name].agrees(value, applied[name]):
                raise self._lost(f"did not take {self._show(name, value)}", name, applied[name])
        self._asked, self._applied = ordered, applied
        return dict(applied)

    def _read_back(self, name: str, sent: Value) -> Value:
        return self.read_setting(name) if self.datasheet.reads_back(name) else sent

    def _raise_for(self, errors: list[tuple[int, str]]) -> None:
        if self.was_power_cycled():
            raise self._power_cycled()
        if errors:
            listed = "; ".join(f"{code}, {text}" for code, text in dict.fromkeys(errors))
            raise InstrumentError(f"'{self.name}' reports error {listed:.300}")

    def _power_cycled(self) -> PowerCycled:
        self._asked = {}
        return PowerCycled(f"'{self.name}' has been switched off and on, and has lost its settings")

    def _lost(self, what: str, name: str, found: Value) -> SettingsLost:
        self._asked = {}
        return SettingsLost(f"'{self.name}' {what}: it reports {self._show(name, found)}")

    def _show(self, name: str, value: Value) -> str:
        setting = self.datasheet.settings.get(name)
        return f"{name} {setting.show(value) if setting else value}"

    def _control(self, name: str) -> Control:
        control = self.controls[name]
        return Control(control) if isinstance(control, str) else control
