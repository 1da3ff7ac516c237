"""JSON Schemas of station and sequence files, with the names that the installed plugins add."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from pydantic import BaseModel

from guardband.config.sequence import Measure, SequenceFile, Span, Step
from guardband.config.station import InstrumentEntry, StationFile
from guardband.errors import InputError
from guardband.instruments.datasheet import CounterSetup, Datasheet, MeterDatasheet, load_datasheet
from guardband.instruments.link_options import LinkOptions
from guardband.instruments.roles import ROLES
from guardband.judging.check import COMMON_KEYS
from guardband.judging.evaluator import Evaluator
from guardband.plugins import Plugins
from guardband.uncertainty.decision import RULE_NAMES

Schema = dict[str, Any]

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
_SCALAR: Schema = {"type": ["string", "number", "boolean"]}


def station_schema(plugins: Plugins) -> Schema:
    root = _root(StationFile, "guardband station")
    keys = {
        key: schema
        for model in (InstrumentEntry, LinkOptions, CounterSetup)
        for key, schema in _include(root, model)["properties"].items()
    }
    keys["driver"] |= {"examples": sorted(plugins.drivers)}
    root["properties"]["instruments"]["additionalProperties"] = _closed(keys, "driver")
    # Only a file that names plugin folders can use a driver that is not known here.
    known = {"properties": {"driver": {"enum": sorted(plugins.drivers)}}}
    root["if"] = {"required": ["plugins"]}
    root["else"] = {"properties": {"instruments": {"additionalProperties": known}}}
    return root


def sequence_schema(plugins: Plugins) -> Schema:
    root = _root(SequenceFile, "guardband sequence")
    sheets = list(_datasheets(plugins))
    meters = [sheet for sheet in sheets if isinstance(sheet, MeterDatasheet)]
    settings = _settings([sheet for sheet in sheets if sheet.role == "generator"])
    root["properties"]["decision_rule"] |= _rule()

    # Plugins in a station's folders may add settings, so these maps stay open.
    axis = {"anyOf": [_SCALAR, {"type": "array", "items": _SCALAR}, _include(root, Span)]}
    root["properties"]["steps"]["items"] = _include(root, Step)
    step = root["properties"]["steps"]["items"]["properties"]
    step["sweep"] |= {
        "properties": dict.fromkeys([*ROLES, *settings], axis),
        "additionalProperties": axis,
    }
    step["set"] |= {"properties": settings, "additionalProperties": _SCALAR}
    measure = step["measure"] = _include(root, Measure) | {"additionalProperties": _SCALAR}
    measure["properties"] |= _settings(meters)
    quantities = {name for meter in meters for name in meter.quantities}
    measure["properties"]["quantity"] |= {"examples": sorted(quantities)}
    root["$defs"]["Check"] = _check(root, plugins)
    check = {"$ref": "#/$defs/Check"}
    step["evaluate"] |= {"anyOf": [check, {"type": "array", "items": check}]}
    return root


def _check(root: Schema, plugins: Plugins) -> Schema:
    common: Schema = {key: {} for key in COMMON_KEYS}
    cases = []
    for name, plugin in sorted(plugins.evaluators.items()):
        with suppress(InputError):
            own = _include(root, plugin.load(Evaluator))  # type: ignore[type-abstract]
            chosen = {"properties": {"use": {"const": name}}, "required": ["use"]}
            cases.append({"if": chosen, "then": own | {"properties": common | own["properties"]}})
    limits = {"anyOf": [{"type": "string", "examples": ["spec", "±20 ppm"]}, {"type": "object"}]}
    return {
        "type": "object",
        "required": ["use"],
        "properties": common
        | {
            "use": {"type": "string", "examples": sorted(plugins.evaluators)},
            "limits": limits,
            "decision_rule": _rule(),
        },
        "allOf": cases,
    }


def _rule() -> Schema:
    name = {"enum": list(RULE_NAMES)}
    return {"anyOf": [name, _closed({"use": name, "multiplier": _SCALAR})]}


def _settings(sheets: Sequence[Datasheet]) -> dict[str, Schema]:
    choices: dict[str, set[str]] = {}
    for sheet in sheets:
        for name, setting in sheet.settings.items():
            choices.setdefault(name, set()).update(map(setting.show, setting.choices))
    return {name: _SCALAR | {"examples": sorted(each)} for name, each in sorted(choices.items())}


def _datasheets(plugins: Plugins) -> Iterator[Datasheet]:
    for plugin in plugins.drivers.values():
        with suppress(InputError):  # `guardband driver list` says what is wrong with it
            yield load_datasheet(plugin)


def _root(model: type[BaseModel], title: str) -> Schema:
    return {"$schema": _DIALECT, **model.model_json_schema(), "title": title}


def _include(root: Schema, model: type[BaseModel]) -> Schema:
    schema = model.model_json_schema()
    root["$defs"] |= schema.pop("$defs", {})
    return schema


def _closed(keys: Schema, *required: str) -> Schema:
    return {
        "type": "object",
        "properties": keys,
        "required": list(required),
        "additionalProperties": False,
    }
