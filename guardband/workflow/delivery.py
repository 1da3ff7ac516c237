"""A delivery, from unit to unit: plug in, scan, run, next."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Protocol, TypeVar

from guardband.acceptance.lot import LotUnit, lot_units, measured_outcome
from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError
from guardband.journal.journal import Journal
from guardband.journal.run import Inspection, UnitSummary
from guardband.plan.plan import Plan
from guardband.report.certificate import write_certificate
from guardband.report.html import write_report
from guardband.report.lot import write_lot_report
from guardband.sequencer.operator import NoOperator
from guardband.verdict import Verdict
from guardband.workflow import amendments, answers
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
            while serials := self._ask_serials():
                if not self._measure(serials):
                    break
            else:
                whole = True
        units = self._lot()
        if units:
            tally = Counter(unit.outcome for unit in units)
            counts = ", ".join(f"{tally[o]} {o}" for o in ("accepted", "rejected", "undecided"))
            self._inspector.outcome(f"Lot {self._options.inspection.lot}: {counts}.")
            with Journal(self._options.out) as journal:
                path = write_lot_report(journal, self._options.inspection.lot)
            self._inspector.document("Lot report", path)
        if not whole:
            raise GuardbandError("the inspection was broken off", "Start it again to go on.")
        outcomes = {unit.outcome for unit in units}
        if "rejected" in outcomes:
            return Verdict.FAIL.exit_code
        return (Verdict.PASS if outcomes == {"accepted"} else Verdict.INCONCLUSIVE).exit_code

    def _complete(self, given: Inspection) -> Inspection:
        ask = self._inspector.ask
        found = replace(
            given,
            lot=given.lot or ask("Lot number", answers.required),
            supplier=given.supplier or ask("Supplier", answers.text),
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
        seen = {unit.serial: unit for unit in self._lot()}
        empty = f", {_SKIP} if it stays empty" if len(positions) > 1 else ""
        heading = f"Unit {len(seen) + 1}. Type '{_DONE}' when there are no more."
        self._inspector.instruct(heading, heading=True)
        serials: dict[str, str] = {}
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
                if typed and typed in serials.values():
                    self._inspector.warn(f"{typed} stands at another position already.")
                elif typed not in seen or self._again(seen[typed]):
                    serials[name] = typed
        return serials

    def _again(self, unit: LotUnit) -> bool:
        question = f"{unit.serial} is {unit.outcome} already. Inspect it again? (yes, Enter for no)"
        return self._inspector.choose(question, "yes", "no") == "yes"

    def _measure(self, serials: dict[str, str]) -> bool:
        """Whether the inspection can go on."""
        plan = self._plan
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
                write_report(journal, run.name)
                if lot_units(journal, options.inspection.lot):
                    write_lot_report(journal, options.inspection.lot)
        return True

    def _conclude(self, journal: Journal, run: str, name: str) -> None:
        inspection = self._options.inspection

        def summary() -> UnitSummary:
            units = journal.units(lot=inspection.lot)
            return next(u for u in units if (u.run, u.instrument) == (run, name))

        if not summary().serial:
            serial = self._inspector.ask(f"{name} gave no serial number. Type it", answers.required)
            why = "Typed from the label, as the unit gave none"
            amendments.correct_serial(journal, summary(), serial, inspection.operator, why)
        serial = summary().serial
        unit = next(u for u in lot_units(journal, inspection.lot) if u.serial == serial)
        outcome = unit.outcome
        if unit.counts.run == run and measured_outcome(unit.counts) == "undecided":
            question = f"{serial} is undecided. Type accept or reject, or Enter to leave it open"
            if choice := self._inspector.choose(question, "accept", "reject"):
                reason = self._inspector.ask("Your reason", answers.required)
                amendments.decide(
                    journal, [unit.counts], choice == "accept", inspection.operator, reason
                )
                outcome = "accepted" if choice == "accept" else "rejected"
        self._inspector.outcome(f"{serial}: {outcome.upper()}")
        self._inspector.document("Certificate", write_certificate(journal, run, name))

    def _simulated_units(self, serials: dict[str, str]) -> dict[str, str]:
        """The simulated operator takes the unit that was named, or else the next on the pile."""
        if not self._plan.station.simulated:
            return {}
        from guardband.simulation.bench import unit_serials

        done = {unit.serial for unit in self._lot()}
        units = {}
        for name, typed in serials.items():
            pile = unit_serials(self._plan.station, name)
            waiting = [typed] if typed in pile else [s for s in pile if s not in done]
            if waiting:
                units[name] = waiting[0]
        return units

    def _lot(self) -> list[LotUnit]:
        if not self._options.inspection.lot:
            return []
        with Journal(self._options.out, "create") as journal:
            return lot_units(journal, self._options.inspection.lot)
