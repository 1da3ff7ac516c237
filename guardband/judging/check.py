"""One entry of `evaluate:`, ready to judge a point's readings."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
from pydantic import Field

from guardband.config.document import Section
from guardband.config.fields import Number, Seconds, StrictModel, Text
from guardband.errors import GuardbandError, InputError, Notice, departure, doubt
from guardband.frozen import replace
from guardband.instruments.measurement import Accuracy, Tolerance
from guardband.journal.identity import digest
from guardband.journal.result import Result
from guardband.judging import head_start
from guardband.judging.advice import cannot_decide
from guardband.judging.assessment import Assessment
from guardband.judging.evaluator import Evaluator, SweepEvaluator, is_direct
from guardband.judging.floor import out_of_reach
from guardband.judging.limits import parse_limits, says_none, spec_period
from guardband.judging.meaning import canonical, meaning
from guardband.judging.readings import Conditions, Readings
from guardband.judging.results import as_doubt
from guardband.judging.screening import (
    OutlierTest,
    kept_blocks,
    parse_exclude,
    parse_outliers,
)
from guardband.judging.time_limit import TimeIsUp, usual_limit, within
from guardband.plugins import Plugins, describe
from guardband.trace import QUANTITY as TRACE
from guardband.uncertainty import Budget
from guardband.uncertainty.decision import DecisionRule
from guardband.verdict import Limits, Verdict

COMMON_KEYS = ("use", "limits", "decision_rule", "outliers", "exclude", "time_limit")

Evaluators = dict[str, Evaluator]
"""Those that a plan has so far, by how they are written."""

NO_LIMITS = departure(
    "no_limits",
    "This check has no limits, so its result was not judged.",
    "State its limits, or write 'limits: none' if it is only for information.",
)
_UNKNOWN_METER = doubt(
    "unknown_meter",
    "Nothing is known of the meter's own error, so the uncertainty holds only the scatter of the "
    "readings and cannot support a verdict.",
    "Name the meter (counter=..., voltmeter=... or scope=...), or state its error "
    "(timebase_error=..., or meter_error=... for the evaluator 'limit').",
)
_NOTHING_KNOWN = Accuracy()
_HIGH_IMPEDANCE = 1e5  # ohm


class _RuleOptions(StrictModel):
    use: Text = "guard_band"
    multiplier: Number = 1.0


class _TimeLimit(StrictModel):
    time_limit: Seconds | None = Field(None, gt=0)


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
    options: Any = field(default=None, compare=False)  # those that decide, in one spelling
    stated: Limits | None = field(default=None, compare=False)  # its limits, whatever the meter
    time_limit: float | None = field(default=None, compare=False)  # in place of the usual one
    # Once `sweep.bind` has seen it: the points that it rests on, and their conditions as planned.
    partners: tuple[int, ...] | None = None
    sweep: tuple[Conditions, ...] = field(default=(), compare=False)

    @property
    def meaning(self) -> dict[str, Any]:
        """All that can change its result or its verdict, in one spelling and fit for JSON."""
        found = meaning(
            self.name, self.options, self.judged, self.stated, self.rule, self.exclude,
            self.outliers, self.informative,
        )  # fmt: skip
        if self.partners is not None:
            found["partners"] = digest([canonical(each.settings) for each in self.sweep])
        return found

    @property
    def compares(self) -> bool:
        """Whether it needs other points of its sweep."""
        return isinstance(self.evaluator, SweepEvaluator)

    @property
    def judged(self) -> bool:
        return self.limits is not None or self.evaluator.has_own_limits()

    @property
    def lacks_limits(self) -> bool:
        return not (self.judged or self.informative)

    def run(self, readings: Readings, conditions: Conditions) -> list[Result]:
        """Never raises: a broken evaluator must not cost the rest of the night."""
        return [result for _, result in self.assess(readings, conditions)]

    def assess(
        self, readings: Readings, conditions: Conditions
    ) -> list[tuple[Budget | None, Result]]:
        """The same, with each result's budget unless it is in error."""

        def job() -> list[tuple[Budget | None, Result]]:
            with np.errstate(all="ignore"):  # what is not finite is caught, and said, later
                return Assessment(self, readings, conditions).results()

        head_start.finish()
        try:
            seconds = self.time_limit or usual_limit(self.evaluator, readings)
            return within(seconds, self.evaluator, job)
        except (Exception, SystemExit) as error:
            return [(None, self.failed(error, readings))]

    def failed(self, error: BaseException, readings: Readings) -> Result:
        if isinstance(error, TimeIsUp):
            problem = Notice("evaluator_hung", str(error))
        elif isinstance(error, GuardbandError):
            problem = Notice("not_evaluated", f"{str(error).rstrip('.')}.")
        else:
            problem = Notice("evaluator_failed", f"'{self.name}' failed: {describe(error)}")
        return Result(
            self.name,
            self.title,
            Verdict.ERROR,
            self.unit,
            readings.count,
            limits=self.limits,
            limits_source=self.limits_source,
            warnings=(problem, *readings.warnings),
        )

    def forecast(self, conditions: Conditions) -> Notice | None:
        """A warning if this bench will not be able to decide, and what would help."""
        if self.limits is None or conditions.accuracy is None:
            return None
        if conditions.accuracy.doubt is not None:
            return as_doubt(conditions.accuracy.doubt)
        try:
            if below := self._below_floor(conditions):
                return Notice("cannot_decide", below.message)
            budget = self._expected(conditions)
        except Exception as error:
            return Notice("no_forecast", f"'{self.name}' gave no forecast: {describe(error)}")
        if budget is None:
            return None
        return cannot_decide(budget, self.limits, self.rule.decide(budget, self.limits), self.unit)

    def foreseen(self, conditions: Conditions) -> list[Notice]:
        """The doubts and departures that its results will have, whatever is measured."""
        if not self.judged:
            return [] if self.informative else [NO_LIMITS]
        budget = below = None
        with suppress(Exception):  # `forecast` tells of a broken evaluator
            below = self._below_floor(conditions)
            if not (conditions.accuracy and conditions.accuracy.terms):  # else it tells nothing
                budget = self._expected(conditions)
        notices = [below, *self.shortfalls(conditions), *self.bench_notices(conditions, budget)]
        return [notice for notice in notices if notice and notice.kind != "warning"]

    def shortfalls(self, conditions: Conditions) -> Sequence[Notice]:
        """What its evaluator knows beforehand that this bench cannot do."""
        with suppress(Exception):  # a broken evaluator shows in its results
            return self.evaluator.foreseen(conditions) if self.judged else ()
        return ()

    def _below_floor(self, conditions: Conditions) -> Notice | None:
        floor = self.evaluator.expected_floor(conditions)
        return out_of_reach(floor, self.limits, self.unit)

    def _expected(self, conditions: Conditions) -> Budget | None:
        told = replace(conditions, sweep=self.sweep) if self.sweep else conditions
        return self.evaluator.forecast(told)

    def bench_notices(self, conditions: Conditions, budget: Budget | None) -> list[Notice]:
        """About the meter and the limits, for a result with this budget."""
        accuracy = conditions.accuracy or _NOTHING_KNOWN
        notices = [as_doubt(accuracy.doubt)] if accuracy.doubt else []
        if budget and not (accuracy.terms or self.evaluator.differential):
            slopes = budget.sensitivities
            if not any(x.type == "B" and x.u * slopes[x] for x in slopes):
                notices.append(_UNKNOWN_METER)
        return [*notices, *self.warnings, *accuracy.warnings]


