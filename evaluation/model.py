"""Any measurement model from a model file, with inputs taken from the step."""

from collections.abc import Iterable
from typing import Any, Literal, Self

from pydantic import Field, PrivateAttr

from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Evaluator,
    InputError,
    Limits,
    Model,
    Readings,
    Section,
    Text,
    block_plots,
    expected_mean,
    mean_of,
)
from guardband.uncertainty import Budget, Uncertain


class ModelEvaluator(Evaluator):
    file: Text  # relative to the sequence
    # Which inputs the step supplies. By default, the only one with readings takes the step's.
    inputs: dict[str, Literal["readings", "nominal"]] = Field(default_factory=dict)

    _model: Model = PrivateAttr()
    _step_has_limits: bool = PrivateAttr()

    @classmethod
    def from_section(cls, section: Section, also: Iterable[str] = ()) -> Self:
        self = section.parse(cls, also)
        self._model = Model(section.at("file").load_sibling(self.file))
        self._step_has_limits = "limits" in section.data
        return self

    def unit(self, conditions: Conditions) -> str:
        return self._model.unit

    def heading(self, conditions: Conditions) -> str:
        return self._model.name

    def default_limits(self) -> Limits | None:
        return self._model.limits

    def deciding_options(self) -> dict[str, Any]:
        return {"model": self._model.content(), "inputs": self._sources()}

    def check(self, conditions: Conditions) -> None:
        sources, model = self._sources(), self._model
        for name, source in sources.items():
            if name not in model.expression.names:
                raise InputError(f"The model does not use '{name}'", "Check 'inputs'.")
            stated = model.inputs[name].unit if name in model.inputs else ""
            if conditions.unit and stated not in (
                "",
                conditions.unit,
                conditions.unit.removesuffix("rms"),
            ):
                raise InputError(
                    f"The model takes '{name}' in {stated}, and this step gives {conditions.unit}"
                )
            if source == "nominal" and conditions.nominal is None:
                raise InputError(
                    f"This step has no nominal value for '{name}'", "State it in the model file."
                )
        model.check(sources)

    def can_stop_early(self) -> bool:
        return True

    def forecast(self, conditions: Conditions) -> Budget | None:
        if conditions.nominal is None:
            return None
        mean = expected_mean(conditions.nominal, conditions)
        return self._model.budget(self._measured(mean, conditions))

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        measured = self._measured(mean_of(readings, conditions), conditions)
        judged = self._step_has_limits or self._model.limits is not None
        plots = block_plots(readings, "Readings", conditions.unit)
        return self._model.estimate(measured, judged=judged, plots=plots)

    def _sources(self) -> dict[str, str]:
        if "readings" in self.inputs.values():
            return dict(self.inputs)
        names = [name for name, stated in self._model.inputs.items() if stated.readings]
        if len(names) != 1 or names[0] in self.inputs:
            raise InputError(
                "It is not clear which of the model's inputs takes the step's readings",
                "Name it, as in inputs: {f: readings}.",
            )
        return {**self.inputs, names[0]: "readings"}

    def _measured(self, mean: Uncertain, conditions: Conditions) -> dict[str, Uncertain | float]:
        return {
            name: mean if source == "readings" else conditions.nominal or 0.0
            for name, source in self._sources().items()
        }
