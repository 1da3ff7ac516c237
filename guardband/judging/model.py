"""A model file: an expression, its inputs, and how to state and judge the result."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pydantic import Field

from guardband.config.document import Section
from guardband.config.fields import (
    Count,
    Flag,
    Integer,
    Number,
    Ratio,
    StrictModel,
    Text,
    parse_flag,
)
from guardband.config.quantity import parse_value
from guardband.errors import InputError, suggest
from guardband.journal.plot import Plot
from guardband.judging import model_notes
from guardband.judging.evaluator import Estimate
from guardband.judging.labels import unit_or_label
from guardband.judging.limits import parse_limits
from guardband.judging.model_inputs import read_input
from guardband.judging.monte_carlo import with_monte_carlo
from guardband.rounding import Rule
from guardband.uncertainty import (
    Budget,
    Input,
    Uncertain,
    monte_carlo,
    paired,
    propagate,
    type_a,
)
from guardband.uncertainty.correlation import Correlation
from guardband.uncertainty.expression import NAME, Expression
from guardband.uncertainty.simulation import bends, check_trials
from guardband.uncertainty.uncertain import Operand

MAX_INPUTS = 100
USUAL_TRIALS = 1_000_000


class Trials(StrictModel):
    trials: Count | None = None  # by default, as many as make the result stable
    seed: Integer = 1
    digits: Integer = 2


class _Keys(StrictModel):
    name: Text = ""
    model: Text
    unit: Text = ""
    inputs: dict[str, Any] = Field(default_factory=dict, max_length=MAX_INPUTS)
    paired: tuple[Text, ...] = ()
    correlations: tuple[tuple[Text, Text, Text], ...] = ()
    coverage: Ratio | None = None
    k: Number | None = None
    small_sample: Flag = False
    second_order: Flag = False
    rounding: Rule | None = None
    monte_carlo: Any = None
    limits: Any = None
    decision_rule: Any = None


class Model:
    """A measurement model and its inputs, as a file states them."""

    def __init__(self, section: Section) -> None:
        self._section = section
        self._keys = keys = section.parse(_Keys)
        self.name = keys.name
        with section.at("model").blame():
            self.expression = Expression(keys.model)
        with section.at("unit").blame():
            self.unit = unit_or_label(keys.unit)
        for name in keys.inputs:
            if not NAME.fullmatch(name):
                raise section.at("inputs", name).error(
                    f"'{name}' cannot be an input's name",
                    "Use letters, digits and _, and start with a letter.",
                )
        self.inputs = {name: read_input(name, section.at("inputs", name)) for name in keys.inputs}
        for name in keys.paired:
            if name not in self.inputs or not self.inputs[name].readings:
                raise section.at("paired").error(f"'{name}' is not an input with readings")
        if keys.paired and keys.small_sample:
            raise section.at("small_sample").error(
                "The small-sample factor does not apply to paired readings", "Remove it."
            )
        with section.at("coverage" if keys.k is None else "k").blame():
            propagate(Uncertain(0.0), coverage=keys.coverage, k=keys.k)
        self.trials = _trials(section.at("monte_carlo"))
        self.limits = None
        if "limits" in section.data:
            self.limits = parse_limits(section.at("limits"), self.unit)

    def content(self) -> dict[str, Any]:
        """All in the file that can change the value or its uncertainty."""
        apart = {"name", "rounding", "limits", "decision_rule"}
        stated = self._keys.model_dump(exclude_defaults=True, exclude=apart)
        return stated | {"model": "".join(self.expression.text.split())}

    def check(self, supplied: Iterable[str]) -> None:
        """Refuse what would fail whatever values these inputs turn out to have."""
        estimates = self._estimates({name: Uncertain(1.0) for name in supplied})
        with self._section.at("model").blame():
            self.expression.check_names(estimates)
        inputs = (x for x in estimates.values() if isinstance(x, Input))
        stand_in = self._propagate(sum(inputs, Uncertain(0.0)), estimates)
        if self.trials is not None:
            with self._section.at("monte_carlo").blame():
                check_trials(stand_in, self.trials.trials, self.trials.seed, self.trials.digits)

    def budget(self, measured: Mapping[str, Operand]) -> Budget:
        """`measured` takes the place of those inputs' values or readings."""
        estimates = self._estimates(measured)
        values = dict(estimates)
        for name, stated in self.inputs.items():
            if stated.display is not None:
                values[name] = values[name] + stated.display
        with self._section.at("model").blame():
            result = self.expression.evaluate(values)
        return self._propagate(result, estimates)

    def _propagate(self, result: Uncertain, estimates: Mapping[str, Operand]) -> Budget:
        keys, entries = self._keys, self._section.at("correlations")
        pairs = [_correlation(entries.at(n), estimates) for n in range(len(keys.correlations))]
        with (entries if pairs else self._section.at("model")).blame():
            return propagate(
                result,
                correlations=pairs,
                coverage=keys.coverage,
                k=keys.k,
                second_order=keys.second_order,
            )

    def estimate(
        self,
        measured: Mapping[str, Operand],
        *,
        judged: bool,
        trials: Trials | None = None,
        plots: Sequence[Plot] = (),
    ) -> Estimate:
        budget, trials = self.budget(measured), trials or self.trials
        warnings = model_notes.warnings(budget, self.expression, self.inputs)
        if trials is None and bends(budget):
            if judged:  # a verdict must not rest on a straight line through a curve
                trials = Trials(trials=USUAL_TRIALS)
            elif not budget.second_order:
                warnings.append(model_notes.BENDS)
        estimate = Estimate(
            budget,
            method=self._method(),
            warnings=warnings,
            details=model_notes.details(budget, self.unit, self._keys.rounding),
            plots=plots,
        )
        if trials is None:
            return estimate
        with self._section.at("monte_carlo" if self.trials else "model").blame():
            found = monte_carlo(budget, trials.trials, seed=trials.seed, digits=trials.digits)
        estimate = with_monte_carlo(estimate, found, self.unit, judged=judged)
        return replace(estimate, details=(*estimate.details, ("Random seed", str(trials.seed))))

    def _estimates(self, measured: Mapping[str, Operand]) -> dict[str, Operand]:
        found = dict(measured)
        if self._keys.paired:
            with self._section.at("paired").blame():
                if not measured.keys().isdisjoint(self._keys.paired):
                    raise InputError("A step cannot supply an input whose readings are paired")
                for mean in paired({x: self.inputs[x].readings for x in self._keys.paired}):
                    mean.unit, found[mean.source] = self.inputs[mean.source].unit, mean
        small = self._keys.small_sample
        for name, stated in self.inputs.items():
            if name not in found and stated.readings:
                with self._section.at("inputs", name).blame():
                    found[name] = type_a(
                        name, stated.readings, small_sample=small, unit=stated.unit
                    )
            known = stated.estimate
            if name in measured and isinstance(known, Input) and known.type == "B":
                found[name] += known - known.value  # new readings do not remove it
            found.setdefault(name, known)
        return found

    def _method(self) -> str:
        keys = self._keys
        order = "with second-order terms" if keys.second_order else "to first order"
        small = " Fewer than 10 readings carry the small-sample factor." * keys.small_sample
        return f"y = {self.expression.text}, propagated {order} (GUM 5).{small}"


def _trials(section: Section) -> Trials | None:
    if isinstance(section.data, str):
        with section.blame():
            return Trials() if parse_flag(section.data) else None
    return None if section.data is None else section.parse(Trials)


def _correlation(entry: Section, estimates: Mapping[str, Operand]) -> Correlation:
    def named(name: str) -> Input:
        if name not in estimates:
            raise InputError(f"'{name}' is not among the inputs", suggest(name, estimates))
        found = estimates[name]
        if not isinstance(found, Input):
            why = "is measured in this step" if isinstance(found, Uncertain) else "is exact"
            raise InputError(f"'{name}' {why}, so no correlation can be stated for it")
        return found

    with entry.blame():
        return named(entry.data[0]), named(entry.data[1]), parse_value(entry.data[2], "")
