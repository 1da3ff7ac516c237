"""A delivery, from unit to unit: plug in, scan, run, next."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from guardband.config.quantity import format_duration
from guardband.errors import GuardbandError, InputError
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.plan.plan import Plan
from guardband.report.dossier import Dossier, Dossiers, Lot
from guardband.sequencer.operator import NoOperator
from guardband.verdict import Verdict
from guardband.workflow import amendments, answers
from guardband.workflow.advice import before_repeat, next_step
from guardband.workflow.documents import write_lot_report
from guardband.workflow.inspector import DONE, SKIP, Field, Inspector, Place, Revise, Undecided
from guardband.workflow.joint_decision import certified, reported
from guardband.workflow.lot_plans import obstacles_ahead
from guardband.workflow.planning import warnings_ahead
from guardband.workflow.run import Options
from guardband.workflow.stores import follow

_OF_THE_LOT = ("supplier", "customer", "lot_size", "received", "condition")  # told only once
_OTHER_BENCHES = "This outcome is from the evidence of all benches, as 'guardband lot' gives it."


class Delivery:
    def __init__(self, plan: Plan, options: Options, inspector: Inspector) -> None:
        if not plan.generators:
            raise InputError("this sequence measures no generator", "Use 'guardband run'.")
        self._plan = plan
        self._given = self._options = options
        self._inspector = inspector
        self._last_end = 0.0
        self._again: dict[str, str] = {}  # to be inspected once more, by position

    def inspect(self) -> int:
        """Returns the exit code of the lot as a whole."""
        try:
            self._begin()
            while True:
                while serials := self._next_units():
                    self._measure(serials)
                lot = self._sum_up()
                if not self._inspector.goes_on():
                    break
        except (KeyboardInterrupt, NoOperator):
            self._sum_up()
            cause = "the inspection was broken off"
            raise GuardbandError(cause, "Start it again to go on.") from None
        if lot.tally["rejected"]:
            return Verdict.FAIL.exit_code
        return (Verdict.INCONCLUSIVE if lot.complete is False else Verdict.PASS).exit_code

    def _begin(self) -> None:
        given = self._given
        found = self._inspector.fill_in(list(self._fields()))
        warm_since = found.pop("warm_since", given.warm_since)
        inspection = replace(given.inspection, **found)
        lot = self._lot(inspection.lot)
        known = {k: v for k, v in _on_record(lot).items() if not getattr(inspection, k)}
        inspection = replace(inspection, lot=lot.name, **known)
        self._options = replace(given, inspection=inspection, warm_since=warm_since)
        obstacles = obstacles_ahead(self._plan, self._options)
        self._inspector.forewarn(warnings_ahead(self._plan), obstacles)

    def _fields(self) -> Iterator[Field]:
        """Whatever the options have not given."""
        given = self._given.inspection

        def unknown(found: Mapping[str, Any]) -> bool:
            return "supplier" not in _on_record(self._lot(found.get("lot", given.lot)))

        def unsensed(found: Mapping[str, Any]) -> bool:
            return not any(sensor.is_temperature for sensor in self._plan.station.ambient)

        def never(found: Mapping[str, Any]) -> bool:
            return False

        for field in (
            Field("lot", "Lot number", answers.required, required=True),
            Field("supplier", "Supplier", answers.text, worth_asking=unknown),
            Field("lot_size", "Units delivered", answers.lot_size, worth_asking=never),
            Field(
                "received", "Received on", answers.received, "2026-03-14, or today", False, never
            ),
            Field("condition", "Condition on arrival", answers.text, worth_asking=never),
            Field("customer", "Customer", answers.text, worth_asking=never),
            Field("operator", "Your name", answers.required, required=True),
            Field(
                "temperature", "Room temperature in °C", answers.temperature, worth_asking=unsensed
            ),
            Field("humidity", "Relative humidity in %", answers.humidity),
        ):
            if getattr(given, field.name) in ("", None):
                yield field
        if self._given.warm_since is None and (warm_up := self._plan.warm_up):
            hint = (
                f"Each unit needs {format_duration(warm_up)} to warm up. If they are all switched "
                "on together, say since when (now, 07:30, 2 h), and that is waited for only once. "
                "Leave it empty if each is switched on in its turn."
            )
            yield Field("warm_since", "All on since", answers.warm_since, hint)

    def _next_units(self) -> dict[str, str]:
        """By position; an empty number is to be read from the unit. Nothing ends the lot."""
        while not self._again:
            try:
                return self._ask_serials()
            except Revise:
                self._begin()
        return self._again

    def _ask_serials(self) -> dict[str, str]:
        serials: dict[str, str] = {}
        for name in self._plan.generators:
            while name not in serials:
                lot = self._lot()
                self._inspector.show_lot(lot, self._options)
                typed = self._inspector.ask_serial(self._place(name, serials))
                if typed == DONE:
                    return serials
                if typed == SKIP:
                    break
                named = self._identity(name, typed)
                seen = [unit for unit in lot.units if (key(unit.model), key(unit.serial)) == named]
                if not seen or self._repeat(seen[-1]):
                    serials[name] = typed
        return serials

    def _identity(self, position: str, serial: str) -> tuple[str, str]:
        return key(self._plan.station.instruments[position].datasheet.model), key(serial)

    def _place(self, name: str, taken: Mapping[str, str]) -> Place:
        instrument, positions = self._plan.station.instruments[name], self._plan.generators

        def read(typed: str) -> str:
            serial = answers.required(typed) if instrument.manual else answers.text(typed)
            if serial == SKIP and len(positions) == 1:
                raise InputError("this is no serial number", f"Type '{DONE}' to end.")
            others = {self._identity(*each) for each in taken.items()}
            if serial and self._identity(name, serial) in others:
                raise InputError(f"{serial} stands at another position already")
            return DONE if serial.lower() == DONE else serial

        ports = " and ".join(map(str, instrument.wired_to))
        model = instrument.datasheet.model
        return Place(
            model,
            f"Connect a {model} to {ports}.",
            first=name == positions[0],
            reads_serial=not instrument.manual,
            may_stay_empty=len(positions) > 1,
            read=read,
        )

    def _repeat(self, unit: Dossier) -> bool:
        """A unit that was left open can now be decided, without measuring it again."""
        if unit.outcome != "undecided":
            return self._inspector.ask_repeat(unit, before_repeat(unit))
        with Journal(self._options.out, "append") as journal:
            if self._inspector.settle(self._case(journal, unit)):
                return True
            self._certify(journal, unit.main.run, unit.main.instrument)
        return False

    def _measure(self, serials: dict[str, str]) -> None:
        plan, self._again = self._plan, {}
        if len(serials) < len(plan.generators):
            plan = plan.select(generators=serials)
        options = replace(self._options, serials=serials, units=self._simulated_units(serials))
        session = self._inspector.watch(plan, options, self._last_end)
        self._last_end = session.environment.clock.now()
        if session.record is None or session.status == "not_started":
            return
        run = session.record.name
        with Journal(options.out, "append") as journal:
            for name, typed in serials.items():
                if session.status != "interrupted":
                    self._conclude(journal, run, name, typed)
                elif session.record.serial(name):
                    self._certify(journal, run, name)
            write_lot_report(journal, Dossiers(journal).lot(options.inspection.lot))

    def _conclude(self, journal: Journal, run: str, name: str, typed: str) -> None:
        def name_it(label: str) -> None:
            why, by = (
                "Typed from the label, as the unit gave none",
                self._options.inspection.operator,
            )
            amendments.correct_serial(journal, unit.main, answers.required(label), by, why)

        if not (unit := Dossiers(journal).at(run, name)).serial:
            self._inspector.ask_label(name, name_it)
            unit = Dossiers(journal).at(run, name)
        if unit.outcome == "undecided":
            self._inspector.show_lot(self._lot(), self._options)
            if self._inspector.settle(self._case(journal, unit)):
                self._again[name] = unit.serial
                return
        finished = sum(each.status == "finished" for each in unit.record.counted)
        unawares = not typed and finished > 1
        remark = "This unit had been inspected before. Was the next one connected?"
        self._certify(journal, run, name, remark if unawares else "")

    def _case(self, journal: Journal, unit: Dossier) -> Undecided:
        def decide(accept: bool, by: str, reason: str, waived: Collection[str]) -> None:
            now = Dossiers(journal).at(unit.main.run, unit.main.instrument)
            if now.assessment.evidence != unit.assessment.evidence:
                raise InputError(
                    f"the record of {unit.serial} has changed meanwhile",
                    "Leave it open, and enter its serial number to see how it stands.",
                )
            amendments.decide(journal, unit.main, accept, by, reason, waived)

        here = {r.key for asked in self._plan.procedures.values() for r in asked.requirements}
        advice = next_step(unit, here, bool(obstacles_ahead(self._plan, self._options)))
        return Undecided(unit, *advice, self._options.inspection.operator, decide)

    def _certify(self, journal: Journal, run: str, name: str, remark: str = "") -> None:
        unit, certificate = certified(journal, run, name)
        if journal.folder(unit.main.run) != certificate.parent:
            remark = " ".join([_OTHER_BENCHES, *unit.assessment.reasons])
        self._inspector.show_outcome(unit, certificate, remark)

    def _sum_up(self) -> Lot:
        lot = self._lot()
        if lot.units:
            with Journal(self._options.out) as journal:
                lot, report = reported(journal, lot.name)
            self._inspector.sum_up(lot, report, follow(self._options.out))
        return lot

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


def _on_record(lot: Lot) -> dict[str, Any]:
    """The latest that its runs say of the delivery."""
    told = [run.header.inspection for run in lot.runs.values()]
    return {name: value for each in told for name in _OF_THE_LOT if (value := getattr(each, name))}
