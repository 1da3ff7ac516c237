"""A delivery, from unit to unit: plug in, scan, run, next."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from guardband.acceptance.lot import LotUnit, lot_units, measured_outcome
from guardband.cli import keyboard, questions
from guardband.cli.running import conduct, warn_ahead
from guardband.cli.summary import say
from guardband.cli.terminal import Terminal
from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError
from guardband.journal.journal import Journal
from guardband.journal.run import UnitSummary
from guardband.plan.plan import Plan
from guardband.report.certificate import write_certificate
from guardband.report.html import write_report
from guardband.report.lot import write_lot_report
from guardband.sequencer.operator import NoOperator
from guardband.verdict import Verdict
from guardband.workflow import amendments, answers
from guardband.workflow.run import Options, Session

_DONE, _SKIP = "done", "-"


class Delivery:
    def __init__(self, plan: Plan, options: Options) -> None:
        if not plan.generators:
            raise InputError("this sequence measures no generator", "Use 'guardband run'.")
        self._plan = plan
        self._options = options
        self._last_end = 0.0

    def inspect(self) -> int:
        """Returns the exit code of the lot as a whole."""
        warn_ahead(self._plan)
        whole = False
        with suppress(KeyboardInterrupt, NoOperator):
            given = self._options
            self._options = replace(given, inspection=questions.complete(given.inspection))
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
            say(f"\nLot {self._options.inspection.lot}: {counts}.", "bold")
            with Journal(self._options.out) as journal:
                say(f"Lot report: {write_lot_report(journal, self._options.inspection.lot)}")
        if not whole:
            raise GuardbandError("the inspection was broken off", "Start it again to go on.")
        outcomes = {unit.outcome for unit in units}
        if "rejected" in outcomes:
            return Verdict.FAIL.exit_code
        return (Verdict.PASS if outcomes == {"accepted"} else Verdict.INCONCLUSIVE).exit_code

    def _ask_warm_since(self) -> float | None:
        say(
            f"Each unit needs {format_duration(self._plan.sequence.warm_up)} to warm up. "
            "If they are all switched on together, that is waited for only once.",
            stderr=True,
        )
        question = "All on since (now, 07:30, 2 h; Enter if each is switched on in its turn)"
        return questions.ask(question, answers.warm_since)

    def _ask_serials(self) -> dict[str, str]:
        """By position; an empty number is to be read from the unit. Nothing ends the lot."""
        positions = self._plan.generators
        seen = {unit.serial: unit for unit in self._lot()}
        empty = f", {_SKIP} if it stays empty" if len(positions) > 1 else ""
        say(f"\nUnit {len(seen) + 1}. Type '{_DONE}' when there are no more.", "bold", stderr=True)
        if keyboard.is_terminal():
            keyboard.forget_typed()
        serials: dict[str, str] = {}
        for name in positions:
            instrument = self._plan.station.instruments[name]
            ports = " and ".join(map(str, instrument.wired_to))
            say(f"Connect a {instrument.datasheet.model} to {ports}.", stderr=True)
            how = "" if instrument.manual else " (Enter reads it from the unit)"
            while name not in serials:
                read = questions.required if instrument.manual else answers.text
                typed = questions.ask(f"Serial number{how}{empty}", read)
                if typed.lower() == _DONE:
                    return serials
                if typed == _SKIP and empty:
                    break
                if typed and typed in serials.values():
                    say(f"{typed} stands at another position already.", "yellow", stderr=True)
                elif typed not in seen or self._again(seen[typed]):
                    serials[name] = typed
        return serials

    def _again(self, unit: LotUnit) -> bool:
        question = f"{unit.serial} is {unit.outcome} already. Inspect it again? (yes, Enter for no)"
        return questions.choose(question, "yes", "no") == "yes"

    def _measure(self, serials: dict[str, str]) -> bool:
        """Whether the inspection can go on."""
        plan = self._plan
        if len(serials) < len(plan.generators):
            plan = plan.only({p.index for p in plan.points if p.route.source in serials})
        options = replace(self._options, serials=serials, units=self._simulated_units(serials))
        session = Session(plan, options, Terminal(), not_before=self._last_end)
        run, _ = conduct(session)
        self._last_end = session.site.clock.now()
        if session.status == "interrupted":
            return False
        if run is not None:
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
            serial = questions.ask(f"{name} gave no serial number. Type it", questions.required)
            why = "Typed from the label, as the unit gave none"
            amendments.correct_serial(journal, summary(), serial, inspection.operator, why)
        serial = summary().serial
        unit = next(u for u in lot_units(journal, inspection.lot) if u.serial == serial)
        outcome = unit.outcome
        if unit.counts.run == run and measured_outcome(unit.counts) == "undecided":
            question = f"{serial} is undecided. Type accept or reject, or Enter to leave it open"
            if choice := questions.choose(question, "accept", "reject"):
                reason = questions.ask("Your reason", questions.required)
                amendments.decide(
                    journal, [unit.counts], choice == "accept", inspection.operator, reason
                )
                outcome = "accepted" if choice == "accept" else "rejected"
        say(f"{serial}: {outcome.upper()}", "bold")
        say(f"Certificate: {write_certificate(journal, run, name)}")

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
