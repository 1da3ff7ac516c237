"""A finished run on one screen: the results that matter most, the warnings, and the verdict."""

from collections.abc import Iterator, Sequence

from guardband.cli import screen
from guardband.cli.printing import (
    SIMULATED,
    STYLES,
    explain,
    lay_out,
    print_laid_out,
    printable,
    say,
    say_simulated,
    warn_briefly,
)
from guardband.errors import Notice
from guardband.journal.journal import Journal
from guardband.journal.run import Point, Run
from guardband.report import wording
from guardband.report.dossier import Dossiers
from guardband.report.figures import NO_FIGURE
from guardband.report.filenames import REPORT
from guardband.report.outline import Measured
from guardband.verdict import Verdict

_HEADINGS = ("Generator", "Step", "Point", "Round", "Check", "Value ± U", "Limits", "Verdict")
_MOST_ROWS, _MOST_WARNINGS = 60, 12  # in a file or a pipe
_LEAST_ROWS, _FEW_WARNINGS, _FEW_UNITS = 3, 4, 4  # on a screen
_CONCERN = (Verdict.FAIL, Verdict.ERROR, Verdict.INCONCLUSIVE, Verdict.PASS, Verdict.NONE)

Line = tuple[str, str]  # text and style


def print_summary(journal: Journal, run: Run) -> None:
    report = f"Report: {journal.folder(run.name) / REPORT}"
    ending = list(_verdicts(journal, run))
    # An interrupted run is followed by its cause and the command that resumes it.
    after = [report, *(text for text, _ in ending), *[run.reason, "", ""] * (not run.complete)]
    print_results(run, sum(len(screen.wrapped(text, indent="  ")) for text in after))
    say(report)
    for text, style in ending:
        explain(text, style)


