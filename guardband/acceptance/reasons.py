"""Why a unit is not simply accepted, in an inspector's words."""

from collections.abc import Iterable, Iterator

from guardband.acceptance.evidence import Finding
from guardband.acceptance.standing import Standing, State
from guardband.journal.labels import list_text

_WORDS = {
    State.FAILED: "{title} fails{at}",
    State.CONFLICT: "{title}{at} has results that conflict",
    State.VOID_FAILURE: "{title} fails{at}, but under conditions for which its limits do not hold",
    State.DOUBT: "{title} is in doubt{at}",
    State.ERROR: "{title} could not be measured{at}",
    State.NOT_MEASURED: "Not inspected for {lower}{at}",
    State.STOPPED_EARLY: "{title}{at} stops early, and the plan asks for all blocks",
    State.INCONCLUSIVE: "{title} is inconclusive{at}: too close to call",
    State.DEPARTURE: "{title}{at} was measured with a departure",
}
_FAILED_THEN_PASSED = "{title}{at} failed and then passed, which is a conflict"
_MOST_CHECKS = 6  # in one state


def reasons(standings: Iterable[Standing]) -> Iterator[str]:
    """The gravest first, each check once with all its points."""
    groups: dict[State, dict[tuple[str, str, bool], list[Standing]]] = {s: {} for s in _WORDS}
    causes: dict[str, None] = {}
    for each in standings:
        if each.state is not State.PASSED:
            failed = any(other.finding is Finding.FAILED for other in each.against)
            words = _FAILED_THEN_PASSED if failed else _WORDS[each.state]
            same = words, each.requirement.title, each.in_plan
            groups[each.state].setdefault(same, []).append(each)
            causes |= {e.cause: None for e in (each.rests_on, *each.against) if e and e.cause}
    for checks in groups.values():
        for (words, title, in_plan), alike in list(checks.items())[:_MOST_CHECKS]:
            lower = title if title[1:2].isupper() else title[:1].lower() + title[1:]
            text = words.format(title=title, lower=lower, at=_at(alike))
            yield f"{text}{'' if in_plan else ' (outside the plan)'}."
        if len(checks) > _MOST_CHECKS:
            yield f"The same holds for {len(checks) - _MOST_CHECKS:,} more checks."
    yield from list(causes)[:1]


def _at(standings: list[Standing]) -> str:
    places = list(dict.fromkeys(filter(None, (each.requirement.point for each in standings))))
    if len(places) > 3:
        return f" at {len(places):,} points"
    return f" at {list_text(places)}" if places else ""
