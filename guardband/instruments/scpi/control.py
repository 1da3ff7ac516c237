"""The tie between a data sheet's setting and a property of a pymeasure instrument."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, reduce
from typing import Any

from guardband.errors import InputError
from guardband.instruments.measurement import Value

NOT_A_NUMBER = 9e37  # SCPI sends 9.9E37 for infinity or an overload, and 9.91E37 for no data


@dataclass(frozen=True, slots=True)
class Control:
    """`attribute` may lie on a channel, and name it: "ch_{input}.coupling", "ch_{output}.shape"."""

    attribute: str
    values: Mapping[Value, Any] = field(default_factory=dict)  # ours: the instrument's
    scale: float = 1.0  # the instrument's number for our 1, such as 100 for per cent

    def write(self, instrument: Any, value: Value, input: str = "") -> None:
        if value in self.values:
            value = self.values[value]
        elif not isinstance(value, str | bool):
            value *= self.scale
        setattr(*self._find(instrument, input), value)

    def read(self, instrument: Any, input: str = "") -> Value:
        """Raises ValueError or KeyError for a reply that the property cannot have."""
        reply = getattr(*self._find(instrument, input))
        for ours, theirs in self.values.items():
            if reply == theirs:
                return ours
        if isinstance(reply, str | bool):
            return reply
        if not isinstance(reply, int | float) or math.isnan(reply):
            raise ValueError(reply)
        return math.inf if reply > NOT_A_NUMBER else reply / self.scale

    def _find(self, instrument: Any, input: str) -> tuple[Any, str]:
        *channels, name = self.attribute.format(input=input, output=input).split(".")
        owner = reduce(lambda parent, child: getattr(parent, child, None), channels, instrument)
        # Anything else would keep the value, send nothing and then seem to read it back.
        if not isinstance(getattr(type(owner), name, None), property):
            raise InputError(
                f"pymeasure's {type(instrument).__name__} has no property '{self.attribute}'",
                "Correct it in the driver's controls.",
            )
        return owner, name


def build_instrument(kind: type, adapter: Any) -> Any:
    """The pymeasure instrument, made to refuse a misspelt property."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*SCPI", FutureWarning)  # the driver knows it is SCPI
        instrument = _sealed(kind)(adapter)
    instrument._is_built = True
    return instrument


@cache
def _sealed(kind: Any) -> Any:
    def set_known(self: Any, name: str, value: Any) -> None:
        own = vars(self)
        # Private to pymeasure: the names, such as amplitude_values, that tune a property.
        known = name[0] == "_" or name in own or name in own.get("_special_names", ())
        if "_is_built" in own and not known and not hasattr(kind, name):
            raise AttributeError(f"{kind.__name__} has no property '{name}'")
        kind.__setattr__(self, name, value)

    return type(kind.__name__, (kind,), {"__setattr__": set_known})
