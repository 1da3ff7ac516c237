"""Pydantic's list of errors as one complaint, in a user's words."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from guardband.config.text import quoted
from guardband.errors import InputError, suggest

Keys = tuple[str | int, ...]

_BOUNDS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
_MAP = "keys with values, such as {key: value}"
_SHAPES = {
    "model_type": _MAP,
    "dict_type": _MAP,
    "model_attributes_type": _MAP,
    "list_type": "a list, such as [a, b]",
    "tuple_type": "a list, such as [a, b]",
}


@cache
def keys_of(model: type[BaseModel]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in model.model_fields.items())


def unknown_key(key: str, valid: Iterable[str]) -> InputError:
    remedy = "Put a space after the colon." if ":" in key else suggest(key, valid)
    if " " in key and ":" not in key and not remedy.startswith("Did"):
        remedy += " Within { }, put a text that holds a comma in quotes."
    return InputError(f"unknown key {quoted(key)}", remedy)


def complaint(
    failure: ValidationError, model: type[BaseModel], data: Any, also: Iterable[str]
) -> tuple[Keys, InputError]:
    """The error most likely to be the cause of the others, and the keys that lead to it."""
    errors = [(_keys_in(data, error["loc"]), error) for error in failure.errors()]
    # A mistyped key also shows as a missing one. Of a union's branches, the deepest came nearest.
    keys, error = max(
        errors,
        key=lambda pair: (
            pair[1]["type"] == "extra_forbidden",
            len(pair[0]),
            not pair[1]["type"].endswith("_type"),
        ),
    )
    if error["type"] == "extra_forbidden":
        valid = [key for owner in _models_at(model, keys[:-1]) for key in keys_of(owner)]
        return keys, unknown_key(str(keys[-1]), {*valid, *(also if len(keys) == 1 else ())})
    if error["type"] == "missing":
        key = error["loc"][-1]
        if isinstance(key, int):
            return keys, InputError("the list is too short", f"Add item {key + 1}.")
        return keys, InputError(f"the key {quoted(key)} is missing", "Add it.")
    problem = _problem(error)
    name = next((key for key in reversed(keys) if isinstance(key, str)), None)
    if name is None or problem.file is not None:
        return keys, problem
    return keys, InputError(f"{name}: {problem.cause}", problem.remedy)


def _problem(error: Mapping[str, Any]) -> InputError:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    if isinstance(raised := context.get("error"), Exception):
        return raised if isinstance(raised, InputError) else InputError(str(raised))
    if given is None:
        return InputError("there is no value", "Give one, or remove the key.")
    shown = quoted(given)
    if isinstance(given, dict | list):
        shown = "a map" if isinstance(given, dict) else "a list"
    if kind in ("literal_error", "enum"):
        choices = re.findall(r"'([^']*)'", context["expected"])
        return InputError(f"{shown} is not a valid choice", suggest(str(given), choices))
    for bound, words in _BOUNDS.items():
        if bound in context:
            return InputError(f"{shown} is out of range", f"It must be {words} {context[bound]:g}.")
    if kind.endswith("_type"):
        return InputError(f"{shown} does not fit here", f"Give {_SHAPES.get(kind, 'one value')}.")
    if kind == "too_short":
        return InputError("there are too few entries", f"Give at least {context['min_length']}.")
    if kind == "too_long":
        return InputError("there are too many entries", f"The limit is {context['max_length']}.")
    return InputError(f"{shown} is not valid", f"{error['msg']}.")


def _keys_in(data: Any, location: Keys) -> Keys:
    """The steps of a location that are in the data; the others name branches of unions."""
    keys = []
    for step in location:
        if (isinstance(data, dict) and step in data) or (
            isinstance(data, list) and isinstance(step, int) and step < len(data)
        ):
            keys.append(step)
            data = data[step]  # type: ignore[index]
    return tuple(keys)


def _models_at(model: type[BaseModel], keys: Keys) -> list[type[BaseModel]]:
    models = [model]
    for key in keys:
        inner = [
            found
            for owner in models
            for name, field in owner.model_fields.items()
            if key == (field.alias or name)
            for found in _models_in(field.annotation)
        ]
        models = inner or models  # an index or a free name stays with the same models
    return models


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _models_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
