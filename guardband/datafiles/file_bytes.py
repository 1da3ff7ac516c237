"""Stage 1, bytes: a path in, blocks of bytes out, unpacked if need be."""

import gzip
import hashlib
import zlib
from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path

from guardband.config.text import check_file, quoted, unreadable
from guardband.datafiles.account import Account
from guardband.errors import InputError

MAX_BYTES = 1_000_000_000
BLOCK = 1 << 21

_OTHER_ARCHIVES = {
    b"BZh91AY": "bzip2",
    b"\xfd7zXZ": "xz",
    b"7z\xbc\xaf": "7-Zip",
    b"Rar!\x1a": "RAR",
}


class FileBytes:
    """Read once, from start to end, so that the hash is that of what was evaluated."""

    def __init__(self, path: Path, account: Account) -> None:
        check_file(path, MAX_BYTES)
        self._path, self._account, self._hash = path, account, hashlib.sha256()

    @property
    def sha256(self) -> str:
        """Of the file as it is stored."""
        return self._hash.hexdigest()

    def blocks(self) -> Iterator[bytes]:
        try:
            with self._path.open("rb") as file:
                stored, start = _Hashed(file, self._hash), file.peek(8)
                for mark, name in _OTHER_ARCHIVES.items():
                    if start.startswith(mark):
                        raise InputError(
                            f"the file is packed with {name}", "Unpack it, or use gzip."
                        )
                if start.startswith(b"\x1f\x8b"):
                    self._account.say("The file was unpacked with gzip.")
                    yield from _unpacked(stored)
                else:
                    yield from iter(lambda: stored.read(BLOCK), b"")
        except OSError as error:
            raise unreadable(self._path, error) from None


class _Hashed:
    def __init__(self, file: BufferedReader, digest: "hashlib._Hash") -> None:
        self._file, self._digest = file, digest

    def read(self, size: int) -> bytes:
        block = self._file.read(size)
        self._digest.update(block)
        return block


def _unpacked(stored: _Hashed) -> Iterator[bytes]:
    total = 0
    try:
        with gzip.GzipFile(fileobj=stored, mode="rb") as file:  # type: ignore[call-overload]
            while block := file.read(BLOCK):
                total += len(block)
                if total > MAX_BYTES:
                    raise InputError(
                        f"unpacked, the file is past the limit of {MAX_BYTES / 1e6:g} MB",
                        "Check that it is the right file, or split it.",
                    )
                yield block
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(
            f"the gzip file is damaged or incomplete ({quoted(error)})",
            "Copy it again, or unpack what is left of it with 'gzip -dc'.",
        ) from None
