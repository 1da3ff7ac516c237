"""An instrument's `simulate:` section, checked: its twin, its units and its faults."""

from dataclasses import dataclass
from typing import Any

from guardband.config.document import Section, load_document
from guardband.instruments.datasheet import CounterSetup, GeneratorSetup
from guardband.instruments.datasheet.entries import entries
from guardband.instruments.roles import Generator, Meter, Switch
from guardband.instruments.station import StationInstrument
from guardband.simulation.faults import OF_REPLIES, Fault
from guardband.simulation.manual import ManualTwin
from guardband.simulation.roles import GeneratorTwin, MeterTwin, SwitchTwin
from guardband.simulation.truth import GeneratorTruth, Truth
from guardband.simulation.twin import Twin

_BASES: dict[type, type[Twin]] = {Generator: GeneratorTwin, Switch: SwitchTwin, Meter: MeterTwin}
_OF_THE_UNIT = ("serial", "outputs", "external_reference", "self_test_fails", "answers")


@dataclass(frozen=True)
class Description:
    kind: type[Twin]
    truth: Truth  # of any unit that is not listed
    units: dict[str, Truth]
    faults: tuple[Fault, ...]


def describe_twin(instrument: StationInstrument, section: Section) -> Description:
    kind = _kind(instrument, section)
    truth = kind.truth_model(serial=instrument.serial or f"SIM-{instrument.name}", **kind.typical)
    if isinstance(instrument.setup, GeneratorSetup) and instrument.setup.reference == "external":
        truth = truth.model_copy(update={"external_reference": True})
    if instrument.manual:
        figures = load_document(instrument.plugin.datasheet).at("figures", "simulate")
        truth = _overlay(truth, figures, instrument)
    others = ("faults", "units") if instrument.is_generator else ("faults",)
    truth = _overlay(truth, section, instrument, others)
    units: dict[str, Truth] = {}
    for entry in _entries(section.at("units")):
        unit = _overlay(truth, entry, instrument)
        if not entry.at("serial").data:
            raise entry.error("A unit needs a 'serial'", "Write it like {serial: A-001}.")
        if units.setdefault(unit.serial, unit) is not unit:
            raise entry.error(f"Two units have the serial '{unit.serial}'", "Give each its own.")
    faults = tuple(_fault(entry, instrument) for entry in _entries(section.at("faults")))
    return Description(kind, truth, units, faults)


def _kind(instrument: StationInstrument, section: Section) -> type[Twin]:
    if instrument.manual:
        return ManualTwin
    with section.blame():
        kind = instrument.plugin.load(Twin, "twin")
        base = _BASES.get(instrument.datasheet.protocol, Twin)
        if not issubclass(kind, base):
            raise instrument.plugin.broken(f"has a twin that is no {base.__name__}")
    return kind


def _entries(section: Section) -> list[Section]:
    return [] if section.data is None else section.listed()


def _overlay(
    truth: Truth, section: Section, instrument: StationInstrument, others: tuple[str, ...] = ()
) -> Truth:
    given = section.parse(type(truth), also=others)
    update = _stated(given)
    if isinstance(truth, GeneratorTruth) and "outputs" in update:
        update["outputs"] = _of_outputs(truth, section.at("outputs"), instrument)
    truth = truth.model_copy(update=update)
    if not instrument.manual and (not truth.serial.isprintable() or {*",;"} & {*truth.serial}):
        raise section.at("serial").error(
            "An instrument cannot report a serial with a comma, a semicolon or a line break in it",
            "Give the twin another 'serial'.",
        )
    return truth


def _stated(given: Truth) -> dict[str, Any]:
    return {key: getattr(given, key) for key in given.model_fields_set}


def _of_outputs(
    truth: GeneratorTruth, section: Section, instrument: StationInstrument
) -> dict[str, Any]:
    found = dict(truth.outputs)
    for output, entry in entries(section, getattr(instrument.datasheet, "outputs", ())).items():
        own = _stated(entry.parse(type(truth)))
        if shared := own.keys() & _OF_THE_UNIT:
            raise entry.at(min(shared)).error(
                f"'{min(shared)}' belongs to the whole unit", "Move it out of 'outputs'."
            )
        found[output] = found.get(output, {}) | own
    return found


def _fault(entry: Section, instrument: StationInstrument) -> Fault:
    fault = entry.parse(Fault)
    name, setup = instrument.name, instrument.setup
    if instrument.manual and fault.kind in (*OF_REPLIES, "disconnect"):
        raise entry.error(f"'{name}' has no remote control, so it cannot have this fault")
    if fault.kind in ("stuck_output", "front_panel") and not instrument.is_generator:
        raise entry.error(f"'{name}' has no output", "Put this fault under a generator.")
    if fault.kind == "reference_lost" and not (
        isinstance(setup, CounterSetup) and setup.reference == "external"
    ):
        raise entry.error(
            f"'{name}' has no external reference to lose",
            "Put this fault under a counter with 'reference: external'.",
        )
    if fault.kind == "swapped" and fault.duration is not None:
        raise entry.at("for").error("A swapped unit stays", "Leave 'for' out.")
    return fault
