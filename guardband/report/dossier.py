"""All that the journal knows of a unit or a lot, with the outcomes that follow from it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby

from guardband.acceptance.evidence import UnitInspection, inspections
from guardband.acceptance.outcome import OUTCOMES, Assessment, Outcome, UnitRecord, assess
from guardband.acceptance.plans import by_model
from guardband.acceptance.standing import State
from guardband.errors import InputError, suggest
from guardband.journal.findings import Seal
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.procedure import InspectionPlan
from guardband.journal.run import Amendment, Inspection, Run


@dataclass(frozen=True)
class Dossier:
    """One unit in one lot."""

    record: UnitRecord
    plans: list[InspectionPlan]  # oldest first; the last is in force
    runs: dict[str, Run]  # in brief
    former: list[str]  # its outcomes under the rules of format 1
    assessment: Assessment  # of the whole record, also where a copy shows less
    received: str  # as its lot's runs had recorded by its latest inspection
    condition: str

    @property
    def outcome(self) -> Outcome:
        return self.assessment.outcome

    @cached_property
    def main(self) -> UnitInspection:
        """The inspection that rejects it, or else its latest."""
        record = self.record
        failed = (s.rests_on for s in self.assessment.standings if s.state is State.FAILED)
        runs = {(evidence.run, evidence.instrument) for evidence in failed if evidence}
        rejecting = [each for each in record.counted if (each.run, each.instrument) in runs]
        started = [each for each in record.counted if each.status != "not_started"]
        return (rejecting or started or record.counted or record.inspections)[-1]

    @property
    def run(self) -> Run:
        return self.runs[self.main.run]

    @property
    def serial(self) -> str:
        return self.record.inspections[0].serial

    @property
    def model(self) -> str:
        return self.record.plan.model

    @property
    def amendments(self) -> list[Amendment]:
        added = (a for each in self.record.inspections for a in each.amendments)
        return sorted(added, key=lambda amendment: amendment.time)

    @property
    def change_of_rules(self) -> str:
        """Empty unless today's rules make something else of a record that has not changed."""
        was = sorted(set(self.former) - {self.outcome})
        measured = any(e.order for each in self.record.inspections for e in each.evidence)
        amended = any(a.grounds or a.kind == "set_aside" for a in self.amendments)
        if not was or measured or amended or self.plans[1:]:
            return ""
        why = " ".join(self.assessment.reasons) or "It has met every requirement."
        return (
            f"Under the rules of an earlier guardband it was {' and '.join(was)}. "
            f"It is now {self.outcome}: {why}"
        )


@dataclass(frozen=True)
class Lot:
    name: str  # as first spelt
    units: list[Dossier]  # in the order of their first inspection
    unnamed: list[UnitInspection]  # that never learnt a serial number
    plans: dict[str, list[InspectionPlan]]
    runs: dict[str, Run]
    seal: Seal

    @property
    def simulated(self) -> bool:
        measured = [run for run in self.runs.values() if run.status != "not_started"]
        return any(run.header.simulated for run in measured or self.runs.values())

    @property
    def tally(self) -> dict[Outcome, int]:
        counts = Counter(unit.outcome for unit in self.units)
        return {outcome: counts[outcome] for outcome in OUTCOMES}

    @property
    def sizes(self) -> list[int]:
        """As its runs recorded them, oldest first. A later one corrects an earlier."""
        return [size for size, _ in groupby(i.lot_size for i in self._told if i.lot_size)]

    @property
    def size(self) -> int | None:
        return self.sizes[-1] if self.sizes else None

    @property
    def received(self) -> str:
        return _latest(each.received for each in self._told)

    @property
    def condition(self) -> str:
        return _latest(each.condition for each in self._told)

    @property
    def not_inspected(self) -> int | None:
        return None if self.size is None else max(0, self.size - len(self.units))

    @property
    def complete(self) -> bool | None:
        """Whether each delivered unit is accepted or rejected. None: nobody can tell."""
        if self.tally["undecided"] or not self.units:
            return False
        return None if self.size is None else self.size == len(self.units)

    @property
    def summary(self) -> str:
        """Such as "12 delivered: 8 accepted, 3 rejected, 1 not inspected"."""
        counts = [*self.tally.items(), ("not inspected", self.not_inspected)]
        listed = ", ".join(f"{count:,} {what}" for what, count in counts if count)
        known = len(self.units)
        if self.size is None:
            return f"{known:,} inspected: {listed}" if known else "No unit inspected"
        surplus = f", but {known:,} on record" if known > self.size else ""
        return f"{self.size:,} delivered{surplus}: {listed}"

    @property
    def completeness(self) -> str:
        if self.complete:
            return "The lot is complete: each unit is accepted or rejected."
        if self.complete is None:
            return "The lot's size is not recorded, so it is not known whether it is complete."
        if self.size is not None and len(self.units) > self.size:
            return "The lot is not complete: its size or a serial number is wrong."
        left = self.tally["undecided"] + (self.not_inspected or 0)
        which = {0: "no unit is", 1: "1 unit is not"}.get(left, f"{left:,} units are not")
        return f"The lot is not complete: {which} yet accepted or rejected."

    @property
    def _told(self) -> list[Inspection]:
        return [run.header.inspection for run in self.runs.values()]


