"""One entry of `evaluate:`, ready to judge a point's readings."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from guardband.config.document import Section
from guardband.config.fields import Number, StrictModel, Text
from guardband.errors import GuardbandError, InputError, Notice, departure, doubt
from guardband.instruments.measurement import Accuracy, Tolerance
from guardband.journal.result import Result
from guardband.judging import doubts, symptoms
from guardband.judging.advice import cannot_decide
from guardband.judging.doubts import Case
from guardband.judging.evaluator import Estimate, Evaluator
from guardband.judging.limits import parse_limits, says_none, spec_period
from guardband.judging.meaning import meaning
from guardband.judging.readings import Conditions, Readings
from guardband.judging.results import as_doubt, judge
from guardband.judging.screening import (
    OutlierTest,
    kept_blocks,
    parse_exclude,
    parse_outliers,
    screen,
)
from guardband.plugins import Plugins, describe
from guardband.uncertainty import Budget
from guardband.uncertainty.decision import DecisionRule
from guardband.uncertainty.stopping import after_a_stop
from guardband.verdict import Limits, Verdict

COMMON_KEYS = ("use", "limits", "decision_rule", "outliers", "exclude")
Assessed = list[tuple[Budget | None, Result]]

NO_LIMITS = departure(
    "no_limits",
    "This check has no limits, so its result was not judged.",
    "State its limits, or write 'limits: none' if it is only for information.",
)
_UNKNOWN_METER = doubt(
    "unknown_meter",
    "Nothing is known of the meter's own error, so the uncertainty holds only the scatter of the "
    "readings and cannot support a verdict.",
    "Name the meter (counter=... or voltmeter=...), or state its error (timebase_error=..., or "
    "meter_error=... for the evaluator 'limit').",
)
_NOTHING_KNOWN = Accuracy()
_ARBITRARY_ZERO = ("°C", "dBm")
_HIGH_IMPEDANCE = 1e5  # ohm
_OVERLOAD = 9.9e37  # SCPI's infinity; 9.91e37 is its NaN


class _RuleOptions(StrictModel):
    use: Text = "guard_band"
    multiplier: Number = 1.0


def parse_rule(section: Section) -> DecisionRule:
    with section.blame():
        if isinstance(section.data, str):
            return DecisionRule(section.data)
        options = section.parse(_RuleOptions)
        return DecisionRule(options.use, options.multiplier)


@dataclass(frozen=True, slots=True)
class Check:
    name: str
    title: str
    unit: str
    evaluator: Evaluator
    rule: DecisionRule
    limits: Limits | None = None
    limits_source: str = ""
    exclude: tuple[range, ...] = ()
    outliers: OutlierTest | None = None
    warnings: tuple[Notice, ...] = ()  # about its limits
    informative: bool = False  # `limits: none`
    # All that can change its result or its verdict, in one spelling and fit for JSON.
    meaning: dict[str, Any] = field(default_factory=dict, compare=False)

    @property
    def judged(self) -> bool:
        return self.limits is not None or self.evaluator.has_own_limits()

    @property
    def lacks_limits(self) -> bool:
        return not (self.judged or self.informative)

    def run(self, readings: Readings, conditions: Conditions) -> list[Result]:
        """Never raises: a broken evaluator must not cost the rest of the night."""
        return [result for _, result in self.assess(readings, conditions)]

    def assess(self, readings: Readings, conditions: Conditions) -> Assessed:
        """The same, with each result's budget unless it is in error."""
        try:
            with np.errstate(all="ignore"):  # what is not finite is caught, and said, later
                return self._assess(readings, conditions)
        except GuardbandError as error:
            problem = Notice("not_evaluated", f"{str(error).rstrip('.')}.")
        except (Exception, SystemExit) as error:
            problem = Notice("evaluator_failed", f"'{self.name}' failed: {describe(error)}")
        result = Result(
            self.name,
            self.title,
            Verdict.ERROR,
            self.unit,
            readings.count,
            limits=self.limits,
            limits_source=self.limits_source,
            warnings=(problem, *readings.warnings),
        )
        return [(None, result)]

    def forecast(self, conditions: Conditions) -> Notice | None:
        """A warning if this bench will not be able to decide, and what would help."""
        if self.limits is None or conditions.accuracy is None:
            return None
        if conditions.accuracy.doubt is not None:
            return as_doubt(conditions.accuracy.doubt)
        try:
            budget = self.evaluator.forecast(conditions)
        except Exception as error:
            return Notice("no_forecast", f"'{self.name}' gave no forecast: {describe(error)}")
        if budget is None:
            return None
        return cannot_decide(budget, self.limits, self.rule.decide(budget, self.limits), self.unit)

    def foreseen(self, conditions: Conditions) -> list[Notice]:
        """The doubts and departures that its results will have, whatever is measured."""
        if not self.judged:
            return [] if self.informative else [NO_LIMITS]
        accuracy = conditions.accuracy or _NOTHING_KNOWN
        notices = [accuracy.doubt and as_doubt(accuracy.doubt), *self.warnings, *accuracy.warnings]
        if not (accuracy.terms or accuracy.doubt):
            with suppress(Exception):  # `forecast` tells of a broken evaluator
                if budget := self.evaluator.forecast(conditions):
                    notices.append(self._unknown_meter(budget, accuracy))
        return [notice for notice in notices if notice and notice.kind != "warning"]

    def blocks_used(self, taken: int) -> int:
        return sum(not any(n in span for span in self.exclude) for n in range(1, taken + 1))

    def _assess(self, taken: Readings, conditions: Conditions) -> Assessed:
        _require_numbers(taken)
        screened = screen(taken, conditions, self.exclude, self.outliers)
        readings, accuracy = screened.readings, conditions.accuracy or _NOTHING_KNOWN
        estimates = self._estimates(readings, conditions)

        causes = [symptoms.impossible_rows(readings), symptoms.missing_readings(taken)]
        if self.evaluator.steady:
            causes.append(symptoms.false_triggers(readings, conditions))
        notices = [*causes, accuracy.doubt and as_doubt(accuracy.doubt), *screened.warnings]
        if self.evaluator.steady:
            notices.append(symptoms.drift(readings, conditions))
        notices += [*self.warnings, *accuracy.warnings, *readings.warnings]

        def scrutiny(index: int, limits: Limits, verdict: Verdict) -> Iterable[Notice]:
            verdict_on = partial(self._verdict_on, conditions, index, limits)
            case = Case(
                estimates[index], limits, verdict, self.unit, readings, conditions, verdict_on
            )
            found = [doubts.rests_on_removal(case, taken)]
            if (nominal := self._nominal(conditions)) is not None:
                found.append(doubts.unbounded_side(case, nominal))
            if self.evaluator.steady and not any(causes):  # those name a likelier cause
                found.append(doubts.excursion(case))
            return filter(None, found)

        return [
            (
                estimate.budget,
                judge(
                    estimate,
                    evaluator=self.name,
                    title=self.title,
                    unit=self.unit,
                    rule=self.rule,
                    limits=self.limits,
                    limits_source=self.limits_source,
                    reading_count=readings.count,
                    notices=[
                        n for n in (*notices, self._unknown_meter(estimate.budget, accuracy)) if n
                    ],
                    details=screened.details,
                    scrutiny=partial(scrutiny, index),
                ),
            )
            for index, estimate in enumerate(estimates)
        ]

    def _estimates(self, readings: Readings, conditions: Conditions) -> list[Estimate]:
        found = self.evaluator.evaluate(readings, conditions)
        estimates = list(found) if isinstance(found, Sequence) else [found]
        if not estimates or not all(isinstance(each, Estimate) for each in estimates):
            raise TypeError("evaluate() must return an Estimate, or a list of them")
        if self.informative:
            estimates = [replace(each, limits=None) for each in estimates]
        if readings.stopped_early:
            estimates = [_after_a_stop(each, len(readings.sizes)) for each in estimates]
        return estimates

    def _verdict_on(
        self, conditions: Conditions, index: int, limits: Limits, readings: Readings
    ) -> Verdict:
        try:
            estimate = self._estimates(readings, conditions)[index]
        except (GuardbandError, IndexError):
            return Verdict.ERROR
        return self.rule.decide(estimate.budget, limits, estimate.interval).verdict

    def _nominal(self, conditions: Conditions) -> float | None:
        """What a perfect unit would give, where that is known."""
        direct = _is_direct(self.evaluator, self.unit, conditions)
        if direct and (reference := self.evaluator.reference(conditions)):
            return reference.value
        return None if self.unit in _ARBITRARY_ZERO else 0.0

    def _unknown_meter(self, budget: Budget, accuracy: Accuracy) -> Notice | None:
        if accuracy.terms or self.evaluator.differential:
            return None
        slopes = budget.sensitivities
        return None if any(x.type == "B" and x.u * slopes[x] for x in slopes) else _UNKNOWN_METER


