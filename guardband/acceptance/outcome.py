"""A unit's outcome from its record. Every front end and document asks `assess`."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from guardband.acceptance.evidence import Evidence, Finding, UnitInspection
from guardband.acceptance.reasons import reasons
from guardband.acceptance.standing import Standing, State, standing
from guardband.errors import InputError, Notice, departure, suggest
from guardband.journal.findings import Seal
from guardband.journal.identity import digest, key
from guardband.journal.labels import list_text, notice_text
from guardband.journal.procedure import Procedure
from guardband.journal.run import Amendment, Grounds

Outcome = Literal["accepted", "rejected", "undecided"]
OUTCOMES: tuple[Outcome, ...] = ("accepted", "rejected", "undecided")

_AGAINST = (State.FAILED, State.CONFLICT, State.VOID_FAILURE, State.DOUBT)
_NOTHING_HEARD = (Finding.UNMEASURED, Finding.ERROR)


@dataclass(frozen=True, slots=True)
class UnitRecord:
    plan: Procedure
    inspections: tuple[UnitInspection, ...]  # in its lot, oldest first; at least one
    # In other lots or in none, and those that once bore its serial number.
    elsewhere: tuple[UnitInspection, ...] = ()
    seal: Seal = field(default_factory=Seal)  # of all these records

    @property
    def counted(self) -> list[UnitInspection]:
        return [each for each in self.inspections if not each.set_aside]

    @property
    def decisions(self) -> list[Amendment]:
        made = (a for each in self.inspections for a in each.amendments if a.kind == "decision")
        return sorted(made, key=lambda decision: decision.time)


@dataclass(frozen=True, slots=True)
class Assessment:
    measured: Outcome  # before any decision
    standings: tuple[Standing, ...]  # the plan's, then whatever else speaks against the unit
    bars: tuple[str, ...]  # what no decision can get past, beside the requirements
    notices: tuple[Notice, ...]  # the doubts and departures that accepting it must waive
    evidence: str  # a digest of all that a decision answers
    decision: Amendment | None = None  # the one that stands

    @property
    def outcome(self) -> Outcome:
        if self.decision is None:
            return self.measured
        return "accepted" if self.decision.value == "accept" else "rejected"

    @property
    def open(self) -> list[Standing]:
        return [each for each in self.standings if each.state is not State.PASSED]

    @property
    def codes(self) -> list[str]:
        return list(dict.fromkeys(notice.code for notice in self.notices))

    @property
    def acceptable(self) -> bool:
        """Whether an inspector may accept it, waiving `codes`."""
        return not self.bars and all(each.acceptable for each in self.open)

    @property
    def reasons(self) -> list[str]:
        """Why its measurements alone do not accept it."""
        firsts = {notice.code: notice for notice in reversed(self.notices)}
        told = [notice_text(firsts[code]) for code in self.codes]
        return [*self.bars, *reasons(self.standings), *told]


def assess(record: UnitRecord) -> Assessment:
    evidence = sorted((e for i in record.counted for e in i.evidence), key=lambda e: e.order)
    standings = tuple(_standings(record.plan, evidence))
    bars, departures = tuple(_bars(record)), list(_departures(record, evidence))
    lacking = [each for each in standings if each.state is not State.PASSED]
    measured: Outcome = "undecided" if lacking or bars or departures else "accepted"
    if any(each.state is State.FAILED for each in lacking):
        measured = "rejected"
    seen = [
        (e.run, e.instrument, e.requirement.key, e.finding, e.order)
        for e in evidence
        if e.finding is not Finding.UNMEASURED
    ]
    notices = dict.fromkeys([*(n for each in lacking for n in each.notices), *departures])
    stands = digest([sorted(seen), [notice.message for notice in departures]])
    assessment = Assessment(measured, standings, bars, tuple(notices), stands)
    return replace(assessment, decision=_standing_decision(record, assessment))


def _standings(plan: Procedure, evidence: list[Evidence]) -> Iterator[Standing]:
    by_key: dict[str, list[Evidence]] = {}
    for each in evidence:
        by_key.setdefault(each.requirement.key, []).append(each)
    for requirement in plan.requirements:
        yield standing(requirement, by_key.pop(requirement.key, []), plan.warm_up)
    for others in by_key.values():
        found = standing(others[0].requirement, others, 0.0)
        unjudged = found.state is State.DEPARTURE and not found.requirement.judged
        if found.state in _AGAINST or unjudged:  # it need not pass, so it can be waived
            yield replace(found, in_plan=False, acceptable=found.state is not State.FAILED)


def _bars(record: UnitRecord) -> Iterator[str]:
    for finding in record.seal.broken[:1]:
        yield f"Its seal is broken: {finding}"
    if not record.inspections[0].serial:
        yield "It has no serial number."
    if record.inspections[0].shares_serial:
        yield f"Another unit in run {record.inspections[0].run} has the same serial number."
    if any(each.status == "running" for each in record.counted):
        yield "It is still being inspected."
    if not any(requirement.judged for requirement in record.plan.requirements):
        yield "Its plan has no check with limits."


def _departures(record: UnitRecord, evidence: list[Evidence]) -> Iterator[Notice]:
    """Those of the unit as a whole."""
    started = [each for each in record.counted if each.status != "not_started"]
    yield from started[-1].departures if started else ()
    yield from _silent_outputs(record.plan, evidence)
    for finding in record.seal.chain[:1]:
        yield departure(
            "chain_broken",
            f"The chain of seals is broken, so a record of it may be missing: {finding}",
            "See 'guardband verify', and restore the journal from a copy.",
        )
    for other in record.elsewhere:
        decided = [a.value for a in other.amendments if a.kind == "decision"]
        if not other.set_aside and (other.failed or decided[-1:] == ["reject"]):
            what = "failed" if other.failed else "was rejected"
            where = f"in the lot {other.lot}" if other.lot else "without a lot"
            if key(other.serial) != key(record.inspections[0].serial):
                where = f"whose serial number was then changed to {other.serial}"
            yield departure(
                "failed_elsewhere",
                f"It {what} in run {other.run}, {where}.",
                "Find out why. If that inspection was faulty, set it aside.",
            )


def _silent_outputs(plan: Procedure, evidence: list[Evidence]) -> Iterator[Notice]:
    """Unplugging a dead output, or leaving its step out, must not make the unit good."""
    asked = {requirement.key for requirement in plan.requirements}
    heard = (e for e in evidence if e.silent or e.finding not in _NOTHING_HEARD)
    last = {each.output: each for each in heard if each.output is not None}
    in_plan = {(e.run, e.output) for e in evidence if e.silent and e.requirement.key in asked}
    for output, each in last.items():
        if each.silent and (each.run, output) not in in_plan:
            yield departure(
                "silent_output",
                f"{f'Output {output}' if output else 'It'} gave no signal in run {each.run}, "
                "and has given none since.",
                "Inspect that output again. If the cable was at fault, set that inspection aside.",
            )


def _standing_decision(record: UnitRecord, assessment: Assessment) -> Amendment | None:
    if assessment.measured == "rejected":
        return None
    for decision in reversed(record.decisions):
        grounds = decision.grounds or _grounds_in_format_1(decision, record, assessment)
        if grounds is not None and grounds.evidence == assessment.evidence:
            covered = (
                assessment.measured == "undecided"
                and assessment.acceptable
                and {each.requirement.key for each in assessment.open} <= set(grounds.requirements)
                and set(assessment.codes) <= set(grounds.waived)
            )
            return decision if covered or decision.value == "reject" else None
    return None


def _grounds_in_format_1(
    decision: Amendment, record: UnitRecord, assessment: Assessment
) -> Grounds | None:
    """Such a decision named nothing, so it covers only what was too close to call."""
    started = [each for each in record.counted if each.status != "not_started"] or record.counted
    unchanged = not any(e.order for each in record.counted for e in each.evidence)
    if not (started and decision in started[-1].amendments and unchanged):
        return None
    close = (s.requirement.key for s in assessment.open if s.state is State.INCONCLUSIVE)
    return Grounds(assessment.evidence, tuple(close))


def grounds_for(record: UnitRecord, accept: bool, waived: Collection[str] = ()) -> Grounds:
    """Of a decision that is about to be made. Raises if it is not the inspector's to make."""
    assessment, name = assess(record), f"'{record.inspections[-1].serial}'"
    if assessment.measured != "undecided" and assessment.decision is None:
        failures = reasons(each for each in assessment.open if each.state is State.FAILED)
        raise InputError(
            " ".join([f"{name} was {assessment.measured} by its measurements.", *failures]),
            "Only an undecided unit takes a decision. To doubt the result, inspect it again.",
        )
    if any(each.status == "running" for each in record.counted):
        raise InputError(f"{name} is still being inspected", "Wait for the run to end.")
    if not accept:
        if waived:
            raise InputError("a rejection waives nothing", "Leave out --waive.")
        return Grounds(assessment.evidence)
    if not assessment.acceptable:
        lacking = [*assessment.bars, *reasons(s for s in assessment.open if not s.acceptable)]
        raise InputError(
            f"{name} cannot be accepted. {' '.join(lacking)}",
            "No decision can stand in for a measurement: inspect it again, or reject it.",
        )
    for code in waived:
        if code not in assessment.codes:
            remedy = suggest(code, assessment.codes) if assessment.codes else "Leave out --waive."
            raise InputError(f"{name} has no departure '{code}'", remedy)
    if missing := [code for code in assessment.codes if code not in waived]:
        why = " ".join(next(n.message for n in assessment.notices if n.code == c) for c in missing)
        raise InputError(
            f"{name} can be accepted only by waiving {list_text(missing)}. {why}",
            f"To accept it all the same, add --waive {' '.join(assessment.codes)}.",
        )
    keys = tuple(each.requirement.key for each in assessment.open)
    return Grounds(assessment.evidence, keys, tuple(assessment.codes))
