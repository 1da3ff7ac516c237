"""A delivery in the terminal. A plain one asks for nothing that it can do without."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from guardband.acceptance.outcome import grounds_for
from guardband.cli import keyboard, screen
from guardband.cli.printing import (
    STYLES,
    explain,
    say,
    show_run,
    warn,
    warn_briefly,
    warn_of_outputs,
)
from guardband.cli.questions import ask, choose, one_of
from guardband.cli.run_summary import print_results
from guardband.cli.running import run_in_terminal
from guardband.errors import InputError, Notice
from guardband.journal.journal import Journal
from guardband.journal.run import Run
from guardband.plan.plan import Plan
from guardband.report import wording
from guardband.report.dossier import Dossier, Lot
from guardband.workflow import answers
from guardband.workflow.inspector import DONE, SKIP, Field, Place, Undecided
from guardband.workflow.run import Options, Session

_LINES_AFTER = 10  # a unit's outcome with its reasons, and the next prompt


class TerminalInspector:
    def __init__(self) -> None:
        self._heading = ""

    def fill_in(self, fields: Sequence[Field]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for field in fields:
            if field.worth_asking(found):
                if field.hint:
                    explain(field.hint, stderr=True)
                found[field.name] = ask(field.label, field.read)
        return found

    def forewarn(self, forecasts: Sequence[Notice], obstacles: Sequence[str]) -> None:
        for notice in forecasts:
            warn_briefly(notice.message)
        for text in obstacles:
            explain(f"warning: {text}", "bold yellow", stderr=True)

    def show_lot(self, lot: Lot, options: Options) -> None:
        size = options.inspection.lot_size
        if size and len(lot.units) >= size:
            self._heading = f"All {size} units have been inspected. Type '{DONE}' to end."
        else:
            unit = f"Unit {len(lot.units) + 1}{f' of {size}' if size else ''}"
            self._heading = f"{unit}. Type '{DONE}' when there are no more."

    def ask_serial(self, place: Place) -> str:
        if place.first:
            say("", stderr=True)
            _forget_typed()
            say(self._heading, "bold", stderr=True)
        explain(place.instruction, stderr=True)
        how = " (Enter reads it from the unit)" * place.reads_serial
        empty = f", {SKIP} if it stays empty" * place.may_stay_empty
        return ask(f"Serial number{how}{empty}", place.read)

    def ask_label(self, position: str, record: Callable[[str], None]) -> None:
        _forget_typed()
        ask(f"{position} gave no serial number. Type it", record)

    def ask_repeat(self, unit: Dossier, advice: str) -> bool:
        if advice:
            explain(advice, stderr=True)
        question = f"{unit.serial} is {unit.outcome} already. Inspect it again? (yes, Enter for no)"
        return choose(question, "yes", "no") == "yes"

    def watch(self, plan: Plan, options: Options, not_before: float) -> Session:
        session = run_in_terminal(plan, options, not_before=not_before, show=_show_results)
        if session.status == "interrupted":
            raise KeyboardInterrupt
        return session

    def settle(self, case: Undecided) -> bool:
        """Offers only what the record allows."""
        unit, assessment = case.unit, case.unit.assessment
        for reason in assessment.reasons:
            explain(reason, "yellow", stderr=True)
        explain(case.advice, "bold", stderr=True)
        offer = ["accept"] * assessment.acceptable + ["reject", "inspect"]
        if case.advised:
            offer.insert(0, offer.pop())
        question = f"{unit.serial} is undecided. Type {', '.join(offer)}, or Enter to leave it"
        _forget_typed()
        while (choice := ask(question, _next_step)) in ("accept", "reject"):
            accept, waived = choice == "accept", list[str]()
            if accept and assessment.codes and assessment.acceptable:
                codes = wording.list_text(assessment.codes)
                waived = ask(f"To waive, type {codes}", answers.codes)
            try:
                if set(waived) != set(assessment.codes) and accept and assessment.acceptable:
                    raise InputError("That is not all that must be waived. Nothing is decided.")
                grounds_for(unit.record, accept, waived)
                case.decide(accept, case.by, ask("Your reason", answers.required), waived)
                break
            except InputError as refusal:
                explain(str(refusal), "yellow", stderr=True)
        return choice == "inspect"

    def show_outcome(self, unit: Dossier, certificate: Path, remark: str) -> None:
        if unit.outcome == "rejected" and unit.assessment.decision is None:
            explain(" ".join(unit.assessment.reasons), stderr=True)
        if remark:
            explain(remark, "yellow", stderr=True)
        say(f"Certificate: {certificate}")
        word = unit.outcome.upper()
        where = f" (at {unit.main.instrument})" * (len(unit.run.generators) > 1)
        say(f"{unit.serial}: {word}{where}", f"bold reverse {STYLES[word]}")

    def sum_up(self, lot: Lot, report: Path, warning: str) -> None:
        if warning:
            warn(warning)
        say(f"Lot report: {report}")
        if lot.complete is False:
            explain(lot.completeness, "yellow")
        counts = (
            f"Lot {lot.name}: {lot.summary}." if lot.size else wording.lot_text(lot.name, lot.tally)
        )
        explain(counts, "bold")

    def goes_on(self) -> bool:
        return False


def _next_step(typed: str) -> str:
    """Yes and no answer whether to inspect it again, as for any unit that is entered twice."""
    choice = typed and one_of(("accept", "reject", "inspect"), typed, "yes", "no")
    return "inspect" if choice == "yes" else choice


def _show_results(journal: Journal, run: str | Run, as_json: bool) -> Run:
    """The unit's outcome follows, so a verdict and advice to the engineer would only distract."""
    if screen.is_verbose() or isinstance(run, str) or not run.complete:
        return show_run(journal, run, as_json)
    print_results(run, _LINES_AFTER, with_warnings=False)
    warn_of_outputs(run)
    return run


def _forget_typed() -> None:
    if keyboard.is_terminal():
        keyboard.forget_typed()
