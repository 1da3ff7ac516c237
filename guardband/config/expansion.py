"""A sequence file written out: parameters filled in, and included steps in their places."""

import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from math import prod
from pathlib import PurePath
from typing import Any

from guardband.config.document import Section
from guardband.config.sequence import MAX_POINTS, Include, SequenceFile
from guardband.config.shipped import shipped
from guardband.config.text import quoted
from guardband.config.yaml_tree import MAX_DEPTH, MAX_VALUES
from guardband.errors import InputError, suggest

MAX_INCLUDES = 16  # within each other

_NAME = re.compile(r"[^\W\d]\w*")
_USE = re.compile(rf"\$({_NAME.pattern})")
_INHERITED = ("on_fail", "on_error", "early_stop")

Uses = dict[tuple[str, int | None], str]
"""By file and line: where the value of a parameter that is used there came from."""


@dataclass(frozen=True)
class Context:
    """What holds for the steps of one file, at one place where it is included."""

    sequence: SequenceFile  # the outermost, with what the included files state in its place
    rule: Section
    conditions: tuple[Section, ...] = ()  # the `when` of each include
    prefix: str = ""
    chain: tuple[Section, ...] = ()  # the includes that led here, innermost first
    uses: Uses = field(default_factory=dict)

    def blame(self) -> AbstractContextManager[None]:
        return _explained(self.chain, self.uses)


@contextmanager
def _explained(chain: tuple[Section, ...], uses: Uses) -> Iterator[None]:
    """Add to an error how its line came to be read."""
    try:
        yield
    except InputError as error:
        included = chain and f"Included from {', from '.join(map(_place, chain))}."
        notes = error.remedy, uses.get((error.file or "", error.line)), included
        error.remedy = " ".join(note for note in notes if note)
        raise


class Expansion:
    def __init__(self, root: Section, given: Section, early_stop: bool = False) -> None:
        """`given` holds values for parameters, in place of their defaults."""
        self._files: dict[tuple[str, str], Section] = {}
        self._least: dict[str, int] = {}
        self._filled = 0
        self._count(root, ())
        self._root, uses = self._fill(root, given, {})
        with _explained((), uses):
            stated = self._root.parse(SequenceFile)
        # The points take the steps' place.
        changes = {"steps": [], "early_stop": stated.early_stop or early_stop}
        self.sequence = stated.model_copy(update=changes)
        self._context = Context(self.sequence, self._root.at("decision_rule"), uses=uses)

    def at(self, key: str) -> Section:
        return self._root.at(key)

    def steps(self) -> Iterator[tuple[Section, Context]]:
        """Once this has ended, `sequence` has the longest warm-up that any file asks for."""
        return self._steps(self._root, self._context)

    def _steps(self, file: Section, context: Context) -> Iterator[tuple[Section, Context]]:
        for entry in file.at("steps").listed():
            if _is_include(entry):
                yield from self._steps(*self._include(entry, context))
            else:
                yield entry, context

    def _include(self, entry: Section, outer: Context) -> tuple[Section, Context]:
        with outer.blame():
            include = entry.parse(Include)
            source = self._load(entry)
            _check_names(entry.at("with"), source)
        context = replace(outer, chain=(entry, *outer.chain), uses={})
        with context.blame():
            file, uses = self._fill(source, entry.at("with"), outer.uses)
            context.uses.update(uses)
            own = file.parse(SequenceFile)
            if own.repeat:
                raise file.at("repeat").error(
                    "an included sequence cannot repeat as a whole", "Let its steps repeat."
                )
        longest = {"warm_up": max(own.warm_up, self.sequence.warm_up)}
        if "retries" in own.model_fields_set:
            longest["retries"] = max(own.retries, self.sequence.retries)
        self.sequence = self.sequence.model_copy(update=longest)
        stated = {key: getattr(own, key) for key in _INHERITED if key in own.model_fields_set}
        return file, replace(
            context,
            sequence=outer.sequence.model_copy(update=stated),
            rule=outer.rule if own.decision_rule is None else file.at("decision_rule"),
            conditions=(*outer.conditions, *([entry.at("when")] if include.when else [])),
            prefix=outer.prefix + (f"{include.name}: " if include.name else ""),
        )

    def _load(self, entry: Section) -> Section:
        named = entry.at("include")
        if not isinstance(named.data, str) or _USE.fullmatch(named.data):
            raise named.error("'include' takes the name of one file", "Write it like common.yaml.")
        known = named.file, named.data
        if known not in self._files:
            name = named.data
            # As on the command line, the user's own comes before a shipped one.
            if named.has_sibling(f"{name}.yaml"):
                name = f"{name}.yaml"
            elif not named.has_sibling(name):
                name = str(shipped("sequence").get(name, name))
            self._files[known] = named.load_sibling(name)
        return self._files[known]

    def _count(self, file: Section, chain: tuple[Section, ...]) -> int:
        """The fewest points that it comes to, so that too many are refused before any is made."""
        if (name := _identity(file)) not in self._least:
            total = 0
            for entry in file.at("steps").listed():
                if _is_include(entry):
                    with _explained(chain, {}):
                        inner = self._load(entry)
                        _refuse_loop(inner, (entry, *chain))
                    total += self._count(inner, (entry, *chain))
                elif isinstance(entry.data, str) and _USE.fullmatch(entry.data):
                    with _explained(chain, {}):
                        raise entry.error("a parameter cannot stand for steps", "Use 'include'.")
                else:
                    total += _least_points(entry.data)
                if total > MAX_POINTS:
                    with _explained(chain, {}):
                        raise too_many(entry.at("sweep"))
            self._least[name] = total
        return self._least[name]

    def _fill(self, file: Section, given: Section, outer: Uses) -> tuple[Section, Uses]:
        """The file with its parameters' values, and where each was used."""
        _check_names(given, file)
        values = {name: file.at("parameters", name) for name in _declared(file)}
        values |= {name: given.at(name) for name in given.data or ()}
        for name, value in values.items():
            if value.data is None:
                raise value.error(
                    f"the parameter '{name}' has no value",
                    f"Give it one here, under 'with', or as --param {name}=VALUE.",
                )
        uses: Uses = {}
        unused = dict(values)

        def filled(text: Section) -> Any:
            if not (use := _USE.fullmatch(text.data)):
                if within := [name for name in _USE.findall(text.data) if name in values]:
                    raise text.error(
                        f"${within[0]} stands within other text",
                        "A parameter takes the place of a whole value.",
                    )
                return text.data
            if use[1] not in values:
                remedy = suggest(use[1], values) if values else "Declare it under 'parameters'."
                raise text.error(f"there is no parameter {quoted(use[1])}", remedy)
            value = values[use[1]]
            unused.pop(use[1], None)
            with text.blame():
                self._filled += _size(value.data)
            if self._filled > MAX_VALUES:
                raise text.error(f"parameters fill in more than {MAX_VALUES:,} values")
            passed_on = outer.get((value.file, value.line), "")
            uses[text.file, text.line] = f"{use[0]} is from {_place(value)}. {passed_on}".strip()
            return value.data

        written_out = file.without("parameters").rewritten("$", filled)
        for name in unused:  # a report would state a value that nothing was held to
            raise file.at("parameters", name).error(
                f"the parameter '{name}' is not used, so its value would change nothing",
                f"Write ${name} where it applies, or remove it. An included file gets it only "
                f"through 'with: {{{name}: ${name}}}'.",
            )
        return written_out, uses


