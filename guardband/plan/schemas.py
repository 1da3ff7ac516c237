"""JSON Schemas of station and sequence files, with the names that the installed plugins add."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from pydantic import BaseModel

from guardband.config.sequence import REQUESTS, STEPS, Include, Measure, SequenceFile, Span
from guardband.config.station import InstrumentEntry, StationFile
from guardband.errors import InputError
from guardband.instruments.datasheet import CounterSetup, Datasheet, MeterDatasheet, load_datasheet
from guardband.instruments.link_options import LinkOptions
from guardband.instruments.roles import ROLES
from guardband.judging.check import COMMON_KEYS
from guardband.judging.evaluator import Evaluator
from guardband.plan.sweep import OUTPUT
from guardband.plugins import Plugins
from guardband.uncertainty.decision import RULE_NAMES

Schema = dict[str, Any]

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
_SCALAR: Schema = {"type": ["string", "number", "boolean"]}
_LIMITS: Schema = {
    "anyOf": [{"type": "string", "examples": ["spec", "±20 ppm"]}, {"type": "object"}]
}
_PARAMETER: Schema = {"$ref": "#/$defs/Parameter"}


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
    kinds = {key: _include(root, model) for key, model in {**STEPS, "include": Include}.items()}
    root["properties"]["steps"]["items"] = {
        "type": "object",
        "anyOf": [{"required": [key]} for key in kinds],
        "allOf": [{"if": {"required": [key]}, "then": kind} for key, kind in kinds.items()],
    }
    step = kinds["measure"]["properties"]
    step["sweep"] |= {
        "properties": dict.fromkeys([*ROLES, OUTPUT, *settings], axis),
        "additionalProperties": axis,
    }
    row = {"properties": {**settings, "limits": _LIMITS}, "additionalProperties": _SCALAR}
    step["points"] = {
        "description": step["points"]["description"],
        "type": "array",
        "minItems": 1,
        "items": {"type": "object", **row},
    }
    asking = kinds["ask"]["properties"]
    asking["ask"] = {"anyOf": [_include(root, model) for model in REQUESTS.values()]}
    step["set"] |= {"properties": settings, "additionalProperties": _SCALAR}
    measure = step["measure"] = _include(root, Measure) | {"additionalProperties": _SCALAR}
    measure["properties"] |= _settings(meters)
    quantities = {name for meter in meters for name in meter.quantities}
    measure["properties"]["quantity"] |= {"examples": sorted(quantities)}
    root["$defs"]["Check"] = _check(root, plugins)
    check = {"$ref": "#/$defs/Check"}
    for evaluate in (step["evaluate"], asking["evaluate"]):
        evaluate |= {"anyOf": [check, {"type": "array", "items": check}]}
    _allow_parameters(root)
    root["$defs"]["Parameter"] = {"type": "string", "pattern": r"^\$\w+$"}
    return root


def _allow_parameters(schema: object) -> None:
    """$name may stand for the value of any key."""
    if isinstance(schema, list):
        for each in schema:
            _allow_parameters(each)
    elif isinstance(schema, dict):
        for key, part in schema.items():
            if key == "properties":
                _allow_parameters(list(part.values()))
                schema[key] = {name: _or_parameter(each) for name, each in part.items()}
            elif key != "if":
                _allow_parameters(part)


def _or_parameter(schema: Schema) -> Schema:
    options = schema.get("anyOf", [schema])
    takes_text = any("string" in o.get("type", ()) and "enum" not in o for o in options)
    if takes_text or _PARAMETER in options or not schema.keys() & {"anyOf", "type", "$ref", "enum"}:
        return schema
    words = {key: schema[key] for key in ("description",) if key in schema}
    return {**words, "anyOf": [schema, _PARAMETER]}


def _check(root: Schema, plugins: Plugins) -> Schema:
    common: Schema = {key: {} for key in COMMON_KEYS}
    cases = []
    for name, plugin in sorted(plugins.evaluators.items()):
        with suppress(InputError):
            own = _include(root, plugin.load(Evaluator))  # type: ignore[type-abstract]
            chosen = {"properties": {"use": {"const": name}}, "required": ["use"]}
            cases.append({"if": chosen, "then": own | {"properties": common | own["properties"]}})
    return {
        "type": "object",
        "required": ["use"],
        "properties": common
        | {
            "use": {"type": "string", "examples": sorted(plugins.evaluators)},
            "limits": _LIMITS,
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
