"""The base of a generator's driver."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import ClassVar

from guardband.errors import InputError, InstrumentError, SettingsLost
from guardband.instruments.datasheet import GeneratorDatasheet
from guardband.instruments.driver_loading import DriverContext
from guardband.instruments.measurement import Settings
from guardband.instruments.roles import Identity, no_such_output
from guardband.instruments.scpi.control import Control
from guardband.instruments.scpi.driver import ScpiDriver


class ScpiGenerator(ScpiDriver):
    """A `ScpiDriver` with an output, which it switches and confirms."""

    output: ClassVar[Control] = Control("output")  # the property that switches it, as a bool

    _on = False
    _wanted: Settings | None = None  # the last that were applied

    def __init__(self, context: DriverContext) -> None:
        super().__init__(context)
        self._listed = self._outputs_of(None)
        self._model: str | None = None
        self.input = self._listed[0]  # the selected output: what {output} in a control stands for

    def identify(self) -> Identity:
        identity = super().identify()
        self._model = identity.model
        return identity

    def fitted_outputs(self) -> tuple[str, ...]:
        """Those that this unit has, of all in the data sheet."""
        if len(self._listed) > 1 and self._model is None:
            self.identify()
        return self._outputs_of(self._model)

    def select_output(self, output: str) -> None:
        if output not in self.fitted_outputs():
            raise no_such_output(self.name, self._model or self.datasheet.model, output)
        if len(self._listed) > 1 and output != self.input:
            self.switch_output(False)
            self.input, self._asked, self._applied, self._wanted = output, {}, {}, None

    def reset(self) -> None:
        super().reset()
        self._wanted = None
        self._switch_all_off()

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
            self.output.write(self.instrument, on, self.input)
        elif not on:
            self._turn_down()
        elif self._wanted is not None:
            self._apply(self._wanted)
        if self._output_differs(on):
            raise InstrumentError(f"{self._title()} stays {'off' if on else 'on'}")
        self._on = on

    def verify(self) -> None:
        super().verify()
        self._require_output(self._on)
        for output in self._others():
            with self._addressing(output):
                self._require_output(False)

    def make_safe(self) -> None:
        super().make_safe()
        self._switch_all_off()

    def _switch_all_off(self) -> None:
        """Each is told, whatever befalls the others: a link that cannot read may still write."""
        failures = []
        try:
            self.switch_output(False)
        except InstrumentError as error:
            failures.append(error)
        for output in self._others():
            try:
                with self._addressing(output):
                    self.switch_output(False)
            except InstrumentError as error:
                failures.append(error)
        if failures:
            raise failures[0]

    def _others(self) -> list[str]:
        """The outputs but the selected one. A unit that does not say its model may have all."""
        if len(self._listed) == 1:
            return []
        outputs = self._listed
        with suppress(InstrumentError):
            outputs = self.fitted_outputs()
        return [output for output in outputs if output != self.input]

    @contextmanager
    def _addressing(self, output: str) -> Iterator[None]:
        selected, self.input = self.input, output
        try:
            yield
        finally:
            self.input = selected

    def _outputs_of(self, model: str | None) -> tuple[str, ...]:
        sheet = self.datasheet
        if not isinstance(sheet, GeneratorDatasheet):
            return ("1",)
        return sheet.outputs if model is None else sheet.outputs_of(model)

    def _title(self) -> str:
        which = f"Output {self.input}" if self._others() else "The output"
        return f"{which} of '{self.name}'"

    def _require_output(self, on: bool) -> None:
        if self._output_differs(on):
            raise SettingsLost(
                f"{self._title()} has gone {'off' if on else 'on'}",
                "An overload switches it off, and so does the key on its front panel.",
            )

    def _turn_down(self) -> None:
        """The nearest to off that a generator without a switch can come."""
        sheet, low = self.datasheet, {}
        with suppress(InputError):  # it has no such range
            low[sheet.level] = sheet.setting_range(sheet.level, self._asked)[0]
        if "offset" in sheet.settings and 0.0 in sheet.settings["offset"].span:
            low["offset"] = 0.0
        self._asked, self._applied = {}, {}
        for name, value in low.items():
            self.write_setting(name, value)

    def _output_differs(self, on: bool) -> bool:
        if not self.datasheet.reads_back("output"):
            return False
        try:
            state = self.output.read(self.instrument, self.input)
        except KeyError as error:
            raise self.status.bad_reply("the query for its output", error) from error
        if state not in (True, False):
            raise self.status.bad_reply("the query for its output", state)
        return bool(state) != on
