"""Data sheets: what a model can do and how well. Pure: nothing here touches an instrument."""

from guardband.config.document import load_document
from guardband.errors import suggest
from guardband.instruments.datasheet.base import Datasheet
from guardband.instruments.datasheet.counter import CounterDatasheet
from guardband.instruments.datasheet.generator import GeneratorDatasheet
from guardband.instruments.datasheet.meter import MeterDatasheet
from guardband.instruments.datasheet.setting import Setting
from guardband.instruments.datasheet.setup import CounterSetup, GeneratorSetup, Setup
from guardband.instruments.datasheet.switch import SwitchDatasheet
from guardband.plugins import Plugin

__all__ = [
    "CounterDatasheet",
    "CounterSetup",
    "Datasheet",
    "GeneratorDatasheet",
    "GeneratorSetup",
    "MeterDatasheet",
    "Setting",
    "Setup",
    "SwitchDatasheet",
    "load_datasheet",
]

_BY_ROLE: dict[str, type[Datasheet]] = {
    "generator": GeneratorDatasheet,
    "counter": CounterDatasheet,
    "voltmeter": MeterDatasheet,
    "switch": SwitchDatasheet,
}


def load_datasheet(plugin: Plugin) -> Datasheet:
    """The plugin's data sheet, typed by its figures.py or else by its role."""
    section = load_document(plugin.datasheet)
    role = section.at("role")
    if not isinstance(role.data, str):
        raise role.error("A data sheet needs a 'role'", suggest("", _BY_ROLE))
    if role.data not in _BY_ROLE:
        raise role.error(f"There is no role '{role.data}'", suggest(role.data, _BY_ROLE))
    kind = _BY_ROLE[role.data]
    if plugin.has("figures"):
        kind = plugin.load(kind, "figures")
    return kind(section)
