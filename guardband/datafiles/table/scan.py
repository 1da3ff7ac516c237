"""The chosen columns of a whole file, each as the shapes of its cells and their digits.

Each shape is split and understood once, in Python. numpy then does the same for every line of
that shape, so one careful path serves every spelling at the speed of a plain one.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from guardband.config.text import quoted
from guardband.datafiles.account import Account, lines_text
from guardband.datafiles.options import FileOptions, skip_remedy
from guardband.datafiles.table.cells import QUOTE_REMEDY, Kind, is_comment, kind_of, split, to_shape
from guardband.datafiles.table.column import Cells, Column, Digits, Indexes, Lines
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.text.lines import Chunk, decode
from guardband.errors import InputError

MAX_SHAPES = 5000  # in one column

_TO_SHAPE = bytes.maketrans(b"0123456789", b"1" * 10)
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789"))
_SUMMARY = re.compile(
    r"(?i)(average|avg|mean|median|total|sum|min|max|minimum|maximum|std ?dev|stdev|sd)\.?:?"
)
_DATA, _VACANT, _NOTHING, _REMARK, _HEADER, _BAD = range(6)


@dataclass(frozen=True)
class Wanted:
    columns: list[int]
    due: tuple[int, ...]  # no row may end before these
    units: dict[int, int]  # of some columns: the column that holds their unit


@dataclass(frozen=True)
class Table:
    columns: dict[int, Column]
    vacant: Lines  # where a row could have stood: empty lines, and those skipped on request
    breaks: Lines  # comments and repeated headers, at which the logger may have paused
    unended: int | None  # the number of a last line without a line end
    broken_off: bool  # that line lacks cells, and is not among the rows


def scan(
    chunks: Iterable[Chunk], layout: Layout, wanted: Wanted, options: FileOptions, account: Account
) -> Table:
    scanner = _Scanner(layout, wanted, options)
    table = scanner.scan(chunks)
    if scanner.headers:
        account.say(f"The header is repeated in {lines_text(scanner.headers)}.")
    if options.skip:
        spans = ", ".join(str(a) if a == b else f"{a} to {b}" for a, b in options.skip)
        account.warn("skipped_lines", f"Lines left out on request: {spans}.")
    return table


def _digits(
    stream: Digits, starts: Indexes, shape_of: NDArray[np.int16], cells: Cells
) -> dict[int, Digits]:
    shapes, windows = list(cells.shapes), np.lib.stride_tricks.sliding_window_view
    return {
        number: windows(stream, shapes[number][0].count("1"))[starts[shape_of == number]]
        for number in np.flatnonzero(np.bincount(shape_of)).tolist()
    }


class _Numbered(dict[bytes, int]):
    def __missing__(self, key: bytes) -> int:
        self[key] = len(self)
        return self[key]


def _shapes(data: bytes) -> tuple[list[bytes], Indexes]:
    """The distinct shapes, and each line's place among them."""
    shaped = data.translate(_TO_SHAPE) + b"\n"
    first = shaped[: shaped.index(b"\n") + 1]
    count = len(shaped) // len(first)
    if shaped == first * count:
        return [first[:-1]], np.zeros(count, np.intp)
    numbered, lines = _Numbered(), shaped.split(b"\n")[:-1]
    shape_of = np.fromiter(map(numbered.__getitem__, lines), np.intp, len(lines))
    return list(numbered), shape_of