def too_many(section: Section) -> InputError:
    return section.error(f"a sequence has at most {MAX_POINTS:,} points", "Sweep fewer values.")


def _is_include(entry: Section) -> bool:
    return isinstance(entry.data, dict) and "include" in entry.data


def _identity(file: Section) -> str:
    return os.path.normcase(os.path.normpath(file.path or file.file))


def _refuse_loop(file: Section, chain: tuple[Section, ...]) -> None:
    named = chain[0].at("include")
    if _identity(file) in map(_identity, chain):
        raise named.error(f"{named.data} would include itself", "Move the shared steps apart.")
    if len(chain) > MAX_INCLUDES:
        raise named.error(f"includes are nested past the limit of {MAX_INCLUDES} levels")


def _declared(file: Section) -> list[str]:
    section = file.at("parameters")
    if section.data is not None and not isinstance(section.data, dict):
        raise section.error("'parameters' takes names with values", "Write it like {limits: spec}.")
    for name in section.data or ():
        if not _NAME.fullmatch(name):
            raise section.at(name).error(
                f"{quoted(name)} cannot be a parameter's name", "Use letters, digits and _."
            )
    return list(section.data or ())


def _check_names(given: Section, file: Section) -> None:
    declared = _declared(file)
    for name in given.data or ():
        if name not in declared:
            raise given.at(name).error(
                f"{PurePath(file.file).name} has no parameter {quoted(name)}",
                suggest(name, declared),
            )


def _least_points(step: Any) -> int:
    """What is misshapen counts as one: it is refused when its step is planned."""
    if not isinstance(step, dict):
        return 1
    sweep = step.get("sweep")
    axes = [*(sweep.values() if isinstance(sweep, dict) else ()), step.get("points")]
    return prod(map(_least_values, axes))


def _least_values(axis: Any) -> int:
    if isinstance(axis, dict) and re.fullmatch(r"[0-9]{1,9}", str(axis.get("points"))):
        return max(int(axis["points"]), 1)
    return max(len(axis), 1) if isinstance(axis, list) else 1


def _size(data: Any, depth: int = 1) -> int:
    if depth > MAX_DEPTH:
        raise InputError(f"this parameter's nesting is past the limit of {MAX_DEPTH} levels")
    parts = data.values() if isinstance(data, dict) else data if isinstance(data, list) else ()
    return 1 + sum(_size(part, depth + 1) for part in parts)


def _place(section: Section) -> str:
    return section.file if section.line is None else f"{section.file}, line {section.line}"
