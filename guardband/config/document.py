"""Sections of YAML files: parts that know their file and line, so that every error can say."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from difflib import get_close_matches
from enum import Enum
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from guardband.config.complaints import complaint, keys_of
from guardband.config.text import quoted, read_text, visible
from guardband.config.yaml_tree import MAX_DEPTH, Node, parse_yaml
from guardband.errors import InputError

M = TypeVar("M", bound=BaseModel)


class Sources:
    """Every file that a run reads, so that the journal can keep them and `resume` replay them."""

    def __init__(self, texts: Mapping[str, str] | None = None) -> None:
        # A path that was stored on Linux lacks a drive on Windows.
        self.texts = {str(Path(name).absolute()): text for name, text in (texts or {}).items()}
        self._replayed = bool(self.texts)

    def has(self, path: Path) -> bool:
        """A file that has appeared since the texts were stored does not count."""
        with suppress(OSError, ValueError):  # no file can have this name
            return str(path.absolute()) in self.texts or (not self._replayed and path.is_file())
        return False

    def load(self, path: Path) -> "Section":
        absolute = path.absolute()
        if str(absolute) not in self.texts:
            self.texts[str(absolute)] = read_text(path)
        try:
            root = parse_yaml(self.texts[str(absolute)])
            if root.data is None:
                raise InputError("the file is empty", "Check that it was saved.")
        except InputError as error:
            error.file = str(path)
            raise
        return Section(root, str(path), absolute, self)


def load_document(path: Path) -> "Section":
    return Sources().load(path)


class Section:
    """A part of a file. Its `data` is text, a list, a map or None."""

    __slots__ = ("_node", "_sources", "data", "file", "line", "path")

    def __init__(
        self, node: Node, file: str, path: Path | None = None, sources: Sources | None = None
    ) -> None:
        self._node = node
        self._sources = sources or Sources()
        self.data: Any = node.data
        self.line = node.line
        self.file = file
        self.path = path

    def __repr__(self) -> str:
        return f"Section({self.data!r}, file={self.file!r}, line={self.line})"

    @staticmethod
    def from_data(data: Any, file: str) -> "Section":
        """From Python values. Numbers become text, as if they had been typed."""
        return Section(Node(_as_typed(data)), file)

    @staticmethod
    def from_pairs(pairs: Iterable[str], option: str = "--set") -> "Section":
        """From KEY=VALUE arguments. A value in brackets is YAML, and a.b=1 nests."""
        data: dict[str, Any] = {}
        with Section(Node(None), option).blame():
            for pair in pairs:
                _add_pair(data, pair, option)
        return Section.from_data(data, option)

    def at(self, *keys: str | int) -> "Section":
        """The part under these keys. A missing one has data None, at its parent's line."""
        node = self._node
        for key in keys:
            node = node.part(key)
        return Section(node, self.file, self.path, self._sources)

    def listed(self) -> list["Section"]:
        """The items of a list. A single value stands for a list of one."""
        if not isinstance(self.data, list):
            return [self]
        return [self._with(node) for node in self._node.parts()]

    def only(self, *keys: str) -> "Section":
        return self._keep(keys.__contains__)

    def without(self, *keys: str) -> "Section":
        return self._keep(lambda key: key not in keys)

    def put(self, key: str, part: "Section") -> "Section":
        """A map with another part of the same file under this key."""
        return self._with(self._node.put(key, part._node))

    def rewritten(self, mark: str, change: Callable[["Section"], Any]) -> "Section":
        """With the data that `change` gives in place of each text that holds the mark."""
        return self._with(self._node.rewritten(mark, lambda node: change(self._with(node))))

    def parse(self, model: type[M], also: Iterable[str] = ()) -> M:
        """As this model. Keys in `also` are somebody else's: skipped, but offered for a typo."""
        others = set(also).difference(keys_of(model))
        data = {} if self.data is None else self.data
        if others and isinstance(data, dict):
            data = {key: value for key, value in data.items() if key not in others}
        try:
            return model.model_validate(data)
        except ValidationError as failure:
            keys, error = complaint(failure, model, data, others)
            with self.at(*keys).blame():
                raise error from None

    def error(self, cause: str, remedy: str = "") -> InputError:
        return InputError(cause, remedy, file=self.file, line=self.line)

    def blame(self) -> AbstractContextManager[None]:
        """Give this place to an InputError that is raised without one."""
        return _Blame(self)

    def load_sibling(self, name: str) -> "Section":
        """The file of this name, relative to this section's file."""
        path = self._sibling(name)
        try:
            return self._sources.load(path)
        except InputError as error:
            if error.line is not None:
                raise
            remedy = error.remedy if self.has_sibling(name) else _nearest(path) or error.remedy
            raise self.error(f"{error.file}: {error.cause}", remedy) from None

    def has_sibling(self, name: str) -> bool:
        return self._sources.has(self._sibling(name))

    def _sibling(self, name: str) -> Path:
        return (self.path.parent if self.path else Path()) / name.replace("\\", "/")

    def _with(self, node: Node) -> "Section":
        return Section(node, self.file, self.path, self._sources)

    def _keep(self, wanted: Callable[[str], bool]) -> "Section":
        if not isinstance(self.data, dict):
            return self
        return self._with(self._node.keep(wanted))


@dataclass(slots=True)
class _Blame:
    """A generator would cost five times as much, for each value of a long table."""

    place: Section

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError) and error.file is None:
            error.file, error.line = self.place.file, self.place.line


def _nearest(missing: Path) -> str:
    with suppress(OSError, ValueError):
        names = [path.name for path in missing.parent.glob("*.y*ml")]
        for name in get_close_matches(missing.name, names, n=1):
            return f"Did you mean '{name}'?"
    return ""


def _as_typed(data: Any) -> Any:
    if isinstance(data, Mapping):
        return {str(key): _as_typed(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_as_typed(item) for item in data]
    if isinstance(data, Enum):
        return _as_typed(data.value)
    if isinstance(data, bool):
        return "true" if data else "false"
    return None if data is None else str(data)


def _add_pair(data: dict[str, Any], pair: str, option: str) -> None:
    name, equals, text = (part.strip() for part in visible(pair).partition("="))
    *parents, last = keys = name.split(".")
    if not equals or not text or not all(keys) or len(keys) > MAX_DEPTH:
        raise InputError(
            f"{quoted(pair)} is not of the form KEY=VALUE",
            f'Put quotes around a pair that holds spaces: {option} "gate=1 s".',
        )
    for key in parents:
        data = data.setdefault(key, {})
        if not isinstance(data, dict):
            break
    if not isinstance(data, dict) or last in data:
        raise InputError(f"the key {quoted(name)} is given twice", "Keep one of the two.")
    data[last] = parse_yaml(text).data if text[0] in "[{" else text