def _after_a_stop(estimate: Estimate, blocks: int) -> Estimate:
    method = f"{estimate.method} The point stopped early, and k is raised to allow for that."
    return replace(estimate, budget=after_a_stop(estimate.budget, blocks), method=method.strip())


def _is_direct(evaluator: Evaluator, unit: str, conditions: Conditions) -> bool:
    """Whether the result is the measured quantity itself, and no error or rate of it."""
    return unit == conditions.unit and not evaluator.differential


def _require_numbers(readings: Readings) -> None:
    table = readings.table
    columns = (readings.values,) if table is None else (table.minimum, table.mean, table.maximum)
    if not columns[0].size:
        raise InputError("There are no readings")
    if not all(np.abs(column).max() < _OVERLOAD for column in columns):  # NaN fails this too
        raise InputError("Some readings are not finite numbers, or are a meter's overload code")


def prepare_check(
    section: Section,
    plugins: Plugins,
    conditions: Conditions,
    rule: DecisionRule,
    also: Iterable[str] = (),
) -> Check:
    """All that can be refused before measuring is refused here, with its file and line."""
    use = section.at("use")
    if not isinstance(use.data, str):
        raise use.error("'use' must name an evaluator", "Write, for example, use: frequency_error.")
    with use.blame():
        kind = plugins.evaluator(use.data).load(Evaluator)  # type: ignore[type-abstract]
    informative = says_none(section.at("limits")) and "limits" not in kind.model_fields
    if informative:
        section = section.without("limits")
    try:
        with section.blame():
            evaluator = kind.from_section(section, (*COMMON_KEYS, *also))
            return _prepare(section, use.data, evaluator, conditions, rule, informative)
    except GuardbandError:
        raise
    except Exception as error:
        raise use.error(f"The evaluator '{use.data}' is broken: {describe(error)}") from error


