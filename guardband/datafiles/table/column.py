"""One column of a whole file, as the shapes of its cells and their digits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from guardband.config.text import quoted
from guardband.datafiles.options import skip_remedy
from guardband.errors import InputError

Digits = NDArray[np.uint8]  # from 0 to 9; a row for each cell
Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Lines = NDArray[np.int32]  # counted from 1
Mask = NDArray[np.bool_]
Shape = tuple[str, str]  # of a cell, with the text of its row's unit column

CACHED = 1 << 14  # rows that stay in the processor's cache


class Group(NamedTuple):
    """Cells of one shape, from one chunk of the file."""

    shape: str
    unit: str
    rows: Indexes
    digits: Digits


@dataclass(frozen=True)
class _Piece:
    shape_of: NDArray[np.int16]  # of each row
    spans: dict[int, slice]  # by shape, in the order of their first rows: where the digits are


class Cells:
    """Two digits to a byte, in one buffer, since they take most of a long log's memory."""

    def __init__(self, shapes: dict[Shape, int] | None = None) -> None:
        self.shapes = {} if shapes is None else shapes
        self.pieces: list[_Piece] = []
        self._packed = bytearray()

    def add(self, shape_of: NDArray[np.int16], digits: dict[int, Digits]) -> None:
        spans = {}
        for number in sorted(digits, key=lambda number: int((shape_of == number).argmax())):
            flat = digits[number].ravel()
            half = (flat.size + 1) // 2
            packed = flat[:half] & 15
            packed[: flat.size - half] |= flat[half:] * 16
            spans[number] = slice(len(self._packed), len(self._packed) + half)
            self._packed += packed.data
        if len(spans) == 1:
            shape_of = np.broadcast_to(shape_of[0], shape_of.shape)
        self.pieces.append(_Piece(shape_of, spans))

    def digits(self, span: slice, count: int, shape: str) -> Digits:
        packed, width = np.frombuffer(self._packed, np.uint8)[span], shape.count("1")
        flat = np.concatenate((packed & 15, packed // 16), dtype=np.uint8)
        return flat[: count * width].reshape(count, width)


@dataclass(frozen=True)
class Column:
    label: str
    lines: Lines  # of each row
    cells: Cells
    kept: Mask | None = None  # which of the stored cells are its rows

    def groups(self) -> Iterator[Group]:
        shapes, stored, first = list(self.cells.shapes), 0, 0
        for piece in self.cells.pieces:
            size = len(piece.shape_of)
            keep = None if self.kept is None else self.kept[stored : stored + size]
            places = None if keep is None else np.cumsum(keep) - 1
            for number, span in piece.spans.items():
                rows = np.flatnonzero(piece.shape_of == number)
                digits = self.cells.digits(span, len(rows), shapes[number][0])
                if keep is not None and places is not None:
                    rows, digits = places[rows[keep[rows]]], digits[keep[rows]]
                if len(rows):
                    yield Group(*shapes[number], rows + first, digits)
            stored, first = stored + size, first + (size if keep is None else int(keep.sum()))

    def only(self, keep: Mask, lines: Lines) -> Self:
        """Of a column as it was scanned. `lines` are those of the rows that are kept."""
        return replace(self, lines=lines, kept=keep)

    def text(self, row: int) -> str:
        group = next(group for group in self.groups() if row in group.rows)
        return fill(group.shape, group.digits[np.searchsorted(group.rows, row)])

    def error(self, row: int, cause: str, remedy: str = "") -> InputError:
        line = int(self.lines[row])
        return InputError(
            f"{quoted(self.text(row))} in {self.label} {cause}",
            remedy or skip_remedy(line),
            line=line,
        )


def fill(shape: str, digits: Digits) -> str:
    figures = iter(digits.tolist())
    return "".join(str(next(figures)) if c == "1" else c for c in shape)


def whole_numbers(digits: Digits) -> NDArray[np.int64]:
    """Of rows of at most 18 digits."""
    numbers = np.zeros(len(digits), np.int64)
    for start in range(0, len(digits), CACHED):
        part = numbers[start : start + CACHED]
        for place in digits[start : start + CACHED].T:
            part *= 10
            part += place
    return numbers
