"""Questions to the inspector, asked until the answer will do."""

import sys
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from guardband.cli import keyboard
from guardband.cli.streams import complain
from guardband.cli.summary import printable
from guardband.errors import InputError
from guardband.journal.run import Inspection
from guardband.workflow import answers

T = TypeVar("T")


def ask(question: str, read: Callable[[str], T]) -> T:
    while True:
        print(f"{printable(question)}: ", end="", file=sys.stderr, flush=True)
        try:
            return read(keyboard.read_line())
        except InputError as error:
            complain(error)


def required(typed: str) -> str:
    if not answers.text(typed):
        raise InputError("this goes on record and cannot be left empty")
    return answers.text(typed)


def choose(question: str, *choices: str) -> str:
    """One of the choices, by its word or first letter; or nothing, for a bare Enter."""

    def read(typed: str) -> str:
        found = [choice for choice in choices if typed.lower() in (choice, choice[0])]
        if typed and not found:
            raise InputError(f"type {' or '.join(choices)}, or just press Enter")
        return found[0] if found else ""

    return ask(question, read)


def complete(given: Inspection) -> Inspection:
    found = replace(
        given,
        lot=given.lot or ask("Lot number", required),
        supplier=given.supplier or ask("Supplier", answers.text),
        operator=given.operator or ask("Your name", required),
    )
    if given.temperature is None:
        found = replace(found, temperature=ask("Room temperature in °C", answers.temperature))
    if given.humidity is None:
        found = replace(found, humidity=ask("Relative humidity in %", answers.humidity))
    return found