def _prepare(
    section: Section,
    name: str,
    evaluator: Evaluator,
    conditions: Conditions,
    rule: DecisionRule,
    informative: bool,
) -> Check:
    given = section.data
    exclude = parse_exclude(section.at("exclude")) if "exclude" in given else ()
    outliers = parse_outliers(section.at("outliers")) if "outliers" in given else None
    if "decision_rule" in given:
        rule = parse_rule(section.at("decision_rule"))
    if exclude and conditions.settings:  # a recorded table numbers its blocks as it likes
        with section.at("exclude").blame():
            kept = kept_blocks(np.arange(1, conditions.blocks + 1), exclude)
        conditions = replace(conditions, blocks=int(kept.sum()))
    evaluator.check(conditions)
    unit = evaluator.unit(conditions)
    if informative and evaluator.has_own_limits():
        raise InputError("'limits: none' does not go with options that set limits", "Keep one.")
    limits = stated = None if informative else evaluator.default_limits()
    figures: Sequence[Tolerance] = ()
    if "limits" in given and "limits" not in type(evaluator).model_fields:
        limits, figures = _limits(section.at("limits"), evaluator, conditions, unit)
        stated, load = limits, conditions.signal.load or 0.0
        if conditions.unit.startswith("V") and _HIGH_IMPEDANCE <= load < math.inf:
            # Another meter loads the signal by a few ppm more, and that is no other requirement.
            unloaded = replace(conditions, signal=conditions.signal.across(math.inf))
            stated, _ = _limits(section.at("limits"), evaluator, unloaded, unit)
    title = evaluator.heading(conditions) or name.replace("_", " ").capitalize()
    source = "; ".join(figure.source for figure in figures if figure.source)
    warnings = tuple(notice for figure in figures for notice in figure.warnings)
    meant = meaning(name, evaluator, stated, rule, exclude, outliers, informative)
    return Check(
        name, title, unit, evaluator, rule, limits, source, exclude, outliers, warnings,
        informative, meant,
    )  # fmt: skip


def _limits(
    section: Section, evaluator: Evaluator, conditions: Conditions, unit: str
) -> tuple[Limits, Sequence[Tolerance]]:
    """With the data sheet's figures that they come from."""
    period = spec_period(section)
    if period is None:
        reference, direct = evaluator.reference(conditions), _is_direct(evaluator, unit, conditions)
        return parse_limits(section, unit, reference, direct=direct, signal=conditions.signal), ()
    consulted: list[Tolerance] = []

    def spec(figure: str, period: str | None) -> Tolerance:
        consulted.append(conditions.spec(figure, period))
        return consulted[-1]

    with section.blame():
        limits = evaluator.spec(replace(conditions, spec=spec), period or None)
        if limits == Limits():
            raise InputError("The data sheet gives no limit for this", "State the limits.")
    return limits, consulted
