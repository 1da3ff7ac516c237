"""Options that several commands share, written once. Typer reads them from a signature."""

import functools
import inspect
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from typing import Any

Command = Callable[..., None]


def parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    return list(inspect.signature(function, eval_str=True).parameters.values())


def declare(command: Command, options: Sequence[inspect.Parameter]) -> Command:
    """Have Typer see these as its parameters. It passes each by name."""
    by_name = [each.replace(kind=each.KEYWORD_ONLY) for each in options]
    command.__dict__["__signature__"] = inspect.Signature(by_name)
    command.__annotations__ = {each.name: each.annotation for each in options}
    return command


def with_groups(command: Command) -> Command:
    """A parameter that is a dataclass stands for an option for each of its fields."""
    own = parameters(command)
    groups = {p.name: parameters(p.annotation) for p in own if _is_group(p)}

    @functools.wraps(command)
    def call(**given: Any) -> None:
        for group in filter(_is_group, own):
            typed = {field.name: given.pop(field.name) for field in groups[group.name]}
            given[group.name] = group.annotation(**typed)
        command(**given)

    return declare(call, [option for each in own for option in groups.get(each.name, [each])])


def _is_group(parameter: inspect.Parameter) -> bool:
    return is_dataclass(parameter.annotation)
