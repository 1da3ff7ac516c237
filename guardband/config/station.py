"""The keys of a station file. Each driver's data sheet adds its own to an instrument's."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from guardband.config.fields import Integer, Number, StrictModel, Text, Texts
from guardband.config.text import quoted
from guardband.errors import InputError


def _speed(value: Any) -> Any:
    return None if isinstance(value, str) and value.strip().lower() == "max" else value


def _country(code: str) -> str:
    if not (len(code) == 2 and code.isascii() and code.isalpha()):
        raise InputError(
            f"{quoted(code)} is no country's code", "Give its two letters, such as DE."
        )
    return code.upper()


class Simulation(StrictModel):
    seed: Annotated[Integer, Field(ge=0)] = Field(
        0, description="The same seed, the same readings."
    )
    speed: Annotated[
        Annotated[Number, Field(gt=0)] | None, BeforeValidator(_speed, Literal["max"] | Number)
    ] = Field(None, description="1 is real time, 100 a hundred times faster; or max.")
    operator: Literal["simulated", "terminal"] = Field(
        "simulated", description="Who answers the prompts about cables and knobs."
    )


class LaboratoryEntry(StrictModel):
    name: Text = ""
    address: Text = ""
    country: Annotated[Text, AfterValidator(_country)] = Field("", description="Such as DE.")
    logo: Text = Field("", description="A PNG, JPEG or SVG file, relative to the station file.")


class PluginFolders(StrictModel):
    drivers: Texts = ()
    evaluation: Texts = ()
    listeners: Texts = ()


class InstrumentEntry(StrictModel):
    driver: Text = Field(description="See 'guardband driver list'.")
    resource: Text | None = Field(None, description="A VISA address, such as GPIB0::3::INSTR.")
    serial: Text = Field("", description="Checked against the instrument's own, if it has one.")
    wired_to: Any = Field(
        None,
        description="An input such as counter.1, or a list; by number for outputs and for banks.",
    )
    terminators: Any = Field(None, description="Feed-through resistors, such as {1: 50 ohm ± 1 %}.")
    simulate: Any = Field(None, description="Use the simulated twin, with these true values.")


class StationFile(StrictModel):
    name: Text = ""
    laboratory: LaboratoryEntry = LaboratoryEntry()
    plugins: PluginFolders = Field(
        PluginFolders(), description="Your own folders, relative to the station file."
    )
    simulation: Simulation = Simulation()
    ambient: Any = Field(None, description="The input of a sensor in the room, such as room.101.")
    instruments: dict[str, Any] = Field(min_length=1)
