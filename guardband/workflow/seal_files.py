"""Finding seals in what a person has kept: typed text, a page, a PDF or a bundle."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from guardband.errors import InputError
from guardband.journal.seals import DIGITS, PREFIX, SEAL

_MOST = 100 << 20  # bytes of one member or attachment


def seals_in(given: str) -> list[str]:
    typed = "".join(given.lower().split()).removeprefix("seal:").rstrip(".")
    if re.fullmatch(rf"({PREFIX}[0-9a-f]{{{DIGITS}}},?)+", typed):
        return typed.rstrip(",").split(",")
    try:
        found = [seal.decode() for piece in _pieces(Path(given)) for seal in SEAL.findall(piece)]
    except (OSError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(
            f"'{given}' is neither a seal nor a file that can be read",
            f"A seal is {PREFIX} and {DIGITS} digits and letters from a to f.",
        ) from error
    if not found:
        raise InputError(f"{given} carries no seal", "If one is printed on it, type that.")
    return list(dict.fromkeys(found))


def _pieces(path: Path) -> Iterator[bytes]:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as bundle:
            for member in bundle.infolist():
                with bundle.open(member) as file:
                    yield from _unpacked(file.read(_MOST))
    else:
        with path.open("rb") as file:
            yield from _unpacked(file.read(_MOST))


def _unpacked(data: bytes) -> Iterator[bytes]:
    """A PDF has its seal in the JSON that is attached to it."""
    yield data
    for start in re.finditer(rb"stream\r?\n", data) if data.startswith(b"%PDF") else ():
        with suppress(zlib.error):
            end = data.find(b"endstream", start.end())
            yield zlib.decompressobj().decompress(data[start.end() : end], _MOST)
