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
from guardband.instruments.ambient import Sensor, read_sensors
from guardband.instruments.datasheet import (
    Datasheet,
    GeneratorDatasheet,
    Setup,
    SwitchDatasheet,
    load_datasheet,
)
from guardband.instruments.link_options import LinkOptions
from guardband.instruments.measurement import Terminator
from guardband.instruments.roles import ROLES
from guardband.instruments.wiring import (
    Port,
    bank_of,
    generator_outputs,
    read_terminators,
    switch_banks,
)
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
    outputs: dict[str, tuple[Port, ...]] = field(default_factory=dict)  # those that are wired
    banks: dict[str, Port] = field(default_factory=dict)
    terminators: dict[str, Terminator] = field(default_factory=dict)  # by input

    @property
    def wired_to(self) -> tuple[Port, ...]:
        """Every input that one of its outputs reaches."""
        return tuple(dict.fromkeys(port for ports in self.outputs.values() for port in ports))

    @property
    def names_outputs(self) -> bool:
        """Whether more than its first output is wired, so that a point must say which it means."""
        sheet = self.datasheet
        return isinstance(sheet, GeneratorDatasheet) and bool({*self.outputs} - {sheet.outputs[0]})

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
    ambient: tuple[Sensor, ...] = ()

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
        """Whether somebody has to move the cable at this input between outputs."""
        return sum(port in ports for g in self.generators for ports in g.outputs.values()) > 1

    @property
    def roles(self) -> set[str]:
        return {*ROLES, *(i.datasheet.role for i in self.instruments.values())}

    def terminator(self, generator: StationInstrument, output: str) -> Terminator | None:
        """The one on this output's cable."""
        return next(iter(_terminators(self.instruments, generator.outputs.get(output, ()))), None)


def load_station(name_or_path: str, sources: Sources | None = None) -> Station:
    return read_station((sources or Sources()).load(locate("station", name_or_path)))


def read_station(section: Section) -> Station:
    file = section.parse(StationFile, also=["ambient"])
    plugins = station_plugins(section)
    unwired = {
        name: _instrument(name, section.at("instruments", name), plugins)
        for name in file.instruments
    }
    sheets = {name: instrument.datasheet for name, instrument in unwired.items()}
    instruments = {name: _wired(instrument, sheets) for name, instrument in unwired.items()}
    _check_banks(instruments)
    _check_terminators(instruments)
    _check_addresses(instruments.values())
    if any(i.simulate is not None for i in instruments.values()):
        for name, instrument in instruments.items():
            if instrument.manual and instrument.simulate is None:
                instruments[name] = replace(instrument, simulate=instrument.section.at("simulate"))
    sensors = read_sensors(section.at("ambient"), sheets)
    wired = {p.instrument for i in instruments.values() for p in (*i.wired_to, *i.banks.values())}
    if busy := wired & {sensor.instrument for sensor in sensors}:
        raise section.at("ambient").error(
            f"'{min(busy)}' measures a generator, so it cannot watch the room too",
            "Give the room a meter of its own.",
        )
    name = file.name or Path(section.file).stem
    return Station(name, instruments, plugins, section, file, sensors)


def station_plugins(section: Section) -> Plugins:
    """The installed plugins, and those in the folders that this station file names."""
    entry = section.at("plugins")
    folders = section.parse(StationFile, also=["ambient"]).plugins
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
        setup=sheet.parse_setup(section, also=[*entry_keys, *link_keys, "terminators"]),
        resource=entry.resource,
        link=section.only(*link_keys).parse(LinkOptions),
        serial=entry.serial.strip(),
        simulate=_simulate(section),
        section=section,
        terminators=read_terminators(section.at("terminators"), sheet),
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
    if isinstance(sheet := instrument.datasheet, GeneratorDatasheet):
        return replace(instrument, outputs=generator_outputs(wired_to, sheet, sheets))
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


def _terminators(
    instruments: Mapping[str, StationInstrument], cable: Iterable[Port]
) -> list[Terminator]:
    found = []
    for port in cable:
        target = instruments[port.instrument]
        end = port
        if isinstance(target.datasheet, SwitchDatasheet):
            end = target.banks[bank_of(target.datasheet, port.input)]
        if terminator := instruments[end.instrument].terminators.get(end.input):
            found.append(terminator)
    return found


def _check_terminators(instruments: Mapping[str, StationInstrument]) -> None:
    """A cable's load must be the same whatever a relay or another generator's turn has left."""
    cables = [(i, cable) for i in instruments.values() for cable in i.outputs.values()]
    for generator, cable in cables:
        ends = [port for port in cable if _terminators(instruments, [port])]
        if len(ends) > 1:
            raise generator.section.at("wired_to").error(
                f"{ends[0]} and {ends[1]} both have a terminator", "A cable takes one."
            )
        for end in ends if len(cable) > 1 else ():
            if instruments[end.instrument].banks or sum(end in c for _, c in cables) > 1:
                raise generator.section.at("wired_to").error(
                    f"the terminator at {end} would load this cable only some of the time",
                    "Wire the output to that input alone, or give it an input of its own.",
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
