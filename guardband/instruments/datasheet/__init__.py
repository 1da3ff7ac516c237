"""Data sheets: what a model can do and how well. Pure: nothing here touches an instrument."""

from difflib import get_close_matches

from guardband.config.document import Section, load_document
from guardband.errors import suggest
from guardband.instruments.datasheet.base import Datasheet
from guardband.instruments.datasheet.counter import CounterDatasheet
from guardband.instruments.datasheet.generator import GeneratorDatasheet
from guardband.instruments.datasheet.meter import MeterDatasheet
from guardband.instruments.datasheet.oscilloscope import OscilloscopeDatasheet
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
    "OscilloscopeDatasheet",
    "Setting",
    "Setup",
    "SwitchDatasheet",
    "load_datasheet",
]

_BY_ROLE: dict[str, type[Datasheet]] = {
    "generator": GeneratorDatasheet,
    "counter": CounterDatasheet,
    "voltmeter": MeterDatasheet,
    "oscilloscope": OscilloscopeDatasheet,
    "switch": SwitchDatasheet,
}


def load_datasheet(plugin: Plugin) -> Datasheet:
    """The plugin's data sheet, typed by its figures.py or else by its role."""
    section = load_document(plugin.datasheet)
    role = section.at("role")
    if not isinstance(role.data, str):
        raise role.error("A data sheet needs a 'role'", suggest("", _BY_ROLE))
    kind = _BY_ROLE.get(role.data) or _of_new_role(section)
    if plugin.has("figures"):
        kind = plugin.load(kind, "figures")
    return kind(section)


def _of_new_role(section: Section) -> type[Datasheet]:
    """With `quantities` it is a meter. With `settings` alone it is something that steps set."""
    role = section.at("role")
    if get_close_matches(role.data.lower(), _BY_ROLE, cutoff=0.8):
        raise role.error(f"There is no role '{role.data}'", suggest(role.data, _BY_ROLE))
    if not role.data.isidentifier() or not section.data.keys() & {"quantities", "settings"}:
        raise role.error(
            f"There is no role '{role.data}'",
            f"{suggest('', _BY_ROLE)} A role of your own is one word, and needs 'quantities' to "
            "measure or 'settings' to set.",
        )
    return MeterDatasheet if "quantities" in section.data else Datasheet
