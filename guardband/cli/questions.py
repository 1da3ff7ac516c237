"""Questions to the inspector, asked until the answer will do."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from guardband.cli import keyboard
from guardband.cli.streams import complain
from guardband.cli.summary import printable, say, warn
from guardband.errors import InputError

if TYPE_CHECKING:
    from guardband.plan.plan import Plan
    from guardband.workflow.run import Options, Session

T = TypeVar("T")


def ask(question: str, read: Callable[[str], T]) -> T:
    while True:
        print(f"{printable(question)}: ", end="", file=sys.stderr, flush=True)
        try:
            return read(keyboard.read_line())
        except InputError as error:
            complain(error)


def one_of(choices: Sequence[str], typed: str) -> str:
    """By its word, or by a beginning that no other has."""
    word = typed.casefold()
    found = [choice for choice in choices if choice.casefold() == word] or [
        choice for choice in choices if word and choice.casefold().startswith(word)
    ]
    if len(found) != 1:
        raise InputError(f"type {' or '.join(choices)}")
    return found[0]


def choose(question: str, *choices: str) -> str:
    """One of the choices; or nothing, for a bare Enter."""
    return ask(question, lambda typed: typed and one_of(choices, typed))


class TerminalInspector:
    ask, choose = staticmethod(ask), staticmethod(choose)

    def instruct(self, text: str, heading: bool = False) -> None:
        if heading:
            say("", stderr=True)
            if keyboard.is_terminal():
                keyboard.forget_typed()
        say(text, "bold" * heading, stderr=True)

    def warn(self, text: str) -> None:
        warn(text)

    def outcome(self, text: str) -> None:
        say(text, "bold")

    def document(self, kind: str, path: Path) -> None:
        say(f"{kind}: {path}")

    def watch(self, plan: Plan, options: Options, not_before: float) -> Session:
        from guardband.cli.running import run_in_terminal

        return run_in_terminal(plan, options, not_before=not_before)