def print_results(run: Run, lines_after: int, with_warnings: bool = True) -> None:
    results = [(point, result) for point in run.points for result in point.results]
    room = None if screen.is_verbose() else screen.size()
    warnings = _warnings(run, results, room.columns if room else None) if with_warnings else []
    title = f"{run.header.title} ({run.name})"
    explain(title, "bold")
    if run.header.simulated:
        say_simulated()
    if room:
        above = screen.wrapped(title) + screen.wrapped(SIMULATED) * run.header.simulated
        # One line says what was left out, and the shell's prompt takes another.
        shown = _print_table(run, results, room.lines - len(above + warnings) - lines_after - 2)
    else:
        few = len(results) > _MOST_ROWS and not screen.is_verbose()
        shown = _print_table(run, _gravest(results, _MOST_ROWS // 3) if few else results, None)
    more = len(results) - shown
    if more and not room:
        say(f"... and {more:,} more in the report.")
    for text in warnings:
        warn_briefly(text)
    if room and (more or warnings):
        rest = [wording.count_text(more, "more result")] * bool(more)
        rest += ["whole warnings"] * bool(warnings)
        say(f"For {' and '.join(rest)}, see the report or add --verbose.", "dim")


def _print_table(run: Run, results: Sequence[Measured], lines: int | None) -> int:
    """Returns how many of the results found room."""
    if not results:
        return 0
    ranked = _gravest(results, len(results))
    count = len(results) if lines is None else min(len(results), max(lines - 1, _LEAST_ROWS))
    while True:
        kept = {id(result) for _, result in ranked[:count]}
        rows = _laid_out(run, [pair for pair in results if id(pair[1]) in kept])
        if lines is None or count <= _LEAST_ROWS or sum(map(len, rows)) <= lines:
            print_laid_out(rows)
            return len(rows) - 1
        count -= 1


def _laid_out(run: Run, shown: Sequence[Measured]) -> list[list[str]]:
    """On a screen, a column that tells no row from another gives way."""
    several_steps = len({point.plan.step for point in run.points}) > 1
    rows = [
        [
            point.plan.generator,
            point.plan.step if several_steps else "",
            wording.point_text(point.plan),
            str(point.plan.round or ""),
            result.title,
            wording.value_text(result),
            wording.limits_text(result).replace(NO_FIGURE, ""),
            wording.verdict_text(result),
        ]
        for point, result in shown
    ]
    headings = ("Unit", *_HEADINGS[1:]) if screen.size() else _HEADINGS
    if screen.size() and len(run.generators) == 1:
        rows = [["", *row[1:]] for row in rows]
    laid = lay_out([headings, *rows])
    without_step = [[row[0], "", *row[2:]] for row in rows]
    still_apart = len({tuple(r[:5]) for r in without_step}) == len({tuple(r[:5]) for r in rows})
    if still_apart and max(map(len, laid)) > 1:
        return lay_out([headings, *without_step])
    return laid


def _gravest(results: Sequence[Measured], most: int) -> list[Measured]:
    """Failures first, so that a flood of errors cannot push them off the screen."""
    return sorted(results, key=lambda r: (not r[0].done, _CONCERN.index(r[1].verdict)))[:most]


def _warnings(run: Run, results: Sequence[Measured], width: int | None) -> list[str]:
    """Doubts and departures first. Within a `width`, one line stands for all of a kind."""
    found: dict[object, tuple[Notice, dict[int, Point], set[str]]] = {}
    for point, result in results:
        for notice in result.warnings if point.done else ():
            alike = (notice.code, notice.kind) if width else notice
            _, points, checks = found.setdefault(alike, (notice, {}, set()))
            points[point.id] = point
            checks.add(result.title)
    grave: list[str] = []
    lines = [notice.message for notice in run.header.warnings]
    for notice, points, checks in found.values():
        text = wording.notice_text(notice)
        place = wording.place_text(next(iter(points.values())).plan)
        place += f" and {len(points) - 1:,} more" * (len(points) > 1)
        about = [place] * (len(run.points) > 1)
        if width:
            room = width - len("warning: ")
            text = screen.one_line(printable(text), room)
            about += list(checks) * (len(checks) == 1)
            about = [each for each in about if len(f"{each}: {text}") <= room]
        (lines if notice.kind == "warning" else grave).append(": ".join([*about[:1], text]))
    lines = grave + lines
    most = _FEW_WARNINGS if width else _MOST_WARNINGS
    if len(lines) > most and not screen.is_verbose():
        lines[most - 1 :] = [f"{len(lines) - most + 1:,} more warnings are in the report."]
    return lines


def _verdicts(journal: Journal, run: Run) -> Iterator[Line]:
    units = {name: verdict for name, verdict in run.generators.items() if name}
    singly = len(units) <= _FEW_UNITS or screen.is_verbose() or not screen.size()
    held_back = _held_back(journal, run)
    alike: dict[tuple[Verdict, str], list[str]] = {}
    for name, verdict in units.items():
        but = f", but {held_back[name].upper()} on its record" if name in held_back else ""
        named = f"{name} ({serial})" if (serial := run.serial(name)) else name
        if singly:
            yield _line(named, verdict, but, bool(but))
        else:
            alike.setdefault((verdict, but), []).append(named)
    for (verdict, but), names in alike.items():
        rest = [f"{len(names) - _FEW_UNITS} more"] * (len(names) > _FEW_UNITS)
        yield _line(wording.list_text(names[:_FEW_UNITS] + rest), verdict, but, bool(but))
    if not run.complete:
        yield wording.incomplete_text(run), STYLES["ERROR"]
    tally = wording.tally_text((point, result) for point in run.points for result in point.results)
    yield _line("Verdict", run.verdict, f" ({tally})" if tally else "", bool(held_back))


def _held_back(journal: Journal, run: Run) -> dict[str, str]:
    """The outcomes of the units that passed and are not accepted for all that."""
    passed = [name for name, verdict in run.generators.items() if name and verdict is Verdict.PASS]
    notices = (n for point in run.points for result in point.results for n in result.warnings)
    if not passed or not (run.header.inspection.lot or any(n.kind != "warning" for n in notices)):
        return {}
    dossiers = Dossiers(journal)
    outcomes = {name: dossiers.at(run.name, name).outcome for name in passed}
    return {name: outcome for name, outcome in outcomes.items() if outcome != "accepted"}


def _line(subject: str, verdict: Verdict, remark: str, held_back: bool) -> Line:
    word = wording.verdict_word(verdict)
    style = STYLES.get("UNDECIDED" if held_back and verdict is Verdict.PASS else word, "")
    return f"{subject}: {word}{remark}", style
