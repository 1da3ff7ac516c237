"""A station file, checked and joined with its drivers' data sheets."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from guardband.config.complaints import keys_of
from guardband.config.document import Section, Sources
from guardband.config.fields import parse_flag
from guardband.config.shipped import locate
from guardband.config.station import InstrumentEntry, StationFile
from guardband.instruments.address import address_key
from guardband.instruments.datasheet import (
    Datasheet,
    GeneratorDatasheet,
    Setup,
    SwitchDatasheet,
    load_datasheet,
)
from guardband.instruments.link_options import LinkOptions
from guardband.instruments.wiring import Port, bank_of, generator_ports, switch_banks
from guardband.plugins import Plugin, Plugins

__all__ = ["Port", "Station", "StationInstrument", "load_station", "station_plugins"]


@dataclass(frozen=True, eq=False)
class StationInstrument:
    name: str
    plugin: Plugin
    datasheet: Datasheet
    setup: Setup
    resource: str | None
    link: LinkOptions
    serial: str
    simulate: Section | None
    section: Section
    wired_to: tuple[Port, ...] = ()
    banks: dict[str, Port] = field(default_factory=dict)

    @property
    def manual(self) -> bool:
        return self.datasheet.control == "manual"

    @property
    def is_generator(self) -> bool:
        return isinstance(self.datasheet, GeneratorDatasheet)

    @property
    def address(self) -> str | None:
        """What identifies a real instrument among all runs on this computer."""
        if self.resource is None or self.simulate is not None:
            return None
        return address_key(self.resource, self.link.adapter or "")


@dataclass(frozen=True)
class Station:
    name: str
    instruments: dict[str, StationInstrument]
    plugins: Plugins
    section: Section
    file: StationFile

    @property
    def simulated(self) -> bool:
        return any(i.simulate is not None for i in self.instruments.values())

    @property
    def seed(self) -> int:
        return self.file.simulation.seed

    @property
    def speed(self) -> float | None:
        """Of the simulation. None is as fast as it goes."""
        return self.file.simulation.speed

    @property
    def generators(self) -> list[StationInstrument]:
        return [i for i in self.instruments.values() if i.is_generator]

    def shares(self, port: Port) -> bool:
        """Whether somebody has to move the cable at this input between generators."""
        return sum(port in generator.wired_to for generator in self.generators) > 1


def load_station(name_or_path: str, sources: Sources | None = None) -> Station:
    return read_station((sources or Sources()).load(locate("station", name_or_path)))


def read_station(section: Section) -> Station:
    file = section.parse(StationFile)
    plugins = station_plugins(section)
    unwired = {
        name: _instrument(name, section.at("instruments", name), plugins)
        for name in file.instruments
    }
    sheets = {name: instrument.datasheet for name, instrument in unwired.items()}
    instruments = {name: _wired(instrument, sheets) for name, instrument in unwired.items()}
    _check_banks(instruments)
    _check_addresses(instruments.values())
    if any(i.simulate is not None for i in instruments.values()):
        for name, instrument in instruments.items():
            if instrument.manual and instrument.simulate is None:
                instruments[name] = replace(instrument, simulate=instrument.section.at("simulate"))
    return Station(file.name or Path(section.file).stem, instruments, plugins, section, file)


def station_plugins(section: Section) -> Plugins:
    """The installed plugins, and those in the folders that this station file names."""
    entry = section.at("plugins")
    folders = section.parse(StationFile).plugins
    with entry.blame():
        return Plugins(
            _folders(entry.at("drivers"), folders.drivers),
            _folders(entry.at("evaluation"), folders.evaluation),
            _folders(entry.at("listeners"), folders.listeners),
        )


def _folders(entry: Section, names: Iterable[str]) -> list[Path]:
    home = entry.path.parent if entry.path else Path()
    folders = [home / name.replace("\\", "/") for name in names]
    for folder in folders:
        if not folder.is_dir():
            raise entry.error(f"there is no folder {folder}", "Name it relative to this file.")
    return folders


def _instrument(name: str, section: Section, plugins: Plugins) -> StationInstrument:
    if not re.fullmatch(r"\w[\w -]{0,39}", name):
        raise section.error(
            f"'{name}' cannot be an instrument's name", "Use up to 40 letters, digits, _ and -."
        )
    entry_keys, link_keys = keys_of(InstrumentEntry), keys_of(LinkOptions)
    # Without a driver no key can be put down to it, so a mistyped 'driver' is named as such.
    has_driver = section.at("driver").data is not None
    entry = (section.only(*entry_keys) if has_driver else section).parse(InstrumentEntry)
    with section.at("driver").blame():
        plugin = plugins.driver(entry.driver)
        sheet = load_datasheet(plugin)
    instrument = StationInstrument(
        name=name,
        plugin=plugin,
        datasheet=sheet,
        setup=sheet.parse_setup(section, also=[*entry_keys, *link_keys]),
        resource=entry.resource,
        link=section.only(*link_keys).parse(LinkOptions),
        serial=entry.serial.strip(),
        simulate=_simulate(section),
        section=section,
    )
    _check_control(instrument)
    if instrument.resource is not None:
        with section.at("resource").blame():
            sheet.link.check(instrument.resource, instrument.link, sheet.model)
    return instrument


def _simulate(section: Section) -> Section | None:
    simulate = section.at("simulate")
    if "simulate" not in section.data:
        return None
    if not isinstance(simulate.data, str):
        return simulate
    with simulate.blame():
        return simulate.at("defaults") if parse_flag(simulate.data) else None


def _check_control(instrument: StationInstrument) -> None:
    model, section = instrument.datasheet.model, instrument.section
    if instrument.manual:
        if instrument.resource is not None:
            raise section.at("resource").error(
                f"the {model} has no remote control", "Remove 'resource'."
            )
    elif (
        instrument.datasheet.needs_resource
        and instrument.resource is None
        and instrument.simulate is None
    ):
        raise section.error(
            f"'{instrument.name}' has no address",
            "Add 'resource: ' with its VISA address, or 'simulate: yes' for its simulated twin.",
        )


def _wired(instrument: StationInstrument, sheets: Mapping[str, Datasheet]) -> StationInstrument:
    wired_to = instrument.section.at("wired_to")
    if instrument.is_generator:
        return replace(instrument, wired_to=generator_ports(wired_to, sheets))
    if isinstance(instrument.datasheet, SwitchDatasheet):
        return replace(instrument, banks=switch_banks(wired_to, instrument.datasheet, sheets))
    if wired_to.data is not None:
        raise wired_to.error(
            f"'{instrument.name}' has no output", "Put 'wired_to' under the generator."
        )
    return instrument


def _check_banks(instruments: Mapping[str, StationInstrument]) -> None:
    taken = {port: i.name for i in instruments.values() for port in i.banks.values()}
    for generator in instruments.values():
        wired_to = generator.section.at("wired_to")
        for port in generator.wired_to:
            target = instruments[port.instrument]
            if port in taken:
                raise wired_to.error(
                    f"{port} is taken by '{taken[port]}'", "Wire the generator to the switch."
                )
            if isinstance(target.datasheet, SwitchDatasheet):
                bank = bank_of(target.datasheet, port.input)
                if bank not in target.banks:
                    raise wired_to.error(
                        f"{port} is in bank {bank}, which leads nowhere",
                        f"Add the bank to 'wired_to' of '{target.name}'.",
                    )


def _check_addresses(instruments: Iterable[StationInstrument]) -> None:
    seen: dict[str, str] = {}
    for instrument in instruments:
        if instrument.address is None:
            continue
        first = seen.setdefault(instrument.address, instrument.name)
        if first != instrument.name:
            raise instrument.section.at("resource").error(
                f"'{first}' and '{instrument.name}' have the same address", "Give each its own."
            )
