"""Where a page or an export goes: UTF-8 on every system, and a file whole or not at all."""

import codecs
import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO, cast

from guardband.errors import GuardbandError, InputError


def write_page(path: Path, pieces: Iterable[str]) -> Path:
    with text_file(path) as file:
        file.writelines(pieces)
    return path


def write_bytes(path: Path, data: bytes) -> Path:
    with drafting(path) as draft:
        draft.write_bytes(data)
    return path


def require_place(typed: Path | None) -> None:
    """One new folder is made for a file that somebody names. More are taken for a slip."""
    if typed is not None and not typed.parent.parent.is_dir():
        raise GuardbandError(
            f"{typed} cannot be written: there is no such folder", "Make it first."
        )


def remove(outdated: Iterable[Path]) -> None:
    """All that can be: one that is open in a viewer must not keep the others there."""
    stuck = []
    for path in outdated:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            stuck.append(f"the outdated document {path} cannot be removed: {error.strerror}")
    if stuck:
        raise GuardbandError("; ".join(stuck), "Close it, and remove it by hand.")


@contextmanager
def text_file(path: Path | None) -> Iterator[TextIO]:
    """None is standard output."""
    if path is None:
        sys.stdout.flush()
        yield cast(TextIO, codecs.getwriter("utf-8")(sys.stdout.buffer, "replace"))
        sys.stdout.buffer.flush()
        return
    with drafting(path) as draft, draft.open("w", -1, "utf-8", "replace", newline="") as file:
        yield file


@contextmanager
def drafting(path: Path) -> Iterator[Path]:
    """A file that becomes `path` once it is whole. A full disk does not cost the one there."""
    if path.name.lower().startswith("journal.sqlite"):
        raise InputError(f"{path} would overwrite a journal", "Choose another name.")
    draft = path.parent / f".{path.name}.{os.getpid()}.{threading.get_native_id()}"
    try:
        if path.exists() and not path.is_file():
            raise OSError("it is not an ordinary file")
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        draft.replace(path)
    except OSError as error:
        raise GuardbandError(
            f"{path} cannot be written: {error.strerror or error}",
            "Check that the folder can be written to and the disk has room.",
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
