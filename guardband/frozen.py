"""`dataclasses.replace` for what is copied at every point: it lists a class's fields only once."""

from collections.abc import Callable
from dataclasses import fields
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any

__all__ = ["replace"]


@cache
def _fields(kind: type) -> tuple[list[str], Callable[[object], tuple[Any, ...]]]:
    names = [each.name for each in fields(kind) if each.init]
    return names, attrgetter(*names, "__class__")  # of one name alone it would give no tuple


if TYPE_CHECKING:
    from dataclasses import replace  # whose arguments mypy checks
else:

    def replace(record, /, **changes):
        names, values = _fields(type(record))
        return type(record)(**dict(zip(names, values(record), strict=False), **changes))
