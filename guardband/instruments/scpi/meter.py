"""The base of a counter's or a voltmeter's driver: readings that cannot hang or be garbled."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable
from typing import ClassVar, cast

from guardband.config.quantity import format_quantity
from guardband.errors import InstrumentError, NoSignal, Notice, SettingsLost, doubt
from guardband.instruments.datasheet import MeterDatasheet
from guardband.instruments.driver_loading import DriverContext
from guardband.instruments.measurement import Measurement, Settings
from guardband.instruments.scpi.control import NOT_A_NUMBER
from guardband.instruments.scpi.driver import ScpiDriver
from guardband.instruments.scpi.status import OPERATION_COMPLETE, POWER_ON, USER_REQUEST

NO_DATA = 9.91e37
_FIRST_PAUSE, _LONGEST_PAUSE = 0.5e-3, 0.1  # seconds between two polls
_REMEMBERED = 8  # readings
FAINT = 0.1  # of the expected level: no faulty generator, but a loose cable or a dead output


class ScpiMeter(ScpiDriver, ABC):
    """A reading is INIT, a wait on the clock, polls of *ESR? and FETC?.

    READ? would be shorter, but without a signal it never answers and blocks the bus.
    """

    abort_command: ClassVar[str] = ":ABOR"  # empty for a meter whose readings always end

    def __init__(self, context: DriverContext) -> None:
        super().__init__(context)
        self._sheet = cast(MeterDatasheet, context.datasheet)
        self.input = self._sheet.inputs[0]
        self._measurement: Measurement | None = None
        self._measuring = False
        self._key_pressed = False
        self._lags: deque[float] = deque(maxlen=_REMEMBERED)  # how late each reading ended
        self._in_time = 0  # readings in a row that had ended at the first poll

    @abstractmethod
    def select(self, measurement: Measurement) -> None:
        """After a reset, choose the function and the input. The settings are sent next."""

    def reset(self) -> None:
        self._measurement = None
        self._abort()
        super().reset()

    def configure(self, measurement: Measurement) -> Settings:
        self._abort()
        before, self._measurement = self._measurement, None
        if before is None or _function(before) != _function(measurement):
            self.reset()  # a function leaves trigger settings behind that the next does not undo
            self.input = measurement.input
            self.select(measurement)
            self.check_status()
        applied = self._apply(measurement.settings)
        self._measurement = measurement
        self._lags.clear()
        self._key_pressed = False
        return applied

    def take_reading(self) -> float:
        measurement = self._configured()
        reading = self.measure(measurement)
        if not abs(reading) < NOT_A_NUMBER:
            raise self.no_reading(measurement, overload=reading != NO_DATA)
        expected = measurement.signal.ac_rms if measurement.unit == "Vrms" else None
        if expected and reading < FAINT * expected:
            found, due = (format_quantity(level, "Vrms", 3) for level in (reading, expected))
            raise self._no_signal(f": it reads {found} where {due} is due")
        return reading

    def measure(self, measurement: Measurement) -> float:
        """One reading as the meter gives it, with 9.91E37 for none."""
        if not self.wait_for_result(measurement):
            return NO_DATA
        # Twice, because a number with one digit changed is still a number.
        query = ";".join([self.fetch_query(measurement)] * 2)
        reply = self.ask(query)
        first, _, second = (part.strip() for part in reply.partition(";"))
        if first != second:
            raise self.status.bad_reply(query, reply)
        return self.status.number(query, first)

    def fetch_query(self, measurement: Measurement) -> str:
        """Name the function in it, where the meter could derive another from the same result."""
        return ":FETC?"

    def wait_for_result(self, measurement: Measurement) -> bool:
        """Start a measurement, and say whether it ended in time."""
        self._abort()
        self._measuring = True
        self.start_reading(measurement)
        # Polling costs a round trip and waiting too long is dead time, so aim at the quickest
        # of the last readings, and a little earlier for as long as none has needed a second poll.
        lag = min(self._lags, default=0.0) * (0.99 if self._in_time >= _REMEMBERED else 1.0)
        self._in_time += 1
        self.clock.sleep(measurement.duration + lag)
        due = self.clock.monotonic() - lag  # taken now, so that a busy computer uses no patience up
        pause, too_early = _FIRST_PAUSE, lag - _FIRST_PAUSE
        while True:
            overdue = self.clock.monotonic() - due > self.patience(measurement)
            if self.reading_has_ended():
                self._measuring = False
                self._lags.append(too_early + _FIRST_PAUSE)  # not the last, long pause
                return True
            if overdue:
                self._abort()
                return False
            self._in_time = 0
            self.clock.sleep(pause)
            too_early, lag, pause = lag, lag + pause, min(2 * pause, _LONGEST_PAUSE)

    def start_reading(self, measurement: Measurement) -> None:
        self.write(":INIT;*OPC")

    def reading_has_ended(self) -> bool:
        return bool(
            self.read_events() & OPERATION_COMPLETE
        )  # an error waits in the queue for `verify`

    def read_events(self) -> int:
        """The standard event register. Reading clears it, so its news is acted on here."""
        events = self.status.events()
        if events & POWER_ON:
            raise self._power_cycled()
        self._key_pressed |= bool(events & USER_REQUEST)
        return events

    def patience(self, measurement: Measurement) -> float:
        """How many seconds a reading may be overdue. A gate waits for an edge at either end."""
        return 1.0 + 0.1 * measurement.duration + 3 / (measurement.signal.frequency or 1.0)

    def no_reading(self, measurement: Measurement, overload: bool) -> InstrumentError:
        """The error for a reading that did not come, or came as one of SCPI's codes."""
        errors = self.status.errors()  # left there, they would be blamed on the next step
        if overload:
            return InstrumentError(
                f"Input {self.input} of '{self.name}' is overloaded",
                "The signal is larger than planned. Check the generator's amplitude and load.",
            )
        return self._no_signal("".join(f" (error {code}, {text})" for code, text in errors[:1]))

    def notices(self) -> Iterable[Notice]:
        pressed, self._key_pressed = self._key_pressed, False
        cause = f"A key of '{self.name}' was pressed, so a setting may have changed for a while."
        remedy = "Keep hands off the bench, and measure again."
        return [doubt("front_panel", cause, remedy)] if pressed else []

    def make_safe(self) -> None:
        """Take the load off the inputs: the cable may also lead to another meter."""
        super().make_safe()
        self._measurement, self._asked, self._applied = None, {}, {}
        self._abort()
        if "impedance" not in self._sheet.settings:
            return
        used, idle = self.input, self._sheet.idle_impedance
        try:
            for name in self._sheet.inputs:
                self.input = name
                self.write_setting("impedance", idle)
                if (found := self._read_back("impedance", idle)) != idle:
                    raise self._lost(f"keeps a load on input {self.input}", "impedance", found)
        finally:
            self.input = used

    def _configured(self) -> Measurement:
        if self._measurement is None:
            raise SettingsLost(f"'{self.name}' is not set up for a measurement")
        return self._measurement

    def _abort(self) -> None:
        """End a measurement that was cut short. Its completion bit must not pass for the next's."""
        if not self._measuring:
            return
        if self.abort_command:
            self.write(self.abort_command)
        self.ask("*OPC?")
        self._measuring = False
        if self.status.events() & POWER_ON:
            raise self._power_cycled()

    def _no_signal(self, detail: str = "") -> NoSignal:
        return NoSignal(
            f"There is no signal at input {self.input} of '{self.name}'{detail}",
            "Check the cable, and that the generator's output is on.",
        )


def _function(measurement: Measurement) -> tuple[object, ...]:
    return measurement.quantity, measurement.input, set(measurement.settings)
