"""A data file as chunks of whole lines, in an encoding in which ASCII is ASCII."""

import codecs
import hashlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from guardband.config.text import check_file, decode_text, detect_encoding, unreadable
from guardband.errors import InputError

MAX_BYTES = 1_000_000_000
MAX_LINES = 20_000_000
MAX_LINE_LENGTH = 100_000
CHUNK = 1 << 21

_ALL_BUT_QUOTES = bytes(set(range(256)) - set(b'"\n'))
_FOLDED_CELL = re.compile(rb'(?<![^,;\t\n])"[^"\n]{0,500}\n[^"]{0,500}"(?=[,;\t\n])[^\n]*')
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-8-sig": "UTF-8 with a byte-order mark",
    "latin-1": "ISO 8859-1",
}


@dataclass(frozen=True, slots=True)
class Chunk:
    first_line: int
    data: bytes  # lines with \n between them, and none after the last
    ended: bool = True  # False for a last line that has no line end


class Source:
    """Read once, from start to end, so that the hash is that of what was evaluated."""

    def __init__(self, path: Path, sheet: str | None = None) -> None:
        check_file(path, MAX_BYTES)
        self._path, self._sheet = path, sheet
        self._hash = hashlib.sha256()
        self.form = ""  # in words; known from the first chunk on
        self.is_workbook = False

    @property
    def sha256(self) -> str:
        return self._hash.hexdigest()

    def chunks(self) -> Iterator[Chunk]:
        line, rest = 1, b""
        for block in self._text():
            data = rest + block
            whole = data.rstrip(b"\r")  # its \n may come with the next block
            lines, end, rest = _one_line_end(whole).rpartition(b"\n")
            rest += data[len(whole) :]
            if end:
                yield Chunk(line, _unfolded(lines))
                line += lines.count(b"\n") + 1
            _check_limits(line, rest)
        # A power cut leaves the end of a log filled with zero bytes.
        if last := rest.rstrip(b"\0\x1a"):
            yield Chunk(line, last.rstrip(b"\r"), ended=last.endswith(b"\r"))

    def _blocks(self) -> Iterator[bytes]:
        try:
            with self._path.open("rb") as file:
                while block := file.read(CHUNK):
                    self._hash.update(block)
                    yield block
        except OSError as error:
            raise unreadable(self._path, error) from None

    def _text(self) -> Iterator[bytes]:
        blocks = self._blocks()
        first = next(blocks, b"")
        if first.startswith(b"PK\3\4"):
            from guardband.datafiles.text.workbook import read_sheet

            name, text = read_sheet(first + b"".join(blocks), self._sheet)
            self.form, self.is_workbook = f"the sheet '{name}' of a workbook", True
            yield from (text[start : start + CHUNK] for start in range(0, len(text), CHUNK))
            return
        if first.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                "this is an old or a password-protected Excel file", "Save it as xlsx or CSV."
            )
        if self._sheet is not None:
            raise InputError("this is a text file, and has no sheets", "Leave 'sheet' out.")
        encoding = detect_encoding(first[: first.rfind(b"\n") + 1] or first)
        self.form = f"text in {_ENCODINGS.get(encoding, encoding.upper())}"
        if encoding.startswith(("utf-16", "utf-32")):
            yield from _as_utf8((first,), blocks, encoding=encoding)
        else:
            yield first.removeprefix(codecs.BOM_UTF8)
            yield from blocks


def _as_utf8(*parts: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
    return (decoder.decode(block).encode() for part in parts for block in part)


def _one_line_end(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _unfolded(lines: bytes) -> bytes:
    """A quoted cell may hold line breaks. They move behind its row, so that lines keep count."""
    if b'"' not in lines or b'"' not in lines.translate(None, _ALL_BUT_QUOTES).replace(b'""', b""):
        return lines
    count = 1
    while count:
        lines, count = _FOLDED_CELL.subn(
            lambda row: row[0].replace(b"\n", b" ") + b"\n" * row[0].count(b"\n"), lines
        )
    return lines


def _check_limits(line: int, unfinished: bytes) -> None:
    if line > MAX_LINES + 1:
        raise InputError(f"the file is past the limit of {MAX_LINES:,} lines", "Split it.")
    if len(unfinished.rstrip(b"\0")) > MAX_LINE_LENGTH or len(unfinished) > 8 * CHUNK:
        raise too_long(line)


def too_long(line: int | None = None) -> InputError:
    return InputError(
        f"the line is past the limit of {MAX_LINE_LENGTH:,} characters",
        "Check that this is a table, with one reading or one block a line.",
        line=line,
    )


def decode(line: bytes) -> str:
    """Line by line, because a log may have been added to in another code page."""
    if len(line) > MAX_LINE_LENGTH:
        raise too_long()
    if b"\0" in line:
        raise InputError(
            "this is not a text file, or it is damaged here",
            "Save it as CSV or xlsx, or leave a damaged line out with --set skip=LINE.",
        )
    try:
        return line.decode() if line.isascii() else decode_text(line)
    except UnicodeError:  # it begins with what looks like another encoding's mark
        return line.decode("latin-1")
