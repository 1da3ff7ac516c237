"""Finding drivers, evaluators and listeners. Shipped ones come the same way as a user's.

Nothing is imported until it is used, so a broken plugin harms no run that does without it.
"""

import hashlib
import inspect
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.metadata import EntryPoint, EntryPoints, entry_points
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Literal, TypeVar, cast

from guardband.errors import InputError, suggest

T = TypeVar("T")
Kind = Literal["driver", "evaluator", "listener"]

DATASHEET = "datasheet.yaml"
IGNORED = ("_", ".", "test_", "conftest")  # a name that starts like this is no plugin's


@dataclass(frozen=True)
class Plugin:
    kind: Kind
    name: str
    origin: str  # the distribution or the folder that it came from
    path: Path
    module: str
    fault: str = ""  # why it cannot be used

    @property
    def datasheet(self) -> Path:
        return self.path / DATASHEET if self.path.is_dir() else self.path

    def has(self, module: str) -> bool:
        return (self.path / f"{module}.py").is_file()

    def load(self, base: type[T], module: str = "") -> type[T]:
        """The one public subclass of `base` that the plugin's module defines."""
        return cast(type[T], _load(self, cast(type, base), module))

    def broken(self, why: str, remedy: str = "Mend it or remove it.") -> InputError:
        return InputError(f"the {self.kind} '{self.name}' from {self.origin} {why}", remedy)


@cache
def _load(plugin: Plugin, base: type, module: str) -> type:
    if module and not plugin.has(module):
        raise plugin.broken(f"has no {module}.py", f"Add it to {plugin.path}.")
    loaded = _import(plugin, module)
    found = _subclasses(loaded, base)
    if len(found) != 1:
        raise plugin.broken(
            f"defines {len(found)} {base.__name__} classes in {loaded.__file__}",
            "Define exactly one; start the names of others with an underscore.",
        )
    return found[0]


def _import(plugin: Plugin, module: str = "") -> ModuleType:
    try:
        return import_module(f"{plugin.module}.{module}" if module else plugin.module)
    except (Exception, SystemExit) as error:
        raise plugin.broken(f"cannot be loaded: {describe(error)}") from error


class ListenerFile:
    """Loaded at the first event, and so in the listener's own thread."""

    def __init__(self, plugin: Plugin) -> None:
        self.__name__ = plugin.name
        self._plugin = plugin

    def load(self) -> Callable[[object], object]:
        listen = getattr(_import(self._plugin), "listen", None)
        if not callable(listen):
            raise self._plugin.broken("has no function 'listen'", "Define listen(event) in it.")
        return cast(Callable[[object], object], listen)

    def __call__(self, event: object) -> None:
        self.load()(event)


def _subclasses(module: ModuleType, base: type) -> list[type]:
    classes = {
        item
        for name, item in vars(module).items()
        if inspect.isclass(item) and item.__module__ == module.__name__ and name[0] != "_"
    }
    return [item for item in classes if issubclass(item, base)]


def describe(error: BaseException) -> str:
    """An unexpected exception in one line, with the place that its author needs."""
    text = f"{type(error).__name__}: {error}"
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename[0] != "<"]
    if isinstance(error, SyntaxError) or not frames:
        return text
    return f"{text} ({Path(frames[-1].filename).name}, line {frames[-1].lineno})"


class Plugins:
    def __init__(
        self,
        driver_folders: Iterable[Path] = (),
        evaluator_folders: Iterable[Path] = (),
        listener_folders: Iterable[Path] = (),
    ) -> None:
        self.drivers = _collect("driver", driver_folders)
        self.evaluators = _collect("evaluator", evaluator_folders)
        self.listeners = [
            ListenerFile(plugin)
            for folder in dict.fromkeys(folder.resolve() for folder in listener_folders)
            for plugin in _in_folder("listener", folder, _as_package(folder), str(folder))
        ]

    def driver(self, name: str) -> Plugin:
        return _usable("driver", name, self.drivers)

    def evaluator(self, name: str) -> Plugin:
        return _usable("evaluator", name, self.evaluators)


def _usable(kind: Kind, name: str, plugins: dict[str, Plugin]) -> Plugin:
    plugin = plugins.get(name.lower())
    if plugin is None:
        remedy = suggest(name, (p.name for p in plugins.values() if not p.fault))
        faults = [f" Note that {p.broken(p.fault).cause}." for p in plugins.values() if p.fault]
        raise InputError(f"unknown {kind} '{name}'", remedy + "".join(faults))
    if plugin.fault:
        raise plugin.broken(plugin.fault)
    return plugin


def _collect(kind: Kind, folders: Iterable[Path]) -> dict[str, Plugin]:
    found = list(_installed(kind))
    for folder in dict.fromkeys(folder.resolve() for folder in folders):
        found += _in_folder(kind, folder, _as_package(folder), str(folder))
    plugins: dict[str, Plugin] = {}
    for plugin in found:
        first = plugins.setdefault(plugin.name.lower(), plugin)
        if first.path.resolve() != plugin.path.resolve() and not (first.fault or plugin.fault):
            raise InputError(
                f"two {kind}s are called '{plugin.name}': {first.path} and {plugin.path}",
                "Rename or remove one of them.",
            )
        if first.fault:
            plugins[plugin.name.lower()] = plugin
    return plugins


@cache
def _entry_points(group: str, search_path: tuple[str, ...]) -> EntryPoints:
    """Looking them up reads a file of every installed package, so it is done once for a path."""
    return entry_points(group=group)


def _installed(kind: Kind) -> Iterator[Plugin]:
    for entry in _entry_points(f"guardband.{kind}s", tuple(sys.path)):
        origin = entry.dist.name if entry.dist else entry.module
        try:
            yield from _at_entry_point(kind, entry, origin)
        except (Exception, SystemExit) as error:
            fault = f"cannot be loaded: {describe(error)}"
            yield Plugin(kind, entry.name, origin, Path(), entry.module, fault)


def _at_entry_point(kind: Kind, entry: EntryPoint, origin: str) -> list[Plugin]:
    """An entry point names one plugin, or a package that holds several."""
    spec = find_spec(entry.module)
    if spec is None:
        raise ModuleNotFoundError(f"no module named '{entry.module}'")
    path = Path(next(iter(spec.submodule_search_locations or ()), spec.origin or ""))
    if path.is_dir() and not (path / DATASHEET).is_file():
        return list(_in_folder(kind, path, entry.module, origin))
    return [Plugin(kind, entry.name, origin, path, entry.module)]


def _in_folder(kind: Kind, folder: Path, package: str, origin: str) -> Iterator[Plugin]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith(IGNORED):
            continue
        module = f"{package}.{path.stem}"
        if kind != "driver":
            if path.suffix == ".py":
                yield Plugin(kind, path.stem, origin, path, module)
        elif path.suffix.lower() in (".yaml", ".yml") or (path / DATASHEET).is_file():
            yield Plugin(kind, path.stem, origin, path, module)
        elif (path / "driver.py").is_file():
            yield Plugin(kind, path.stem, origin, path, module, f"has no {DATASHEET}")


def _as_package(folder: Path) -> str:
    """Make a folder importable under a name of its own, so that relative imports work in it."""
    name = f"guardband_plugins_{hashlib.sha256(bytes(folder)).hexdigest()[:12]}"
    if name not in sys.modules:
        spec = ModuleSpec(name, None, is_package=True)
        spec.submodule_search_locations = [str(folder)]
        sys.modules[name] = module_from_spec(spec)
    return name