class _Scanner:
    def __init__(self, layout: Layout, wanted: Wanted, options: FileOptions) -> None:
        self.headers: list[int] = []  # the lines that repeat it
        self._layout, self._units, self._skip = layout, wanted.units, options.skip
        self._cells = {column: Cells() for column in wanted.columns}
        self._repeated = layout.declared.repeated if layout.declared else None
        self._known: dict[bytes, list[int]] = {}
        self._faults: dict[bytes, InputError] = {}
        self._header = split(layout.header[1], layout.separator) if layout.header else None
        self._header_shape = [to_shape(name) for name in self._header or ()]
        self._labels = set(map(to_shape, layout.sample[0]))
        self._words = {c for c, h in enumerate(layout.headings) if h.text and not h.known}
        # Empty cells at the end of a line may be left out; numbers that are due may not.
        due = (c for c, cell in enumerate(layout.sample[0]) if kind_of(cell) is Kind.NUMBER)
        self._least = 1 + max(*wanted.due, *due, 0)

    def scan(self, chunks: Iterable[Chunk]) -> Table:
        lines, vacant, breaks = bytearray(), bytearray(), bytearray()
        unended, broken_off = None, False
        for chunk in chunks:
            shapes, shape_of = _shapes(chunk.data)
            if len(self._known) > 100_000:
                self._known.clear()
            plans = np.array([self._plan(shape) for shape in shapes])
            numbers = np.arange(len(shape_of), dtype=np.int32) + chunk.first_line
            status = plans[shape_of, 0]
            for first, last in self._skip:
                skipped = (first <= numbers) & (numbers <= last)
                status[skipped] = np.where(
                    np.isin(status[skipped], (_NOTHING, _REMARK, _HEADER)), _NOTHING, _VACANT
                )
            status[numbers < self._layout.first_line] = _NOTHING
            if not chunk.ended and status[0] not in (_VACANT, _NOTHING, _REMARK):
                unended, broken_off = chunk.first_line, bool(status[0] != _DATA)
            else:
                self.headers += self._check(chunk, status)
            sizes = plans[shape_of, 1]
            rows = status == _DATA
            starts, shape_of = (np.cumsum(sizes) - sizes)[rows], shape_of[rows]
            stream = np.frombuffer(chunk.data.translate(None, _NOT_DIGITS) + b"0", np.uint8)
            for place, cells in enumerate(self._cells.values(), 1):
                offsets, own = plans[shape_of, 2 * place], plans[shape_of, 2 * place + 1]
                own = own.astype(np.int16)
                cells.add(own, _digits(stream, starts + offsets, own, cells))
            lines += numbers[rows].data
            vacant += numbers[status == _VACANT].data
            breaks += numbers[status >= _REMARK].data
        all_lines = np.frombuffer(lines, np.int32)
        columns = {c: Column(self._layout.label(c), all_lines, x) for c, x in self._cells.items()}
        empty, remarks = np.frombuffer(vacant, np.int32), np.frombuffer(breaks, np.int32)
        return Table(columns, empty, remarks, unended, broken_off)

    def _check(self, chunk: Chunk, status: NDArray[np.int64]) -> list[int]:
        """Refuse the first bad line. Returns the lines that repeat the header."""
        odd = np.flatnonzero(status >= _HEADER).tolist()
        texts = chunk.data.split(b"\n") if odd else []
        for index in odd:
            line = chunk.first_line + index
            fault = self._faults.get(texts[index].translate(_TO_SHAPE))
            if fault is not None:
                raise InputError(fault.cause, fault.remedy or skip_remedy(line), line=line)
            if split(decode(texts[index]), self._layout.separator) != self._header:
                raise InputError("another table begins here", "Give each its own file.", line=line)
        return [chunk.first_line + index for index in odd]

    def _plan(self, shape: bytes) -> list[int]:
        """A line's status and its number of digits; then each cell's first digit and its shape."""
        if shape not in self._known:
            try:
                status, places = self._places(decode(shape))
            except InputError as fault:
                status, places, self._faults[shape] = _BAD, [], fault
            self._known[shape] = [
                status,
                shape.count(b"1"),
                *(places or [0, 0] * len(self._cells)),
            ]
        return self._known[shape]

    def _places(self, shape: str) -> tuple[int, list[int]]:
        separator = self._layout.separator
        if is_comment(shape, separator) or (self._repeated and self._repeated.match(shape)):
            return _NOTHING if shape == "#" else _REMARK, []  # a folded cell leaves a bare #
        cells = split(shape, separator)
        if not cells:
            return _VACANT, []
        if cells == self._header_shape:
            return _HEADER, []
        self._check_cells(shape, cells)
        cells += [""] * len(self._layout.kinds)
        offsets = [0, *accumulate(cell.count("1") for cell in cells)]
        places = []
        for column, growing in self._cells.items():
            unit = cells[self._units[column]] if column in self._units else ""
            if len(growing.shapes) > MAX_SHAPES:
                raise InputError(
                    f"{self._layout.label(column)} is past the limit of {MAX_SHAPES:,} spellings",
                    "Check that it is the right column.",
                )
            number = growing.shapes.setdefault((cells[column], unit), len(growing.shapes))
            places += [offsets[column], number]
        return _DATA, places

    def _check_cells(self, shape: str, cells: list[str]) -> None:
        width, separator = len(self._layout.kinds), self._layout.separator
        stated = len(cells) if separator.startswith("space") else len(split(shape + "x", separator))
        # Words may run over the end, unless a number has pushed them there.
        pushed = (c for c, cell in enumerate(cells) if c >= width or c in self._words)
        if len(cells) > width and any(kind_of(cells[c]) is Kind.NUMBER for c in pushed):
            raise InputError(
                f"the line has {len(cells)} cells, and the table has {width}",
                QUOTE_REMEDY if separator == "comma" else "",
            )
        if max(stated, len(cells)) < self._least:
            raise InputError(f"the line has only {len(cells)} of the table's {width} cells")
        for cell in cells:
            if cell not in self._labels and _SUMMARY.fullmatch(cell):
                raise InputError(f"the row {quoted(cell)} is a summary, not a measurement")
