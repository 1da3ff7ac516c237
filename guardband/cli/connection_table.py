"""What `check --connect` found, for people and as JSON."""

import shutil
import textwrap
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from guardband.cli.printing import print_table, say
from guardband.instruments.roles import Identity
from guardband.report.wording import count_text
from guardband.workflow.connection_check import Contact


def contacts_json(contacts: Sequence[Contact]) -> list[dict[str, Any]]:
    return [
        {
            "instrument": each.instrument.name,
            "driver": each.instrument.plugin.name,
            "resource": _resource(each),
            "simulated": each.simulated,
            "state": each.state,
            "identity": each.identity and asdict(each.identity),
            "response_time": each.response_time,
            "error": each.error
            and {
                "code": getattr(each.error, "code", "unavailable"),
                "cause": each.error.cause,
                "remedy": each.error.remedy,
            },
        }
        for each in contacts
    ]


def print_contacts(contacts: Sequence[Contact]) -> None:
    say("")
    print_table(
        ("Instrument", "Link", "Reply", "Model", "Serial", "Options"),
        (_row(each, each.identity or Identity("", "")) for each in contacts),
    )
    for each in contacts:
        if each.error is not None:
            say("")
            _paragraph(f"{each.instrument.name}: ", f"{each.error.cause.rstrip('.')}.", "bold red")
            if each.error.remedy:
                _paragraph("  Next: ", each.error.remedy)
        elif each.state == "unconfirmed":
            say("")
            _paragraph(f"{each.instrument.name}: ", "It does not say what it is. Check by eye.")
    say("")
    if twins := [c.instrument.name for c in contacts if c.simulated and c.state != "manual"]:
        _paragraph("SIMULATED: ", f"{', '.join(twins)}.", "bold yellow")
    failed = sum(each.state == "failed" for each in contacts)
    tried = count_text(sum(each.state != "manual" for each in contacts), "link")
    outcome = f"{failed} failed" if failed else "none failed"
    say(f"Of {tried}, {outcome}. Nothing was set or switched on.", "bold red" if failed else "")


def _row(contact: Contact, found: Identity) -> tuple[str, ...]:
    link = {"failed": "FAIL", "manual": "by hand"}.get(contact.state, contact.state)
    seconds = contact.response_time
    reply = "" if seconds is None else f"{seconds * 1000:.{1 if seconds < 0.01 else 0}f} ms"
    return contact.instrument.name, link, reply, found.model, found.serial, found.options


def _resource(contact: Contact) -> str | None:
    """A twin's port is another one next time."""
    return contact.instrument.resource if contact.instrument.simulate is None else None


def _paragraph(opening: str, text: str, style: str = "") -> None:
    width = max(40, shutil.get_terminal_size().columns - 1)
    # An address is kept whole.
    wrapper = textwrap.TextWrapper(
        width, opening, "  ", break_long_words=False, break_on_hyphens=False
    )
    for line in wrapper.wrap(text):
        say(line, style)
