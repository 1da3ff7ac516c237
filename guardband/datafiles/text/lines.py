"""A data file as chunks of whole lines, in an encoding in which ASCII is ASCII."""

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from guardband.config.text import EAST_ASIAN, decode_text, detect_encoding
from guardband.datafiles.account import Account
from guardband.datafiles.file_bytes import BLOCK
from guardband.datafiles.options import FileOptions
from guardband.datafiles.text.one_line import one_a_line
from guardband.errors import InputError

MAX_LINES = 20_000_000
MAX_LINE_LENGTH = 100_000

_ALL_BUT_QUOTES = bytes(set(range(256)) - set(b'"\n'))
_FOLDED_CELL = re.compile(rb'(?<![^,;\t\n])"[^"\n]{0,500}\n[^"]{0,500}"(?=[,;\t\n])[^\n]*')
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-8-sig": "UTF-8 with a byte-order mark",
    "latin-1": "ISO 8859-1",
    "gb18030": "GBK (Chinese)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "EUC-KR (Korean)",
    "cp950": "Big5 (Chinese)",
}


@dataclass(frozen=True, slots=True)
class Chunk:
    first_line: int
    data: bytes  # lines with \n between them, and none after the last
    ended: bool = True  # False for a last line that has no line end


@dataclass(frozen=True)
class Text:
    chunks: Iterator[Chunk]
    separator: str | None = None  # where the form of the file fixes it


def read_text(blocks: Iterator[bytes], options: FileOptions, account: Account) -> Text:
    first = next(blocks, b"")
    if first.startswith(b"PK\3\4"):
        from guardband.datafiles.text.workbook import read_sheet

        name, text = read_sheet(first + b"".join(blocks), options.sheet)
        account.say(f"Read as the sheet '{name}' of a workbook.")
        return Text(_chunks(text[at : at + BLOCK] for at in range(0, len(text), BLOCK)), "tab")
    if first.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old or a password-protected Excel file", "Save it as xlsx or CSV."
        )
    if options.sheet is not None:
        raise InputError("this is a text file, and has no sheets", "Leave 'sheet' out.")
    encoding = options.encoding or detect_encoding(first[: first.rfind(b"\n") + 1] or first)
    why = ", as given" if options.encoding else ""
    if not why and not encoding.startswith("utf"):
        why = ", as its letters suggest ('encoding' sets another)"
        account.advice = "If these letters are garbled, give the encoding: --set encoding=gbk."
    account.say(f"Read as text in {_ENCODINGS.get(encoding, encoding.upper())}{why}.")
    blocks = chain([first.removeprefix(codecs.BOM_UTF8)], blocks)
    if options.encoding or encoding.startswith(("utf-16", "utf-32", *EAST_ASIAN)):
        blocks = _as_utf8(blocks, encoding)
    if options.column is None:
        blocks = one_a_line(blocks, account)
    return Text(_chunks(blocks), options.separator)


def _as_utf8(blocks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
    try:
        yield from (decoder.decode(block).encode() for block in blocks)
    except UnicodeError:
        raise InputError(f"this is no text in {encoding}", "Check 'encoding'.") from None


def _chunks(blocks: Iterable[bytes]) -> Iterator[Chunk]:
    line, rest = 1, b""
    for block in blocks:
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


def _one_line_end(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _unfolded(lines: bytes) -> bytes:
    """A quoted cell may hold line breaks. Empty comments take their place, to keep count."""
    if b'"' not in lines or b'"' not in lines.translate(None, _ALL_BUT_QUOTES).replace(b'""', b""):
        return lines
    count = 1
    while count:
        lines, count = _FOLDED_CELL.subn(
            lambda row: row[0].replace(b"\n", b" ") + b"\n#" * row[0].count(b"\n"), lines
        )
    return lines


def _check_limits(line: int, unfinished: bytes) -> None:
    if line > MAX_LINES + 1:
        raise InputError(f"the file is past the limit of {MAX_LINES:,} lines", "Split it.")
    if len(unfinished.rstrip(b"\0")) > MAX_LINE_LENGTH or len(unfinished) > 8 * BLOCK:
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
