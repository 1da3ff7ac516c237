"""Every driver in a line: what it is for, how far it goes, and whether it can be used."""

import math
from dataclasses import dataclass, replace

from guardband.errors import GuardbandError
from guardband.instruments.datasheet import (
    Datasheet,
    MeterDatasheet,
    SwitchDatasheet,
    load_datasheet,
)
from guardband.instruments.datasheet.setting import Span
from guardband.instruments.driver_loading import driver_class
from guardband.plugins import Plugin, Plugins, describe
from guardband.simulation.twin import Twin


@dataclass(frozen=True, slots=True)
class Entry:
    name: str
    origin: str
    role: str = ""
    maker: str = ""
    model: str = ""
    control: str = ""
    range: str = ""
    fault: str = ""


def list_drivers(plugins: Plugins) -> list[Entry]:
    return [_entry(plugin) for _, plugin in sorted(plugins.drivers.items())]


def _entry(plugin: Plugin) -> Entry:
    entry = Entry(plugin.name, plugin.origin)
    try:
        if plugin.fault:
            raise plugin.broken(plugin.fault)
        sheet = load_datasheet(plugin)
        known = (sheet.role, sheet.maker, sheet.model, sheet.control, _range(sheet))
        entry = Entry(plugin.name, plugin.origin, *known)
        if sheet.control == "remote":
            driver_class(plugin, sheet)
            if plugin.has("twin"):
                plugin.load(Twin, "twin")
    except Exception as error:
        fault = str(error) if isinstance(error, GuardbandError) else describe(error)
        return replace(entry, fault=fault)
    return entry


def _range(sheet: Datasheet) -> str:
    """Of frequency, which is what decides whether two instruments go together."""
    if isinstance(sheet, SwitchDatasheet):
        banks = len(sheet.banks)
        channels = sum(map(len, sheet.banks.values()))
        return f"{channels} channels in {banks} bank{'s' * (banks != 1)}"
    if isinstance(sheet, MeterDatasheet):
        spans = [measurand.frequency for measurand in sheet.quantities.values()]
    else:
        spans = [setting.span for name, setting in sheet.settings.items() if name == "frequency"]
    spans = [span for span in spans if math.isfinite(span.min) or math.isfinite(span.max)]
    if not spans:
        return ""
    return Span(min(span.min for span in spans), max(span.max for span in spans)).describe("Hz")
