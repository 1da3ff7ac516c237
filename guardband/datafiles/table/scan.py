"""The chosen columns of a whole file, each as the shapes of its cells and their digits.

Each shape is split and understood once, in Python. numpy then does the same for every line of
that shape, so one careful path serves every spelling at the speed of a plain one.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from guardband.config.text import quoted
from guardband.datafiles.meaning.columns import Choice
from guardband.datafiles.options import FileOptions, skip_remedy
from guardband.datafiles.table.cells import QUOTE_REMEDY, Kind, is_comment, kind_of, split, to_shape
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.text.lines import Chunk, decode
from guardband.errors import InputError

MAX_SHAPES = 5000  # in one column

Digits = NDArray[np.uint8]  # in ASCII; a row for each cell
Indexes = NDArray[np.intp]
Lines = NDArray[np.int32]  # counted from 1
Mask = NDArray[np.bool_]

CACHED = 1 << 14  # rows that stay in the processor's cache
_TO_SHAPE = bytes.maketrans(b"0123456789", b"1" * 10)
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789"))
_SUMMARY = re.compile(
    r"(?i)(average|avg|mean|median|total|sum|min|max|minimum|maximum|std ?dev|stdev|sd)\.?:?"
)
_DATA, _NOTHING, _HEADER, _BAD = range(4)


@dataclass(frozen=True)
class Column:
    label: str
    shapes: list[tuple[str, str]]  # each with the text of the row's unit column
    shape_of: NDArray[np.int16]  # of each row
    digits: list[Digits]  # by shape
    lines: Lines

    def groups(self) -> Iterator[tuple[str, str, Indexes, Digits]]:
        """Each shape and its unit, with its rows and their digits."""
        for number, (digits, (shape, unit)) in enumerate(
            zip(self.digits, self.shapes, strict=True)
        ):
            if len(digits):
                yield shape, unit, np.flatnonzero(self.shape_of == number), digits

    def text(self, row: int) -> str:
        number = self.shape_of[row]
        place = np.count_nonzero(self.shape_of[:row] == number)
        return fill(self.shapes[number][0], self.digits[number][place])

    def only(self, keep: Mask) -> "Column":
        digits = [each[keep[self.shape_of == n]] for n, each in enumerate(self.digits)]
        return Column(self.label, self.shapes, self.shape_of[keep], digits, self.lines[keep])

    def error(self, row: int, cause: str, remedy: str = "") -> InputError:
        line = int(self.lines[row])
        return InputError(
            f"{quoted(self.text(row))} in {self.label} {cause}",
            remedy or skip_remedy(line),
            line=line,
        )


@dataclass(frozen=True)
class Scan:
    columns: dict[int, Column]
    repeated_headers: list[int]
    unended: int | None  # the number of a last line without a line end
    broken_off: bool  # that line lacks cells, and is not among the rows


def fill(shape: str, digits: Digits) -> str:
    figures = iter(digits.tobytes().decode())
    return "".join(next(figures) if c == "1" else c for c in shape)


def whole_numbers(digits: Digits) -> NDArray[np.int64]:
    """Of rows of at most 18 digits."""
    numbers = np.zeros(len(digits), np.int64)
    for start in range(0, len(digits), CACHED):
        part = numbers[start : start + CACHED]
        for place in digits[start : start + CACHED].T:
            part *= 10
            part += place & 15
    return numbers


@dataclass
class _Growing:
    shapes: dict[tuple[str, str], int] = field(default_factory=dict)
    shape_of: list[NDArray[np.int16]] = field(default_factory=list)
    digits: dict[int, list[Digits]] = field(default_factory=dict)

    def add(self, stream: Digits, starts: Indexes, shape_of: NDArray[np.int16]) -> None:
        self.shape_of.append(shape_of)
        shapes = list(self.shapes)
        for number in np.flatnonzero(np.bincount(shape_of)).tolist():
            windows = np.lib.stride_tricks.sliding_window_view(stream, shapes[number][0].count("1"))
            self.digits.setdefault(number, []).append(windows[starts[shape_of == number]])

    def finish(self, label: str, lines: Lines) -> Column:
        nothing = [np.empty((0, 0), np.uint8)]
        digits = [np.concatenate(self.digits.pop(n, nothing)) for n in self.shapes.values()]
        return Column(label, list(self.shapes), np.concatenate(self.shape_of), digits, lines)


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


class Scanner:
    def __init__(self, layout: Layout, choice: Choice, options: FileOptions) -> None:
        self._layout, self._choice, self._skip = layout, choice, options.skip
        self._growing = {column: _Growing() for column in choice.columns}
        self._known: dict[bytes, list[int]] = {}
        self._faults: dict[bytes, InputError] = {}
        self._header = split(layout.header[1], layout.separator) if layout.header else None
        self._header_shape = [to_shape(name) for name in self._header or ()]
        self._labels = set(map(to_shape, layout.sample[0]))
        self._words = {c for c, h in enumerate(layout.headings) if h.text and not h.known}
        # Empty cells at the end of a line may be left out; numbers that are due may not.
        due = (c for c, cell in enumerate(layout.sample[0]) if kind_of(cell) is Kind.NUMBER)
        self._least = 1 + max(*choice.values, *choice.time, *due, 0)

    def scan(self, chunks: Iterable[Chunk]) -> Scan:
        lines, headers = [], []
        unended, broken_off = None, False
        for chunk in chunks:
            shapes, shape_of = _shapes(chunk.data)
            if len(self._known) > 100_000:
                self._known.clear()
            plans = np.array([self._plan(shape) for shape in shapes])
            numbers = np.arange(len(shape_of), dtype=np.int32) + chunk.first_line
            status = plans[shape_of, 0]
            for first, last in ((0, self._layout.first_line - 1), *self._skip):
                status[(first <= numbers) & (numbers <= last)] = _NOTHING
            if not chunk.ended and status[0] != _NOTHING:
                unended, broken_off = chunk.first_line, bool(status[0] != _DATA)
            else:
                headers += self._check(chunk, status)
            sizes = plans[shape_of, 1]
            rows = status == _DATA
            starts, shape_of = (np.cumsum(sizes) - sizes)[rows], shape_of[rows]
            stream = np.frombuffer(chunk.data.translate(None, _NOT_DIGITS) + b"0", np.uint8)
            for place, column in enumerate(self._growing.values(), 1):
                offsets, cells = plans[shape_of, 2 * place], plans[shape_of, 2 * place + 1]
                column.add(stream, starts + offsets, cells.astype(np.int16))
            lines.append(numbers[rows])
        all_lines = np.concatenate(lines)
        columns = {c: g.finish(self._layout.label(c), all_lines) for c, g in self._growing.items()}
        return Scan(columns, headers, unended, broken_off)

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
                *(places or [0, 0] * len(self._growing)),
            ]
        return self._known[shape]

    def _places(self, shape: str) -> tuple[int, list[int]]:
        separator, choice = self._layout.separator, self._choice
        cells = [] if is_comment(shape, separator) else split(shape, separator)
        if not cells:
            return _NOTHING, []
        if cells == self._header_shape:
            return _HEADER, []
        self._check_cells(shape, cells)
        cells += [""] * len(self._layout.kinds)
        offsets = [0, *accumulate(cell.count("1") for cell in cells)]
        places = []
        for column, growing in self._growing.items():
            unit = cells[choice.unit] if choice.unit is not None and column in choice.values else ""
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
