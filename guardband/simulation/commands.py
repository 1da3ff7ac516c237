"""How a twin declares its commands: settings as attributes, everything else as methods."""

import inspect
import math
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from guardband.simulation.parameters import (
    parse_boolean,
    parse_keyword,
    parse_number,
    parse_string,
    quoted,
)
from guardband.simulation.scpi import ScpiError

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

Waiting = Generator[float, None, T]
"""A command that takes time. It yields the time at which it hopes to go on."""

Limit = float | Callable[[Any], float]


def command(*headers: str) -> Callable[[F], F]:
    """Make a method answer to these headers. It gets the parameters as text."""

    def mark(method: F) -> F:
        vars(method)["headers"] = headers
        return method

    return mark


class Part:
    """Something with settings and commands: a whole twin, or one of its inputs."""

    also_saved: ClassVar[tuple[str, ...]] = ()  # plain attributes that *SAV keeps too
    _settings: ClassVar[dict[str, "Setting[Any]"]] = {}
    _methods: ClassVar[list[tuple[str, str]]] = []

    def __init_subclass__(cls) -> None:
        members = [member for owner in cls.__mro__ for member in vars(owner).items()]
        visible = dict(reversed(members))
        cls._settings = {name: item for name, item in visible.items() if isinstance(item, Setting)}
        # By name, so that an override answers to the headers of the method that it replaces.
        cls._methods = [(h, name) for name, item in members for h in getattr(item, "headers", ())]

    def reset(self) -> None:
        """What *RST does."""
        for name, setting in self._settings.items():
            if not setting.survives_reset:
                setattr(self, name, setting.default)

    def more_commands(self) -> Mapping[str, Callable[..., object]]:
        """Headers and what they call, for families of commands that a table describes best."""
        return {}

    def all_commands(self) -> Iterator[tuple[str, Callable[..., Any]]]:
        """Each header and what it calls. A method comes before a setting with the same header."""
        yield from self.more_commands().items()
        for header, name in self._methods:
            yield header, getattr(self, name)
        for setting in self._settings.values():
            yield setting.header, partial(setting.write, self)
            yield setting.header + "?", partial(setting.query, self)

    def set(self, name: str, text: str) -> None:
        """Set a setting as its own command would."""
        self._settings[name].write(self, text)

    def changed(self, name: str) -> None:
        """Called after a command has set this setting, to adjust those coupled to it."""

    def out_of_range(self) -> None:
        """Called for a number past its limits. Unless this raises, the number is clipped."""
        raise ScpiError(-222)


class Setting(Generic[T]):
    """A command and its query. On a twin, the attribute is the present value."""

    def __init__(self, header: str, default: T, *, survives_reset: bool = False) -> None:
        self.header = header
        self.default = default
        self.survives_reset = survives_reset

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, part: Part, owner: type | None = None) -> T:
        return self.default  # until the part has a value of its own, which is much faster to read

    if TYPE_CHECKING:

        def __set__(self, part: Part, value: T) -> None: ...

    def parse(self, part: Part, text: str) -> T:
        raise NotImplementedError

    def write(self, part: Part, text: str) -> None:
        setattr(part, self.name, self.parse(part, text))
        part.changed(self.name)

    def query(self, part: Part) -> object:
        return getattr(part, self.name)


class Number(Setting[float]):
    """Takes suffixes of `unit`, MIN, MAX and DEF. A limit may be a function of the twin."""

    def __init__(
        self,
        header: str,
        default: float,
        low: Limit,
        high: Limit,
        unit: str = "",
        *,
        step: float = 0.0,
        only: Sequence[float] = (),
        survives_reset: bool = False,
    ) -> None:
        super().__init__(header, default, survives_reset=survives_reset)
        self._limits, self._unit, self._step, self._only = (low, high), unit, step, only

    def limits(self, part: Part) -> dict[str, float]:
        low, high = (limit(part) if callable(limit) else limit for limit in self._limits)
        return {"MINimum": low, "MAXimum": high, "DEFault": self.default}

    def parse(self, part: Part, text: str) -> float:
        limits = self.limits(part)
        value = parse_number(text, self._unit, **limits)
        value = within(part, value, limits["MINimum"], limits["MAXimum"])
        if self._only:
            return min(self._only, key=lambda allowed: abs(allowed - value))
        return float(f"{round(value / self._step) * self._step:.15g}") if self._step else value

    def query(self, part: Part, limit: str = "") -> float:
        if limit and not limit.isalpha():
            raise ScpiError(-224)
        return float(
            parse_number(limit, self._unit, **self.limits(part))
            if limit
            else getattr(part, self.name)
        )


class Integer(Number):
    """A whole number, which a query returns without an exponent."""

    def parse(self, part: Part, text: str) -> float:
        return round(super().parse(part, text))

    def query(self, part: Part, limit: str = "") -> int:
        return round(super().query(part, limit))


class Boolean(Setting[bool]):
    """A twin's setting that is on or off."""

    def parse(self, part: Part, text: str) -> bool:
        return parse_boolean(text)


class Choice(Setting[str]):
    """One of some keywords, such as `"INTernal|EXTernal"`. The value is the short form."""

    def __init__(
        self, header: str, default: str, keywords: str | Callable[[Any], Iterable[str]]
    ) -> None:
        super().__init__(header, default)
        self._keywords = keywords

    def parse(self, part: Part, text: str) -> str:
        keywords = self._keywords
        return parse_keyword(text, keywords(part) if callable(keywords) else keywords.split("|"))


class String(Setting[str]):
    """A twin's setting that is a quoted text."""

    def parse(self, part: Part, text: str) -> str:
        return parse_string(text)

    def query(self, part: Part) -> object:
        return quoted(getattr(part, self.name))


def within(part: Part, value: float, low: float, high: float) -> float:
    """The value, or else the part's way with one that is out of range."""
    clipped = min(max(value, low), high)
    if not math.isclose(value, clipped, rel_tol=1e-12):
        part.out_of_range()
    return clipped


@dataclass(frozen=True, slots=True)
class Handler:
    call: Callable[..., Any]
    fewest: int
    most: float

    @classmethod
    def of(cls, call: Callable[..., Any]) -> "Handler":
        parameters = inspect.signature(call).parameters.values()
        named = [p for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
        unlimited = any(p.kind is p.VAR_POSITIONAL for p in parameters)
        required = sum(p.default is p.empty for p in named)
        return cls(call, required, math.inf if unlimited else len(named))

    def __call__(self, parameters: Sequence[str]) -> Any:
        if not self.fewest <= len(parameters) <= self.most:
            raise ScpiError(-109 if len(parameters) < self.fewest else -108)
        return self.call(*parameters)


def settings_of(part: Part) -> dict[str, Any]:
    """What *SAV keeps."""
    return {name: getattr(part, name) for name in (*part._settings, *part.also_saved)}
