"""Reading the parts of a data sheet whose units depend on other parts."""

from collections.abc import Collection

from guardband.config.document import Section
from guardband.config.fields import parse_flag
from guardband.config.quantity import parse_value
from guardband.config.units import parse_unit
from guardband.errors import InputError, suggest


def entries(section: Section, valid: Collection[str] | None = None) -> dict[str, Section]:
    """A map's entries, none if it is absent. With `valid`, any other key is an error."""
    if section.data is None:
        return {}
    if not isinstance(section.data, dict):
        raise section.error("Expected a map here", "Write entries as 'key: value'.")
    for key in section.data:
        if valid is not None and key not in valid:
            raise section.at(key).error(f"Unknown key '{key}'", suggest(key, valid))
    return {key: section.at(key) for key in section.data}


def rows(section: Section) -> list[Section]:
    """A list's items, none if it is absent."""
    return [] if section.data is None else section.listed()


def text(section: Section) -> str:
    if not isinstance(section.data, str) or not section.data.strip():
        raise section.error("Expected a single value here")
    return section.data.strip()


def number(section: Section, unit: str, default: float) -> float:
    if section.data is None:
        return default
    with section.blame():
        return value_in(text(section), unit)


def value_in(written: str, unit: str) -> float:
    """A unit that we do not know is a label: it may follow the number, and is never converted."""
    if unit and _known(unit) is None:
        return parse_value(written.strip().removesuffix(unit), "")
    return parse_value(written, unit)


def flag(section: Section) -> bool:
    with section.blame():
        return section.data is not None and parse_flag(text(section))


def unit_of(section: Section) -> str:
    """The `unit` of a setting or quantity: one of ours without a prefix, or any other."""
    unit = text(section)
    if unit == "none":
        return ""
    if (known := _known(unit)) not in (None, unit):
        raise section.error(
            f"'{unit}' is not a unit that a data sheet can use",
            f"Use '{known}', or 'none' for a plain number.",
        )
    return unit


def _known(unit: str) -> str | None:
    try:
        return parse_unit(unit).name
    except InputError:
        return None
