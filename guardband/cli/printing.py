"""The ways to print that the commands share."""

import re
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.text import Text

from guardband.cli import screen, table
from guardband.journal.journal import Journal
from guardband.journal.run import Run
from guardband.report import wording
from guardband.report.exports.export import json_text, run_document

STYLES = {
    "PASS": "green",
    "ACCEPTED": "green",
    "INCONCLUSIVE": "yellow",
    "UNDECIDED": "yellow",
    "FAIL": "bold red",
    "REJECTED": "bold red",
    "ERROR": "bold magenta",
}
SIMULATED = "SIMULATED: no real instrument was measured."
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def show_run(journal: Journal, run: str | Run, as_json: bool) -> Run:
    from guardband.cli.run_summary import print_summary

    record = journal.run(run, brief=True) if isinstance(run, str) else run
    if as_json:
        print_json(run_document(journal, journal.run(record.name)))
    else:
        print_summary(journal, record)
    warn_of_outputs(record)
    return record


def warn_of_outputs(run: Run) -> None:
    for event in wording.outputs_left_on(run):
        explain(f"OUTPUT MAY STILL BE ON. {event.message}", "bold white on red", stderr=True)


def say_simulated() -> None:
    say(SIMULATED, "bold yellow")


def print_json(document: object) -> None:
    print(json_text(document))


def say(text: str, style: str = "", *, stderr: bool = False) -> None:
    """As one line, so that a path or a command in it can be copied."""
    Console(stderr=stderr).print(Text(printable(text), style), soft_wrap=True)


def explain(text: str, style: str = "", *, stderr: bool = False) -> None:
    """Prose, broken between words."""
    for line in screen.wrapped(printable(text), stderr, indent="  "):
        say(line, style, stderr=stderr)


def warn(text: str) -> None:
    explain(f"warning: {text}", "yellow", stderr=True)


def warn_briefly(text: str) -> None:
    """For what a report or `check` has in full: one line of a terminal, unless with --verbose."""
    line, room = printable(f"warning: {text}"), screen.size(stderr=True)
    if room and not screen.is_verbose():
        line = screen.one_line(line, room.columns)
    explain(line, "yellow", stderr=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns, without the empty ones."""
    if body := list(rows):
        print_laid_out(lay_out([headings, *body]))


def lay_out(rows: Iterable[Sequence[str]]) -> list[list[str]]:
    room = screen.size()
    clean = [[printable(cell) for cell in row] for row in rows]
    return table.lay_out(clean, room.columns if room else None)


def print_laid_out(rows: list[list[str]]) -> None:
    console = Console()
    console.print(Text("\n".join(rows[0]), "bold"), soft_wrap=True)
    lines = "\n".join(line for row in rows[1:] for line in row)
    if not console.is_terminal or len(rows) > 1000:  # rich needs a second for such a table
        print(lines)
        return
    text = Text(lines)
    for word, style in STYLES.items():
        text.highlight_regex(rf"(?<=  ){word}\b", style)
    console.print(text, soft_wrap=True)


def printable(text: str) -> str:
    """A serial number must not be able to move the cursor."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)
