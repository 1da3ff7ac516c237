"""Checks that compare a point with others of its sweep: bound when planning, fed when judging."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from guardband.errors import GuardbandError, InputError
from guardband.journal.identity import digest
from guardband.judging.check import Check
from guardband.judging.evaluator import SweepEvaluator
from guardband.judging.readings import Conditions, Readings
from guardband.plugins import describe

Sweep = Mapping[int, tuple[Readings, Conditions]]
"""The points that were measured, by the keys that `bind` was given."""


def bind(points: Mapping[int, tuple[Sequence[Check], Conditions]]) -> dict[int, tuple[Check, ...]]:
    """The checks of one sweep's points, each knowing its partners. Raises InputError.

    A check that gives one result for all is left only to the last point that has it.
    """
    keys, sweep = list(points), [told for _, told in points.values()]
    last = {_kind(check): key for key, (checks, _) in points.items() for check in _once(checks)}
    bound = {}
    for key, (checks, told) in points.items():
        elsewhere = {id(check) for check in _once(checks) if last[_kind(check)] != key}
        kept = (check for check in checks if id(check) not in elsewhere)
        bound[key] = tuple(_bound(check, told, keys, sweep) for check in kept)
    return bound


def _once(checks: Sequence[Check]) -> list[Check]:
    return [c for c in checks if isinstance(c.evaluator, SweepEvaluator) and c.evaluator.one_result]


def _kind(check: Check) -> str:
    return digest(check.meaning)


def _bound(check: Check, told: Conditions, keys: list[int], sweep: list[Conditions]) -> Check:
    if not isinstance(check.evaluator, SweepEvaluator):
        return check
    try:
        chosen = list(check.evaluator.partners(told, sweep))
        planned = tuple(sweep[index] for index in chosen)
    except GuardbandError:
        raise
    except Exception as error:
        raise InputError(f"The evaluator '{check.name}' is broken: {describe(error)}") from error
    return replace(check, partners=tuple(keys[index] for index in chosen), sweep=planned)


def with_partners(
    check: Check, readings: Readings, conditions: Conditions, sweep: Sweep
) -> tuple[Readings, Conditions]:
    """Raises InputError unless all of them were measured."""
    if check.partners is None:
        raise InputError(
            f"'{check.name}' compares the points of a sweep, and here is only one",
            "Use it in a sequence, in a step with 'sweep' or 'points'.",
        )
    if not all(key in sweep for key in check.partners):
        raise InputError("A point of the sweep that this result rests on was not measured")
    found = [sweep[key] for key in check.partners]
    others = tuple(theirs.read_only() for theirs, _ in found)
    # What undermines a partner's readings undermines this result.
    grave = (n for theirs in others for n in theirs.warnings if n.kind != "warning")
    warnings = tuple(dict.fromkeys([*readings.warnings, *grave]))
    return (
        replace(readings, sweep=others, warnings=warnings),
        replace(conditions, sweep=tuple(told for _, told in found)),
    )
