"""The driver that a command is about: found by name or by its folder, and put in a station."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from guardband.config.document import Section, load_document
from guardband.config.shipped import locate
from guardband.errors import InputError
from guardband.instruments.datasheet import (
    GeneratorDatasheet,
    MeterDatasheet,
    SwitchDatasheet,
    load_datasheet,
)
from guardband.instruments.station import Station, StationInstrument, read_station, station_plugins
from guardband.plugins import DATASHEET, Plugin, Plugins

NAME = "instrument"
SOURCE = Path(__file__).with_name("conformance_source.yaml")
_OURS = ("driver", "resource", "simulate", "wired_to")  # station keys that the check fills in


def plugins_of(station: str | None) -> Plugins:
    """Only the station's `plugins` are read, so a fault elsewhere in it is no obstacle."""
    if station is None:
        return Plugins()
    return station_plugins(load_document(locate("station", station)))


def find_driver(name_or_path: str, station: str | None = None) -> Plugin:
    path = Path(name_or_path)
    if any((path / file).is_file() for file in (DATASHEET, "driver.py")) or _is_datasheet(path):
        path = path.resolve()
        return Plugins([path.parent]).driver(path.stem)
    if len(path.parts) > 1:
        raise InputError(f"There is no driver at {path}", f"Name the folder with its {DATASHEET}.")
    return named_driver(name_or_path, station)


def named_driver(name: str, station: str | None = None) -> Plugin:
    plugins = plugins_of(station)
    try:
        return plugins.driver(name)
    except InputError as error:
        if station is None and name.lower() not in plugins.drivers:
            error.remedy += " For one of your own, name its folder or add --station."
        raise


def _is_datasheet(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml") and path.is_file()


@dataclass(frozen=True)
class Subject:
    station: Station

    @property
    def instrument(self) -> StationInstrument:
        return self.station.instruments[NAME]

    @property
    def real(self) -> bool:
        return self.instrument.resource is not None


def source_at(input: str, sheet: MeterDatasheet) -> str:
    return f"source{sheet.inputs.index(input) + 1}"


def prepare(
    plugin: Plugin, resource: str | None = None, keys: Mapping[str, object] | None = None
) -> Subject:
    """A station with the twin or, given a resource, the real instrument. Nothing is opened."""
    sheet, keys = load_datasheet(plugin), keys or {}
    if taken := [key for key in _OURS if key in keys]:
        raise InputError(f"The check sets '{taken[0]}' itself", "Leave it out.", file="--set")
    if resource is not None and not resource.strip():
        raise InputError("The resource is empty", "Give a VISA address, or leave --resource out.")
    entry: dict[str, object] = {"driver": plugin.name}
    instruments: dict[str, object] = {NAME: entry}
    if sheet.control == "remote" and not sheet.needs_resource:
        raise plugin.broken(
            "has a link of its own, and the check works on the traffic through ours",
            "Try it in a short run instead.",
        )
    if resource is not None:
        entry["resource"] = resource
    elif sheet.control == "remote":
        if not plugin.has("twin"):
            raise plugin.broken("has no twin.py", "Add one, or name a real one with --resource.")
        entry.update(simulate="yes", timeout="2 s")
        if isinstance(sheet, GeneratorDatasheet):  # the twin has those outputs that are named
            entry["simulate"] = {"outputs": {output: {} for output in sheet.outputs}}
        if isinstance(sheet, MeterDatasheet):
            for input in sheet.inputs:
                source = {"driver": SOURCE.stem, "wired_to": f"{NAME}.{input}"}
                instruments[source_at(input, sheet)] = source
    if isinstance(sheet, SwitchDatasheet):
        entry["wired_to"] = {}
    entry.update(keys)
    folders = [SOURCE.parent] + [plugin.path.parent] * (plugin.origin == str(plugin.path.parent))
    station = {"plugins": {"drivers": folders}, "instruments": instruments}
    return Subject(read_station(Section.from_data(station, "--set" if keys else plugin.name)))
