"""What a model cannot do that a tidy SCPI instrument can, and so which checks are not made."""

from collections.abc import Collection, Iterator

from guardband.config.document import Section
from guardband.errors import Notice, suggest
from guardband.instruments.datasheet.entries import rows, text

_CONSEQUENCES = {
    "identity": "cannot say what it is, so its model and serial number are as stated, not read",
    "error_queue": "has no error queue, so it was not asked for errors",
    "power_on_bit": "does not flag a power cut, so one shows only if it changes a setting or "
    "breaks the link",
    "output_switch": "cannot switch its output off, so the output is live throughout and after",
}
_OF_GENERATORS = ("output_switch", "read_back.output")

EVERYTHING = frozenset({*_CONSEQUENCES, "read_back"})


def read_lacks(section: Section, settings: Collection[str], role: str) -> frozenset[str]:
    valid = {*EVERYTHING, *_OF_GENERATORS, *(f"read_back.{name}" for name in settings)}
    if role != "generator":
        valid -= set(_OF_GENERATORS)
    for row in rows(section):
        if text(row) not in valid:
            raise row.error(
                f"'{text(row)}' is nothing that this {role} could lack", suggest(text(row), valid)
            )
    return frozenset(map(text, rows(section)))


def not_checked(model: str, lacks: Collection[str], unread: Collection[str]) -> Iterator[Notice]:
    for lack, consequence in _CONSEQUENCES.items():
        if lack in lacks:
            yield Notice(f"no_{lack}", f"The {model} {consequence}.")
    if unread:
        yield Notice(
            "no_read_back",
            f"The {model} cannot read these back, so they are on record as sent and not as "
            f"confirmed: {', '.join(unread)}.",
        )
