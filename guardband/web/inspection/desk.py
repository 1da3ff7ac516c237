"""The inspector and the operator at a browser: each question becomes a prompt on the board."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from guardband.clock import Clock
from guardband.config.moments import local
from guardband.errors import GuardbandError, InputError, Notice
from guardband.journal.events import ManualOutput
from guardband.plan.plan import Plan
from guardband.report import outline
from guardband.report.dossier import Dossier, Lot
from guardband.report.papers import evidence_rows
from guardband.sequencer.environment import Environment
from guardband.sequencer.operator import LiveReading, Operator
from guardband.verdict import Verdict
from guardband.web.inspection.board import Board, Form, Prompt, Running, View
from guardband.workflow import answers
from guardband.workflow.inspector import DONE, SKIP, Field, Inspector, Place, Revise, Undecided
from guardband.workflow.run import Options, Session

T = TypeVar("T")

_STOPPED = "The stop button was pressed"
_MOST_ROWS = 12


class _Refused(Exception):
    def __init__(self, errors: Mapping[str, str]) -> None:
        self.errors = errors


class Desk(Operator):
    def __init__(self, plan: Plan, log: Inspector) -> None:
        """`log` is shown the outcomes too, as they outlast the page."""
        simulated = bool(Environment(plan.station, plan.instruments).simulated)
        self.board = Board(View(plan.title, plan.station.name, simulated))
        self._log = log
        self._typed: Form = {}
        self._found: dict[str, Any] = {}

    def fill_in(self, fields: Sequence[Field]) -> dict[str, Any]:
        def read(form: Form) -> dict[str, Any]:
            found = _read(form, {field.name: field.read for field in fields})
            found |= {k: v for k, v in self._found.items() if form.get(k) == self._typed.get(k)}
            # Shown again as a time: left so it is the same moment, and a second "now" a new one.
            since = found.get("warm_since")
            self._typed = {**form, "warm_since": local(since)} if since else form
            self._found = found
            return dict(found)

        return (
            self._ask(Prompt("particulars", {"fields": fields}, self._typed), read)
            if fields
            else {}
        )

    def forewarn(self, forecasts: Sequence[Notice], obstacles: Sequence[str]) -> None:
        self.board.show(forecasts=tuple(forecasts), obstacles=tuple(obstacles))

    def show_lot(self, lot: Lot, options: Options) -> None:
        self.board.show(lot=lot, inspection=options.inspection)

    def ask_serial(self, place: Place) -> str:
        def read(form: Form) -> str:
            if form.get("do") == "revise":
                raise Revise
            if form.get("do") in (DONE, SKIP):
                return form["do"]
            listed = {"serial": form["listed"]} if "listed" in form else form
            return _read(listed, {"serial": place.read})["serial"]

        shown = {"place": place, "revisable": bool(self._typed)}
        try:
            return self._ask(Prompt("serial", shown), read)
        finally:
            self.board.show(outcomes=(), problem="", reminders=())

    def ask_label(self, position: str, record: Callable[[str], None]) -> None:
        self._ask(Prompt("label", {"position": position}), lambda f: _read(f, {"serial": record}))

    def ask_repeat(self, unit: Dossier, advice: str) -> bool:
        prompt = Prompt("repeat", {"unit": unit, "advice": advice})
        return self._pick(prompt, ("inspect", "back")) == "inspect"

    def watch(self, plan: Plan, options: Options, not_before: float) -> Session:
        session = Session(plan, options, self, [self.board.hear], None, not_before)
        clock = session.environment.clock
        running = Running(
            ", ".join(filter(None, options.serials.values())), lambda: session.stop(_STOPPED)
        )
        self.board.show(running=running, problem="")
        try:
            session.complete()
        finally:
            self.board.show(running=None)
        record = session.record
        self.board.show(
            problem=session.reason if session.status in ("interrupted", "not_started") else "",
            reminders=tuple(e.message for e in record.events if e.tells(ManualOutput))
            if record
            else (),
            # A run that never reached the bench has switched nothing off.
            alarms=tuple(session.alarms) or self.board.view.alarms * (session.status != "finished"),
        )
        if clock.stop_reason not in (None, _STOPPED):
            if session.alarms:  # the page is about to go
                raise GuardbandError(f"OUTPUT MAY STILL BE ON. {' '.join(session.alarms)}")
            raise KeyboardInterrupt
        return session

    def settle(self, case: Undecided) -> bool:
        codes = case.unit.assessment.codes

        def read(form: Form) -> bool:
            choice = _chosen(form, ("accept", "reject", "inspect", "leave"))
            if choice in ("accept", "reject"):
                waived = [code for code in codes if choice == "accept" and f"waive-{code}" in form]
                if choice == "accept" and case.unit.assessment.acceptable and waived != codes:
                    raise _Refused({"waive": "To accept it, tick each thing that you waive."})
                signed = _read(form, {"by": answers.required, "reason": answers.required})
                case.decide(choice == "accept", signed["by"], signed["reason"], waived)
            return choice == "inspect"

        rows = outline.by_concern(evidence_rows.counted(case.unit).rows)
        close = [row for row in rows if row.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE)]
        shown = {"case": case, "rows": close[:_MOST_ROWS]}
        return self._ask(Prompt("undecided", shown, {"by": case.by}), read)

    def show_outcome(self, unit: Dossier, certificate: Path, remark: str) -> None:
        self.board.show(outcomes=(*self.board.view.outcomes, (unit, remark)))
        self._log.show_outcome(unit, certificate, remark)

    def sum_up(self, lot: Lot, report: Path, warning: str) -> None:
        self.board.show(lot=lot, reminders=(warning,) if warning else ())
        self._log.sum_up(lot, report, warning)

    def goes_on(self) -> bool:
        try:
            return self._pick(Prompt("documents", {}), ("more", "close")) == "more"
        except KeyboardInterrupt:  # the delivery is whole, so this breaks nothing off
            return False

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        def meanwhile() -> None:
            clock.check_stop()
            if live:
                self.board.show(reading=live())

        self._ask(Prompt("confirm", {"request": request}), lambda form: None, meanwhile)

    def choose(self, question: str, clock: Clock, choices: Sequence[str]) -> str:
        prompt = Prompt("question", {"request": question, "choices": choices})
        places = [str(place) for place in range(len(choices))]
        return choices[int(self._pick(prompt, places, clock.check_stop))]

    def enter(self, request: str, clock: Clock, read: Callable[[str], str]) -> str:
        while True:
            understood = self._ask(
                Prompt("reading", {"request": request}),
                lambda form: _read(form, {"reading": read})["reading"],
                clock.check_stop,
            )
            prompt = Prompt("read_as", {"request": request, "understood": understood})
            if self._pick(prompt, ("right", "again"), clock.check_stop) == "right":
                return understood

    def _pick(
        self, prompt: Prompt, choices: Sequence[str], meanwhile: Callable[[], None] = lambda: None
    ) -> str:
        return self._ask(prompt, lambda form: _chosen(form, choices), meanwhile)

    def _ask(
        self,
        prompt: Prompt,
        read: Callable[[Form], T],
        meanwhile: Callable[[], None] = lambda: None,
    ) -> T:
        while True:
            form = self.board.ask(prompt, meanwhile)
            try:
                return read(form)
            except _Refused as refusal:
                prompt = replace(prompt, typed=form, errors=refusal.errors)
            except InputError as error:
                prompt = replace(prompt, typed=form, errors={"": str(error)})


def _read(form: Form, readers: Mapping[str, Callable[[str], T]]) -> dict[str, T]:
    """All the fields, so that every mistake is shown at once."""
    found, errors = {}, {}
    for name, read in readers.items():
        try:
            found[name] = read(form.get(name, "").strip())
        except InputError as error:
            errors[name] = str(error)
    if errors:
        raise _Refused(errors)
    return found


def _chosen(form: Form, choices: Sequence[str]) -> str:
    if form.get("do") not in choices:
        raise InputError("press one of the buttons")
    return form["do"]