class Dossiers:
    """It loads each run once, so make a new one after adding to the journal."""

    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._run = cache(lambda name: journal.run(name, brief=True))
        self._inspections = cache(lambda name: inspections(self._run(name)))
        self._plans = cache(self._load_plans)
        self._runs_of = cache(self._load_runs_of)

    def lot(self, name: str) -> Lot:
        """Empty if there is none of this name."""
        runs = {run: self._run(run) for run in self._runs_of(name)}
        found = [each for run in runs for each in self._inspections(run)]
        firsts = {each.unit: each for each in found if each.serial}
        units = [self.of(inspection) for inspection in firsts.values()]
        return Lot(
            next((run.header.inspection.lot for run in runs.values()), name),
            units,
            [each for each in found if not each.serial],
            self._plans(name),
            runs,
            self._journal.seal({run for unit in units for run in unit.runs}, lot=name),
        )

    def existing_lot(self, name: str) -> Lot:
        lot = self.lot(name)
        if not (lot.runs or lot.plans):
            where = self._journal.place
            raise InputError(f"there is no lot '{name}' in {where}", "See 'guardband history'.")
        return lot

    def of(self, inspection: UnitInspection) -> Dossier:
        """Of the unit of this inspection, in its lot. Without one, its sequence is the plan."""
        unit, lot = inspection.unit, key(inspection.lot)
        named = self.naming(inspection.serial) if inspection.serial else [inspection]
        alike = [each for each in named if each.unit[::2] == unit[::2]]
        own = [each for each in alike if each.unit == unit and key(each.lot) == lot]
        runs = {each.run: self._run(each.run) for each in alike}
        plans = self._plans(inspection.lot).get(unit[0]) or [self._first_plan(inspection)]
        elsewhere = tuple(each for each in alike if each.run not in {i.run for i in own})
        former = [self._journal.former_outcomes(each.run).get(each.instrument) for each in own]
        seal = self._journal.seal(runs, serial=inspection.serial, plan_of=inspection.lot)
        record = UnitRecord(plans[-1].procedure, tuple(own), elsewhere, seal)
        in_lot, last = self._runs_of(inspection.lot), own[-1].run
        so_far = in_lot[: in_lot.index(last) + 1] if last in in_lot else [i.run for i in own]
        told = [self._run(name).header.inspection for name in so_far]
        return Dossier(
            record,
            plans,
            runs,
            list(filter(None, former)),
            assess(record),
            _latest(each.received for each in told),
            _latest(each.condition for each in told),
        )

    def in_run(self, run: str) -> list[UnitInspection]:
        return self._inspections(run)

    def at(self, run: str, instrument: str) -> Dossier:
        found = {each.instrument: each for each in self.in_run(run)}
        if instrument not in found:
            cause = f"run {run} did not inspect '{instrument}'"
            raise InputError(cause, suggest(instrument, found))
        return self.of(found[instrument])

    def naming(self, serial: str) -> list[UnitInspection]:
        """All that bear this serial number, or once did."""
        return [
            each
            for run in self._journal.runs_naming(serial)
            for each in self._inspections(run)
            if key(serial) in map(key, (each.serial, *each.former_serials))
        ]

    def find(
        self, serial: str, lot: str = "", run: str = "", model: str = "", generator: str = ""
    ) -> list[UnitInspection]:
        """Of the one unit in one lot that a person means, oldest first."""
        name = run and self._journal.find(run)
        found = [
            each
            for each in (self.in_run(name) if name else self.naming(serial) if serial else ())
            if key(each.serial) == key(serial)
            and key(lot) in ("", key(each.lot))
            and key(model) in ("", each.unit[0])
            and generator in ("", each.instrument)
        ]
        if not found:
            where = f" in the lot '{lot}'" * bool(lot) + f" in run {name}" * bool(name)
            raise InputError(f"no unit '{serial}' is on record{where}", "See 'guardband history'.")
        if len(lots := {key(each.lot): each.lot for each in found}) > 1:
            named = ", ".join(f"'{each}'" if each else "none" for each in sorted(lots.values()))
            cause = f"'{serial}' is in several lots: {named}"
            raise InputError(cause, "Name one with --lot or --run.")
        if len(models := {each.unit[0]: each.procedure.model for each in found}) > 1:
            cause = f"several models have the number '{serial}': {', '.join(models.values())}"
            raise InputError(cause, "Name one with --model.")
        found = [each for each in found if not each.simulated] or found
        if len({each.unit for each in found}) > 1:
            places = ", ".join(f"{each.instrument} in run {each.run}" for each in found)
            cause = f"several units have the number '{serial}': {places}"
            raise InputError(cause, "Name one with --run and --generator.")
        return found

    def _load_runs_of(self, lot: str) -> list[str]:
        found = self._journal.units(lot=lot) if key(lot) else []
        if any(not unit.simulated and unit.status != "not_started" for unit in found):
            # On a server, another bench may have rehearsed under a real lot's number.
            found = [unit for unit in found if not unit.simulated or unit.status == "not_started"]
        return list(dict.fromkeys(unit.run for unit in reversed(found)))

    def _load_plans(self, lot: str) -> dict[str, list[InspectionPlan]]:
        """Where none is on record, as after a run that died at once, the first run sets it."""
        plans = self._journal.plans(lot) if key(lot) else {}
        for name in self._runs_of(lot):
            run = self._run(name)
            if run.status not in ("not_started", "running"):
                for model, asked in by_model(i.procedure for i in self._inspections(name)).items():
                    plans.setdefault(model, [InspectionPlan(asked, run.started, name)])
        return plans

    def _first_plan(self, inspection: UnitInspection) -> InspectionPlan:
        return InspectionPlan(
            inspection.procedure, self._run(inspection.run).started, inspection.run
        )


def _latest(told: Iterable[str]) -> str:
    return ["", *filter(None, told)][-1]
