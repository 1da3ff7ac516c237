"""Text from files in whatever encoding and line ending an editor saved them."""

import codecs
import locale
import re
import stat
from itertools import chain
from pathlib import Path

from guardband.errors import InputError, suggest

MAX_TEXT_BYTES = 2_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SPACES = "\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
# Ctrl-Z ends a DOS file; the rest have no width and come along with pasted text.
_INVISIBLE = "\x1a\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
_STRAY = re.compile("[\udc80-\udcff]")
# East Asian code pages cannot be told apart by their bytes, but a log's usual words give them away.
EAST_ASIAN = ("gb18030", "cp932", "cp949", "cp950")
_LOG_WORDS = re.compile(
    "频率|时间|周期|相位|温度|电压|序号|日期|测量|数据|頻率|時間|週期|溫度|電壓|測量"
    "|周波数|時刻|日時|位相|電圧|測定|주파수|시간|주기|위상|온도|전압|측정"
)
_UNSEEN = re.compile(f"[{_SPACES}{_INVISIBLE}]")


def read_text(path: Path) -> str:
    """A small text file, with \\n for every line ending."""
    data = read_bytes(path, MAX_TEXT_BYTES)
    try:
        text = decode_text(data)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(
            "this is not a text file, or it is damaged",
            "Save it as plain text in UTF-8.",
            file=str(path),
        )
    return re.sub("\r{0,2}\n|[\r\x85\u2028\u2029]", "\n", text)


def read_bytes(path: Path, limit: int) -> bytes:
    check_file(path, limit)
    try:
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from None


def check_file(path: Path, limit: int) -> None:
    """Refuse anything but an ordinary file of at most `limit` bytes, without opening it."""
    try:
        status = path.stat()
    except FileNotFoundError:
        raise InputError("there is no such file", _look_for(path), file=str(path)) from None
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
        raise InputError(f"this is {kind}", "Name a file.", file=str(path))
    if status.st_size > limit:
        raise InputError(
            f"the file has {status.st_size / 1e6:.1f} MB, and the limit is {limit / 1e6:g} MB",
            "Check that it is the right file, or split it.",
            file=str(path),
        )


def unreadable(path: Path, error: Exception) -> InputError:
    return InputError(
        f"the file cannot be read ({getattr(error, 'strerror', None) or error})",
        "Check its permissions, and close any program that has it open.",
        file=str(path),
    )


def _look_for(path: Path) -> str:
    try:
        remedy = suggest(path.name, (other.name for other in path.parent.iterdir()))
    except OSError:
        return "Check the name of its folder."
    return remedy if remedy.startswith("Did you mean") else "Check its name and folder."


def decode_text(data: bytes) -> str:
    """UTF-8 that an older editor has added a letter to stays UTF-8."""
    encoding = detect_encoding(data)
    if not encoding.startswith(("utf-16", "utf-32")) and not data.isascii():
        text = data.decode("utf-8-sig", "surrogateescape")
        strays = len(_STRAY.findall(text))
        if encoding.startswith("utf-8") or 2 * strays <= len(re.findall("[^\0-\x7f]", text)):
            return _STRAY.sub(lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), text)
    return data.decode(encoding)


def detect_encoding(data: bytes) -> str:
    """By the byte-order mark, else UTF-16 by its zero bytes, else UTF-8 if valid, else Windows'."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    # The Western, Central European and Cyrillic pages agree on ±, µ and °, so a wrong choice
    # among them can garble a name but not a number.
    local = locale.getencoding()
    if not local.startswith("cp"):  # no language in Latin letters accents whole words
        local = "cp1251" if re.search(rb"[\xc0-\xff]{4}", data) else "cp1252"
    eastern = (
        name for name in EAST_ASIAN if _LOG_WORDS.search(data[:20_000].decode(name, "replace"))
    )
    for encoding in chain(["utf-8"], eastern, [local, "cp1250"]):
        try:
            data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
        return encoding
    return "latin-1"


def visible(text: str) -> str:
    """The text as its author saw it: every kind of space is a space, and nothing is hidden."""
    if text.isascii() and "\x1a" not in text:
        return text
    return _UNSEEN.sub(lambda found: " " if found[0] in _SPACES else "", text)


def quoted(text: object) -> str:
    """A user's text for a message: one short line, whatever was typed."""
    shown = str(text)
    shown = shown if len(shown) <= 60 else shown[:57] + "..."
    return "'" + "".join(c if c.isprintable() else " " for c in shown) + "'"
