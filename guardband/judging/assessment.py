"""One check on one point's readings: screened, evaluated, questioned and judged."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from guardband.errors import GuardbandError, InputError, Notice
from guardband.journal.result import Result
from guardband.judging import doubts, symptoms
from guardband.judging.evaluator import Estimate, is_direct
from guardband.judging.readings import Conditions, Readings
from guardband.judging.results import judge
from guardband.judging.screening import screen
from guardband.uncertainty import Budget
from guardband.uncertainty.stopping import after_a_stop
from guardband.verdict import Limits, Verdict

if TYPE_CHECKING:
    from guardband.judging.check import Check

_OVERLOAD = 9.9e37  # SCPI's infinity; 9.91e37 is its NaN
_ARBITRARY_ZERO = ("°C", "dBm")


class Assessment:
    """Raises whatever the evaluator does."""

    def __init__(self, check: "Check", taken: Readings, conditions: Conditions) -> None:
        for each in (taken, *taken.sweep):
            _require_numbers(each)
        if taken.sweep:
            pairs = zip(taken.sweep, conditions.sweep, strict=True)
            screened = (screen(*pair, check.exclude, check.outliers).readings for pair in pairs)
            taken = replace(taken, sweep=tuple(screened))
        self._check, self._taken, self._conditions = check, taken, conditions
        self._screened = screen(taken, conditions, check.exclude, check.outliers)
        self._readings = readings = self._screened.readings
        self._estimates = self._evaluate(readings)
        found = [symptoms.impossible_rows(readings), symptoms.missing_readings(taken)]
        self._steady = check.evaluator.steady and not readings.traces
        if self._steady:
            found.append(symptoms.false_triggers(readings, conditions))
            found.append(symptoms.drift(readings, conditions))
        self._symptoms = [notice for notice in found if notice]

    def results(self) -> list[tuple[Budget | None, Result]]:
        return [(each.budget, self._result(index)) for index, each in enumerate(self._estimates)]

    def _evaluate(self, readings: Readings) -> list[Estimate]:
        found = self._check.evaluator.evaluate(readings, self._conditions)
        estimates = list(found) if isinstance(found, Sequence) else [found]
        if not estimates or not all(isinstance(each, Estimate) for each in estimates):
            raise TypeError("evaluate() must return an Estimate, or a list of them")
        if self._check.informative:
            estimates = [replace(each, limits=None) for each in estimates]
        if readings.stopped_early:
            estimates = [_after_a_stop(each, len(readings.sizes)) for each in estimates]
        return estimates

    def _result(self, index: int) -> Result:
        check, estimate = self._check, self._estimates[index]
        return judge(
            estimate,
            evaluator=check.name,
            title=check.title,
            unit=check.unit,
            rule=check.rule,
            limits=check.limits,
            limits_source=check.limits_source,
            reading_count=self._readings.count,
            notices=[
                *self._screened.warnings,
                *self._symptoms,
                *check.bench_notices(self._conditions, estimate.budget),
                *self._readings.warnings,
            ],
            details=self._screened.details,
            scrutiny=partial(self._scrutinise, index),
        )

    def _scrutinise(self, index: int, limits: Limits, verdict: Verdict) -> Iterator[Notice]:
        check, verdict_on = self._check, partial(self._verdict_on, index, limits)
        case = doubts.Case(
            self._estimates[index].budget, limits, verdict, check.unit, self._readings,
            self._conditions, verdict_on,
        )  # fmt: skip
        found = [doubts.rests_on_removal(case, self._taken)]
        if (nominal := self._nominal()) is not None:
            found.append(doubts.unbounded_side(case, nominal))
        explained = any(notice.kind == "doubt" for notice in self._symptoms)
        if self._steady and not explained:
            found.append(doubts.excursion(case))
        return filter(None, found)

    def _verdict_on(self, index: int, limits: Limits, readings: Readings) -> Verdict:
        try:
            estimate = self._evaluate(readings)[index]
        except (GuardbandError, IndexError):
            return Verdict.ERROR
        return self._check.rule.decide(estimate.budget, limits, estimate.interval).verdict

    def _nominal(self) -> float | None:
        """What a perfect unit would give, where that is known."""
        evaluator, unit, conditions = self._check.evaluator, self._check.unit, self._conditions
        if is_direct(evaluator, unit, conditions) and (found := evaluator.reference(conditions)):
            return found.value
        return None if unit in _ARBITRARY_ZERO else 0.0


def _after_a_stop(estimate: Estimate, blocks: int) -> Estimate:
    budget = after_a_stop(estimate.budget, blocks)
    if budget is estimate.budget:
        return estimate
    method = f"{estimate.method} The point stopped early, and k is raised to allow for that."
    return replace(estimate, budget=budget, method=method.strip())


def _require_numbers(readings: Readings) -> None:
    table = readings.table
    columns = (readings.values,) if table is None else (table.minimum, table.mean, table.maximum)
    if not columns[0].size:
        raise InputError("There are no readings")
    if not all(np.abs(column).max() < _OVERLOAD for column in columns):  # NaN fails this too
        raise InputError("Some readings are not finite numbers, or are a meter's overload code")
