"""What all SCPI drivers do alike: identity, a known state, and settings that are read back."""

import re
from collections.abc import Mapping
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
from guardband.instruments.roles import Identity
from guardband.instruments.scpi.control import Control, build_instrument
from guardband.instruments.scpi.status import Status

_CLASHES = (-221, -222)  # settings conflict, data out of range


class ScpiInstrument(SCPIMixin, Instrument):  # type: ignore[misc]
    """The base of a pymeasure class for a model that pymeasure lacks."""

    def __init__(self, adapter: Any, name: str = "SCPI instrument", **kwargs: Any) -> None:
        super().__init__(adapter, name, **kwargs)


class ScpiDriver:
    instrument_class: ClassVar[type] = ScpiInstrument
    # For each setting of the data sheet, its property. They are sent in this order.
    controls: ClassVar[Mapping[str, Control | str]] = {}

    def __init__(self, context: DriverContext) -> None:
        self.name, self.clock = context.name, context.clock
        self.datasheet, self.setup = context.datasheet, context.setup
        if missing := self.datasheet.settings.keys() - self.controls.keys():
            raise InputError(
                f"The {self.datasheet.model}'s driver has no control for '{min(missing)}'",
                "Add it to 'controls', or remove the setting from the data sheet.",
            )
        self.instrument = build_instrument(self.instrument_class, context.adapter)
        self.input = ""  # what {input} in a control stands for
        self.status = Status(self.name, self.ask)
        self._adapter = context.adapter
        self._asked: dict[str, Value] = {}
        self._applied: dict[str, Value] = {}
        self._expected: dict[str, str] = {}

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

    def identify(self) -> Identity:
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
        self.write("*CLS")
        self.reset()
        self.check_status()

    def reset(self) -> None:
        """Extend it with whatever *RST leaves open."""
        self._asked, self._applied, self._expected = {}, {}, {}
        self.write("*RST")

    def apply(self, settings: Settings) -> Settings:
        """A setting that is left out goes to its default, if it has one."""
        return self._apply(self.datasheet.complete(settings))

    def verify(self) -> None:
        self.check_status()
        for name, held in self._applied.items():
            if (now := self.read_setting(name)) != held:
                raise self._lost(f"has changed from {self._show(name, held)}", name, now)
        for query, pattern in self._expected.items():
            self.expect(query, pattern)

    def make_safe(self) -> None:
        """There is nothing to switch off, unless a role or a model says so."""

    def close(self) -> None:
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
        for names in ([only] if only else list(ordered), list(ordered)):
            for name in names:
                self.write_setting(name, ordered[name])
            errors = self.status.errors()
            if not errors or any(code not in _CLASHES for code, _ in errors):
                break
        self._raise_for(errors)
        applied = {name: self.read_setting(name) for name in ordered}
        for name, value in ordered.items():
            if not self.datasheet.settings[name].agrees(value, applied[name]):
                raise self._lost(f"did not take {self._show(name, value)}", name, applied[name])
        self._asked, self._applied = ordered, applied
        return dict(applied)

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
