"""A delivery, from unit to unit: plug in, scan, run, next."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Protocol, TypeVar

from guardband.acceptance.outcome import grounds_for
from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.labels import list_text
from guardband.journal.run import Inspection
from guardband.plan.plan import Plan
from guardband.report.dossier import Dossier, Dossiers, Lot
from guardband.report.wording import lot_text
from guardband.sequencer.operator import NoOperator
from guardband.verdict import Verdict
from guardband.workflow import amendments, answers
from guardband.workflow.documents import write_certificate, write_lot_report
from guardband.workflow.lot_plans import obstacles_ahead
from guardband.workflow.planning import warnings_ahead
from guardband.workflow.run import Options, Session

T = TypeVar("T")

_DONE, _SKIP = "done", "-"


class Inspector(Protocol):
    """A front end. Where nobody answers, it raises NoOperator."""

    def ask(self, question: str, read: Callable[[str], T]) -> T:
        """Ask until `read` raises no InputError."""

    def choose(self, question: str, *choices: str) -> str:
        """One of them, or nothing."""

    def instruct(self, text: str, heading: bool = False) -> None: ...
    def warn(self, text: str) -> None: ...
    def outcome(self, text: str) -> None: ...
    def document(self, kind: str, path: Path) -> None: ...

    def watch(self, plan: Plan, options: Options, not_before: float) -> Session:
        """Complete this run."""


class Delivery:
    def __init__(self, plan: Plan, options: Options, inspector: Inspector) -> None:
        if not plan.generators:
            raise InputError("this sequence measures no generator", "Use 'guardband run'.")
        self._plan = plan
        self._options = options
        self._inspector = inspector
        self._last_end = 0.0
        self._again: dict[str, str] = {}  # to be inspected once more, by position

    def inspect(self) -> int:
        """Returns the exit code of the lot as a whole."""
        for notice in warnings_ahead(self._plan):
            self._inspector.warn(notice.message)
        whole = False
        with suppress(KeyboardInterrupt, NoOperator):
            given = self._options
            self._options = replace(given, inspection=self._complete(given.inspection))
            if given.warm_since is None and self._plan.sequence.warm_up:
                self._options = replace(self._options, warm_since=self._ask_warm_since())
            for text in obstacles_ahead(self._plan, self._options):
                self._inspector.warn(text)
            while serials := self._again or self._ask_serials():
                if not self._measure(serials):
                    break
            else:
                whole = True
        lot = self._lot()
        if lot.units:
            self._inspector.outcome(lot_text(lot.name, lot.tally))
            with Journal(self._options.out) as journal:
                self._inspector.document("Lot report", write_lot_report(journal, lot))
        if not whole:
            raise GuardbandError("the inspection was broken off", "Start it again to go on.")
        outcomes = {unit.outcome for unit in lot.units}
        if "rejected" in outcomes:
            return Verdict.FAIL.exit_code
        return (Verdict.PASS if outcomes == {"accepted"} else Verdict.INCONCLUSIVE).exit_code

    def _complete(self, given: Inspection) -> Inspection:
        ask = self._inspector.ask
        lot = self._lot(given.lot or ask("Lot number", answers.required))
        earlier = [run.header.inspection for run in lot.runs.values()]
        supplier = given.supplier or next((each.supplier for each in earlier if each.supplier), "")
        found = replace(
            given,
            lot=lot.name,
            supplier=supplier or ask("Supplier", answers.text),
            customer=given.customer or next((e.customer for e in earlier if e.customer), ""),
            operator=given.operator or ask("Your name", answers.required),
        )
        if given.temperature is None:
            found = replace(found, temperature=ask("Room temperature in °C", answers.temperature))
        if given.humidity is None:
            found = replace(found, humidity=ask("Relative humidity in %", answers.humidity))
        return found

    def _ask_warm_since(self) -> float | None:
        self._inspector.instruct(
            f"Each unit needs {format_duration(self._plan.sequence.warm_up)} to warm up. "
            "If they are all switched on together, that is waited for only once."
        )
        question = "All on since (now, 07:30, 2 h; Enter if each is switched on in its turn)"
        return self._inspector.ask(question, answers.warm_since)

    def _ask_serials(self) -> dict[str, str]:
        """By position; an empty number is to be read from the unit. Nothing ends the lot."""
        positions = self._plan.generators
        seen = {(key(unit.model), key(unit.serial)): unit for unit in self._lot().units}
        empty = f", {_SKIP} if it stays empty" if len(positions) > 1 else ""
        heading = f"Unit {len(seen) + 1}. Type '{_DONE}' when there are no more."
        self._inspector.instruct(heading, heading=True)
        serials: dict[str, str] = {}
        taken: set[tuple[str, str]] = set()
        for name in positions:
            instrument = self._plan.station.instruments[name]
            ports = " and ".join(map(str, instrument.wired_to))
            self._inspector.instruct(f"Connect a {instrument.datasheet.model} to {ports}.")
            how = "" if instrument.manual else " (Enter reads it from the unit)"
            while name not in serials:
                read = answers.required if instrument.manual else answers.text
                typed = self._inspector.ask(f"Serial number{how}{empty}", read)
                if typed.lower() == _DONE:
                    return serials
                if typed == _SKIP and empty:
                    break
                unit = key(instrument.datasheet.model), key(typed)
                if typed and unit in taken:
                    self._inspector.warn(f"{typed} stands at another position already.")
                elif unit not in seen or self._repeat(seen[unit]):
                    serials[name] = typed
                    taken.add(unit)
        return serials

    def _repeat(self, unit: Dossier) -> bool:
        question = f"{unit.serial} is {unit.outcome} already. Inspect it again? (yes, Enter for no)"
        return self._inspector.choose(question, "yes", "no") == "yes"

    def _measure(self, serials: dict[str, str]) -> bool:
        """Whether the inspection can go on."""
        plan, self._again = self._plan, {}
        if len(serials) < len(plan.generators):
            plan = plan.only({p.index for p in plan.points if p.route.source in serials})
        options = replace(self._options, serials=serials, units=self._simulated_units(serials))
        session = self._inspector.watch(plan, options, self._last_end)
        run = session.record
        self._last_end = session.environment.clock.now()
        if session.status == "interrupted":
            return False
        if run is not None and session.status != "not_started":
            with Journal(options.out, "append") as journal:
                for name in serials:
                    self._conclude(journal, run.name, name)
                write_lot_report(journal, Dossiers(journal).lot(options.inspection.lot))
        return True

    def _conclude(self, journal: Journal, run: str, name: str) -> None:
        inspector, operator = self._inspector, self._options.inspection.operator

        def name_it(typed: str) -> None:
            why = "Typed from the label, as the unit gave none"
            amendments.correct_serial(journal, unit.main, answers.required(typed), operator, why)

        if not (unit := Dossiers(journal).at(run, name)).serial:
            inspector.ask(f"{name} gave no serial number. Type it", name_it)
            unit = Dossiers(journal).at(run, name)
        if unit.outcome == "undecided":
            for reason in unit.assessment.reasons:
                inspector.instruct(reason)
            if self._next_step(journal, unit) == "inspect":
                self._again[name] = unit.serial
                return
            unit = Dossiers(journal).at(run, name)
        inspector.outcome(f"{unit.serial}: {unit.outcome.upper()}")
        if unit.outcome == "rejected" and unit.assessment.decision is None:
            inspector.instruct(" ".join(unit.assessment.reasons))
        inspector.document("Certificate", write_certificate(journal, unit))

    def _next_step(self, journal: Journal, unit: Dossier) -> str:
        """Offers only what the record allows."""
        inspector, codes = self._inspector, unit.assessment.codes
        offer = "accept, " * unit.assessment.acceptable
        question = (
            f"{unit.serial} is undecided. Type {offer}reject, inspect (again), "
            "or Enter to leave it open"
        )
        while choice := inspector.choose(question, "accept", "reject", "inspect"):
            if choice == "inspect":
                break
            accept, waived = choice == "accept", list[str]()
            if accept and codes and unit.assessment.acceptable:
                waived = inspector.ask(f"To waive {list_text(codes)}, type it", answers.codes)
            try:
                grounds_for(unit.record, accept, waived)
                reason = inspector.ask("Your reason", answers.required)
                operator = self._options.inspection.operator
                amendments.decide(journal, unit.main, accept, operator, reason, waived)
                break
            except InputError as refusal:
                inspector.warn(refusal.cause)
        return choice

    def _simulated_units(self, serials: dict[str, str]) -> dict[str, str]:
        """The simulated operator takes the unit that was named, or else the next on the pile."""
        if not self._plan.station.simulated:
            return {}
        from guardband.simulation.bench import unit_serials

        done = {unit.serial for unit in self._lot().units}
        units = {}
        for name, typed in serials.items():
            pile = unit_serials(self._plan.station, name)
            waiting = [s for s in pile if key(s) == key(typed)] or [
                s for s in pile if s not in done
            ]
            if waiting:
                units[name] = waiting[0]
        return units

    def _lot(self, name: str = "") -> Lot:
        with Journal(self._options.out, "create") as journal:
            return Dossiers(journal).lot(name or self._options.inspection.lot)
