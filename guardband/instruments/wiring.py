"""Cables: which input each generator is wired to, directly or through a switch."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from guardband.config.document import Section
from guardband.config.quantity import parse_value
from guardband.errors import suggest
from guardband.instruments.datasheet import (
    Datasheet,
    GeneratorDatasheet,
    MeterDatasheet,
    SwitchDatasheet,
)
from guardband.instruments.datasheet.entries import entries, text
from guardband.instruments.measurement import Terminator

_PLUS_MINUS = re.compile(r"±|\+\s*/?\s*-")


@dataclass(frozen=True, slots=True)
class Port:
    instrument: str
    input: str

    def __str__(self) -> str:
        return f"{self.instrument}.{self.input}"


def generator_outputs(
    wired_to: Section, generator: GeneratorDatasheet, sheets: Mapping[str, Datasheet]
) -> dict[str, tuple[Port, ...]]:
    """The inputs on each output's cable. An input or a list alone means the first output."""
    if wired_to.data is None:
        return {}
    cables = (
        entries(wired_to) if isinstance(wired_to.data, dict) else {generator.outputs[0]: wired_to}
    )
    for output, cable in cables.items():
        if output not in generator.outputs:
            raise cable.error(
                f"the {generator.model} has no output '{output}'", _one_of(generator.outputs)
            )
        if not cable.data and isinstance(wired_to.data, dict):
            raise cable.error(
                f"output {output} is wired to nothing", "Name an input, or remove it."
            )
    return {
        output: tuple(dict.fromkeys(read_port(item, sheets) for item in cables[output].listed()))
        for output in generator.outputs
        if output in cables
    }


def read_terminators(section: Section, sheet: Datasheet) -> dict[str, Terminator]:
    """By input: `{1: 50 ohm ± 1 %}`."""
    inputs = sheet.inputs if isinstance(sheet, MeterDatasheet) else ()
    if section.data is not None and not (inputs and isinstance(section.data, dict)):
        raise section.error(
            "'terminators' lists those on a meter's inputs",
            "Write it under the meter, like terminators: {1: 50 ohm ± 1 %}.",
        )
    found = {}
    for input_, entry in entries(section, inputs).items():
        resistance, *tolerance = _PLUS_MINUS.split(text(entry), maxsplit=1)
        with entry.blame():
            ohms = parse_value(resistance, "ohm")
            share = parse_value(tolerance[0], "1", strict=True) if tolerance else 0.0
        if not (ohms >= 1 and 0 < share < 0.5):
            raise entry.error(
                "a terminator needs its resistance and its tolerance", "Write it like 50 ohm ± 1 %."
            )
        found[input_] = Terminator(ohms, share)
    return found


def switch_banks(
    wired_to: Section, switch: SwitchDatasheet, sheets: Mapping[str, Datasheet]
) -> dict[str, Port]:
    if not isinstance(wired_to.data, dict):
        raise wired_to.error(
            "a switch needs the input that each of its banks is wired to",
            f"Write it like wired_to: {{{next(iter(switch.banks))}: counter.1}}.",
        )
    banks: dict[str, Port] = {}
    for bank in wired_to.data:
        entry = wired_to.at(bank)
        if bank not in switch.banks:
            raise entry.error(f"the {switch.model} has no bank '{bank}'", _one_of(switch.banks))
        port = read_port(entry, sheets)
        if not isinstance(sheets[port.instrument], MeterDatasheet):
            raise entry.error(f"a bank is wired to a meter, and '{port.instrument}' is none")
        if port in banks.values():
            raise entry.error(f"two banks are wired to {port}", "Give each an input of its own.")
        banks[bank] = port
    return banks


def bank_of(switch: SwitchDatasheet, channel: str) -> str:
    return next(bank for bank, channels in switch.banks.items() if channel in channels)


def read_port(entry: Section, sheets: Mapping[str, Datasheet]) -> Port:
    if not isinstance(entry.data, str):
        raise entry.error("this must name an input", "Write it like counter.1.")
    name, _, input_ = (part.strip() for part in entry.data.partition("."))
    if name not in sheets:
        raise entry.error(f"the station has no instrument '{name}'", suggest(name, sheets))
    inputs = _inputs(sheets[name])
    if not inputs:
        raise entry.error(f"'{name}' has no inputs", "Wire it to a meter or a switch.")
    if not input_ and len(inputs) == 1:
        return Port(name, inputs[0])
    if input_ not in inputs:
        raise entry.error(
            f"'{entry.data}' is no input of the {sheets[name].model}",
            _one_of(f"{name}.{valid}" for valid in inputs),
        )
    return Port(name, input_)


def _inputs(sheet: Datasheet) -> list[str]:
    if isinstance(sheet, SwitchDatasheet):
        return [channel for channels in sheet.banks.values() for channel in channels]
    return list(sheet.inputs) if isinstance(sheet, MeterDatasheet) else []


def _one_of(names: Iterable[str]) -> str:
    return f"Use one of: {', '.join(names)}."
