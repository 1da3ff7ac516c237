"""Rows as bytes: what a seal is made over, and what the server keeps. This must never change.

Rows come in batches, and a batch column by column. A column that is all NULL is left out, so a
later format can add one without breaking a seal.
"""

import json
import struct
from collections.abc import Iterator, Sequence
from typing import Any

Row = Sequence[Any]
_SIZE = struct.Struct("<Q")
_TAGGED = struct.Struct("<cQ")
_NUMBERS = {float: "d", int: "q"}


def pack(table: str, columns: Sequence[str], rows: Sequence[Row]) -> Iterator[bytes]:
    kept = []
    for name, values in zip(columns, zip(*rows, strict=True), strict=True):
        kinds = set(map(type, values))
        if kinds != {type(None)}:
            kept.append((name, _NUMBERS.get(kinds.pop(), "") if len(kinds) == 1 else "", values))
    heading = json.dumps([table, len(rows), [each[:2] for each in kept]]).encode()
    yield _SIZE.pack(len(heading)) + heading
    for _, code, values in kept:
        if code:
            yield struct.pack(f"<{len(values)}{code}", *values)
            continue
        for value in values:
            if isinstance(value, str):
                tag, raw = b"t", value.encode()
            elif isinstance(value, bytes):
                tag, raw = b"b", value
            else:
                tag, raw = b"j", b"null" if value is None else json.dumps(value).encode()
            yield _TAGGED.pack(tag, len(raw))
            yield raw


def unpack(data: bytes) -> Iterator[tuple[str, dict[str, Row]]]:
    """Each batch: its table, and its values by column."""
    at = 0

    def take(size: int) -> bytes:
        nonlocal at
        at += size
        return data[at - size : at]

    def value() -> object:
        nonlocal at
        tag, size = _TAGGED.unpack_from(data, at)
        at += _TAGGED.size + size
        raw = data[at - size : at]
        return raw if tag == b"b" else raw.decode() if tag == b"t" else json.loads(raw)

    def column(code: str, count: int) -> Row:
        if code:
            return struct.unpack(f"<{count}{code}", take(8 * count))
        return [value() for _ in range(count)]

    while at < len(data):
        table, count, columns = json.loads(take(*_SIZE.unpack(take(_SIZE.size))))
        yield table, {name: column(code, count) for name, code in columns}
