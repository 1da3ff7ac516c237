"""Questions to the inspector, asked until the answer will do."""

import sys
from collections.abc import Callable, Sequence
from typing import TypeVar

from guardband.cli import keyboard, screen
from guardband.cli.printing import printable
from guardband.cli.streams import complain
from guardband.errors import InputError

T = TypeVar("T")


def ask(question: str, read: Callable[[str], T]) -> T:
    while True:
        lines = screen.wrapped(f"{printable(question)}:", stderr=True)
        print("\n".join(lines), end=" ", file=sys.stderr, flush=True)
        try:
            return read(keyboard.read_line())
        except InputError as error:
            complain(error)


def one_of(choices: Sequence[str], typed: str, *unlisted: str) -> str:
    """By its word, or by a beginning that no other has."""
    word, known = typed.casefold(), (*choices, *unlisted)
    found = [choice for choice in known if choice.casefold() == word] or [
        choice for choice in known if word and choice.casefold().startswith(word)
    ]
    if len(found) != 1:
        raise InputError(f"type {' or '.join(choices)}")
    return found[0]


def choose(question: str, *choices: str) -> str:
    """One of the choices; or nothing, for a bare Enter."""
    return ask(question, lambda typed: typed and one_of(choices, typed))
