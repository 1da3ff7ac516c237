"""The base of a generator's driver."""

from contextlib import suppress
from typing import ClassVar

from guardband.errors import InputError, InstrumentError, SettingsLost
from guardband.instruments.measurement import Settings
from guardband.instruments.scpi.control import Control
from guardband.instruments.scpi.driver import ScpiDriver


class ScpiGenerator(ScpiDriver):
    output: ClassVar[Control] = Control("output")  # the property that switches it, as a bool

    _on = False
    _wanted: Settings | None = None  # the last that were applied

    def reset(self) -> None:
        super().reset()
        self._wanted = None
        self.switch_output(False)

    def apply(self, settings: Settings) -> Settings:
        """The output stays live only for a plain step in frequency or in amplitude.

        Any other change passes through states that nobody has checked against the meter's limits.
        """
        wanted = self._wanted = self.datasheet.complete(settings)
        names = wanted.keys() | self._asked.keys()
        changed = [name for name in names if wanted.get(name) != self._asked.get(name)]
        if changed in (["frequency"], ["amplitude"]):
            return self._apply(wanted, only=changed[0])
        if not (changed and self._on):
            return self._apply(wanted)
        self.switch_output(False)
        applied = self._apply(wanted)
        self.switch_output(True)
        return applied

    def switch_output(self, on: bool) -> None:
        if "output_switch" not in self.datasheet.lacks:
            self.output.write(self.instrument, on)
        elif not on:
            self._turn_down()
        elif self._wanted is not None:
            self._apply(self._wanted)
        if self._output_differs(on):
            raise InstrumentError(f"The output of '{self.name}' stays {'off' if on else 'on'}")
        self._on = on

    def verify(self) -> None:
        super().verify()
        if self._output_differs(self._on):
            raise SettingsLost(
                f"The output of '{self.name}' has gone {'off' if self._on else 'on'}",
                "An overload switches it off, and so does the key on its front panel.",
            )

    def make_safe(self) -> None:
        super().make_safe()
        self.switch_output(False)

    def _turn_down(self) -> None:
        """The nearest to off that a generator without a switch can come."""
        sheet, low = self.datasheet, {}
        with suppress(InputError):  # it has no such range
            low["amplitude"] = sheet.setting_range("amplitude", self._asked)[0]
        if "offset" in sheet.settings and 0.0 in sheet.settings["offset"].span:
            low["offset"] = 0.0
        self._asked, self._applied = {}, {}
        for name, value in low.items():
            self.write_setting(name, value)

    def _output_differs(self, on: bool) -> bool:
        if not self.datasheet.reads_back("output"):
            return False
        try:
            state = self.output.read(self.instrument)
        except KeyError as error:
            raise self.status.bad_reply("the query for its output", error) from error
        if state not in (True, False):
            raise self.status.bad_reply("the query for its output", state)
        return bool(state) != on
