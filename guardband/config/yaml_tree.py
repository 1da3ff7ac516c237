"""Strict YAML: scalars stay text, every part knows its line, and nothing is silently replaced."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import yaml

from guardband.config.text import quoted
from guardband.config.yaml_commas import refuse_split_numbers
from guardband.config.yaml_text import readings_of, syntax_error
from guardband.errors import InputError, suggest

MAX_DEPTH = 32
MAX_ALIASES = 10_000
MAX_KEYS = 1000  # in one map
MAX_VALUES = 200_000

_TOO_DEEP = f"the nesting is past the limit of {MAX_DEPTH} levels"
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_HARMLESS_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "seq", "map")}

_Part = tuple[Any, Any, tuple[Any, ...]]  # a Node's fields


class Node(NamedTuple):
    """A value with its line. Its data may be shared with other nodes, so never change them."""

    data: Any
    line: int | None = None
    # For each part: how many lines further down it stands, and the same for its own parts.
    below: tuple[Any, ...] = ()

    def part(self, key: str | int) -> "Node":
        """A missing one has data None, at this node's line."""
        data = self.data
        if isinstance(data, dict) and key in data:
            return self._placed(data[key], [*data].index(key))
        if isinstance(data, list) and isinstance(key, int) and 0 <= key < len(data):
            return self._placed(data[key], key)
        return Node(None, self.line)

    def parts(self) -> list["Node"]:
        values = self.data.values() if isinstance(self.data, dict) else self.data
        return [self._placed(value, place) for place, value in enumerate(values)]

    def keep(self, wanted: Callable[[str], bool]) -> "Node":
        """Of a map, some keys."""
        data = {key: value for key, value in self.data.items() if wanted(key)}
        below = (each for key, each in zip(self.data, self.below, strict=False) if key in data)
        return Node(data, self.line, tuple(below))

    def put(self, key: str, part: "Node") -> "Node":
        """Of a map, with a part from elsewhere in its file."""
        rest = self.keep(lambda other: other != key)
        offset = (part.line or 0) - (self.line or 0)
        return Node({**rest.data, key: part.data}, self.line, (*rest.below, (offset, part.below)))

    def rewritten(self, mark: str, change: Callable[["Node"], Any]) -> "Node":
        """With other data, all on its line, in place of each text that holds the mark."""
        if mark not in repr(self.data):
            return self
        if isinstance(self.data, str):
            return Node(data := change(self), self.line, _on_one_line(data))
        parts = [part.rewritten(mark, change) for part in self.parts()]
        data = [part.data for part in parts]
        if isinstance(self.data, dict):
            data = dict(zip(self.data, data, strict=True))
        below = tuple(((part.line or 0) - (self.line or 0), part.below) for part in parts)
        return Node(data, self.line, below)

    def _placed(self, data: Any, place: int) -> "Node":
        if self.line is None:
            return Node(data)
        offset, below = self.below[place]
        return Node(data, self.line + offset, below)


def _on_one_line(data: Any) -> tuple[Any, ...]:
    parts = data.values() if isinstance(data, dict) else data if isinstance(data, list) else ()
    return tuple((0, _on_one_line(part)) for part in parts)


def parse_yaml(text: str) -> Node:
    """The tree of a YAML text. An InputError has the line, and the caller adds the file."""
    trees, errors = [], []
    for reading in readings_of(text):
        try:
            trees.append(_Builder(reading).document())
        except yaml.YAMLError as error:
            problem = syntax_error(error)
            if "nesting depth" in str(error):  # the parser looks ahead, and met its own limit first
                problem = InputError(_TOO_DEEP, line=problem.line)
            errors.append(problem)
        except InputError as error:
            errors.append(error)
    if not trees:
        raise max(errors, key=lambda error: error.line or 0)
    if any(tree.data != trees[0].data for tree in trees):
        lines = enumerate(text.split("\n"), 1)
        raise InputError(
            "tabs and spaces are mixed, so what belongs to what depends on the width of a tab",
            "Indent with spaces only.",
            line=next(number for number, line in lines if re.match(r"[ -]*\t", line)),
        )
    return trees[0]


