"""A run in the terminal, and the ways to print that the reporting commands share."""

import re
from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from guardband.journal.journal import Journal
from guardband.journal.result import Result
from guardband.journal.run import Point, Run
from guardband.report import wording
from guardband.report.export import json_text, run_document
from guardband.report.filenames import REPORT
from guardband.verdict import Verdict

_MOST_ROWS = 60
_MOST_WARNINGS = 12
_STYLES = {
    "PASS": "green",
    "ACCEPTED": "green",
    "INCONCLUSIVE": "yellow",
    "UNDECIDED": "yellow",
    "FAIL": "bold red",
    "REJECTED": "bold red",
    "ERROR": "bold magenta",
}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def show_run(journal: Journal, run: str | Run, as_json: bool) -> Run:
    record = journal.run(run, brief=True) if isinstance(run, str) else run
    if as_json:
        print_json(run_document(journal, journal.run(record.name)))
    else:
        _print_summary(record)
        say(f"Report: {journal.folder(record.name) / REPORT}")
    warn_of_outputs(record)
    return record


def warn_of_outputs(run: Run) -> None:
    for event in wording.outputs_left_on(run):
        say(f"OUTPUT MAY STILL BE ON. {event.message}", "bold white on red", stderr=True)


def say_simulated() -> None:
    say("SIMULATED: no real instrument was measured.", "bold yellow")


def print_json(document: object) -> None:
    print(json_text(document))


def say(text: str, style: str = "", *, stderr: bool = False) -> None:
    Console(stderr=stderr).print(Text(printable(text), style), soft_wrap=True)


def warn(text: str) -> None:
    say(f"warning: {text}", "yellow", stderr=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns, without the empty ones. No figure is ever cut or folded to fit."""
    body = [[printable(cell) for cell in row] for row in rows]
    if not body:
        return
    widths = {
        column: max(cell_len(row[column]) for row in (headings, *body))
        for column in range(len(headings))
        if any(row[column] for row in body)
    }

    def line(row: Sequence[str]) -> str:
        cells = (row[i] + " " * (width - cell_len(row[i])) for i, width in widths.items())
        return "  ".join(cells).rstrip()

    console = Console()
    console.print(Text(line(headings), "bold"), soft_wrap=True)
    lines = "\n".join(line(row) for row in body)
    if not console.is_terminal or len(body) > 1000:  # rich needs a second for such a table
        print(lines)
        return
    text = Text(lines)
    for word, style in _STYLES.items():
        text.highlight_regex(rf"(?<=  ){word}\b", style)
    console.print(text, soft_wrap=True)


def printable(text: str) -> str:
    """A serial number must not be able to move the cursor."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)


def _print_summary(run: Run) -> None:
    results = [(point, result) for point in run.points for result in point.results]
    shown = _worth_showing(results)
    several_steps = len({point.plan.step for point in run.points}) > 1
    say(f"{run.header.title} ({run.name})", "bold")
    if run.header.simulated:
        say_simulated()
    print_table(
        ("Generator", "Step", "Point", "Round", "Check", "Value ± U", "Limits", "Verdict"),
        (
            (
                point.plan.generator,
                point.plan.step if several_steps else "",
                wording.point_text(point.plan),
                str(point.plan.round or ""),
                result.title,
                wording.value_text(result),
                wording.limits_text(result) if result.limits else "",
                wording.verdict_text(result),
            )
            for point, result in shown
        ),
    )
    if len(shown) < len(results):
        say(f"... and {len(results) - len(shown):,} more in the report.")
    _print_warnings(run, results)
    for name, verdict in run.generators.items():
        if name:
            serial = run.serial(name)
            _say_verdict(f"{name} ({serial})" if serial else name, verdict)
    if not run.complete:
        say(wording.incomplete_text(run), _STYLES["ERROR"])
    tally = wording.tally_text(results)
    _say_verdict("Verdict", run.verdict, f" ({tally})" if tally else "")


def _say_verdict(subject: str, verdict: Verdict, remark: str = "") -> None:
    word = wording.verdict_word(verdict)
    say(f"{subject}: {word}{remark}", _STYLES.get(word, ""))


def _worth_showing(results: list[tuple[Point, Result]]) -> list[tuple[Point, Result]]:
    """All of a short run; of a long one, the gravest that were measured."""
    if len(results) <= _MOST_ROWS:
        return results
    order = list(Verdict)
    ranked = sorted(results, key=lambda pair: (not pair[0].done, -order.index(pair[1].verdict)))
    return ranked[: _MOST_ROWS // 3]


def _print_warnings(run: Run, results: list[tuple[Point, Result]]) -> None:
    places: dict[str, dict[int, Point]] = {}
    for point, result in results:
        for notice in result.warnings if point.done else ():
            places.setdefault(wording.notice_text(notice), {})[point.id] = point
    lines = [notice.message for notice in run.header.warnings]
    for message, points in list(places.items())[:_MOST_WARNINGS]:
        place = wording.place_text(next(iter(points.values())).plan)
        more = f" and {len(points) - 1:,} more" if len(points) > 1 else ""
        lines.append(f"{place}{more}: {message}" if len(run.points) > 1 else message)
    if len(places) > _MOST_WARNINGS:
        lines.append(f"{len(places) - _MOST_WARNINGS:,} more warnings are in the report.")
    for line in lines:
        warn(line)
