"""The sensors that watch the room through a run: a station's key `ambient`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from guardband.config.document import Section
from guardband.config.fields import Seconds, StrictModel
from guardband.instruments.datasheet import Datasheet, MeterDatasheet
from guardband.instruments.measurement import Measurement, Signal
from guardband.instruments.wiring import read_port

_OF_SIGNALS = ("V", "Vrms", "Hz")  # a meter of these needs a signal to be planned for


class _Entry(StrictModel):
    sensor: Any
    every: Annotated[Seconds, Field(ge=1)] = 60.0


@dataclass(frozen=True, slots=True)
class Sensor:
    """One quantity on one input of a meter."""

    instrument: str
    measurement: Measurement
    every: float  # seconds from one reading to the next, at least

    @property
    def name(self) -> str:
        return f"{self.instrument}.{self.measurement.input}"

    @property
    def is_temperature(self) -> bool:
        return self.measurement.unit == "°C"


def read_sensors(ambient: Section, sheets: Mapping[str, Datasheet]) -> tuple[Sensor, ...]:
    """`room.101`, a list of such inputs, or `{sensor: ..., every: 30 s}`."""
    if ambient.data is None:
        return ()
    every = _Entry(sensor=None).every
    if isinstance(ambient.data, dict):
        every, ambient = ambient.parse(_Entry).every, ambient.at("sensor")
    sensors: list[Sensor] = []
    for entry in ambient.listed():
        port = read_port(entry, sheets)
        sheet = sheets[port.instrument]
        if not isinstance(sheet, MeterDatasheet) or any(
            each.unit in _OF_SIGNALS and port.input in each.inputs
            for each in sheet.quantities.values()
        ):
            raise entry.error(
                f"'{port.instrument}' is no sensor of the room", "Name a thermometer's input."
            )
        with entry.blame():
            sensors += [
                Sensor(port.instrument, sheet.plan(name, port.input, {}, Signal()), every)
                for name, measurand in sheet.quantities.items()
                if port.input in measurand.inputs
            ]
    return tuple(sensors)
