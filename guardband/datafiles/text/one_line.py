"""An instrument's reply to a query of its memory: all readings on one line."""

import re
import statistics
from collections.abc import Iterable, Iterator
from itertools import chain

from guardband.datafiles.account import Account

_FEWEST = 5  # fewer may be one row of a table
_NUMBER = rb"[+-]?(?:\d+[.,]\d*|\d{4,})(?:[eE][+-]?\d+)?"
_REMARKS = re.compile(rb"(?:[ \t]*(?:[a-zA-Z][^\r\n,;\t]*|#[^\d\r\n][^\r\n]*)?[\r\n]+){0,1000}+")
# IEEE 488.2 begins a block with #, a digit n, and its length in n digits.
# Python begins a list with a bracket.
_BLOCK_HEAD = re.compile(rb"\[|#(?:%s)" % b"|".join(rb"%d\d{%d}" % (n, n) for n in range(1, 10)))
_BETWEEN = (rb" *; *", rb" *, *", rb"[ \t]+")


def one_a_line(blocks: Iterable[bytes], account: Account) -> Iterator[bytes]:
    """Such a reply with a line for each reading. Any other text stays as it is."""
    blocks = iter(blocks)
    first = next(blocks, b"")
    remarks = _REMARKS.match(first)
    above = remarks[0] if remarks else b""
    reply = first[len(above) :]
    head = _BLOCK_HEAD.match(reply)
    reply = reply[head.end() :] if head else reply
    between = None if re.search(rb"[\r\n]", reply.rstrip()) else _separator(reply[:5000].strip())
    if between is None:
        yield from chain([first], blocks)
        return
    account.say("The readings stand on one line. Each of them is counted as a line of its own.")
    yield above
    for block in chain([reply.lstrip()], blocks):
        yield re.sub(between, b"\n", block).replace(b"]", b"\n")


def _separator(reply: bytes) -> bytes | None:
    for between in _BETWEEN:
        cells = re.split(between, reply)
        whole = cells[:-1]  # the last may be cut short
        if len(cells) >= _FEWEST and all(re.fullmatch(_NUMBER, cell) for cell in whole):
            return between if _of_one_kind(whole) else None
    return None


def _of_one_kind(cells: list[bytes]) -> bool:
    """Not a row of unlike columns, nor times and readings in turn."""
    cells = [cell.replace(b",", b".") for cell in cells]
    cells = [cell for cell in cells if abs(float(cell)) < 9e37]
    values = [float(cell) for cell in cells]
    if len(values) < 3 or max(values) - min(values) <= 0.1 * abs(values[0]):
        return True
    one, two = (
        statistics.median(abs(a - b) for a, b in zip(values, values[lag:], strict=False))
        for lag in (1, 2)
    )
    fractions = {len(cell.partition(b".")[2]) for cell in cells}
    return one <= 5 * two and (len(fractions) == 1 or len(cells) > 20)
