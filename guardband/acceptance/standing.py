"""Where one requirement stands, given all the evidence on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from guardband.acceptance.evidence import Evidence, Finding
from guardband.errors import Notice
from guardband.journal.procedure import Requirement, not_warm


class State(StrEnum):
    """In the order in which reasons are given."""

    FAILED = "failed"
    CONFLICT = "conflict"  # it has passed, and other evidence speaks against that
    VOID_FAILURE = "void_failure"
    DOUBT = "doubt"
    ERROR = "error"
    NOT_MEASURED = "not_measured"
    STOPPED_EARLY = "stopped_early"
    INCONCLUSIVE = "inconclusive"
    DEPARTURE = "departure"
    PASSED = "passed"


_STATES = {
    Finding.UNJUDGED: State.DEPARTURE,
    Finding.PASSED: State.DEPARTURE,
    Finding.TOO_CLOSE: State.INCONCLUSIVE,
    Finding.ERROR: State.ERROR,
    Finding.DOUBTED: State.DOUBT,
    Finding.VOID_FAILURE: State.VOID_FAILURE,
}


@dataclass(frozen=True, slots=True)
class Standing:
    requirement: Requirement
    state: State
    rests_on: Evidence | None = None
    against: tuple[Evidence, ...] = ()  # in a conflict
    acceptable: bool = False  # by an inspector who waives `notices`
    notices: tuple[Notice, ...] = ()
    in_plan: bool = True


def standing(requirement: Requirement, evidence: Sequence[Evidence], warm_up: float) -> Standing:
    """`evidence` is oldest first. `warm_up` is the plan's, which may exceed a data sheet's."""
    seen = [_held_to(warm_up, e) for e in evidence if e.finding is not Finding.UNMEASURED]
    if not seen:
        return Standing(requirement, State.NOT_MEASURED)
    failures = [each for each in seen if each.finding is Finding.FAILED]
    since = seen[seen.index(failures[-1]) + 1 :] if failures else seen
    usable = [e for e in since if e.usable and (requirement.early_stop or not e.stopped_early)]
    passes = [each for each in usable if each.finding is Finding.PASSED]
    if failures:  # only a pass that the limits hold for can answer a failure
        usable = [each for each in passes if not any(n.voids_limits for n in each.notices)]
        if not usable:
            return Standing(requirement, State.FAILED, failures[-1])
    if not usable:
        last = seen[-1]
        state = State.STOPPED_EARLY if last.finding <= Finding.TOO_CLOSE else _STATES[last.finding]
        return Standing(requirement, state, last, notices=last.notices)

    clean = [each for each in passes if not each.notices]
    best = (clean or usable)[-1]
    later = [each for each in seen[seen.index(best) + 1 :] if each.finding >= Finding.ERROR]
    doubts = (n for each in later for n in each.notices if n.kind == "doubt")
    if failures or later:
        state = State.CONFLICT
    else:
        state = State.PASSED if clean else _STATES[best.finding]
    notices = tuple(dict.fromkeys([*best.notices, *doubts]))
    return Standing(requirement, state, best, (*failures, *later), True, notices)


def _held_to(warm_up: float, evidence: Evidence) -> Evidence:
    cold = not_warm("The plan's warm-up", warm_up, of_unit=False)
    if evidence.on_for + 1e-3 >= warm_up or any(n.code == cold.code for n in evidence.notices):
        return evidence
    return replace(evidence, notices=(*evidence.notices, cold))
