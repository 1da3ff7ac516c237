"""The base of a counter's driver: its reference is pinned, and its time base is the stated one."""

from abc import abstractmethod
from dataclasses import replace
from typing import cast

from guardband.errors import InstrumentError, ReferenceLost, WrongInstrument
from guardband.instruments.datasheet import CounterDatasheet, CounterSetup
from guardband.instruments.measurement import Measurement
from guardband.instruments.roles import Identity
from guardband.instruments.scpi.meter import NO_DATA, ScpiMeter


class ScpiCounter(ScpiMeter):
    """A `ScpiMeter` with a time base, which may be an external one."""

    @property
    def external(self) -> bool:
        """Whether the station says that the counter runs on an external reference."""
        return cast(CounterSetup, self.setup).reference == "external"

    @abstractmethod
    def use_reference(self, external: bool) -> None:
        """Pin the reference, so that the counter cannot change it unseen, and `expect` it."""

    def reference_failed(self) -> bool:
        """Whether the counter says that its external reference failed the last reading."""
        return False

    def reference_advice(self) -> str:
        return "Check the reference and its cable at the rear of the counter."

    def identify(self) -> Identity:
        """A time base that is stated but not fitted would make every uncertainty too small."""
        identity = super().identify()
        timebases = cast(CounterDatasheet, self.datasheet).timebases
        if not any(option.reported_as for option in timebases.values()):
            return identity
        options = self.status.ask_twice("*OPT?").strip('"')
        stated = cast(CounterSetup, self.setup).timebase
        code = timebases[stated].reported_as if stated else ""
        if code and code not in (option.strip() for option in options.split(",")):
            raise WrongInstrument(
                f"'{self.name}' should have time base {stated}, but reports options '{options}'",
                "Correct 'timebase' in the station file.",
            )
        return replace(identity, options=options)

    def reset(self) -> None:
        super().reset()
        self.use_reference(self.external)

    def take_reading(self) -> float:
        reading = super().take_reading()
        if self.external and self.reference_failed():
            raise self._reference_lost()
        return reading

    def no_reading(self, measurement: Measurement, overload: bool) -> InstrumentError:
        """Without its reference a counter is as silent as without a signal. Try its own."""
        error = super().no_reading(measurement, overload)
        if not self.external:
            return error
        if self.reference_failed():
            return self._reference_lost()
        # Until the reference is back, no reading may be taken: `configure` starts with a reset.
        self._measurement = None
        self.use_reference(False)
        counts = abs(self.measure(measurement)) < NO_DATA / 2
        self.use_reference(True)
        self.status.errors()
        self._measurement = measurement
        return self._reference_lost() if counts else error

    def _reference_lost(self) -> ReferenceLost:
        return ReferenceLost(
            f"'{self.name}' has lost its external reference", self.reference_advice()
        )
