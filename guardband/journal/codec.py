"""Records to and from the JSON in the journal's columns."""

from functools import cache
from typing import Any, TypeVar, cast

from guardband.journal.database import JournalError

T = TypeVar("T")


@cache
def _adapter(kind: Any) -> Any:
    from pydantic import ConfigDict, TypeAdapter

    # A high-impedance load is infinite. The union lets a plain dataclass take the setting.
    return TypeAdapter(kind | None, config=ConfigDict(ser_json_inf_nan="constants"))


def encode(kind: type[T], record: T) -> str:
    text: bytes = _adapter(cast(Any, kind)).dump_json(record, fallback=_plain, warnings=False)
    return text.decode()


def decode(kind: type[T], text: str) -> T:
    try:
        return cast(T, _adapter(cast(Any, kind)).validate_json(text))
    except ValueError as error:
        raise damaged() from error


def damaged() -> JournalError:
    return JournalError("a stored record is damaged", "See 'guardband verify'.")


def _plain(value: Any) -> Any:
    """Evaluators hand over numpy's numbers and arrays as readily as Python's."""
    return value.tolist()