class _Builder:
    """Builds from the parser's events, so that a limit stops it before the work is done.

    Parts that are written alike are kept once, so a long sequence takes little memory.
    """

    def __init__(self, text: str) -> None:
        self._parser = _LOADER(text)
        self._next: Callable[[], Any] = self._parser.get_event
        self._anchors: dict[str, tuple[Node, int, int]] = {}  # each with its size and its depth
        self._shared: dict[Any, Any] = {}
        self._aliases = self._values = self._deepest = 0

    def document(self) -> Node:
        root = Node(None)
        while not isinstance(event := self._next(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent):
                node = Node(*self._part(event, 1))
                if node.data is not None and root.data is not None:
                    raise _error(event, "a second document starts here", "Remove the line '---'.")
                root = root if node.data is None else node
        return root

    def _part(self, event: Any, depth: int) -> _Part:
        if type(event) is yaml.AliasEvent:
            return self._alias(event, depth)
        if event.anchor is None:
            return self._written(event, depth)
        values, deepest, self._deepest = self._values, self._deepest, depth
        node = Node(*self._written(event, depth))
        self._anchors[event.anchor] = node, self._values - values, self._deepest - depth
        self._deepest = max(deepest, self._deepest)
        return node

    def _written(self, event: Any, depth: int) -> _Part:
        self._count(event, 1, depth)
        if event.tag is not None and event.tag not in _HARMLESS_TAGS:
            raise _error(
                event,
                f"the YAML tag {quoted(event.tag)} is not supported",
                "Remove it, or put a text that starts with ! in quotes.",
            )
        kind, line = type(event), event.start_mark.line + 1
        if kind is yaml.ScalarEvent:
            text = event.value
            empty = text in ("", "~", "null") and not event.style
            return None if empty else self._shared.setdefault(text, text), line, ()
        if kind is yaml.SequenceStartEvent:
            items = self._list(event, depth)
            data: Any = [item[0] for item in items]
            likeness: Any = (list, *map(id, data))
        else:
            parts = self._map(event, depth)
            items = list(parts.values())
            data = {key: part[0] for key, part in parts.items()}
            likeness = (dict, *data, *map(id, data.values()))
        below = tuple([(item[1] - line, item[2]) for item in items])
        return self._shared.setdefault(likeness, data), line, self._shared.setdefault(below, below)

    def _count(self, event: Any, values: int, depth: int) -> None:
        self._values += values
        if depth > self._deepest:
            self._deepest = depth
        if depth > MAX_DEPTH:
            raise _error(event, _TOO_DEEP)
        if self._values > MAX_VALUES:
            raise _error(
                event,
                f"with aliases written out, the file is past the limit of {MAX_VALUES:,} values",
            )

    def _alias(self, event: Any, depth: int) -> _Part:
        self._aliases += 1
        if self._aliases > MAX_ALIASES:
            raise _error(event, f"the file is past the limit of {MAX_ALIASES:,} aliases")
        if event.anchor not in self._anchors:
            raise _error(
                event,
                f"*{event.anchor} refers to no complete &{event.anchor} above it",
                suggest(event.anchor, self._anchors) if self._anchors else "Define it first.",
            )
        node, size, height = self._anchors[event.anchor]
        self._count(event, size, depth + height)
        return node

    def _list(self, start: Any, depth: int) -> list[_Part]:
        events, items = [], []
        while type(event := self._next()) is not yaml.SequenceEndEvent:
            if start.flow_style:
                events.append(event)
            items.append(self._part(event, depth + 1))
        if events[1:]:
            refuse_split_numbers(events)
        return items

    def _map(self, start: Any, depth: int) -> dict[str, _Part]:
        parts: dict[str, _Part] = {}
        previous = None
        while type(key := self._next()) is not yaml.MappingEndEvent:
            line = key.start_mark.line + 1
            if type(key) is not yaml.ScalarEvent:
                raise _error(key, "a key must be plain text", "Check the brackets and colons.")
            name = self._shared.setdefault(key.value, key.value)
            data, begins, below = self._part(event := self._next(), depth + 1)
            if data is None and start.flow_style:
                refuse_split_numbers([previous, key])
            if name in parts:
                raise _error(
                    key,
                    f"the key {quoted(name)} is repeated from line {parts[name][1]}",
                    "Keep one of the two.",
                )
            if below and begins != line:  # a part of a map has the line of its key
                below = tuple([(offset + begins - line, inner) for offset, inner in below])
                below = self._shared.setdefault(below, below)
            if len(parts) >= MAX_KEYS:
                raise _error(key, f"this map is past the limit of {MAX_KEYS:,} keys")
            parts[name], previous = (data, line, below), event
        return _merged(parts) if "<<" in parts else parts


def _merged(parts: dict[str, _Part]) -> dict[str, _Part]:
    """With what `<<` brings in. A map's own keys win, then those of the first map named."""
    merge = Node(*parts.pop("<<"))
    inherited: dict[str, _Part] = {}
    for source in merge.parts() if isinstance(merge.data, list) else [merge]:
        if not isinstance(source.data, dict):
            raise InputError("'<<' takes a map", "Write it like <<: *name.", line=merge.line)
        for key, part in zip(source.data, source.parts(), strict=True):
            inherited.setdefault(key, part)
    return inherited | parts


def _error(event: Any, cause: str, remedy: str = "") -> InputError:
    return InputError(cause, remedy, line=event.start_mark.line + 1)