def prepare_check(
    section: Section,
    plugins: Plugins,
    conditions: Conditions,
    rule: DecisionRule,
    also: Iterable[str] = (),
    made: Evaluators | None = None,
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
            evaluator = _evaluator(kind, section, also, {} if made is None else made)
            return _prepare(section, use.data, evaluator, conditions, rule, informative)
    except GuardbandError:
        raise
    except Exception as error:
        raise use.error(f"The evaluator '{use.data}' is broken: {describe(error)}") from error


def _evaluator(
    kind: type[Evaluator], section: Section, also: Iterable[str], made: Evaluators
) -> Evaluator:
    """One that is no more than its options serves all checks that differ only in their limits."""
    if not _is_only_options(kind):
        return kind.from_section(section, (*COMMON_KEYS, *also))
    written = repr([item for item in section.data.items() if item[0] != "limits"])
    if written not in made:
        made[written] = kind.from_section(section, (*COMMON_KEYS, *also))
    return made[written]


@cache
def _is_only_options(kind: type[Evaluator]) -> bool:
    reads_more = any("from_section" in vars(base) for base in kind.mro() if base is not Evaluator)
    return not (reads_more or kind.__private_attributes__ or "limits" in kind.model_fields)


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
    if conditions.quantity == TRACE and not evaluator.takes_traces:
        raise InputError(
            f"'{name}' takes numbers, and these readings are traces",
            "Use harmonics, thd, linearity, overshoot, rise_time, fall_time or offset_error.",
        )
    unit = evaluator.unit(conditions)
    if evaluator.has_own_limits() and informative:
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
    options = canonical(evaluator.deciding_options() or None)
    own = "time_limit" not in given or "time_limit" in type(evaluator).model_fields
    seconds = None if own else section.only("time_limit").parse(_TimeLimit).time_limit
    return Check(
        name, title, unit, evaluator, rule, limits, source, exclude, outliers, warnings,
        informative, options, stated, seconds,
    )  # fmt: skip


def _limits(
    section: Section, evaluator: Evaluator, conditions: Conditions, unit: str
) -> tuple[Limits, Sequence[Tolerance]]:
    """With the data sheet's figures that they come from."""
    period = spec_period(section)
    if period is None:
        reference, direct = evaluator.reference(conditions), is_direct(evaluator, unit, conditions)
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
